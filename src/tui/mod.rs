//! The workbench.
//!
//! One loop, in `runtime`, turns keys, file events and job results into [`Event`](event::Event)s.
//! `app` takes each, changes state and asks for [`Effect`](event::Effect)s; it does no I/O. `draw`
//! shows the state and changes nothing. Anything slow runs on a thread and reports as an event.

mod keys;
mod theme;

mod content;
mod event;
mod layout;

mod pages;

mod editor;
mod form;
mod list;
mod round_view;

mod app;

mod draw;

mod runtime;

#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub use runtime::run;

use crate::dispatch::Routes;
use crate::session::Options;

#[derive(Debug, Clone)]
pub struct Settings {
    /// A round, or a folder of rounds.
    pub path: PathBuf,
    pub options: Options,
    pub routes: Routes,
    pub poll: bool,
}

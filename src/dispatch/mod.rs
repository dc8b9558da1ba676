//! Getting answers: prompts, the user's agent command, and running a round with it.

mod agent;
mod config;
mod prompt;
mod run;
mod skeleton;

pub use agent::{Agent, Cancel};
pub use config::Config;
pub use prompt::Prompt;
pub use run::{Progress, Run};
pub use skeleton::skeleton;

/// The signals on which agents are ended and nothing more is begun.
pub const STOP_SIGNALS: &[std::ffi::c_int] = &[
    signal_hook::consts::SIGINT,
    signal_hook::consts::SIGTERM,
    #[cfg(unix)]
    signal_hook::consts::SIGHUP,
];

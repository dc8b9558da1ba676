//! Rounds, contracts and rules in words and figures: what the workbench and the commands both say.

pub mod analysis;
mod caveat;
mod cell;
pub mod compare;
pub mod condition;
pub mod diff;
mod ground;
pub mod issues;
pub mod json;
pub mod letter;
mod possible;
pub mod record;
pub mod rules;
pub mod start;
pub mod stats;
mod step;
mod verdict;

pub use caveat::CaveatText;
pub use cell::CellView;
pub use step::{WaysOut, attempt_marks, next_step, tries_left};
pub use verdict::{Tone, Verdict};

//! Rounds, contracts and rules in words and figures: what the workbench and the commands both say.

pub mod analysis;
mod caveat;
mod cell;
pub mod diff;
pub mod json;
mod markdown;
mod possible;
pub mod record;
pub mod rules;
pub mod stats;
mod step;
mod verdict;

pub use caveat::CaveatText;
pub use cell::CellView;
pub use step::{attempt_marks, next_step};
pub use verdict::{Tone, Verdict};

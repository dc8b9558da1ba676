//! Lints and decides review rounds run under the ARS sprint contract.
//!
//! This is the library behind the `paneldesk` command. Its surface is small on purpose: [`check`]
//! gives all that `paneldesk check --json` prints, and [`main`] is the whole command.
//!
//! ```
//! use paneldesk::{Decision, Options, State};
//!
//! let report = paneldesk::check("sessions/1-decided", &Options::default());
//! assert_eq!(report.state, State::Decided);
//! assert_eq!(report.decision, Some(Decision::MajorRevision));
//!
//! let mut strict = Options::default();
//! strict.strict = true;
//! assert!(paneldesk::check("sessions/1-decided", &strict).strict);
//! ```

// Each module imports only from those above it.
mod text;

mod contract;
mod paper;

mod review;

mod round;

mod read;

mod convert;

mod session;

mod dispatch;
mod summary;

mod tui;

mod cli;

use std::path::Path;

pub use cli::main;
pub use contract::Decision;
pub use round::{Caveat, SeatState, State};
pub use session::Options;
pub use summary::json::{FileReport, FindingReport, Report, SeatReport, SignedReport};
pub use text::Level;

/// Lints and decides the round at `path`: a folder, or one file that holds a whole round.
///
/// It writes nothing and cannot fail. A path that cannot be read gives a report whose state is
/// [`State::Invalid`], with a finding that names the cause.
pub fn check(path: impl AsRef<Path>, options: &Options) -> Report {
    Report::of(&session::Session::new(path.as_ref(), options.clone()).load())
}

/// Property tests try the same cases in every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::with_cases(cases) }
}

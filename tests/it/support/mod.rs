//! What the tests share.

mod folder;
pub mod model;
pub mod pdf;
#[cfg(unix)]
pub mod pty;
pub mod server;

use std::path::Path;
use std::time::{Duration, Instant};

pub use folder::{Folder, Output, paneldesk};
use proptest::test_runner::{Config, RngSeed};

/// The text of a file under `sessions/`.
pub fn example(name: &str) -> String {
    std::fs::read_to_string(Path::new("sessions").join(name)).unwrap()
}

/// Property tests try the same cases in every run.
pub fn seeded(cases: u32) -> Config {
    Config { rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::with_cases(cases) }
}

/// Waits for something that must happen. The limit only keeps a failure from hanging.
#[track_caller]
pub fn eventually(what: &str, mut has_happened: impl FnMut() -> bool) {
    let started = Instant::now();
    while !has_happened() {
        assert!(started.elapsed() < Duration::from_secs(60), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// The answers of a round with one retry and one restart, by file name, in an order that the
/// protocol allows. They give `major_revision` by F2.
pub fn thirteen_answers() -> Vec<(String, String)> {
    let mut answers = Vec::new();
    for role in ["eic", "methodology", "domain", "perspective", "da"] {
        let [plan, card] = [1, 2].map(|phase| example(&format!("1-decided/{role}.phase{phase}.a1.md")));
        let setback = |phase| example(&format!("3-mid-retry/{role}.phase{phase}.a1.md"));
        let turns = match role {
            "methodology" => vec![("1.a1", setback(1)), ("1.a2", plan), ("2.a1", card)],
            "perspective" => vec![("1.a1", plan.clone()), ("2.a1", setback(2)), ("1.a3", plan), ("2.a2", card)],
            _ => vec![("1.a1", plan), ("2.a1", card)],
        };
        answers.extend(turns.into_iter().map(|(turn, text)| (format!("{role}.phase{turn}.md"), text)));
    }
    answers
}

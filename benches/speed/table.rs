//! Figures beside their goals, printed as they come.

use std::process::ExitCode;
use std::time::Duration;

pub struct Table {
    missed: usize,
}

impl Table {
    pub fn new() -> Self {
        println!("{:<44}{:>12}{:>12}", "", "measured", "goal");
        Self { missed: 0 }
    }

    /// One figure, which should be at most `goal`.
    pub fn row(&mut self, what: &str, measured: f64, goal: f64, unit: &str, detail: &str) {
        self.missed += usize::from(measured > goal);
        let mark = if measured > goal { "MISSED" } else { "ok" };
        println!("{what:<44}{measured:>9.2} {unit:<2}{goal:>9} {unit:<2}  {mark:<7}{detail}");
    }

    pub fn finish(self) -> ExitCode {
        if self.missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

/// The time in milliseconds that `percent` of the samples do not exceed.
pub fn percentile(samples: &[Duration], percent: usize) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort();
    sorted[(sorted.len() - 1) * percent / 100].as_secs_f64() * 1000.0
}

pub fn median(samples: &[Duration]) -> f64 {
    percentile(samples, 50)
}

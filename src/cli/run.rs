//! `run`.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, anyhow};
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use super::output::{print, remark};
use super::{args, check};
use crate::contract::Role;
use crate::dispatch::{Cancel, Config, Progress, Run};
use crate::round::Round;
use crate::summary::json::exit_code;
use crate::summary::next_step;
use crate::text::printable;

pub fn run(args: &args::Run) -> Result<u8> {
    let config = Config::load()?;
    let config = Config { timeout: args.timeout.or(config.timeout), ..config };
    let command = args.agent.as_ref().or(config.agent.as_ref()).ok_or_else(|| anyhow!(Config::agent_hint()))?;
    let run = Run {
        agent: command.parse().map_err(anyhow::Error::msg)?,
        timeout: config.timeout(),
        jobs: args.jobs.or(config.jobs),
        seat: args.seat,
        step: args.step,
    };
    let session = args.strictness.session(&args.dir)?;
    let cancel = Cancel::default();
    for signal in crate::dispatch::STOP_SIGNALS {
        signal_hook::flag::register(*signal, Arc::clone(&cancel.0))?;
    }
    if std::io::stderr().is_terminal() {
        let spinners = Spinners::of(&session.load().round);
        run.start(&session, &cancel, &|role, progress| spinners.show(role, &progress))?;
    } else {
        run.start(&session, &cancel, &|role, progress| {
            if !matches!(progress, Progress::Calling { received: 1.., .. }) {
                remark(&format!("{role}: {progress}"));
            }
        })?;
    }
    let snapshot = session.load();
    print(&check::text(&session, &snapshot, false))?;
    if cancel.is_cancelled() {
        remark("Stopped. The same command picks up from here.");
    }
    Ok(exit_code(&snapshot.round))
}

/// One live line for each seat. What went wrong stays above them.
struct Spinners {
    all: MultiProgress,
    seats: BTreeMap<Role, ProgressBar>,
}

impl Spinners {
    fn of(round: &Round) -> Self {
        let all = MultiProgress::new();
        let style = ProgressStyle::with_template("{spinner} {prefix:12} {elapsed:>4} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let line = |seat: &crate::round::Seat| {
            let bar = ProgressBar::new_spinner().with_style(style.clone()).with_finish(ProgressFinish::AndClear);
            let bar = all.add(bar.with_prefix(seat.role.to_string()).with_message(next_step(seat)));
            bar.tick();
            (seat.role, bar)
        };
        let seats = round.seats.iter().map(line).collect();
        Self { all, seats }
    }

    fn show(&self, role: Role, progress: &Progress) {
        let Some(bar) = self.seats.get(&role) else { return };
        let message = printable(&progress.to_string());
        match progress {
            Progress::Calling { received: 0, .. } | Progress::Waiting => {
                bar.reset_elapsed();
                bar.enable_steady_tick(Duration::from_millis(100));
            }
            Progress::Calling { .. } => {}
            Progress::Stored { .. } | Progress::Failed { .. } => {
                bar.disable_steady_tick();
                self.all.suspend(|| remark(&format!("{role}: {message}")));
            }
        }
        bar.set_message(message);
    }
}

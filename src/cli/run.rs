//! `run`.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use super::output::{print, warn};
use super::{args, check};
use crate::contract::Role;
use crate::dispatch::{Cancel, PlannedCall, Progress, Run};
use crate::round::{Phase, Round};
use crate::summary::json::exit_code;
use crate::summary::next_step;
use crate::text::printable;
use crate::text::words::counted;

pub fn run(args: &args::Run) -> Result<u8> {
    let mut routes = args.calling.routes()?;
    routes.config.timeout = args.timeout.or(routes.config.timeout);
    routes.config.jobs = args.jobs.or(routes.config.jobs);
    let run = Run { routes, seat: args.seat, step: args.step };
    let session = args.strictness.session(&args.dir)?;
    if args.dry_run {
        print(&forecast(&run.forecast(&session.load())?))?;
        return Ok(0);
    }

    let cancel = Cancel::default();
    for signal in crate::dispatch::STOP_SIGNALS {
        signal_hook::flag::register(*signal, Arc::clone(&cancel.0))?;
    }
    if std::io::stderr().is_terminal() {
        let spinners = Spinners::of(&session.load().round);
        run.start(&session, &cancel, &|role, progress| spinners.show(role, &progress))?;
    } else {
        run.start(&session, &cancel, &|role, progress| {
            if !matches!(progress, Progress::Receiving { .. }) {
                warn(&format!("{role}: {progress}"));
            }
        })?;
    }
    let snapshot = session.load();
    print(&check::text(&session, &snapshot, false))?;
    if cancel.is_cancelled() {
        warn("Stopped. The same command picks up from here.");
    }
    Ok(exit_code(&snapshot.round))
}

fn forecast(calls: &[PlannedCall]) -> String {
    let line = |call: &PlannedCall| {
        let content = if call.id.phase == Phase::Plan { "without the paper" } else { "with the paper" };
        let route = call.route.as_deref().unwrap_or("nowhere yet");
        printable(&format!("{:<26} about {:>6} tokens, {content:<17} to {route}", call.id, call.tokens)) + "\n"
    };
    let trouble = calls.iter().find_map(|call| call.route.as_ref().err()).map(|cause| printable(cause) + "\n");
    let (count, tokens) = (counted(calls.len(), "call"), calls.iter().map(|call| call.tokens).sum::<usize>());
    let total = format!("{count} of about {tokens} tokens in all, if no answer fails. Nothing was sent.\n");
    calls.iter().map(line).chain(trouble).chain([total]).collect()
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
            Progress::Calling { .. } | Progress::Waiting => {
                bar.reset_elapsed();
                bar.enable_steady_tick(Duration::from_millis(100));
            }
            Progress::Receiving { .. } => {}
            Progress::BackingOff { .. } => self.all.suspend(|| warn(&format!("{role}: {message}"))),
            Progress::Stored { .. } | Progress::Failed { .. } => {
                bar.disable_steady_tick();
                self.all.suspend(|| warn(&format!("{role}: {message}")));
            }
        }
        bar.set_message(message);
    }
}

//! `check` and `report`.

use std::io::IsTerminal;
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Result, bail};

use super::args::{Check, Target};
use super::output::{print, warn};
use super::{diagnostic, overview};
use crate::round::{CARD_WITHOUT_PLAN, Listed, Seat};
use crate::session::audit::{self, Settled};
use crate::session::watch::{BURST, Watch};
use crate::session::{Session, Snapshot};
use crate::summary::json::{Report, exit_code};
use crate::summary::{Verdict, record};
use crate::text::Level;

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

pub fn check(args: &Check) -> Result<u8> {
    let session = args.target.session()?;
    if args.watch {
        return watch(args, &session);
    }
    let snapshot = session.load();
    print(&if args.json {
        serde_json::to_string_pretty(&Report::of(&snapshot))? + "\n"
    } else {
        text(&session, &snapshot, args.verbose)
    })?;
    log(&session, &snapshot);
    Ok(exit_code(&snapshot.round))
}

/// Unless `verbose`, only the findings that fail the round are in full, so that the cause and the
/// verdict share a screen.
pub fn text(session: &Session, snapshot: &Snapshot, verbose: bool) -> String {
    let round = &snapshot.round;
    let mut findings = round.ranked_findings();
    if verbose {
        return diagnostic::render(&findings) + &overview::files(snapshot) + &overview::render(session, snapshot);
    }
    // The verdict says this once for all the seats.
    findings.retain(|listed| !(round.lacks_all_plans() && listed.finding.rule == &CARD_WITHOUT_PLAN));
    let is_cause = |listed: &Listed<'_>| {
        let is_violation = listed.finding.level() == Level::Violation && listed.remark().is_empty();
        let fails_strictly =
            round.strict && round.seats.iter().filter_map(Seat::cause).any(|cause| std::ptr::eq(cause, listed.finding));
        is_violation || fails_strictly
    };
    let (causes, rest): (Vec<_>, Vec<_>) = findings.into_iter().partition(is_cause);
    diagnostic::render(&causes) + &diagnostic::sum_up(&rest) + &overview::render(session, snapshot)
}

/// Brings the log up to date, where there is one. A check still stands if that fails.
pub fn log(session: &Session, snapshot: &Snapshot) -> Option<Duration> {
    audit::sync(session, snapshot, Settled::Quiet).unwrap_or_else(|error| {
        warn(&format!("paneldesk: the audit log is behind: {error}"));
        None
    })
}

fn watch(args: &Check, session: &Session) -> Result<u8> {
    let (sender, changes) = mpsc::channel();
    let _watch = Watch::start(session.watched(), args.poll, move |_| _ = sender.send(()));
    let separator = match (args.json, std::io::stdout().is_terminal()) {
        (true, _) => "",
        (false, true) => CLEAR_SCREEN,
        (false, false) => "\n",
    };
    let mut shown = String::new();
    loop {
        let snapshot = session.load();
        let output = if args.json {
            serde_json::to_string(&Report::of(&snapshot))? + "\n"
        } else {
            text(session, &snapshot, args.verbose)
        };
        if output != shown && !print(&format!("{separator}{output}"))? {
            return Ok(exit_code(&snapshot.round));
        }
        shown = output;
        match log(session, &snapshot) {
            Some(until_settled) => _ = changes.recv_timeout(until_settled),
            None => changes.recv()?,
        }
        std::thread::sleep(BURST);
        changes.try_iter().for_each(drop);
    }
}

pub fn report(target: &Target) -> Result<u8> {
    let session = target.session()?;
    let snapshot = session.load();
    if snapshot.round.contract().is_none() {
        bail!("there is no record to make of {}: {}", session.path.display(), Verdict::of(&snapshot.round).reason);
    }
    print(&record::render(&session.title(), &snapshot))?;
    Ok(if snapshot.round.state == crate::round::State::Invalid { super::ERROR } else { 0 })
}

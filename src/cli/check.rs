//! `check` and `report`.

use std::io::IsTerminal;
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Result, bail};

use super::args::{Check, Target};
use super::output::{print, remark};
use super::{diagnostic, overview};
use crate::session::audit::{self, Settled};
use crate::session::watch::{BURST, Watch};
use crate::session::{Session, Snapshot};
use crate::summary::json::{Report, exit_code};
use crate::summary::{Verdict, record};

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
        text(&session, &snapshot)
    })?;
    log(&session, &snapshot);
    Ok(exit_code(&snapshot.round))
}

pub fn text(session: &Session, snapshot: &Snapshot) -> String {
    diagnostic::render(&snapshot.round.ranked_findings()) + &overview::render(session, snapshot)
}

/// Brings the log up to date, where there is one. A check still stands if that fails.
fn log(session: &Session, snapshot: &Snapshot) -> Option<Duration> {
    audit::sync(session, snapshot, Settled::Quiet).unwrap_or_else(|error| {
        remark(&format!("paneldesk: the audit log is behind: {error}"));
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
        let output =
            if args.json { serde_json::to_string(&Report::of(&snapshot))? + "\n" } else { text(session, &snapshot) };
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

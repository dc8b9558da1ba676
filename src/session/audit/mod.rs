//! The audit log: `audit.jsonl`, append-only, one versioned event a line.

mod event;
mod replay;
mod sync;

use std::io::{Read, Seek, Write};

pub use event::{Author, Entry, Event, LintResult, line, now};
pub use sync::{Settled, begin, sync};

use super::loader::Loader;
use super::{AUDIT_FILE, Error, Purpose, Session, write};
use crate::read::{Limit, ReadError};

use crate::text::words::counted;
use crate::text::{Finding, Level, Place, Rule, Source, Span};

pub static RULES: &[&Rule] = &[&DAMAGED_LOG];

static DAMAGED_LOG: Rule = Rule {
    name: "damaged-log",
    level: Level::Note,
    why: "A line of the audit log is not an event, and is skipped. A kill in the middle of a write leaves one. \
          Whatever it was to record is logged again from the files.",
    wrong: "{\"v\":1,\"at\":\"2026-03-0",
    right: "{\"v\":1,\"at\":\"2026-03-02T10:00:00Z\",\"event\":\"tag\",\"tag\":\"…\"}",
    advice: "Nothing. The log is append-only, so the line stays.",
    ars_tags: &[],
};

#[derive(Debug)]
pub struct Log {
    pub entries: Vec<Entry>,
}

impl Log {
    /// The acts that have not been taken back, oldest first.
    pub fn standing_acts(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        replay::standing(&self.entries).filter(|entry| entry.event.is_act())
    }

    /// Who answered each attempt, where a run made the call.
    pub fn authors(&self) -> impl Iterator<Item = (&str, &Author)> {
        self.entries.iter().filter_map(|entry| match &entry.event {
            Event::Answered { attempt, author } => Some((attempt.as_str(), author)),
            _ => None,
        })
    }
    /// Reads the folder's log, if it has one, into the round's inputs.
    pub(super) fn read(loader: &mut Loader<'_>) -> Option<Self> {
        let bytes = match crate::read::bytes(&loader.session.path_of(AUDIT_FILE), Limit::LOG) {
            Ok(bytes) => bytes,
            Err(ReadError::Missing) => return None,
            Err(_) if !loader.session.folder().is_dir() => return None,
            Err(cause) => {
                loader.unreadable(AUDIT_FILE, &cause);
                return None;
            }
        };
        let source = Source::new(AUDIT_FILE, String::from_utf8_lossy(&bytes));
        let (entries, damaged) = parse(&source.text);
        if let Some(first) = damaged.first() {
            let message = format!("{} of the audit log could not be read", counted(damaged.len(), "line"));
            loader.inputs.findings.push(Finding::new(&DAMAGED_LOG, Place::new(&source, *first), message));
        }
        loader.take(&source, source.whole(), Purpose::Log);
        loader.inputs.log_state = replay::state(&entries);
        Some(Self { entries })
    }
}

/// The events, and the lines that are not events.
fn parse(text: &str) -> (Vec<Entry>, Vec<Span>) {
    let (mut entries, mut damaged) = (Vec::new(), Vec::new());
    for line in text.lines().map(crate::text::markup::trim).filter(|line| !line.is_empty()) {
        match serde_json::from_str(line) {
            Ok(entry) => entries.push(entry),
            Err(_) => damaged.push(Span::within(text, line)),
        }
    }
    (entries, damaged)
}

/// Adds one event, if the folder has a log.
pub fn append(session: &Session, event: Event) -> Result<(), Error> {
    extend(session, |_| vec![event])
}

fn has_log(session: &Session) -> bool {
    session.path_of(AUDIT_FILE).symlink_metadata().is_ok()
}

/// Adds the events that `missing` gives for the entries so far, under a lock, so that two writers never both add one.
pub(super) fn extend(session: &Session, missing: impl FnOnce(&[Entry]) -> Vec<Event>) -> Result<(), Error> {
    if !has_log(session) {
        return Ok(());
    }
    let mut file = write::open_in_place(session.folder(), AUDIT_FILE, false)?;
    let append = || {
        file.lock()?;
        let mut bytes = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut bytes)?;
        let lines: String = missing(&parse(&String::from_utf8_lossy(&bytes)).0).into_iter().map(line).collect();
        if lines.is_empty() {
            return Ok(());
        }
        let after_torn_line = if bytes.last().is_some_and(|byte| *byte != b'\n') { "\n" } else { "" };
        file.write_all(format!("{after_torn_line}{lines}").as_bytes())?;
        file.sync_data()
    };
    append().map_err(Error::writing(&session.path_of(AUDIT_FILE)))
}

//! Bringing the log up to date with the files, whoever wrote them.

use std::time::Duration;

use super::{Entry, Event, Verdict, extend, has_log};
use crate::contract::Role;
use crate::review::plan;
use crate::round::{Attempt, AttemptId, Held, Phase, Round, Standing, State, digest};
use crate::session::{Error, Session, Snapshot, write};

/// How long a file must be still before it is logged, when it passes or looks finished.
const SHORT_QUIET: Duration = Duration::from_secs(2);
/// The same, when it fails and stops in the middle: a model may only be pausing.
const LONG_QUIET: Duration = Duration::from_secs(60);

/// Which attempts are known to be whole. The others are logged once they have been still.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Settled {
    Quiet,
    Seat(Role),
    All,
}

/// Gives the folder a log if it has none, and puts the round as it stands on the record.
pub fn begin(session: &Session) -> Result<(), Error> {
    if !has_log(session) {
        write::open_in_place(session.folder(), crate::session::AUDIT_FILE, true)?;
        sync(session, &session.load(), Settled::Quiet)?;
    }
    Ok(())
}

/// Logs what is missing, if the folder has a log. Returns how long until more will have settled.
pub fn sync(session: &Session, snapshot: &Snapshot, settled: Settled) -> Result<Option<Duration>, Error> {
    let Some(log) = snapshot.log.as_ref().filter(|_| snapshot.round.state != State::Invalid && session.draft.is_none())
    else {
        return Ok(None);
    };
    let mut news = News { session, round: &snapshot.round, settled, wait: None };
    // Looking first means that a folder with nothing to log is never opened for writing.
    if !news.beyond(&log.entries).is_empty() {
        // What others have logged since the snapshot is newer than it, and is not contradicted.
        extend(session, |entries| {
            let is_stale = entries.len() > log.entries.len();
            let mut events = news.beyond(entries);
            events.retain(|event| !is_stale || !matches!(event, Event::Edit { .. }));
            events
        })?;
    }
    Ok(news.wait)
}

struct News<'a> {
    session: &'a Session,
    round: &'a Round,
    settled: Settled,
    wait: Option<Duration>,
}

impl News<'_> {
    fn beyond(&mut self, entries: &[Entry]) -> Vec<Event> {
        let (round, logged) = (self.round, || entries.iter().map(|entry| &entry.event));
        let Some(contract) = round.contract() else { return Vec::new() };
        let mut events = Vec::new();
        self.wait = None;
        if !logged().any(|event| matches!(event, Event::Start { .. })) {
            events.push(Event::start(contract));
        }
        for attempt in round.attempts() {
            let (name, sha256) = (attempt.id.to_string(), digest(attempt.document()));
            let last = last_hash(entries, &name, attempt.document().name());
            let is_logged = logged().any(|event| matches!(event, Event::Attempt { attempt, .. } if *attempt == name));
            if (is_logged && last == Some(&sha256)) || !self.has_settled(attempt) {
                continue;
            }
            events.push(match is_logged {
                true => Event::Edit { file: name, by: "outside".to_owned(), sha256: Some(sha256), kept: None },
                false => self.attempt_event(attempt, sha256),
            });
        }
        let is_gone = |id: &&AttemptId| {
            !round.inputs.attempts.contains_key(id) && last_hash(entries, &id.to_string(), "").is_some()
        };
        events.extend(round.edited.iter().filter(is_gone).map(|id| Event::Edit {
            file: id.to_string(),
            by: "outside".to_owned(),
            sha256: None,
            kept: None,
        }));

        // Tags and the decision wait for every file, so that a half-written one is never blamed.
        if self.wait.is_none() {
            let tags = round.tags.iter().map(|tag| Event::Tag { tag: tag.to_string() });
            events.extend(tags.filter(|tag| !logged().any(|event| event == tag)));
            if let Some(outcome) = round.outcome() {
                let fired: Vec<String> =
                    outcome.fired_conditions(contract).map(|condition| condition.id.to_string()).collect();
                let last = logged().rfind(|event| matches!(event, Event::Decision { .. }));
                let stands = |last: &Event| match last {
                    Event::Decision { decision, fired: was, .. } => *decision == outcome.decision && *was == fired,
                    _ => false,
                };
                if !last.is_some_and(stands) {
                    events.push(Event::Decision { decision: outcome.decision, fired, strict: round.strict });
                }
            }
        }
        events
    }

    fn attempt_event(&self, attempt: &Attempt, sha256: String) -> Event {
        let strict = self.round.strict;
        let mut rules: Vec<String> = attempt.faults(strict).map(|fault| fault.rule.name.to_owned()).collect();
        rules.sort();
        rules.dedup();
        let verdict = match attempt.card() {
            _ if attempt.standing == Standing::Uncounted => Verdict::Uncounted,
            Some(card) if card.multi_dissent => Verdict::MultiDissent,
            _ if rules.is_empty() => Verdict::Passed,
            _ => Verdict::Failed,
        };
        let held_to = attempt.held_to.and_then(|id| Some(Held::of(id, self.round.attempt(id)?.plan()?)));
        Event::Attempt { attempt: attempt.id.to_string(), sha256, verdict, strict, rules, held_to }
    }

    fn has_settled(&mut self, attempt: &Attempt) -> bool {
        if self.settled == Settled::All || self.settled == Settled::Seat(attempt.id.role) {
            return true;
        }
        let quiet = match (attempt.passes(false), looks_finished(attempt)) {
            (true, true) => return true,
            (false, false) => LONG_QUIET,
            _ => SHORT_QUIET,
        };
        let modified =
            self.session.path_of(attempt.document().name()).metadata().and_then(|metadata| metadata.modified());
        let left = modified.ok().and_then(|time| time.elapsed().ok()).and_then(|age| quiet.checked_sub(age));
        self.wait = [self.wait, left].into_iter().flatten().min();
        left.is_none()
    }
}

/// The hash that the log last gave an attempt, under its own name or its file's.
fn last_hash<'a>(entries: &'a [Entry], name: &str, file_name: &str) -> Option<&'a String> {
    entries.iter().rev().find_map(|entry| match &entry.event {
        Event::Attempt { attempt, sha256, .. } if attempt == name => Some(Some(sha256)),
        Event::Edit { file, sha256, .. } if file == name || file == file_name => Some(sha256.as_ref()),
        _ => None,
    })?
}

/// Whether the text ends as a finished answer does. A generation 2 card has no closing line, so it
/// never says so by itself.
fn looks_finished(attempt: &Attempt) -> bool {
    let text = attempt.document().text();
    match attempt.id.phase {
        Phase::Plan => text.trim_end().trim_end_matches(['`', '\n', '\r']).ends_with(plan::TAG),
        Phase::Card => attempt.card().is_some_and(|card| {
            card.decision.is_some() || (card.multi_dissent && card.scores.is_empty() && card.dissents.is_empty())
        }),
    }
}

//! Bringing the log up to date with the files, whoever wrote them.

use std::time::{Duration, SystemTime};

use super::{Entry, Event, LintResult, extend, has_log};
use crate::contract::Role;
use crate::review::plan;
use crate::round::{Attempt, AttemptId, Commitment, Held, Phase, Round, Standing, State, digest, paper_digest};
use crate::session::{Error, Session, Snapshot, write};

/// How long a file must be still before it is logged, when it passes or looks finished.
const SHORT_QUIET: Duration = Duration::from_secs(2);
/// The same, when it fails and stops in the middle: a model may only be pausing.
const LONG_QUIET: Duration = Duration::from_secs(60);

/// Files that are copied together may be written in any order, but within this long of each other.
const SAME_MOMENT: Duration = Duration::from_secs(2);

/// Which attempts are known to be whole. The others are logged once they have been still.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Settled<'a> {
    Quiet,
    /// Those in the file of this name.
    File(&'a str),
    Seat(Role),
    All,
}

/// Gives the folder a log if it has none, and puts the round as it stands in the log.
pub fn begin(session: &Session) -> Result<(), Error> {
    if !has_log(session) {
        write::open_in_place(session.folder(), crate::session::AUDIT_FILE, true)?;
        sync(session, &session.load(), Settled::Quiet)?;
    }
    Ok(())
}

/// Logs what is missing, if the folder has a log. Returns how long until more will have settled.
pub fn sync(session: &Session, snapshot: &Snapshot, settled: Settled<'_>) -> Result<Option<Duration>, Error> {
    let Some(log) = snapshot.log.as_ref().filter(|_| snapshot.round.state != State::Invalid && session.draft.is_none())
    else {
        return Ok(None);
    };
    let mut unlogged = Unlogged { session, round: &snapshot.round, settled, wait: None };
    // Looking first means that a folder with nothing to log is never opened for writing.
    if !unlogged.events_missing_from(&log.entries).is_empty() {
        // What others have logged since the snapshot is newer than it, and is not contradicted.
        extend(session, |entries| {
            let is_stale = entries.len() > log.entries.len();
            let mut events = unlogged.events_missing_from(entries);
            events.retain(|event| !is_stale || !matches!(event, Event::Edit { .. }));
            events
        })?;
    }
    Ok(unlogged.wait)
}

struct Unlogged<'a> {
    session: &'a Session,
    round: &'a Round,
    settled: Settled<'a>,
    wait: Option<Duration>,
}

impl Unlogged<'_> {
    fn events_missing_from(&mut self, entries: &[Entry]) -> Vec<Event> {
        let (round, logged) = (self.round, || entries.iter().map(|entry| &entry.event));
        let Some(contract) = round.contract() else { return Vec::new() };
        let mut events = Vec::new();
        self.wait = None;
        let has_begun = logged().any(|event| matches!(event, Event::Start { .. }));
        if !has_begun {
            events.push(Event::start(contract));
        }
        for attempt in round.attempts() {
            let (name, sha256) = (attempt.id.to_string(), digest(attempt.document()));
            let last = last_hash(entries, &name, attempt.document().name());
            let is_logged = logged().any(|event| matches!(event, Event::Attempt { attempt, .. } if *attempt == name));
            let is_seen = logged().any(|event| matches!(event, Event::CardSeen { attempt, .. } if *attempt == name));
            if attempt.id.phase == Phase::Card && !is_logged && !is_seen {
                events.push(self.card_seen(attempt, has_begun.then_some(entries)));
            }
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

    /// `entries` is the log, if it had begun before now. Files that were all there when it began have no known order.
    fn card_seen(&self, card: &Attempt, entries: Option<&[Entry]>) -> Event {
        let is_later = |plan: &Attempt| {
            let is_new = entries.is_some_and(|entries| last_hash(entries, &plan.id.to_string(), "").is_none());
            is_new && self.modified(plan).zip(self.modified(card)).is_some_and(|(plan, card)| plan > card + SAME_MOMENT)
        };
        let plans =
            card.id.plans_of_cycle().into_iter().filter_map(|id| self.round.attempt(id)).filter(|plan| !is_later(plan));
        // A paper that a flag names for one check is not the round's.
        let paper = self.round.inputs.paper.as_deref().filter(|_| self.session.options.paper.is_none());
        Event::CardSeen {
            attempt: card.id.to_string(),
            plans: plans.filter_map(|plan| Some((plan.id.to_string(), Commitment::of(plan.plan()?)))).collect(),
            paper_sha256: paper.map(paper_digest),
        }
    }

    fn modified(&self, attempt: &Attempt) -> Option<SystemTime> {
        self.session.path_of(attempt.document().name()).metadata().and_then(|metadata| metadata.modified()).ok()
    }

    fn attempt_event(&self, attempt: &Attempt, sha256: String) -> Event {
        let strict = self.round.strict;
        let mut rules: Vec<String> = attempt.faults(strict).map(|fault| fault.rule.name.to_owned()).collect();
        rules.sort();
        rules.dedup();
        let verdict = match attempt.card() {
            _ if attempt.standing == Standing::Uncounted => LintResult::Uncounted,
            Some(card) if card.multi_dissent => LintResult::MultiDissent,
            _ if rules.is_empty() => LintResult::Passed,
            _ => LintResult::Failed,
        };
        let held_to = attempt.held_to.and_then(|id| Some(Held::of(id, self.round.attempt(id)?.plan()?)));
        Event::Attempt { attempt: attempt.id.to_string(), sha256, verdict, strict, rules, held_to }
    }

    fn has_settled(&mut self, attempt: &Attempt) -> bool {
        if [Settled::All, Settled::Seat(attempt.id.role), Settled::File(attempt.document().name())]
            .contains(&self.settled)
        {
            return true;
        }
        let quiet = match (attempt.passes(false), looks_finished(attempt)) {
            (true, true) => return true,
            (false, false) => LONG_QUIET,
            _ => SHORT_QUIET,
        };
        let left = self.modified(attempt).and_then(|time| time.elapsed().ok()).and_then(|age| quiet.checked_sub(age));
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

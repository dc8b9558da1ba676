//! Carrying out a person's acts. Each is one or more events in the audit log.

use super::audit::{self, Entry, Event, Settled};
use super::{Error, Session, Signing, Snapshot};
use crate::contract::Role;
use crate::round::issues::{Group, Issues};
use crate::round::{IssueRef, Judgement, Marking, Round, SeatState, State, Waiver, attempts_digest};
use crate::text::words::{alternatives, brief, listed};

#[derive(Debug, Clone)]
pub enum Act {
    Waive {
        roles: Vec<Role>,
        reason: String,
    },
    Unwaive(Vec<Role>),
    /// With neither a mark nor a note, it clears both.
    Mark {
        member: String,
        mark: Option<Judgement>,
        note: Option<String>,
    },
    Merge(Vec<String>),
    Split(String),
    Sign(Signing),
    Unsign,
    /// Takes back the latest act that still stands.
    Undo,
}

impl Act {
    /// The words that the person gave with it.
    pub fn typed(&self) -> Option<&str> {
        match self {
            Self::Waive { reason, .. } => Some(reason),
            Self::Mark { note, .. } => note.as_deref(),
            Self::Sign(signing) => signing.reason.as_deref(),
            _ => None,
        }
    }
}

impl Session {
    /// Returns what was done, in words.
    pub fn act(&self, act: &Act) -> Result<String, Error> {
        let snapshot = self.load();
        self.check_can_log(&snapshot)?;
        let round = &snapshot.round;
        let events = match act {
            Act::Waive { roles, reason } => {
                // Strictness ignores waivers, and is not what a waiver is held against.
                let round = Round::judge(round.inputs.clone(), false);
                roles.iter().map(|role| waive(&round, *role, reason)).collect::<Result<_, _>>()?
            }
            Act::Mark { member, mark, note } => vec![marking(&Issues::of(round), member, *mark, note.as_deref())?],
            Act::Merge(members) => vec![merge(&Issues::of(round), members)?],
            Act::Split(member) => vec![split(&Issues::of(round), member)?],
            Act::Sign(signing) => return self.sign(&snapshot, signing),
            Act::Unwaive(_) | Act::Unsign | Act::Undo => return self.take_back(&to_take_back(&snapshot, act)?),
        };
        self.log_acts(events)
    }

    /// The round goes in the log first, so that the log shows what the act was about.
    pub(super) fn log_acts(&self, events: Vec<Event>) -> Result<String, Error> {
        let done = listed(&events);
        let vouches_for_text = matches!(events[..], [Event::Waive(_) | Event::Sign(_), ..]);
        let settled = if vouches_for_text { Settled::All } else { Settled::Quiet };
        audit::begin(self)?;
        audit::sync(self, &self.load(), settled)?;
        audit::extend(self, |_| events)?;
        audit::sync(self, &self.load(), Settled::Quiet)?;
        Ok(done)
    }

    fn take_back(&self, entries: &[&Entry]) -> Result<String, Error> {
        let undo = |entry: &&Entry| Some(Event::Undo { of: entry.id.clone()? });
        self.log_acts(entries.iter().filter_map(undo).collect())?;
        for entry in entries {
            if let Event::Sign(signature) = &entry.event {
                self.retire_synthesis(signature)?;
            }
        }
        Ok(format!("took back: {}", listed(entries.iter().map(|entry| &entry.event))))
    }

    /// A folder has one log, so a round in one file can have it only if it is the folder's round.
    fn check_can_log(&self, snapshot: &Snapshot) -> Result<(), Error> {
        let round = &snapshot.round;
        if round.state == State::Invalid {
            return Err(snapshot.invalid());
        }
        let of_folder = || Self { path: self.folder().to_owned(), ..self.clone() }.load().round;
        let is_same = |other: Round| {
            other.state != State::Invalid && attempts_digest(other.attempts()) == attempts_digest(round.attempts())
        };
        if self.is_file() && !is_same(of_folder()) {
            let path = self.path.display();
            return Err(Error::Refused(format!(
                "{path} shares its folder with other rounds; move it into a folder of its own"
            )));
        }
        Ok(())
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, Error> {
    Err(Error::Refused(reason.into()))
}

fn waive(round: &Round, role: Role, reason: &str) -> Result<Event, Error> {
    let Some((contract, seat)) = round.contract().zip(round.seat(role)) else {
        return Err(Error::no_seat(role, round));
    };
    if reason.trim().is_empty() {
        return refuse("a waiver needs a reason");
    }
    if !seat.is_lost() {
        let state = if seat.state == SeatState::Usable { "is usable" } else { "still has a step left" };
        return refuse(format!("{role} {state}, so there is nothing to waive"));
    }
    let unread = listed(seat.unread(contract).map(|dimension| dimension.id));
    if !unread.is_empty() {
        return refuse(format!(
            "{role} cannot be waived: no score was read for {unread}, and a score is never substituted; call the seat \
             again with `paneldesk new DIR --from OLD`"
        ));
    }
    Ok(Event::Waive(Waiver { role, reason: reason.trim().to_owned(), sha256: attempts_digest(&seat.attempts) }))
}

fn marking(issues: &Issues, member: &str, mark: Option<Judgement>, note: Option<&str>) -> Result<Event, Error> {
    let note = note.map(str::trim).filter(|note| !note.is_empty());
    let is_clearing = mark.is_none() && note.is_none();
    let stale = issues.stale.iter().find(|stale| stale.issues.iter().any(|issue| issue.member == member));
    let group = find(issues, member).map(|(group, _)| group);
    if let Some(stale) = stale.filter(|_| is_clearing && !group.as_ref().is_ok_and(|group| group.mark().is_some())) {
        return Ok(Event::Mark(Marking { issues: stale.issues.clone(), mark: None, note: None }));
    }
    let group = group?;
    let is_dispute = |mark| mark == Some(Judgement::Dispute);
    if is_dispute(mark) && note.is_none() {
        return refuse("a dispute needs a note that says why");
    }
    // A note stays with a new mark, unless it was the ground of a dispute.
    let kept = group.note().filter(|_| !is_clearing && !is_dispute(group.mark()));
    Ok(Event::Mark(Marking { issues: references(group), mark, note: note.or(kept).map(str::to_owned) }))
}

fn merge(issues: &Issues, members: &[String]) -> Result<Event, Error> {
    let mut groups: Vec<&Group> = Vec::new();
    for member in members {
        let (group, _) = find(issues, member)?;
        if !groups.iter().any(|other| std::ptr::eq(*other, group)) {
            groups.push(group);
        }
    }
    if groups.len() < 2 {
        return refuse(format!("{} are one group already", listed(members)));
    }
    Ok(Event::Merge { issues: groups.into_iter().flat_map(references).collect() })
}

fn split(issues: &Issues, member: &str) -> Result<Event, Error> {
    match find(issues, member)? {
        (group, _) if group.members.len() == 1 => refuse(format!("{member} is a group of its own already")),
        (_, issue) => Ok(Event::Split { issue }),
    }
}

fn references(group: &Group) -> Vec<IssueRef> {
    group.members.iter().map(|member| member.reference()).collect()
}

/// Case may differ, unless that leaves a doubt: `M1` is major, and `m1` minor.
fn find<'a>(issues: &'a Issues, id: &str) -> Result<(&'a Group, IssueRef), Error> {
    let alike: Vec<_> = issues.members().filter(|member| member.id.eq_ignore_ascii_case(id)).collect();
    let member = alike.iter().find(|member| member.id == id || alike.len() == 1);
    member.and_then(|member| Some((issues.group_of(&member.id)?, member.reference()))).ok_or_else(|| {
        let ids: Vec<&str> = issues.members().map(|member| member.id.as_str()).collect();
        let hint = match similar::get_close_matches(brief(id).as_str(), &ids, 4, 0.3)[..] {
            [] => "`paneldesk issues` lists them".to_owned(),
            ref near => format!("did you mean {}?", alternatives(near)),
        };
        Error::Refused(format!("there is no issue \"{}\"; {hint}", brief(id)))
    })
}

fn to_take_back<'a>(snapshot: &'a Snapshot, act: &Act) -> Result<Vec<&'a Entry>, Error> {
    let standing = || snapshot.log.iter().flat_map(|log| log.standing_acts());
    let waives = |entry: &Entry, role: &Role| matches!(&entry.event, Event::Waive(waiver) if waiver.role == *role);
    let (entries, missing): (Vec<&Entry>, _) = match act {
        Act::Unwaive(roles) => {
            if let Some(role) = roles.iter().find(|role| !standing().any(|entry| waives(entry, role))) {
                return refuse(format!("{role} has no waiver to take back"));
            }
            (standing().filter(|entry| roles.iter().any(|role| waives(entry, role))).collect(), "waiver")
        }
        Act::Unsign => (standing().filter(|entry| matches!(entry.event, Event::Sign(_))).collect(), "signature"),
        _ => (standing().next_back().into_iter().collect(), "act"),
    };
    if entries.is_empty() { refuse(format!("there is no {missing} to take back")) } else { Ok(entries) }
}

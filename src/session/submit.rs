//! Storing an answer, or an edit, and putting it in the log.

use std::sync::Arc;

use super::audit::{self, Event, Settled};
use super::{Error, Layout, Session, Snapshot, write};
use crate::contract::Role;
use crate::read::{self, Limit, ReadError};
use crate::review::split::{self, PartKind};
use crate::round::{AttemptId, Phase, SeatState, State, sha256};
use crate::text::Source;

/// A write that has taken place.
#[derive(Debug)]
pub struct Saved {
    /// The round as it is afterwards.
    pub snapshot: Snapshot,
    /// The text is safe, but the audit log could not be written.
    pub unlogged: Option<Error>,
}

impl Snapshot {
    /// The refusal of any step on a round that is invalid.
    pub fn invalid(&self) -> Error {
        let cause = self.round.invalid_because().map(|fault| format!(": {}: {}", fault.place.file(), fault.message));
        Error::Refused(format!("the round is invalid{}", cause.unwrap_or_default()))
    }
    /// The attempt that `role` may make now, or the reason why it may make none.
    pub fn due(&self, role: Role) -> Result<AttemptId, Error> {
        let round = &self.round;
        let refuse = |reason: String| Err(Error::Refused(reason));
        if round.state == State::Invalid {
            return Err(self.invalid());
        }
        let seat = round.seat(role).ok_or_else(|| Error::no_seat(role, round))?;
        match seat.next {
            Some(_) if self.layout == Layout::Loose => refuse(
                "this round's files do not have the canonical names, and one that did would hide the rest; add the \
                 answer beside them, or start a round with `paneldesk new`"
                    .to_owned(),
            ),
            Some(next) => Ok(next),
            None if seat.state == SeatState::Usable && seat.waiver.is_none() => {
                refuse(format!("{role} is done: its card passed, and a card is never retried"))
            }
            None => {
                let cause = seat.cause().map(|cause| format!(" ({} in {})", cause.rule.name, cause.place.file()));
                refuse(format!(
                    "{role} is unusable{} and has no attempt left; call it again with `paneldesk new DIR --from OLD`",
                    cause.unwrap_or_default()
                ))
            }
        }
    }
}

impl Session {
    /// Stores `answer` as attempt `id`, whether or not it passes. It never replaces any text.
    pub fn submit(&self, id: AttemptId, answer: &[u8]) -> Result<Saved, Error> {
        let name = id.to_string();
        let refuse = |cause: ReadError| Error::Refused(format!("the answer was not stored: {cause}"));
        Limit::DOCUMENT.check(answer.len()).map_err(refuse)?;
        let source = Source::decode(&name, answer.to_vec()).map_err(|cause| refuse(cause.into()))?.unwrapped();
        if source.is_blank() {
            return Err(Error::Refused("the answer is empty, and an empty answer is not an attempt".to_owned()));
        }
        let before = self.load();
        if before.due(id.role)? != id {
            return Err(Error::Conflict(name));
        }
        refuse_other_phase(&source, id, &before)?;
        audit::begin(self)?;
        match read::bytes(&self.folder().join(&name), Limit::DOCUMENT) {
            Ok(blank) if Source::decode(&name, blank.clone()).is_ok_and(|source| source.is_blank()) => {
                write::replace(self.folder(), &name, &blank, answer)?;
            }
            _ => write::create(self.folder(), &name, answer)?,
        }
        let snapshot = self.load();
        let unlogged = audit::sync(self, &snapshot, Settled::Seat(id.role)).err();
        Ok(Saved { snapshot, unlogged })
    }

    /// Replaces the file that was read as `base` with `text`, in the same encoding. Unless `force`
    /// is set, a file that has changed since is left alone. `by` names the tool for the log.
    pub fn save(&self, base: &Arc<Source>, text: &str, by: &str, force: bool) -> Result<Saved, Error> {
        let (name, path) = (base.name.as_str(), self.path_of(&base.name));
        if path != self.folder().join(name) {
            return Err(Error::Refused(format!("{name} is outside the round's folder, so it is not written")));
        }
        if base.is_converted {
            return Err(Error::Refused(format!("this text was made from {name}, so it is not written over it")));
        }
        let bytes = base.encoding.encode(text);
        let on_disk = match read::bytes(&path, Limit::LARGE) {
            Ok(bytes) => Some(bytes),
            Err(ReadError::Missing) => None,
            Err(cause) => return Err(Error::Read { path, cause }),
        };
        let is_base = |bytes: &Vec<u8>| Source::decode(name, bytes.clone()).is_ok_and(|now| now.text == base.stored());
        if !force && !on_disk.as_ref().is_some_and(is_base) {
            return Err(Error::Conflict(name.to_owned()));
        }
        // What is about to change goes in the log first, or the change could not be seen there.
        let mut unlogged = audit::sync(self, &self.load(), Settled::File(name)).err();
        let kept = match &on_disk {
            Some(old) => Some(write::replace(self.folder(), name, old, &bytes)?),
            None => write::create(self.folder(), name, &bytes).map(|()| None)?,
        };
        let edit = Event::Edit { file: name.to_owned(), by: by.to_owned(), sha256: Some(sha256(&bytes)), kept };
        let snapshot = self.load();
        unlogged = unlogged
            .or(audit::append(self, edit).and_then(|()| audit::sync(self, &snapshot, Settled::File(name))).err());
        Ok(Saved { snapshot, unlogged })
    }

    /// Keeps text that has no place in the round under `history/`, and returns its name there.
    pub fn keep(&self, name: &str, bytes: &[u8]) -> Result<String, Error> {
        write::keep(self.folder(), name, bytes)
    }

    /// The last resort for text that the folder would not take: a file in the temporary folder.
    /// Returns `cause` with word of where the text now is.
    pub fn rescue(name: &str, bytes: &[u8], cause: &dyn std::fmt::Display) -> Error {
        let suffix = format!("-{}", name.replace(['/', '\\'], "_"));
        let kept = tempfile::Builder::new().prefix("paneldesk-").suffix(&suffix).tempfile().and_then(|mut file| {
            std::io::Write::write_all(&mut file, bytes)?;
            Ok(file.keep()?.1)
        });
        Error::Refused(match kept {
            Ok(path) => format!("{cause}; the text is kept in {}", path.display()),
            Err(error) => format!("{cause}; nor could the text be kept in the temporary folder: {error}"),
        })
    }
}

/// A card is never retried, so a plan that was stored as one would lose the seat.
fn refuse_other_phase(answer: &Arc<Source>, due: AttemptId, snapshot: &Snapshot) -> Result<(), Error> {
    let parts = split::parts(answer);
    let has = |kind| parts.iter().any(|part| part.kind == kind);
    let other = match (due.phase, has(PartKind::Plan), has(PartKind::Card)) {
        (Phase::Card, true, false) => Phase::Plan,
        (Phase::Plan, false, true) => Phase::Card,
        _ => return Ok(()),
    };
    let round = &snapshot.round;
    let differs = round.seat(due.role).is_some_and(|seat| seat.state_under(!round.strict) != seat.state);
    let hint = if differs { "; give `prompt` and `submit` the same --strict" } else { "" };
    let (role, given, wanted) = (due.role, other.noun(), due.phase.noun());
    Err(Error::Refused(format!("the answer was not stored: it is a {given}, and {role} is due its {wanted}{hint}")))
}

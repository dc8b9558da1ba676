//! Starting a round from an earlier one: to call its lost seats again, or to review a revised paper.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::audit::{self, Event, Settled};
use super::create::write_round;
use super::manuscript::{self, Manuscript};
use super::{Error, Options, Session, Snapshot};
use crate::contract::Keyword;
use crate::review::{Metadata, plan};
use crate::round::{Attempt, AttemptId, Inputs, Origin, Phase, Round, Seat, SeatState, State};
use crate::text::words::listed;
use crate::text::{Document, Source};

#[derive(Debug, Clone)]
pub struct NextRound {
    pub old: Session,
    pub revision: Option<Arc<Manuscript>>,
    pub title: Option<String>,
    pub field: Option<String>,
}

/// An answer of the earlier round, under the name that it will have in the new one.
struct Carried<'a> {
    id: AttemptId,
    attempt: &'a Attempt,
    text: Arc<Source>,
}

impl NextRound {
    /// Writes the new round into `folder` and returns it. The earlier round is left as it is.
    pub fn create(&self, folder: &Path) -> Result<Snapshot, Error> {
        let snapshot = self.old.load();
        let old = &snapshot.round;
        let contract = old.contract().filter(|_| old.state != State::Invalid).ok_or_else(|| snapshot.invalid())?;
        let paper = match &self.revision {
            Some(revision) => revision.file(),
            None => same_paper(old)?,
        };
        let (mut origin, mut carried) = (self.origin(old, folder), Vec::new());
        for seat in &old.seats {
            match self.carry(seat, old) {
                Ok(answers) => {
                    origin.kept.push(seat.role);
                    carried.extend(answers);
                }
                Err(why) => _ = origin.redone.insert(seat.role, why),
            }
        }
        let is_edited = |id: &&AttemptId| carried.iter().any(|answer| answer.attempt.id == **id);
        let edited = listed(old.edited.iter().filter(is_edited));
        origin.remarks.extend((!edited.is_empty()).then(|| format!("edited after submission there: {edited}")));
        self.check_seats_stand(old, &origin, &carried)?;

        let mut events = vec![Event::CarriedOver(origin)];
        for (name, author) in snapshot.log.iter().flat_map(|log| log.authors()) {
            let answer = carried.iter().find(|answer| answer.attempt.id.to_string() == name);
            events.extend(
                answer.map(|answer| Event::Answered { attempt: answer.id.to_string(), author: author.clone() }),
            );
        }
        let answers =
            carried.iter().map(|answer| (answer.id.to_string(), answer.text.encoding.encode(answer.text.stored())));
        write_round(folder, contract, &self.metadata(old), std::iter::once(paper).chain(answers).collect(), events)?;
        let session = Session::new(folder, Options { strict: old.strict, ..Options::default() });
        audit::sync(&session, &session.load(), Settled::All)?;
        Ok(session.load())
    }

    fn origin(&self, old: &Round, folder: &Path) -> Origin {
        let assumed = old.inputs.assumed.map(|stock| format!("its contract was assumed to be `{}`", stock.word()));
        let inherited = old.acts().origin.iter().flat_map(|origin| origin.remarks.clone());
        Origin {
            from: relative_path(folder, &self.old.path).to_string_lossy().into_owned(),
            revised: self.revision.is_some(),
            kept: Vec::new(),
            redone: BTreeMap::new(),
            remarks: inherited.chain(assumed).collect(),
        }
    }

    /// The answers that a seat keeps, or why it begins again.
    fn carry<'a>(&self, seat: &'a Seat, old: &Round) -> Result<Vec<Carried<'a>>, String> {
        if self.revision.is_none() {
            let answers = seat.counted().map(|attempt| Carried::of(attempt, attempt.id));
            return if seat.is_lost() { Err(seat.why_lost()) } else { Ok(answers.collect()) };
        }
        // A plan that led to a multi-dissent is not held, and one that broke its commitment does not pass.
        match seat.held_plan().filter(|plan| plan.passes(old.strict)) {
            _ if seat.counted().any(Attempt::leaks) => Err(format!("{} may have seen the paper", seat.role)),
            Some(plan) => Ok(vec![Carried::of(plan, AttemptId { number: 1, ..plan.id })]),
            None => Err(format!("{} has no passing plan", seat.role)),
        }
    }

    /// The new round must not be a second try for a usable seat, nor lose one on the way.
    fn check_seats_stand(&self, old: &Round, origin: &Origin, carried: &[Carried<'_>]) -> Result<(), Error> {
        if origin.revised {
            return Ok(());
        }
        let name = self.old.path.display();
        if origin.redone.is_empty() && old.state != State::InProgress {
            return Err(Error::Refused(format!(
                "no seat of {name} is unusable, and a usable seat is never redone; for a revised paper, add --paper"
            )));
        }
        let attempts = carried.iter().map(|answer| (answer.id, Document::whole(Arc::clone(&answer.text)))).collect();
        let new = Round::judge(Inputs { attempts, log_state: Default::default(), ..old.inputs.clone() }, old.strict);
        let state = |round: &Round, role| round.seat(role).map_or(SeatState::Unusable, |seat| seat.state);
        match origin.kept.iter().find(|role| state(old, **role) != state(&new, **role)) {
            Some(role) => Err(Error::Refused(format!(
                "the answers of {role} in {name} would not read the same in files of their own"
            ))),
            None => Ok(()),
        }
    }

    fn metadata(&self, old: &Round) -> Metadata {
        let (before, revised) =
            (&old.inputs.metadata, self.revision.as_ref().map(|paper| paper.metadata()).unwrap_or_default());
        Metadata {
            title: self.title.clone().or(revised.title).or_else(|| before.title.clone()),
            field: self.field.clone().or_else(|| before.field.clone()),
            word_count: revised.word_count.or(before.word_count),
        }
    }
}

impl<'a> Carried<'a> {
    /// A plan that stood above its card in one file may have no tag, which it needs on its own.
    fn of(attempt: &'a Attempt, id: AttemptId) -> Self {
        let document = attempt.document();
        if document.span == document.source.whole() {
            return Self { id, attempt, text: Arc::clone(&document.source) };
        }
        let lacks_tag = id.phase == Phase::Plan && attempt.passes(false) && !document.text().contains(plan::TAG);
        let tag = if lacks_tag { format!("\n\n{}\n", plan::TAG) } else { String::new() };
        Self { id, attempt, text: Source::new(id.to_string(), document.text().to_owned() + &tag) }
    }
}

fn same_paper(old: &Round) -> Result<(String, Vec<u8>), Error> {
    match &old.inputs.paper {
        _ if old.paper_changed => Err(Error::Refused(
            "the earlier round's paper has changed since its cards were written; restore it, or review it as a \
             revision with --paper"
                .to_owned(),
        )),
        Some(paper) => Ok(manuscript::stored(&paper.source)),
        None => Err(Error::Refused(
            "the earlier round has no paper for the seats to read; put it there as paper.md".to_owned(),
        )),
    }
}

/// The way from `folder`, which need not exist yet, to `target`. It holds when both move together.
fn relative_path(folder: &Path, target: &Path) -> PathBuf {
    let [from, to] = [folder, target].map(resolved);
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    if shared == 0 { to.clone() } else { up.chain(to.components().skip(shared)).collect() }
}

fn resolved(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let real = |above: &Path| Some(above.canonicalize().ok()?.join(absolute.strip_prefix(above).ok()?));
    absolute.ancestors().find_map(real).unwrap_or_else(|| absolute.clone())
}

impl Session {
    /// The round that `round`, which is this session's, was started from.
    pub fn earlier(&self, round: &Round) -> Option<Self> {
        let path = self.folder().join(&round.acts().origin.as_ref()?.from);
        Some(Self::new(
            path.canonicalize().unwrap_or(path),
            Options { strict: self.options.strict, ..Options::default() },
        ))
    }
}

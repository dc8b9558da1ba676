//! The jobs that write, or that read too much to be done between two keys.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use crate::session::{Error, Manuscript, NextRound, Session, discover};
use crate::summary::{Tone, start};
use crate::text::words::counted;
use crate::tui::event::{Event, Job, Loaded, Stored, Surroundings, Target};

pub fn perform(job: Job) -> Vec<Event> {
    match job {
        Job::Store { session, target, text, insist } => vec![Event::Stored(store(&session, &target, text, insist))],
        Job::Keep { session, name, text } => {
            let kept = session.keep(&name, text.as_bytes());
            vec![Event::Stored(kept.map_or_else(|error| Stored::Failed(error.to_string()), Stored::Kept))]
        }
        Job::PlanFix(session) => vec![Event::FixPlanned(session.plan_fix())],
        Job::ApplyFix(session, fix) => {
            let said = match session.apply_fix(&fix) {
                Ok(()) => Event::Say(
                    Tone::Good,
                    format!("fixed {}; the originals are under history/", counted(fix.files.len(), "file")),
                ),
                Err(error) => Event::Say(Tone::Bad, error.to_string()),
            };
            vec![Event::Loaded(Loaded::now(&session)), said]
        }
        Job::Act(session, act) => {
            let result = session.act(&act).map_err(|error| error.to_string());
            vec![Event::Loaded(Loaded::now(&session)), Event::Acted(result)]
        }
        Job::FindPapers(folder) => {
            let is_empty = std::fs::read_dir(&folder).is_ok_and(|mut entries| entries.next().is_none());
            vec![Event::PapersFound(Surroundings { papers: discover::papers(&folder), is_empty })]
        }
        Job::ReadPaper(path) => vec![Event::PaperRead(read_paper(&path).map_err(|error| error.to_string()))],
        Job::NewRound(round, folder) => {
            let created = round.create(&folder).map_err(|error| error.to_string());
            vec![Event::Started(created.map(|metadata| (folder, start::blind_view(&metadata))))]
        }
        Job::NextRound { old, revision, folder } => {
            let created = next_round(old, revision.as_deref(), &folder).map_err(|error| error.to_string());
            vec![Event::Started(created.map(|remark| (folder, remark)))]
        }
        // It goes outside the round, where no later reader can take it for an answer.
        Job::Export { name, text } => {
            let saved = tempfile::Builder::new().prefix("paneldesk-").suffix(&format!("-{name}")).tempfile().and_then(
                |mut file| {
                    file.write_all(text.as_bytes())?;
                    Ok(file.keep()?.1)
                },
            );
            vec![match saved {
                Ok(path) => Event::Say(Tone::Good, format!("saved as {}", path.display())),
                Err(error) => Event::Say(Tone::Bad, format!("cannot save {name} in the temporary folder: {error}")),
            }]
        }
    }
}

fn read_paper(path: &Path) -> Result<Arc<Manuscript>, Error> {
    Manuscript::read(path, None).map(Arc::new)
}

/// Returns what to say of the new round.
fn next_round(old: Session, revision: Option<&Path>, folder: &Path) -> Result<String, Error> {
    let revision = revision.map(read_paper).transpose()?;
    let read = revision.as_deref().map(start::conversion).unwrap_or_default();
    let round = NextRound { old, revision, title: None, field: None }.create(folder)?.round;
    Ok(start::carried(&round).into_iter().chain(read).collect::<Vec<_>>().join(" "))
}

fn store(session: &Session, target: &Target, text: String, insist: bool) -> Stored {
    let saved = match target.new_attempt {
        Some(id) => {
            if session.load().due(id.role).ok().is_none_or(|due| due != id)
                && session.path_of(&target.base.name).exists()
            {
                return Stored::Conflict;
            }
            let round = Session { draft: Some(target.base.rewritten(text.clone())), ..session.clone() }.load().round;
            if let Some(fault) =
                round.attempt(id).and_then(|attempt| attempt.first_fault(round.strict)).filter(|_| !insist)
            {
                return Stored::WouldFail(fault.message.clone());
            }
            session.submit(id, text.as_bytes())
        }
        None => session.save(&target.base, &text, "editor", insist),
    };
    match saved {
        Ok(saved) => {
            Stored::Done { loaded: Loaded::now(session), warning: saved.unlogged.map(|error| error.to_string()) }
        }
        Err(Error::Conflict(_)) => Stored::Conflict,
        Err(error) => Stored::Failed(error.to_string()),
    }
}

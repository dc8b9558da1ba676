//! What the workbench is told, and what it asks to have done.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use crate::contract::Role;
use crate::dispatch::{Progress, Run};
use crate::round::AttemptId;
use crate::round::issues::{Comparison, Issues};
use crate::session::fix::Fix;
use crate::session::{Act, Manuscript, NewRound, Options, Session, Snapshot};
use crate::summary::stats::RoundSummary;
use crate::summary::{Tone, compare};
use crate::text::Source;

#[derive(Debug)]
pub enum Event {
    Input(crossterm::event::Event),
    IsRound,
    /// The path given is a folder of rounds, not a round.
    IsFolder,
    Loaded(Loaded),
    /// What the contract with this baseline can and cannot decide.
    Analysed {
        baseline: String,
        sentences: Vec<(Tone, String)>,
    },
    Watching {
        polling: bool,
    },
    /// Every round below the folder, in order. Their summaries follow.
    Listed(Vec<PathBuf>),
    Summarised(PathBuf, RoundSummary),
    /// The round as it would be with the editor's text.
    Linted(Arc<Snapshot>),
    Stored(Stored),
    /// The outside editor has ended, with this text, and perhaps with a complaint.
    Edited {
        text: String,
        trouble: Option<String>,
    },
    FixPlanned(Fix),
    /// What an act did, or why it did nothing.
    Acted(Result<String, String>),
    /// What a new round could be made of, and where.
    PapersFound(Surroundings),
    PaperRead(Result<Arc<Manuscript>, String>),
    /// The folder of a new round, and what to say of it.
    Started(Result<(PathBuf, String), String>),
    Progress(Role, Progress),
    RunEnded(Result<(), String>),
    Say(Tone, String),
    /// A moment has passed while an agent works.
    Tick,
}

#[derive(Debug)]
pub struct Loaded {
    pub path: PathBuf,
    /// When the reading began, so that an older one never replaces a newer.
    pub at: Instant,
    pub snapshot: Arc<Snapshot>,
    pub issues: Arc<Issues>,
    /// With the round that this one was started from. It is empty if there is none.
    pub comparison: Vec<compare::Section>,
}

impl Loaded {
    pub fn now(session: &Session) -> Self {
        let (at, snapshot) = (Instant::now(), session.load());
        let (round, issues) = (&snapshot.round, Issues::of(&snapshot.round));
        let earlier = session.earlier(round).map(|earlier| earlier.load().round).filter(|old| old.contract().is_some());
        let comparison = earlier.map(|old| compare::sections(&old, round, &Comparison::of(&old, round, &issues)));
        let (snapshot, issues) = (Arc::new(snapshot), Arc::new(issues));
        Self { path: session.path.clone(), at, snapshot, issues, comparison: comparison.unwrap_or_default() }
    }
}

#[derive(Debug)]
pub struct Surroundings {
    /// The files nearby that could be manuscripts.
    pub papers: Vec<PathBuf>,
    /// The folder of rounds has nothing in it, and can be the round itself.
    pub is_empty: bool,
}

/// What became of the editor's text.
#[derive(Debug)]
pub enum Stored {
    Done {
        loaded: Loaded,
        warning: Option<String>,
    },
    /// It was set aside under this name, outside the round.
    Kept(String),
    /// Nothing was written: the answer would fail, for this reason.
    WouldFail(String),
    /// Nothing was written: someone else has written there since.
    Conflict,
    Failed(String),
}

/// Where the editor's text is to go.
#[derive(Debug, Clone)]
pub struct Target {
    /// The file as it was opened. For a new attempt it is the skeleton, under the attempt's name.
    pub base: Arc<Source>,
    pub new_attempt: Option<AttemptId>,
}

#[derive(Debug)]
pub enum Effect {
    /// Find out whether the path is a round or a folder of them.
    Probe(Session),
    /// Load this round now and whenever it changes. `None` stops.
    Follow(Option<Session>),
    Scan(PathBuf, Options),
    Lint(Session),
    Job(Job),
    EditOutside {
        name: String,
        text: String,
    },
    /// `what` names the text, and `then` is said after it if it is known to have been copied.
    Copy {
        text: String,
        what: String,
        then: &'static str,
    },
    /// Read the clipboard, and send its text as a paste.
    Paste,
    Run(Session, Run),
    Cancel,
    Suspend,
    Quit,
}

/// Work for a thread, whose results come back as events.
#[derive(Debug)]
pub enum Job {
    /// With `insist`, store an answer that fails, or replace a file that has changed.
    Store {
        session: Session,
        target: Target,
        text: String,
        insist: bool,
    },
    Keep {
        session: Session,
        name: String,
        text: String,
    },
    PlanFix(Session),
    ApplyFix(Session, Fix),
    /// A prompt or a letter, to be saved outside the round.
    Export {
        name: String,
        text: String,
    },
    Act(Session, Act),
    FindPapers(PathBuf),
    ReadPaper(PathBuf),
    NewRound(NewRound, PathBuf),
    NextRound {
        old: Session,
        revision: Option<PathBuf>,
        folder: PathBuf,
    },
}

//! What the workbench is told, and what it asks to have done.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use crate::contract::Role;
use crate::dispatch::{Progress, Run};
use crate::round::AttemptId;
use crate::session::fix::Fix;
use crate::session::{Options, Session, Snapshot};
use crate::summary::Tone;
use crate::summary::stats::Digest;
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
    /// Every round below the folder, in order. Their digests follow.
    Listed(Vec<PathBuf>),
    Digested(PathBuf, Digest),
    /// The round as it would be with the editor's text.
    Linted(Arc<Snapshot>),
    Stored(Stored),
    /// The outside editor has ended, with this text, and perhaps with a complaint.
    Edited {
        text: String,
        trouble: Option<String>,
    },
    Mends(Fix),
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
}

impl Loaded {
    pub fn now(session: &Session) -> Self {
        Self { path: session.path.clone(), at: Instant::now(), snapshot: Arc::new(session.load()) }
    }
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
    Copy(String),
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
    SavePrompt {
        name: String,
        text: String,
    },
}

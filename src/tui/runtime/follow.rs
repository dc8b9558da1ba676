//! Keeping one round loaded as its files change, and linting the editor's text.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::EventSender;
use crate::round::analysis::Analysis;
use crate::session::Session;
use crate::session::audit::{self, Settled};
use crate::session::watch::{BURST, Notice, Watch};
use crate::summary::{Tone, analysis};
use crate::tui::event::{Event, Loaded};

/// Follows a round until it is dropped.
pub struct Follower {
    _watch: Watch,
}

impl Follower {
    pub(super) fn start(session: Session, poll: bool, outbox: EventSender) -> Self {
        let (sender, notices) = mpsc::channel();
        let watch = Watch::start(session.watched(), poll, move |notice| _ = sender.send(notice));
        std::thread::spawn(move || follow(&session, &notices, &outbox));
        Self { _watch: watch }
    }
}

/// One load runs at a time, and however many changes come meanwhile cause only one more.
fn follow(session: &Session, notices: &Receiver<Notice>, outbox: &EventSender) {
    let (mut analysed, mut complained) = (String::new(), false);
    let mut until_settled: Option<Duration> = None;
    loop {
        let first =
            match until_settled.map_or_else(|| notices.recv().map_err(Into::into), |wait| notices.recv_timeout(wait)) {
                Err(RecvTimeoutError::Disconnected) => return,
                first => first.ok(),
            };
        if matches!(first, Some(Notice::Changed(_))) {
            std::thread::sleep(BURST);
        }
        for notice in first.into_iter().chain(notices.try_iter()) {
            if let Notice::Watching { polling } = notice {
                outbox.send(Event::Watching { polling });
            }
        }
        let loaded = Loaded::now(session);
        let snapshot = Arc::clone(&loaded.snapshot);
        outbox.send(Event::Loaded(loaded));
        until_settled = audit::sync(session, &snapshot, Settled::Quiet).unwrap_or_else(|error| {
            if !std::mem::replace(&mut complained, true) {
                outbox.send(Event::Say(Tone::Caution, format!("the audit log is behind: {error}")));
            }
            None
        });
        if let Some(contract) =
            snapshot.round.contract().filter(|contract| contract.can_decide() && contract.baseline != analysed).cloned()
        {
            analysed.clone_from(&contract.baseline);
            let outbox = outbox.clone();
            std::thread::spawn(move || {
                let sentences = analysis::sentences(&contract, &Analysis::of(&contract));
                outbox.send(Event::Analysed { baseline: contract.baseline.clone(), sentences });
            });
        }
    }
}

/// A thread that judges the latest draft it is sent, and skips any that a later one has overtaken.
pub(super) fn linter(outbox: EventSender) -> Sender<Session> {
    let (sender, drafts) = mpsc::channel::<Session>();
    std::thread::spawn(move || {
        while let Ok(first) = drafts.recv() {
            outbox.send(Event::Linted(Arc::new(drafts.try_iter().last().unwrap_or(first).load())));
        }
    });
    sender
}

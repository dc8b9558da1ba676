//! Keeping the list of rounds up to date.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use rayon::prelude::*;

use super::EventSender;
use crate::dispatch::Cancel;
use crate::session::watch::{BURST, Notice, Watch, fingerprint};
use crate::session::{Options, Session, discover};
use crate::summary::stats::RoundSummary;
use crate::tui::event::Event;

/// Rounds are read this many at a time, so that the list fills from the top.
const BATCH: usize = 32;

/// Scans until it is dropped.
pub struct Scanner {
    _watch: Watch,
    cancel: Cancel,
}

impl Drop for Scanner {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

struct Scan {
    root: PathBuf,
    options: Options,
    outbox: EventSender,
    cancel: Cancel,
    /// Each round, with the fingerprint at which it was last read.
    known: BTreeMap<PathBuf, Option<u64>>,
}

impl Scanner {
    pub(super) fn start(root: PathBuf, options: Options, poll: bool, outbox: EventSender) -> Self {
        let (sender, notices) = mpsc::channel();
        let watch = Watch::start(vec![root.clone()], poll, move |notice| _ = sender.send(notice));
        let cancel = Cancel::default();
        let scan = Scan { root, options, outbox, cancel: cancel.clone(), known: BTreeMap::new() };
        std::thread::spawn(move || scan.serve(&notices));
        Self { _watch: watch, cancel }
    }
}

impl Scan {
    fn serve(mut self, notices: &Receiver<Notice>) {
        self.everything();
        while let Ok(first) = notices.recv() {
            std::thread::sleep(BURST);
            let mut touched = Some(BTreeSet::new());
            for notice in std::iter::once(first).chain(notices.try_iter()) {
                let rounds: Option<Vec<PathBuf>> = match notice {
                    Notice::Changed(paths) if !paths.is_empty() => {
                        paths.iter().map(|path| self.round_of(path)).collect()
                    }
                    Notice::Changed(_) => None,
                    Notice::Watching { polling } => {
                        self.outbox.send(Event::Watching { polling });
                        None
                    }
                };
                touched = touched.zip(rounds).map(|(all, more)| all.into_iter().chain(more).collect());
            }
            match touched {
                Some(rounds) => self.read(Vec::from_iter(rounds)),
                None => self.everything(),
            }
        }
    }

    /// The known round that a changed file lies in. Any other change may have added or removed one.
    fn round_of(&self, changed: &Path) -> Option<PathBuf> {
        let relative = changed.strip_prefix(std::path::absolute(&self.root).ok()?).ok()?;
        let round = self.root.join(relative.parent()?);
        (self.known.contains_key(&round) && !changed.is_dir() && discover::is_round(&round)).then_some(round)
    }

    fn everything(&mut self) {
        let mut paths = Vec::new();
        discover::rounds(&self.root, &mut |path| {
            paths.push(path);
            !self.cancel.is_cancelled()
        });
        self.known = paths.iter().map(|path| (path.clone(), self.known.get(path).copied().flatten())).collect();
        self.send(Event::Listed(paths.clone()));
        self.read(paths);
    }

    fn read(&mut self, paths: Vec<PathBuf>) {
        for batch in paths.chunks(BATCH).take_while(|_| !self.cancel.is_cancelled()) {
            let read = |path: &PathBuf| {
                let now = Some(fingerprint(std::slice::from_ref(path)));
                (self.known.get(path) != Some(&now)).then(|| {
                    (path.clone(), now, RoundSummary::of(&Session::new(path, self.options.clone()).load().round))
                })
            };
            for (path, now, summary) in batch.par_iter().filter_map(read).collect::<Vec<_>>() {
                self.known.insert(path.clone(), now);
                self.send(Event::Summarised(path, summary));
            }
        }
    }

    /// A scan that has been replaced must not speak over the new one.
    fn send(&self, event: Event) {
        if !self.cancel.is_cancelled() {
            self.outbox.send(event);
        }
    }
}

//! What the latest save changed, so that it can be marked.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::StatusLine;
use crate::contract::Role;
use crate::round::{Cell, Matrix};
use crate::session::{Purpose, Snapshot};
use crate::summary::{Tone, diff};
use crate::text::words::{brief, listed};
use crate::text::{Document, Source, Span};

#[derive(Debug, Default)]
pub struct Changes {
    pub seats: BTreeSet<Role>,
    pub cells: BTreeSet<Cell>,
    pub lines: BTreeMap<String, Vec<Span>>,
    /// Files as they were before they went. A save in place empties a file before it fills it.
    gone: BTreeMap<String, Arc<Source>>,
    /// The last score that each cell had.
    scores: BTreeMap<Cell, crate::contract::Score>,
}

impl Changes {
    /// Marks stay until a later reading differs. Returns word of the files that do.
    pub fn note(&mut self, old: &Snapshot, new: &Snapshot) -> Option<StatusLine> {
        let (before, now) = (sources(old), sources(new));
        let differs =
            |name: &&String| before.get(*name).map(|source| &source.text) != now.get(*name).map(|source| &source.text);
        let names: BTreeSet<&String> = before.keys().chain(now.keys()).filter(differs).collect();
        if names.is_empty() {
            return None;
        }
        self.lines.clear();
        for name in &names {
            let was = before.get(*name).cloned().or_else(|| self.gone.remove(*name));
            match (was, now.get(*name)) {
                (Some(was), Some(is)) => {
                    let spans = diff::changed_spans(&was.text, &is.text).into_iter().map(|(_, span)| span);
                    self.lines.insert((*name).clone(), spans.collect());
                }
                (Some(was), None) => _ = self.gone.insert((*name).clone(), was),
                _ => {}
            }
        }
        let (was, is) = (&old.round.inputs.attempts, &new.round.inputs.attempts);
        let ids = was.keys().chain(is.keys());
        self.seats = ids
            .filter(|id| was.get(id).map(Document::text) != is.get(id).map(Document::text))
            .map(|id| id.role)
            .collect();
        let cells = || new.round.contract().into_iter().flat_map(|contract| Matrix::open_cells(contract));
        self.scores.extend(cells().filter_map(|cell| Some((cell, old.round.matrix.get(cell)?))));
        self.cells = cells()
            .filter(|cell| new.round.matrix.get(*cell).is_some_and(|score| self.scores.get(cell) != Some(&score)))
            .collect();
        let verb = if names.iter().all(|name| !now.contains_key(*name)) { "gone" } else { "changed" };
        Some((Tone::Pending, format!("{verb}: {}", brief(&listed(names)))))
    }
}

fn sources(snapshot: &Snapshot) -> BTreeMap<String, Arc<Source>> {
    let files = snapshot.files.iter().filter(|taken| taken.purpose != Purpose::Log);
    files.map(|taken| (taken.place.file().to_owned(), Arc::clone(&taken.place.source))).collect()
}

//! What the two side-by-side viewers show.

use std::sync::Arc;

use super::{Bench, Pane, Tab};
use crate::round::{Attempt, AttemptId, Phase, Standing};
use crate::text::{Document, Source, Span};
use crate::tui::keys::Way;
use crate::tui::pages;
use crate::tui::sheet::Sheet;
use crate::tui::theme;

const PHASES: [Phase; 2] = [Phase::Plan, Phase::Card];
const HOW_TO_ANSWER: &str = "y  copy the prompt, then paste here\na  write the answer yourself\nr  call the agent";

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Shown {
    /// The selected seat's attempt that counts for this pane's phase.
    #[default]
    Current,
    Attempt(AttemptId),
    /// An attempt against the one before it.
    Diff(AttemptId),
    /// Any file of the round by name, with a span lit.
    File(String, Span),
}

impl Shown {
    pub fn is_stand_in(&self) -> bool {
        matches!(self, Self::Diff(_) | Self::File(..))
    }
}

impl Bench {
    /// The attempt in one pane, if it shows one.
    pub fn attempt_in(&self, side: usize) -> Option<&Attempt> {
        let seat = self.seat()?;
        match &self.shown[side] {
            Shown::Attempt(id) | Shown::Diff(id) => self.round().attempt(*id),
            Shown::File(..) => None,
            Shown::Current if side == 0 => {
                seat.held_plan().or_else(|| seat.counted().rfind(|attempt| attempt.plan().is_some()))
            }
            Shown::Current => seat.counted().rfind(|attempt| attempt.card().is_some()),
        }
    }

    pub(super) fn fill_panes(&mut self) {
        self.ties = self.find_ties();
        if self.tab == Tab::Issues {
            return self.fill_issue_panes();
        }
        for (side, tie) in self.ties.iter().enumerate() {
            let mut sheet = self.sheet_in(side);
            sheet.light(tie.at, theme::BOLD);
            sheet.light(tie.words.iter().copied(), theme::LIT);
            self.viewers[side].show(sheet);
        }
    }

    fn sheet_in(&self, side: usize) -> Sheet {
        let title = format!("Phase {}", side + 1);
        match (&self.shown[side], self.attempt_in(side)) {
            (Shown::File(name, lit), _) => {
                let mut sheet = self.file_sheet(name);
                sheet.light([*lit], theme::LIT);
                sheet
            }
            (Shown::Diff(_), Some(later)) if let Some(earlier) = self.neighbour(later.id, Way::Previous) => {
                pages::comparison(earlier, later)
            }
            (_, Some(attempt)) => self.attempt_sheet(attempt),
            (_, None) => {
                let how = self.seat().and_then(|seat| seat.next).map(|next| {
                    let due = if next.is_retry() { "retry of the plan" } else { next.phase.noun() };
                    format!("\n\nFor the {due}:\n{HOW_TO_ANSWER}")
                });
                // One pane says how: the plan's if it is empty, and else the card's.
                let how = how.filter(|_| side == 0 || self.attempt_in(0).is_some());
                Sheet::remark(&title, &format!("No {} yet.{}", PHASES[side].noun(), how.unwrap_or_default()))
            }
        }
    }

    pub(super) fn attempt_sheet(&self, attempt: &Attempt) -> Sheet {
        let id = attempt.id;
        let others = self
            .round()
            .seat(id.role)
            .map_or(0, |seat| seat.attempts.iter().filter(|other| other.id.phase == id.phase).count());
        let standing = match (attempt.standing, attempt.passes(self.round().strict)) {
            (Standing::Uncounted, _) => " not counted",
            (_, false) => " ✗",
            (Standing::Superseded, true) => " superseded",
            (Standing::Current, true) => "",
        };
        let of = if others > 1 { format!(" of {others}") } else { String::new() };
        let title = format!("Phase {} · {} a{}{of}{standing}", id.phase.number(), id.role, id.number);
        self.marked(Sheet::file(title, attempt.document().clone(), attempt.findings.iter()))
    }

    pub(super) fn file_sheet(&self, name: &str) -> Sheet {
        match self.source_named(name) {
            Some(source) => self.marked(Sheet::file(
                name,
                Document::whole(source),
                self.round().findings().map(|listed| listed.finding),
            )),
            None => {
                let about = self.round().findings().filter(|listed| listed.finding.place.file() == name);
                Sheet::remark(
                    name,
                    &about
                        .map(|listed| format!("{}\n\n{}\n\n", listed.finding.message, listed.finding.advice()))
                        .collect::<String>(),
                )
            }
        }
    }

    fn marked(&self, sheet: Sheet) -> Sheet {
        Sheet { changed: self.changes.lines.get(sheet.document.name()).cloned().unwrap_or_default(), ..sheet }
    }

    fn source_named(&self, name: &str) -> Option<Arc<Source>> {
        let sources =
            self.snapshot.files.iter().map(|taken| &taken.place.source).chain(&self.round().inputs.contract_source);
        sources.into_iter().find(|source| source.name == name).cloned()
    }

    /// The file that an edit would open, and the place in it.
    pub fn selected_file(&self) -> Option<(Arc<Source>, usize)> {
        if self.tab == Tab::Contract && !self.shows_json {
            return self.round().inputs.contract_source.clone().map(|source| (source, 0));
        }
        if let (Pane::Lint, None) = (self.focus, &self.hypothesis) {
            let place = self.round().ranked_findings().get(self.finding)?.finding.place.clone();
            return Some((self.source_named(place.file())?, place.span.start));
        }
        let side = usize::from(self.focus != Pane::Left && self.viewers[1].sheet.is_file);
        let viewer = if self.focus == Pane::Page { &self.pages[self.tab as usize] } else { &self.viewers[side] };
        let visible = viewer.visible_span();
        let at = self.ties[side].at.map(|span| span.start).filter(|at| self.tab == Tab::Round && visible.contains(*at));
        viewer.sheet.is_file.then(|| (Arc::clone(&viewer.sheet.document.source), at.unwrap_or(visible.start)))
    }
}

//! Going to a finding, and explaining it.

use super::panes::Shown;
use super::{Bench, Pane, Remark, Tab};
use crate::round::{Cell, Phase, Round};
use crate::summary::Tone;
use crate::text::Span;
use crate::tui::keys::Way;
use crate::tui::pages;
use crate::tui::sheet::Viewer;

impl Bench {
    pub(super) fn select_finding(&mut self, index: usize) {
        if index < self.round().findings().count() {
            self.focus = Pane::Lint;
        }
        self.show_finding(index);
    }

    /// Puts the finding in view, with whatever it was held against in the other pane.
    pub(super) fn show_finding(&mut self, index: usize) {
        let snapshot = std::sync::Arc::clone(&self.snapshot);
        let round = &snapshot.round;
        let Some(listed) = round.ranked_findings().get(index).copied() else { return self.select_cell(self.cell) };
        let (finding, span) = (listed.finding, listed.finding.place.span);
        self.finding = index;
        let side = usize::from(listed.attempt.is_none_or(|attempt| attempt.id.phase == Phase::Card));
        match listed.attempt {
            Some(attempt) => {
                let seat = round.seats.iter().position(|seat| seat.role == attempt.id.role).unwrap_or(0);
                let scored = attempt.card().into_iter().flat_map(|card| &card.scores);
                let mut scored = scored.map(|entry| {
                    (entry.dimension, entry.quote.as_ref().map_or(entry.span, |quote| entry.span.to(quote.span)))
                });
                let mut planned = attempt.plan().into_iter().flat_map(|plan| &plan.entries).map(|entry| {
                    (entry.dimension, entry.fields.iter().fold(entry.heading, |all, (_, text)| all.to(text.span)))
                });
                let id = scored
                    .by_ref()
                    .chain(planned.by_ref())
                    .find(|(_, extent)| extent.contains(span.start))
                    .map(|(id, _)| id);
                match round
                    .contract()
                    .and_then(|contract| contract.dimensions.iter().position(|dimension| Some(dimension.id) == id))
                {
                    Some(dimension) => self.select_cell(Cell { seat, dimension }),
                    None => self.select_seat(seat),
                }
                // An attempt that counts is not pinned, so that the pane follows when the next one comes.
                self.shown = Default::default();
                if self.attempt_in(side).is_none_or(|current| current.id != attempt.id) {
                    self.shown[0] = attempt.held_to.map_or(Shown::Current, Shown::Attempt);
                    self.shown[side] = Shown::Attempt(attempt.id);
                }
            }
            None => self.shown = [Shown::Current, Shown::File(finding.place.file().to_owned(), Span::default())],
        }
        if let Some((related, _)) = &finding.related {
            if side == 0 {
                self.shown[1] = Shown::File(related.file().to_owned(), related.span);
            }
            self.viewers[1 - side].reveal(related.span);
        }
        self.fill_panes();
        self.viewers[side].reveal(span);
        if self.explanation.is_some() {
            self.explanation = Some(Viewer::of(pages::explanation(listed)));
        }
    }

    /// The first press goes to the selected finding, and later ones move on from it.
    pub fn step_finding(&mut self, way: Way) -> Option<Remark> {
        let count = self.round().findings().count();
        if count == 0 {
            return Some((Tone::Good, "there are no findings".to_owned()));
        }
        let is_there = self.focus == Pane::Lint && self.hypothesis.is_none();
        self.hypothesis = None;
        self.show_tab(Tab::Round);
        self.select_finding(if is_there { way.step(self.finding, count) } else { self.finding });
        None
    }

    /// Whether `fix` can do anything for the selected finding.
    pub(super) fn has_fixable_finding(&self) -> bool {
        self.round().ranked_findings().get(self.finding).is_some_and(|listed| !listed.finding.edits.is_empty())
    }

    pub(super) fn explain(&mut self) {
        self.explanation = (self.round().findings().count() > 0).then(Viewer::default);
        self.zoom = false;
        self.select_finding(self.finding);
    }

    /// Keeps the same finding selected in a new reading, or closes its explanation if it is gone.
    pub(super) fn follow_finding(&mut self, old: &Round) {
        let snapshot = std::sync::Arc::clone(&self.snapshot);
        let (before, now) = (old.ranked_findings(), snapshot.round.ranked_findings());
        let same = before.get(self.finding).and_then(|was| {
            let was = was.finding;
            let alike = now
                .iter()
                .enumerate()
                .filter(|(_, is)| is.finding.rule == was.rule && is.finding.place.file() == was.place.file());
            alike.min_by_key(|(_, is)| {
                (is.finding.message != was.message, is.finding.place.span.start.abs_diff(was.place.span.start))
            })
        });
        self.finding = same.map_or(self.finding.min(now.len().saturating_sub(1)), |(index, _)| index);
        // Unless the findings are being read, `n` leads to a graver one that has just come.
        let is_outranked = now.get(self.finding).is_some_and(|own| now[0].finding.level() < own.finding.level());
        if is_outranked && self.focus != Pane::Lint && self.explanation.is_none() {
            self.finding = 0;
        }
        match (same, &mut self.explanation) {
            (Some((_, listed)), Some(explanation)) => explanation.show(pages::explanation(*listed)),
            _ => self.explanation = None,
        }
    }
}

//! Going to a finding, and explaining it.

use super::panes::Shown;
use super::{Pane, RoundView, StatusLine, Tab};
use crate::contract::DimensionId;
use crate::round::{Attempt, Cell, Phase, Round};
use crate::summary::Tone;

use crate::tui::content::Viewer;
use crate::tui::keys::Direction;
use crate::tui::pages;

impl RoundView {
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
        let Some(listed) = round.ranked_findings().get(index).copied() else {
            return self.select_cell(self.selected.cell);
        };
        let (finding, span) = (listed.finding, listed.finding.place.span);
        self.selected.finding = index;
        let phase = listed.attempt.map_or(Phase::Card, |attempt| attempt.id.phase);
        match listed.attempt {
            Some(attempt) => {
                let seat = round.seats.iter().position(|seat| seat.role == attempt.id.role).unwrap_or(0);
                let dimension = dimension_at(attempt, span.start).zip(round.contract());
                match dimension.and_then(|(id, contract)| contract.dimensions.iter().position(|terms| terms.id == id)) {
                    Some(dimension) => self.select_cell(Cell { seat, dimension }),
                    None => self.select_seat(seat),
                }
                // An attempt that counts is not pinned, so that the pane follows when the next one comes.
                self.phases.show_current();
                if self.attempt_in(phase).is_none_or(|current| current.id != attempt.id) {
                    self.phases.plan.shown = attempt.held_to.map_or(Shown::Current, Shown::Attempt);
                    self.phases[phase].shown = Shown::Attempt(attempt.id);
                }
            }
            None => {
                self.phases.show_current();
                self.phases.card.shown = Shown::Finding;
            }
        }
        if let Some((related, _)) = &finding.related {
            if phase == Phase::Plan {
                self.phases.card.shown = Shown::File(related.file().to_owned(), related.span);
            }
            self.phases[phase.other()].viewer.reveal(related.span);
        }
        self.fill_panes();
        self.phases[phase].viewer.reveal(span);
        if self.explanation.is_some() {
            self.explanation = Some(Viewer::of(pages::explanation(listed)));
        }
    }

    /// The first press goes to the selected finding, and later ones move on from it.
    pub fn step_finding(&mut self, direction: Direction) -> Option<StatusLine> {
        let count = self.round().findings().count();
        if count == 0 {
            return Some((Tone::Good, "there are no findings".to_owned()));
        }
        let is_there = self.focus == Pane::Lint && self.hypothesis.is_none();
        self.hypothesis = None;
        self.show_tab(Tab::Round);
        self.select_finding(if is_there {
            direction.step(self.selected.finding, count)
        } else {
            self.selected.finding
        });
        None
    }

    /// Whether `fix` can do anything for the selected finding.
    pub(super) fn has_fixable_finding(&self) -> bool {
        self.round().ranked_findings().get(self.selected.finding).is_some_and(|listed| !listed.finding.edits.is_empty())
    }

    pub(super) fn explain(&mut self) {
        self.explanation = (self.round().findings().count() > 0).then(Viewer::default);
        self.zoom = false;
        self.select_finding(self.selected.finding);
    }

    /// Keeps the same finding selected in a new reading, or closes its explanation if it is gone.
    pub(super) fn follow_finding(&mut self, old: &Round) {
        let snapshot = std::sync::Arc::clone(&self.snapshot);
        let (before, now) = (old.ranked_findings(), snapshot.round.ranked_findings());
        let same = before.get(self.selected.finding).and_then(|was| {
            let was = was.finding;
            let alike = now
                .iter()
                .enumerate()
                .filter(|(_, is)| is.finding.rule == was.rule && is.finding.place.file() == was.place.file());
            alike.min_by_key(|(_, is)| {
                (is.finding.message != was.message, is.finding.place.span.start.abs_diff(was.place.span.start))
            })
        });
        self.selected.finding = same.map_or(self.selected.finding.min(now.len().saturating_sub(1)), |(index, _)| index);
        // Unless the findings are being read, `n` leads to a graver one that has just come.
        let is_outranked =
            now.get(self.selected.finding).is_some_and(|own| now[0].finding.level() < own.finding.level());
        if is_outranked && self.focus != Pane::Lint && self.explanation.is_none() {
            self.selected.finding = 0;
        }
        match (same, &mut self.explanation) {
            (Some((_, listed)), Some(explanation)) => explanation.show(pages::explanation(*listed)),
            _ => self.explanation = None,
        }
    }
}

/// The dimension whose entry in the plan or card holds `offset`.
fn dimension_at(attempt: &Attempt, offset: usize) -> Option<DimensionId> {
    let scores = attempt.card().into_iter().flat_map(|card| &card.scores);
    let scored =
        scores.map(|entry| (entry.dimension, entry.quote.iter().fold(entry.span, |all, quote| all.to(quote.span))));
    let entries = attempt.plan().into_iter().flat_map(|plan| &plan.entries);
    let planned = entries
        .map(|entry| (entry.dimension, entry.fields.iter().fold(entry.heading, |all, (_, text)| all.to(text.span))));
    scored.chain(planned).find(|(_, extent)| extent.contains(offset)).map(|(id, _)| id)
}

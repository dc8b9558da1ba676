//! Selecting a cell, and the words by which it ties the plan to the card.

use std::sync::Arc;

use super::panes::PhasePane;
use super::{Pane, RoundView};
use crate::contract::{Contract, Score};
use crate::review::card::deviation;
use crate::round::{Attempt, Cell, Matrix, Phase, Seat, Tally};
use crate::text::{Span, fold};

/// The selected cell in one pane: where to look, and the words that tie it to the other pane.
#[derive(Debug, Default)]
pub struct Highlight {
    pub at: Option<Span>,
    pub words: Vec<Span>,
}

impl RoundView {
    pub fn select_cell(&mut self, cell: Cell) {
        if cell.seat != self.selected.cell.seat || self.phases.has_stand_in() {
            self.phases.show_current();
        }
        self.selected.cell = cell;
        self.fill_panes();
        for phase in Phase::BOTH {
            let PhasePane { viewer, highlight, .. } = &mut self.phases[phase];
            viewer.reveal(highlight.at.unwrap_or(Span::at(viewer.content.document.span.start)));
        }
    }

    /// Selects the seat whose turn it is: this one if it has a step left, else the next that has.
    /// A seat that must try again is shown with the fault that it must fix.
    pub fn select_due_seat(&mut self) {
        let seats = &self.round().seats;
        let mut ring = (0..seats.len()).map(|step| (self.selected.cell.seat + step) % seats.len());
        let seat = ring.find(|seat| seats[*seat].next.is_some()).unwrap_or(self.selected.cell.seat);
        let cause = seats.get(seat).and_then(Seat::cause).and_then(|cause| {
            self.round().ranked_findings().iter().position(|listed| std::ptr::eq(listed.finding, cause))
        });
        match cause {
            Some(index) => self.show_finding(index),
            None => {
                self.phases.show_current();
                self.select_seat(seat);
            }
        }
    }

    /// Keeps the dimension if the seat scores it, and otherwise takes the seat's first.
    pub(super) fn select_seat(&mut self, seat: usize) {
        let own: Vec<Cell> = self
            .contract()
            .iter()
            .flat_map(|contract| Matrix::open_cells(contract))
            .filter(|cell| cell.seat == seat)
            .collect();
        let same = Cell { seat, ..self.selected.cell };
        self.select_cell(if own.contains(&same) { same } else { own.first().copied().unwrap_or(same) });
    }

    /// The cells that met the selected condition.
    pub fn lit_cells(&self) -> Vec<Cell> {
        let matrix = self.hypothesis.as_ref().map_or(&self.round().matrix, |what_if| &what_if.result.matrix);
        let cells = |contract: &Arc<Contract>| {
            Some(Tally::cells(contract, contract.conditions.get(self.selected.condition)?, matrix))
        };
        self.round().contract().and_then(cells).unwrap_or_default()
    }

    /// The cell that best says why the round went as it did.
    pub(super) fn telling_cell(&self) -> Cell {
        let (round, lit) = (self.round(), self.lit_cells());
        let all = round.contract().into_iter().flat_map(|contract| Matrix::open_cells(contract));
        let candidates: Vec<Cell> = if lit.is_empty() { all.collect() } else { lit };
        candidates.into_iter().min_by_key(|cell| std::cmp::Reverse(round.matrix.get(*cell))).unwrap_or_default()
    }

    pub(super) fn find_highlights(&self) -> [Highlight; 2] {
        let Some(id) = self
            .round()
            .contract()
            .and_then(|contract| contract.dimensions.get(self.selected.cell.dimension))
            .map(|d| d.id)
        else {
            return Default::default();
        };
        let attempt = |phase: Phase| self.attempt_in(phase).filter(|_| !self.phases[phase].shown.is_stand_in());
        let (plan, card) = (attempt(Phase::Plan).and_then(Attempt::plan), attempt(Phase::Card).and_then(Attempt::card));
        let entry = card.and_then(|card| card.entry(id));
        let trigger =
            entry.and_then(|entry| plan?.trigger(id, entry.value.score().filter(|score| *score > Score::Pass)?));
        let mut left = Highlight {
            at: trigger.map(|trigger| trigger.span).or_else(|| Some(plan?.entry(id)?.heading)),
            words: Vec::new(),
        };
        let mut right = Highlight { at: entry.map(|entry| entry.span), words: Vec::new() };
        if let (Some(plan), Some(card), Some(entry), Some(trigger)) = (plan, card, entry, trigger) {
            (left.words, right.words) = match &entry.quote {
                Some(quote) => {
                    let found = fold::locate(trigger.span.of(&plan.document.source.text), &quote.value);
                    found.map(|span| (vec![span.shifted(trigger.span.start)], vec![quote.span])).unwrap_or_default()
                }
                None if card.checks.is_empty() => Default::default(),
                None => deviation::shared_words(plan, trigger.span, card, entry),
            };
        }
        [left, right]
    }

    /// Moves into the card. If no tying word is in sight, goes on to the line that has most of them.
    pub(super) fn read_cell(&mut self) {
        let (viewer, highlight) = (&self.phases.card.viewer, &self.phases.card.highlight);
        let (visible, source) = (viewer.visible_span(), &viewer.content.document.source);
        let lines = highlight.words.chunk_by(|a, b| source.line_of(a.start) == source.line_of(b.start));
        let densest = lines.min_by_key(|line| std::cmp::Reverse(line.len())).map(|line| line[0]);
        if let Some(span) = densest.filter(|_| !highlight.words.iter().any(|word| visible.contains(word.start))) {
            self.phases.card.viewer.reveal(span);
        }
        self.focus = if self.attempt_in(Phase::Card).is_some() { Pane::Card } else { Pane::Plan };
    }
}

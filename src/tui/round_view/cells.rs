//! Selecting a cell, and finding it in the plan and in the card.

use std::sync::Arc;

use super::panes::PhasePane;
use super::{Pane, RoundView};
use crate::contract::{CardKind, Contract};
use crate::review::Plan;
use crate::review::card::{Echo, ScoreEntry};
use crate::review::grammar::PlanField;
use crate::round::{Attempt, Cell, Matrix, Phase, Seat, Tally};
use crate::text::{Span, fold};

/// The selected cell in one pane: where to look, and the words that it shares with the other pane.
#[derive(Debug, Default)]
pub struct Highlight {
    pub at: Option<Span>,
    pub words: Vec<Span>,
    /// The words are too few to show that the review answers the trigger.
    pub is_weak: bool,
}

impl Highlight {
    fn at(span: Option<Span>) -> Self {
        Self { at: span, ..Self::default() }
    }

    /// The words of a trigger that a card quotes, in both.
    fn of_quote(plan: &Plan, trigger: Span, entry: &ScoreEntry) -> Option<[Self; 2]> {
        let quote = entry.quote.as_ref()?;
        let quoted = fold::locate(trigger.of(&plan.document.source.text), &quote.value)?.shifted(trigger.start);
        Some([(trigger, quoted), (entry.span, quote.span)].map(|(at, words)| Self {
            at: Some(at),
            words: vec![words],
            is_weak: false,
        }))
    }

    fn of_echo(planned: Span, echo: Echo) -> [Self; 2] {
        [(planned, echo.in_plan), (echo.sentence, echo.in_card)].map(|(at, words)| Self {
            at: Some(at),
            words,
            is_weak: echo.is_weak,
        })
    }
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

    /// For the plan's pane and for the card's.
    pub(super) fn find_highlights(&self) -> [Highlight; 2] {
        let Some(contract) = self.round().contract() else { return Default::default() };
        let Some(id) = contract.dimensions.get(self.selected.cell.dimension).map(|terms| terms.id) else {
            return Default::default();
        };
        let attempt = |phase: Phase| self.attempt_in(phase).filter(|_| !self.phases[phase].shown.is_stand_in());
        let (plan, card) = (attempt(Phase::Plan).and_then(Attempt::plan), attempt(Phase::Card).and_then(Attempt::card));
        let (planned, entry) = (plan.and_then(|plan| plan.entry(id)), card.and_then(|card| card.entry(id)));
        let score = entry.and_then(|entry| entry.value.score());
        let trigger = score.and_then(|score| Some(plan?.trigger(id, score)?.span));

        let shared =
            plan.zip(card).zip(entry).and_then(|((plan, card), entry)| match (contract.protocol().card, trigger) {
                (CardKind::Quoting, _) => Highlight::of_quote(plan, trigger?, entry),
                (CardKind::Deciding, Some(trigger)) => {
                    Some(Highlight::of_echo(trigger, Echo::of(plan, trigger, card, entry)?))
                }
                // A pass has no trigger, and may answer what the seat set out to look for.
                (CardKind::Deciding, None) => {
                    let (_, sought) = planned?.fields.iter().find(|(field, _)| *field == PlanField::LookFor)?;
                    Echo::of(plan, sought.span, card, entry)
                        .filter(|echo| !echo.is_weak)
                        .map(|echo| Highlight::of_echo(sought.span, echo))
                }
            });
        shared.unwrap_or_else(|| {
            [trigger.or(planned.map(|planned| planned.heading)), entry.map(|entry| entry.span)].map(Highlight::at)
        })
    }

    /// Moves into the card, or into the plan if there is none.
    pub(super) fn read_cell(&mut self) {
        self.focus = if self.attempt_in(Phase::Card).is_some() { Pane::Card } else { Pane::Plan };
    }
}

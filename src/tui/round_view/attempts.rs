//! Stepping between a seat's attempts, and comparing two of them.

use super::panes::Shown;
use super::{Pane, RoundView, StatusLine, Tab};
use crate::round::{Attempt, AttemptId, Phase};
use crate::summary::Tone;
use crate::tui::keys::Direction;

impl RoundView {
    pub(super) fn neighbour(&self, id: AttemptId, direction: Direction) -> Option<&Attempt> {
        let mut same_phase = self.round().seat(id.role)?.attempts.iter().filter(|other| other.id.phase == id.phase);
        match direction {
            Direction::Next => same_phase.find(|other| other.id.number > id.number),
            Direction::Previous => same_phase.rfind(|other| other.id.number < id.number),
        }
    }

    /// The pane that a key about attempts means: the focused one, else one that has several.
    fn phase_for_attempts(&self) -> Phase {
        let has_several = |phase| {
            self.attempt_in(phase).is_some_and(|a| {
                [Direction::Next, Direction::Previous]
                    .iter()
                    .any(|direction| self.neighbour(a.id, *direction).is_some())
            })
        };
        match self.focus {
            Pane::Plan => Phase::Plan,
            _ if !has_several(Phase::Card) => Phase::Plan,
            Pane::Card => Phase::Card,
            _ if has_several(Phase::Plan) => Phase::Plan,
            _ => Phase::Card,
        }
    }

    pub fn step_attempt(&mut self, direction: Direction) -> Option<StatusLine> {
        self.show_tab(Tab::Round);
        let phase = self.phase_for_attempts();
        let Some(other) = self.attempt_in(phase).and_then(|attempt| self.neighbour(attempt.id, direction)) else {
            return Some((
                Tone::Pending,
                format!("there is no {} attempt", if direction == Direction::Next { "later" } else { "earlier" }),
            ));
        };
        let (id, held_to, fault) =
            (other.id, other.held_to, other.first_fault(self.round().strict).map(|fault| fault.place.span));
        if let Some(plan) = held_to {
            self.phases.plan.shown = Shown::Attempt(plan);
        }
        self.phases[phase].shown = Shown::Attempt(id);
        self.select_cell(self.selected.cell);
        if let Some(span) = fault {
            self.phases[phase].viewer.reveal(span);
        }
        None
    }

    pub fn toggle_diff(&mut self) -> Option<StatusLine> {
        self.show_tab(Tab::Round);
        let phase = self.phase_for_attempts();
        if let Shown::Diff(id) = self.phases[phase].shown {
            self.phases[phase].shown = Shown::Attempt(id);
            self.select_cell(self.selected.cell);
            return None;
        }
        let later = self.attempt_in(phase).and_then(|attempt| match self.neighbour(attempt.id, Direction::Previous) {
            Some(_) => Some(attempt),
            None => self.neighbour(attempt.id, Direction::Next),
        });
        let Some(id) = later.map(|attempt| attempt.id) else {
            return Some((Tone::Pending, "this seat has no second attempt to compare".to_owned()));
        };
        self.phases[phase].shown = Shown::Diff(id);
        self.focus = Pane::of(phase);
        self.fill_panes();
        let first = self.phases[phase].viewer.content.styled.first().map(|(span, _)| *span);
        self.phases[phase].viewer.reveal(first.unwrap_or_default());
        first.is_none().then(|| (Tone::Pending, "the two attempts are the same".to_owned()))
    }
}

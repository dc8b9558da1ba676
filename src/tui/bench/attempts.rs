//! Stepping between a seat's attempts, and comparing two of them.

use super::panes::Shown;
use super::{Bench, Pane, Remark, Tab};
use crate::round::{Attempt, AttemptId};
use crate::summary::Tone;
use crate::tui::keys::Way;

impl Bench {
    pub(super) fn neighbour(&self, id: AttemptId, way: Way) -> Option<&Attempt> {
        let mut same_phase = self.round().seat(id.role)?.attempts.iter().filter(|other| other.id.phase == id.phase);
        match way {
            Way::Next => same_phase.find(|other| other.id.number > id.number),
            Way::Previous => same_phase.rfind(|other| other.id.number < id.number),
        }
    }

    /// The pane that a key about attempts means: the focused one, else one that has several.
    fn side_for_attempts(&self) -> usize {
        let has_several = |side| {
            self.attempt_in(side)
                .is_some_and(|a| [Way::Next, Way::Previous].iter().any(|way| self.neighbour(a.id, *way).is_some()))
        };
        usize::from(self.focus != Pane::Left && has_several(1) && (self.focus == Pane::Right || !has_several(0)))
    }

    pub fn step_attempt(&mut self, way: Way) -> Option<Remark> {
        self.show_tab(Tab::Round);
        let side = self.side_for_attempts();
        let Some(other) = self.attempt_in(side).and_then(|attempt| self.neighbour(attempt.id, way)) else {
            return Some((
                Tone::Pending,
                format!("there is no {} attempt", if way == Way::Next { "later" } else { "earlier" }),
            ));
        };
        let (id, held_to, fault) =
            (other.id, other.held_to, other.first_fault(self.round().strict).map(|fault| fault.place.span));
        if let Some(plan) = held_to {
            self.shown[0] = Shown::Attempt(plan);
        }
        self.shown[side] = Shown::Attempt(id);
        self.select_cell(self.cell);
        if let Some(span) = fault {
            self.viewers[side].reveal(span);
        }
        None
    }

    pub fn toggle_diff(&mut self) -> Option<Remark> {
        self.show_tab(Tab::Round);
        let side = self.side_for_attempts();
        if let Shown::Diff(id) = self.shown[side] {
            self.shown[side] = Shown::Attempt(id);
            self.select_cell(self.cell);
            return None;
        }
        let later = self.attempt_in(side).and_then(|attempt| match self.neighbour(attempt.id, Way::Previous) {
            Some(_) => Some(attempt),
            None => self.neighbour(attempt.id, Way::Next),
        });
        let Some(id) = later.map(|attempt| attempt.id) else {
            return Some((Tone::Pending, "this seat has no second attempt to compare".to_owned()));
        };
        self.shown[side] = Shown::Diff(id);
        self.focus = [Pane::Left, Pane::Right][side];
        self.fill_panes();
        let first = self.viewers[side].sheet.paints.first().map(|(span, _)| *span);
        self.viewers[side].reveal(first.unwrap_or_default());
        first.is_none().then(|| (Tone::Pending, "the two attempts are the same".to_owned()))
    }
}

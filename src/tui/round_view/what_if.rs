//! Trying other scores. Nothing here is ever written.

use std::collections::BTreeMap;

use super::{Pane, RoundView, StatusLine, Tab};
use crate::contract::Score;
use crate::round::Cell;
use crate::round::analysis::WhatIf;
use crate::summary::Tone;

#[derive(Debug)]
pub struct Hypothesis {
    pub changes: BTreeMap<Cell, Score>,
    pub result: WhatIf,
    /// An index into the result's flips.
    pub flip: usize,
}

impl RoundView {
    pub fn toggle_what_if(&mut self) -> Option<StatusLine> {
        if self.hypothesis.take().is_some() {
            return None;
        }
        let Some(contract) = self.contract().filter(|contract| contract.can_decide()) else {
            return Some((Tone::Caution, "what-if needs a valid contract".to_owned()));
        };
        self.show_tab(Tab::Round);
        let changes = BTreeMap::new();
        self.hypothesis = Some(Hypothesis { result: WhatIf::of(self.round(), &contract, &changes), changes, flip: 0 });
        (self.explanation, self.focus, self.zoom) = (None, Pane::Matrix, false);
        None
    }

    /// Gives the selected cell the next score on its scale.
    pub fn cycle_score(&mut self) -> Option<StatusLine> {
        let (contract, given) = (self.contract()?, self.hypothesis.as_ref()?.result.matrix.get(self.selected.cell));
        let (dimension, role) = (contract.dimensions.get(self.selected.cell.dimension)?, self.seat()?.role);
        if !dimension.is_open_to(role) {
            return Some((Tone::Caution, format!("{role} may not score {}", dimension.id)));
        }
        let next = contract.scale(dimension).iter().copied().find(|score| Some(*score) > given);
        self.change_score(self.selected.cell, next.unwrap_or(Score::Pass));
        None
    }

    pub(super) fn apply_flip(&mut self) {
        if let Some(flip) = self.hypothesis.as_ref().and_then(|what_if| what_if.result.flips.get(what_if.flip)).copied()
        {
            self.select_cell(flip.cell);
            self.change_score(flip.cell, flip.to);
        }
    }

    pub fn reset_scores(&mut self) {
        self.hypothesis.iter_mut().for_each(|what_if| what_if.changes.clear());
        self.suppose();
    }

    fn change_score(&mut self, cell: Cell, score: Score) {
        let is_real = self.round().matrix.get(cell) == Some(score);
        if let Some(what_if) = &mut self.hypothesis {
            _ = if is_real { what_if.changes.remove(&cell) } else { what_if.changes.insert(cell, score) };
        }
        self.suppose();
    }

    /// Works the hypothesis out again, and selects the condition that now decides.
    pub(super) fn suppose(&mut self) {
        let (Some(what_if), Some(contract)) =
            (self.hypothesis.take(), self.contract().filter(|contract| contract.can_decide()))
        else {
            return;
        };
        let result = WhatIf::of(self.round(), &contract, &what_if.changes);
        self.selected.condition = result.outcome.deciding.unwrap_or(self.selected.condition);
        self.hypothesis =
            Some(Hypothesis { flip: what_if.flip.min(result.flips.len().saturating_sub(1)), result, ..what_if });
    }
}

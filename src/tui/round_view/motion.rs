//! Moving about the round by key and by mouse.

use ratatui::layout::Position;

use super::{Pane, RoundView, Tab};
use crate::round::Cell;
use crate::tui::keys::{Direction, Motion};
use crate::tui::layout::{inner, item_at};

impl RoundView {
    pub fn go(&mut self, motion: Motion) {
        let (seats, areas) = (self.round().seats.len(), self.areas);
        match (self.focus, motion) {
            (Pane::Matrix, Motion::Left) => self
                .select_cell(Cell { dimension: self.selected.cell.dimension.saturating_sub(1), ..self.selected.cell }),
            (Pane::Matrix, Motion::Right) => {
                let last = self.round().contract().map_or(0, |contract| contract.dimensions.len() - 1);
                self.select_cell(Cell {
                    dimension: (self.selected.cell.dimension + 1).min(last),
                    ..self.selected.cell
                });
            }
            (Pane::Matrix, _) => self.select_seat(motion.apply(self.selected.cell.seat, seats, areas.matrix.height)),
            (Pane::Conditions, Motion::Left) => self.focus = Pane::Matrix,
            (Pane::Card, Motion::Left) if self.pane_order().contains(&Pane::Plan) => self.focus = Pane::Plan,
            (Pane::Plan, Motion::Right) => self.focus = Pane::Card,
            (Pane::Issues | Pane::Words, Motion::Right) => self.step_pane(Direction::Next),
            (Pane::Words | Pane::Passage, Motion::Left) => self.step_pane(Direction::Previous),
            (_, Motion::Left | Motion::Right) => {}
            (pane, _) if pane.is_viewer() => self.viewer().go(motion),
            (Pane::Lint, _) if self.explanation.is_some() => self.viewer().go(motion),
            (pane, _) => {
                let (selected, length, area) = self.list_in(pane);
                self.select_in(pane, motion.apply(selected, length, inner(area).height));
            }
        }
    }

    /// The selected item, the length and the area of a pane that is a list.
    fn list_in(&self, pane: Pane) -> (usize, usize, ratatui::layout::Rect) {
        match (pane, &self.hypothesis) {
            (Pane::Conditions, _) => (self.selected.condition, self.round().tallies.len(), self.areas.conditions),
            (Pane::Issues, _) => (self.issues.selected, self.issues.len(), self.areas.issues),
            (_, Some(what_if)) => (what_if.flip, what_if.result.flips.len(), self.areas.lint),
            (_, None) => (self.selected.finding, self.round().findings().count(), self.areas.lint),
        }
    }

    fn select_in(&mut self, pane: Pane, index: usize) {
        match (pane, &mut self.hypothesis) {
            (Pane::Conditions, _) => self.selected.condition = index,
            (Pane::Issues, _) => self.select_issue(index),
            (_, Some(what_if)) => {
                what_if.flip = index;
                if let Some(cell) = what_if.result.flips.get(index).map(|flip| flip.cell) {
                    self.select_cell(cell);
                }
            }
            (_, None) => self.select_finding(index),
        }
    }

    pub fn step_pane(&mut self, direction: Direction) {
        let order = self.pane_order();
        let at = order.iter().position(|pane| *pane == self.focus).unwrap_or(0);
        self.focus = order.get(direction.step(at, order.len())).copied().unwrap_or(self.focus);
        if matches!(self.focus, Pane::Matrix | Pane::Conditions) && self.areas.matrix.is_empty() {
            self.explanation = None;
        }
    }

    pub fn step_seat(&mut self, direction: Direction) {
        self.show_tab(Tab::Round);
        self.select_seat(direction.step(self.selected.cell.seat, self.round().seats.len()));
    }

    pub fn enter(&mut self) {
        match self.focus {
            Pane::Matrix => self.read_cell(),
            Pane::Conditions => {
                self.select_cell(self.lit_cells().first().copied().unwrap_or(self.selected.cell));
                self.focus = Pane::Matrix;
            }
            Pane::Lint if self.hypothesis.is_some() => self.apply_flip(),
            Pane::Lint => self.explain(),
            Pane::Issues => self.open_issue(),
            Pane::Plan | Pane::Card | Pane::Words | Pane::Passage | Pane::Page => {}
        }
    }

    pub fn click(&mut self, at: Position) {
        let Some(pane) = self.areas.pane_at(at) else { return };
        let was_focused = std::mem::replace(&mut self.focus, pane) == pane;
        match pane {
            _ if pane.is_viewer() => {}
            Pane::Lint if self.explanation.is_some() => {}
            Pane::Matrix => {
                let (area, grid) = (self.areas.matrix, self.grid(self.areas.matrix));
                let Some(seat) = item_at(grid.seats, at.y, self.selected.cell.seat, self.round().seats.len()) else {
                    return;
                };
                let column = at.x.checked_sub(area.x + grid.lead()).map(|x| usize::from(x / grid.column_width));
                match column.filter(|column| *column < grid.columns) {
                    Some(column) => self.select_cell(Cell { seat, dimension: grid.first.dimension + column }),
                    None => self.select_seat(seat),
                }
            }
            _ => {
                let (selected, length, area) = self.list_in(pane);
                match item_at(area, at.y, selected, length) {
                    Some(index) if index == selected && was_focused => self.enter(),
                    Some(index) => self.select_in(pane, index),
                    None => {}
                }
            }
        }
    }

    /// The wheel acts on the pane under the pointer. A viewer scrolls without taking the focus.
    pub fn wheel(&mut self, at: Position, motion: Motion) {
        let Some(pane) = self.areas.pane_at(at) else { return };
        let focus = std::mem::replace(&mut self.focus, pane);
        if pane.is_viewer() {
            self.viewer().scroll(3 * motion.rows(0));
            self.focus = focus;
        } else {
            self.go(motion);
        }
    }
}

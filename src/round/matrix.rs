//! The scores of a panel, by seat and dimension.

use super::Seat;
use crate::contract::{Contract, DimensionId, Score};

/// A seat and a dimension, each by its index in the contract.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    pub seat: usize,
    pub dimension: usize,
}

/// A cell is empty when its seat is not eligible, has abstained, or has no readable score.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Matrix {
    dimensions: usize,
    scores: Vec<Option<Score>>,
}

impl Matrix {
    /// Asks `score` for each cell that the contract lets its seat fill.
    pub fn from_fn(contract: &Contract, mut score: impl FnMut(Cell) -> Option<Score>) -> Self {
        let dimensions = contract.dimensions.len();
        let mut matrix = Self { dimensions, scores: vec![None; contract.seats.len() * dimensions] };
        for cell in Self::open_cells(contract) {
            matrix.set(cell, score(cell));
        }
        matrix
    }

    pub(super) fn of(contract: &Contract, seats: &[Seat]) -> Self {
        Self::from_fn(contract, |cell| seats[cell.seat].card()?.score(contract.dimensions[cell.dimension].id))
    }

    /// The cells that the contract lets a seat fill, seat by seat.
    pub fn open_cells(contract: &Contract) -> impl Iterator<Item = Cell> {
        let row = move |seat| (0..contract.dimensions.len()).map(move |dimension| Cell { seat, dimension });
        (0..contract.seats.len())
            .flat_map(row)
            .filter(|cell| contract.dimensions[cell.dimension].is_open_to(contract.seats[cell.seat]))
    }

    pub fn get(&self, cell: Cell) -> Option<Score> {
        *self.scores.get(cell.seat * self.dimensions + cell.dimension)?
    }

    pub fn set(&mut self, cell: Cell, score: Option<Score>) {
        if let Some(slot) = self.scores.get_mut(cell.seat * self.dimensions + cell.dimension) {
            *slot = score;
        }
    }

    /// The worst score of each dimension that has one.
    pub fn worst_scores(&self, contract: &Contract) -> Vec<(DimensionId, Score)> {
        let dimensions = contract.dimensions.iter().enumerate();
        dimensions.filter_map(|(at, dimension)| Some((dimension.id, self.column(at).max()?))).collect()
    }

    /// The scores given to one dimension.
    pub fn column(&self, dimension: usize) -> impl Iterator<Item = Score> {
        self.scores.iter().skip(dimension).step_by(self.dimensions.max(1)).flatten().copied()
    }
}

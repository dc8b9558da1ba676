//! Scores that were not given, and the decision that they would give.

use std::collections::BTreeMap;

use crate::contract::{Contract, Decision, Score};
use crate::review::ScoreValue;
use crate::round::{Cell, Matrix, Outcome, Round, Tally};

/// About how many cells the search for single changes may look at, so that a key never waits.
const WORK: usize = 20_000_000;

/// One score changed, and the different decision that follows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Flip {
    pub cell: Cell,
    pub to: Score,
    pub decision: Decision,
}

#[derive(Debug)]
pub struct WhatIf {
    pub matrix: Matrix,
    /// The cells that have no readable score yet, and are taken as `pass`.
    pub assumed: Vec<Cell>,
    pub tallies: Vec<Tally>,
    pub outcome: Outcome,
    /// For each cell, the nearest score that gives each other decision.
    pub flips: Vec<Flip>,
    pub all_flips_tried: bool,
}

impl WhatIf {
    pub fn of(round: &Round, contract: &Contract, changes: &BTreeMap<Cell, Score>) -> Self {
        let mut assumed = Vec::new();
        let matrix = Matrix::from_fn(contract, |cell| {
            let id = contract.dimensions[cell.dimension].id;
            let mark = round.seats.get(cell.seat).and_then(|seat| seat.card()?.entry(id)).map(|entry| entry.value);
            let abstains =
                mark == Some(ScoreValue::NotAssessed) && round.matrix.column(cell.dimension).next().is_some();
            changes.get(&cell).copied().or(round.matrix.get(cell)).or_else(|| {
                assumed.extend((!abstains).then_some(cell));
                (!abstains).then_some(Score::Pass)
            })
        });
        let outcome = Outcome::of(contract, &matrix);
        let (flips, all_flips_tried) = flips(contract, matrix.clone(), outcome.decision);
        Self { tallies: Tally::all(contract, &matrix), matrix, assumed, outcome, flips, all_flips_tried }
    }
}

fn flips(contract: &Contract, mut matrix: Matrix, decision: Decision) -> (Vec<Flip>, bool) {
    let clauses = contract.conditions.iter().flat_map(|condition| &condition.expression.clauses);
    let per_cell = 3 * contract.seats.len() * clauses.map(|clause| clause.dimensions.len()).sum::<usize>();
    let mut cells = Matrix::open_cells(contract);
    let mut flips: Vec<Flip> = Vec::new();
    for cell in cells.by_ref().take(WORK / per_cell.max(1)) {
        let given = matrix.get(cell);
        let mut others: Vec<Score> = contract.scale(&contract.dimensions[cell.dimension]).to_vec();
        others.sort_by_key(|score| (*score as usize).abs_diff(given.unwrap_or(Score::Pass) as usize));
        let mut seen = vec![decision];
        for to in others.into_iter().filter(|score| Some(*score) != given) {
            matrix.set(cell, Some(to));
            let decision = Outcome::of(contract, &matrix).decision;
            if !seen.contains(&decision) {
                seen.push(decision);
                flips.push(Flip { cell, to, decision });
            }
        }
        matrix.set(cell, given);
    }
    flips.sort_by_key(|flip| flip.decision);
    (flips, cells.next().is_none())
}

//! The distinct sets of conditions that can fire together under a contract, each with a witness.

use rustc_hash::FxHashSet;

use super::reach::{Choice, End, ends};
use crate::contract::{Clause, Condition, Contract, Counting, Score};
use crate::round::{Cell, Matrix, Tally};

/// About how many counter updates the analysis of a contract may make.
const WORK: usize = 40_000_000;

pub struct Patterns<'a> {
    /// For each pattern, mildest first, whether each condition fires.
    pub fired: Vec<Vec<bool>>,
    pub exhaustive: bool,
    witness: Box<dyn Fn(usize) -> Matrix + 'a>,
}

impl Patterns<'_> {
    pub fn witness(&self, pattern: usize) -> Matrix {
        (self.witness)(pattern)
    }
}

pub fn search(contract: &Contract) -> Patterns<'_> {
    if contract.protocol().counting == Counting::ByDimension { by_dimension(contract) } else { by_seat(contract) }
}

pub(super) fn clauses(contract: &Contract) -> impl Iterator<Item = (&Condition, &Clause)> {
    contract
        .conditions
        .iter()
        .flat_map(|condition| condition.expression.clauses.iter().map(move |clause| (condition, clause)))
}

/// Walks the dimensions with one counter for each clause. Each end says which expressions hold.
pub(super) fn across_dimensions(contract: &Contract, steps: &[Vec<Choice>], work: usize) -> (Vec<End>, bool) {
    let thresholds: Vec<usize> = clauses(contract).map(|(_, clause)| clause.needed()).collect();
    let (mut found, exhaustive) = ends(&steps.iter().map(Vec::as_slice).collect::<Vec<_>>(), &thresholds, work);
    for end in &mut found {
        let mut met = end.met.iter();
        let holds = |condition: &Condition| {
            met.by_ref().take(condition.expression.clauses.len()).filter(|met| !**met).count() == 0
        };
        end.met = contract.conditions.iter().map(holds).collect();
    }
    let mut seen = FxHashSet::default();
    found.retain(|end| seen.insert(end.met.clone()));
    (found, exhaustive)
}

/// Generation 1: what it does to each clause's counter when one seat gives `dimension` this score.
pub(super) fn seat_choice(contract: &Contract, dimension: usize, score: Score) -> Choice {
    let hit = |(_, clause): (_, &Clause)| clause.accepts(Some(score)) && clause.covers(dimension);
    Choice { hits: clauses(contract).map(hit).collect(), cost: score as usize }
}

/// Generation 2: the same, when the seats of `dimension` give it the scores in `column`.
pub(super) fn column_hits(contract: &Contract, dimension: usize, column: &[Score]) -> Vec<bool> {
    let hit = |(condition, clause): (&Condition, &Clause)| {
        clause.covers(dimension) && Tally::on_dimension(contract, condition, clause, column.iter().copied()).is_met()
    };
    clauses(contract).map(hit).collect()
}

/// Generation 1: how many seats each condition needs.
pub(super) fn seat_thresholds(contract: &Contract) -> Vec<usize> {
    let seats = contract.seats.len();
    contract
        .conditions
        .iter()
        .map(|condition| condition.quantifier.threshold(seats, contract.protocol().counting))
        .collect()
}

/// Generation 1: first the distinct things that one seat can do, then what a panel of them can.
fn by_seat(contract: &Contract) -> Patterns<'_> {
    let step =
        |(at, dimension)| contract.scale(dimension).iter().map(|score| seat_choice(contract, at, *score)).collect();
    let steps: Vec<Vec<Choice>> = contract.dimensions.iter().enumerate().map(step).collect();
    let (rows, all_rows) = across_dimensions(contract, &steps, WORK);
    let choices: Vec<Choice> = rows.iter().map(|row| Choice { hits: row.met.clone(), cost: row.cost }).collect();
    let (panels, all_panels) = ends(&vec![choices.as_slice(); contract.seats.len()], &seat_thresholds(contract), WORK);
    let fired = panels.iter().map(|panel| panel.met.clone()).collect();
    let witness = move |pattern: usize| {
        Matrix::from_fn(contract, |cell| {
            let row = &rows[panels[pattern].picks[cell.seat]];
            Some(contract.scale(&contract.dimensions[cell.dimension])[row.picks[cell.dimension]])
        })
    };
    Patterns { fired, exhaustive: all_rows && all_panels, witness: Box::new(witness) }
}

/// Generation 2: each step is one dimension, and each choice is a way for its seats to score it.
fn by_dimension(contract: &Contract) -> Patterns<'_> {
    let seats_of = move |dimension: usize| Matrix::open_cells(contract).filter(move |cell| cell.dimension == dimension);
    let (mut steps, mut columns) = (Vec::new(), Vec::new());
    for (at, dimension) in contract.dimensions.iter().enumerate() {
        let (mut choices, mut kept, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let seats = seats_of(at).count();
        for column in columns_of(contract.scale(dimension), seats) {
            let hits = column_hits(contract, at, &column);
            if seen.insert(hits.clone()) {
                choices.push(Choice { hits, cost: cost(&column, seats) });
                kept.push(column);
            }
        }
        steps.push(choices);
        columns.push(kept);
    }
    let (panels, exhaustive) = across_dimensions(contract, &steps, WORK);
    let fired = panels.iter().map(|panel| panel.met.clone()).collect();
    let witness = move |pattern: usize| {
        Matrix::from_fn(contract, |cell: Cell| {
            let column = &columns[cell.dimension][panels[pattern].picks[cell.dimension]];
            column.get(seats_of(cell.dimension).position(|other| other == cell)?).copied()
        })
    };
    Patterns { fired, exhaustive, witness: Box::new(witness) }
}

/// Every bag of one to `seats` scores, worst score first, mildest bag first. The rest abstain.
fn columns_of(scale: &[Score], seats: usize) -> Vec<Vec<Score>> {
    let mut all: Vec<Vec<Score>> = Vec::new();
    let mut longest = vec![Vec::new()];
    for _ in 0..seats {
        let longer = |bag: &Vec<Score>| -> Vec<Vec<Score>> {
            let no_worse = scale.iter().filter(|score| bag.last().is_none_or(|last| *score <= last));
            no_worse.map(|score| [bag.as_slice(), &[*score]].concat()).collect()
        };
        longest = longest.iter().flat_map(longer).collect();
        all.extend_from_slice(&longest);
    }
    all.sort_by_key(|column| cost(column, seats));
    all
}

/// A witness is easiest to read with few marks, and an abstention is the oddest of them.
fn cost(column: &[Score], seats: usize) -> usize {
    column.iter().map(|score| *score as usize).sum::<usize>() + 4 * (seats - column.len())
}

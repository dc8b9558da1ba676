//! The decisions that the scores of an undecided round still allow.

use std::collections::BTreeSet;

use super::patterns::{across_dimensions, column_hits, seat_choice, seat_thresholds};
use super::reach::{Choice, ends};
use crate::contract::{Clause, Condition, Contract, Counting, Decision, Score};
use crate::round::{Cell, Matrix, Outcome, Seat};

/// About how many counter updates one search may make. It runs at every load, so this is small.
const WORK: usize = 4_000_000;

#[derive(Debug, Clone, Default)]
pub struct Possible {
    /// Mildest first. Where the search could not be exhaustive, there may be too many.
    pub decisions: Vec<Decision>,
    /// Each condition that could decide, by index. `None` stands for an accept by default.
    pub deciding: BTreeSet<Option<usize>>,
    /// How many scores the panel gives in all.
    pub scores: usize,
    /// The cells whose score is missing or in doubt.
    pub unread: Vec<Cell>,
    /// What the scores give, when every one was read.
    pub outcome: Option<Outcome>,
}

/// The scores that each cell may turn out to hold. An abstention has none.
struct Options<'a> {
    contract: &'a Contract,
    by_seat: Vec<Vec<&'static [Score]>>,
}

impl Possible {
    /// `is_contested` picks the seats for which it is unknown which card counts.
    pub fn of(contract: &Contract, seats: &[Seat], is_contested: impl Fn(&Seat) -> bool) -> Self {
        let options = Options::of(contract, seats, is_contested);
        let unread: Vec<Cell> = Matrix::open_cells(contract).filter(|cell| options.at(*cell).len() > 1).collect();
        let read = || Matrix::from_fn(contract, |cell| options.at(cell).first().copied());
        let outcome = unread.is_empty().then(|| Outcome::of(contract, &read()));
        let deciding = outcome.as_ref().map_or_else(|| options.deciding(), |outcome| [outcome.deciding].into());
        let decisions: BTreeSet<Decision> = deciding.iter().map(|deciding| contract.decision(*deciding)).collect();
        let scores = Matrix::open_cells(contract).filter(|cell| !options.at(*cell).is_empty()).count();
        Self { decisions: decisions.into_iter().collect(), deciding, scores, unread, outcome }
    }
}

impl<'a> Options<'a> {
    fn of(contract: &'a Contract, seats: &[Seat], is_contested: impl Fn(&Seat) -> bool) -> Self {
        let mut by_seat = vec![vec![&[][..]; contract.dimensions.len()]; seats.len()];
        for cell in Matrix::open_cells(contract) {
            let (seat, dimension) = (&seats[cell.seat], &contract.dimensions[cell.dimension]);
            by_seat[cell.seat][cell.dimension] =
                if is_contested(seat) { contract.scale(dimension) } else { seat.possible_scores(contract, dimension) };
        }
        // A dimension on which every seat abstained is missing, like any other score.
        let is_unassessed: Vec<bool> =
            (0..contract.dimensions.len()).map(|at| by_seat.iter().all(|row| row[at].is_empty())).collect();
        for cell in Matrix::open_cells(contract).filter(|cell| is_unassessed[cell.dimension]) {
            by_seat[cell.seat][cell.dimension] = contract.scale(&contract.dimensions[cell.dimension]);
        }
        Self { contract, by_seat }
    }

    fn at(&self, cell: Cell) -> &'static [Score] {
        self.by_seat[cell.seat][cell.dimension]
    }

    fn deciding(&self) -> BTreeSet<Option<usize>> {
        let bound = self.upper_bound();
        if bound.len() == 1 {
            return bound;
        }
        let fired = if self.contract.protocol().counting == Counting::ByDimension {
            self.by_dimension()
        } else {
            self.by_seats()
        };
        fired.map_or(bound, |patterns| patterns.iter().map(|fired| self.contract.deciding(|at| fired[at])).collect())
    }

    /// Takes each condition by itself: it may decide if it can fire and no stronger one must.
    fn upper_bound(&self) -> BTreeSet<Option<usize>> {
        let contract = self.contract;
        let can = |clause: &Clause, scores: &[Score]| scores.iter().any(|score| clause.accepts(Some(*score)));
        let must = |clause: &Clause, scores: &[Score]| scores.iter().all(|score| clause.accepts(Some(*score)));
        let certain = contract.deciding(|at| self.fires(&contract.conditions[at], must));
        let stronger = (0..contract.conditions.len())
            .filter(|at| certain.is_none_or(|certain| contract.rank(*at) < contract.rank(certain)))
            .filter(|at| self.fires(&contract.conditions[*at], can));
        stronger.map(Some).chain([certain]).collect()
    }

    /// Whether `condition` fires, if `matches` says which cells match a clause.
    fn fires(&self, condition: &Condition, matches: impl Fn(&Clause, &[Score]) -> bool) -> bool {
        let carries = |votes: Vec<bool>| {
            votes.iter().filter(|vote| **vote).count()
                >= condition.quantifier.threshold(votes.len(), self.contract.protocol().counting)
        };
        let holds = |dimension_matches: &dyn Fn(&Clause, usize) -> bool| {
            condition.expression.clauses.iter().all(|clause| {
                clause.dimensions.iter().filter(|at| dimension_matches(clause, **at)).count() >= clause.needed()
            })
        };
        if self.contract.protocol().counting == Counting::ByDimension {
            holds(&|clause, at| carries(self.column(at).map(|scores| matches(clause, scores)).collect()))
        } else {
            carries(self.by_seat.iter().map(|row| holds(&|clause, at| matches(clause, row[at]))).collect())
        }
    }

    /// The options of the seats that score one dimension.
    fn column(&self, dimension: usize) -> impl Iterator<Item = &'static [Score]> {
        self.by_seat.iter().map(move |row| row[dimension]).filter(|scores| !scores.is_empty())
    }

    /// Generation 1: each set of conditions that can fire together, unless there are too many to try.
    fn by_seats(&self) -> Option<Vec<Vec<bool>>> {
        let contract = self.contract;
        let mut seats: Vec<Vec<Choice>> = Vec::new();
        for row in &self.by_seat {
            let step = |(at, scores): (usize, &&[Score])| {
                scores.iter().map(|score| seat_choice(contract, at, *score)).collect()
            };
            let steps: Vec<Vec<Choice>> = row.iter().enumerate().map(step).collect();
            let (rows, exhaustive) = across_dimensions(contract, &steps, WORK);
            exhaustive.then_some(())?;
            seats.push(rows.into_iter().map(|row| Choice { hits: row.met, cost: 0 }).collect());
        }
        let steps: Vec<&[Choice]> = seats.iter().map(Vec::as_slice).collect();
        let (panels, exhaustive) = ends(&steps, &seat_thresholds(contract), WORK);
        exhaustive.then(|| panels.into_iter().map(|panel| panel.met).collect())
    }

    /// Generation 2: the same, a dimension at a time.
    fn by_dimension(&self) -> Option<Vec<Vec<bool>>> {
        let step = |at: usize| {
            let hits: BTreeSet<Vec<bool>> =
                self.ways_to_score(at).iter().map(|column| column_hits(self.contract, at, column)).collect();
            hits.into_iter().map(|hits| Choice { hits, cost: 0 }).collect()
        };
        let steps: Vec<Vec<Choice>> = (0..self.contract.dimensions.len()).map(step).collect();
        let (panels, exhaustive) = across_dimensions(self.contract, &steps, WORK);
        exhaustive.then(|| panels.into_iter().map(|panel| panel.met).collect())
    }

    /// It does not matter which seat gives which score, so each way is a sorted list.
    fn ways_to_score(&self, dimension: usize) -> BTreeSet<Vec<Score>> {
        let with = |way: &Vec<Score>, score: Score| {
            let mut way = way.clone();
            way.insert(way.partition_point(|other| *other < score), score);
            way
        };
        self.column(dimension).fold([Vec::new()].into(), |ways: BTreeSet<_>, scores| {
            ways.iter().flat_map(|way| scores.iter().map(|score| with(way, *score))).collect()
        })
    }
}

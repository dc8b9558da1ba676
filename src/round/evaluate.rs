//! The arithmetic from scores to a decision.
//!
//! The generations differ only in the order of the quantifiers. The first applies an expression to
//! each seat and then counts seats. The second counts seats on each dimension and then applies the
//! expression across the dimensions.

use std::fmt;

use super::{Cell, Matrix};
use crate::contract::{Clause, Condition, Contract, Counting, Decision};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome {
    /// Whether each condition fired, in the contract's order.
    pub fired: Vec<bool>,
    /// The index of the condition that decides. With none, the paper is accepted by default.
    pub deciding: Option<usize>,
    pub decision: Decision,
}

impl Outcome {
    pub fn of(contract: &Contract, matrix: &Matrix) -> Self {
        let fired: Vec<bool> =
            contract.conditions.iter().map(|condition| Tally::of(contract, condition, matrix).is_met()).collect();
        let deciding = contract.deciding(|index| fired[index]);
        Self { fired, deciding, decision: contract.decision(deciding) }
    }

    pub fn fired_conditions<'a>(&'a self, contract: &'a Contract) -> impl Iterator<Item = &'a Condition> {
        contract.conditions.iter().zip(&self.fired).filter(|(_, fired)| **fired).map(|(condition, _)| condition)
    }
}

/// A condition's count against its threshold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tally {
    pub count: usize,
    pub out_of: usize,
    pub needed: usize,
    /// What is counted: `seat`, `dimension` or `clause`.
    pub unit: &'static str,
}

impl Tally {
    pub fn all(contract: &Contract, matrix: &Matrix) -> Vec<Self> {
        contract.conditions.iter().map(|condition| Self::of(contract, condition, matrix)).collect()
    }

    pub fn is_met(self) -> bool {
        self.count >= self.needed
    }

    fn of(contract: &Contract, condition: &Condition, matrix: &Matrix) -> Self {
        if contract.protocol().counting == Counting::BySeat {
            let out_of = contract.seats.len();
            let count = (0..out_of).filter(|seat| seat_meets(condition, matrix, *seat)).count();
            return Self {
                count,
                out_of,
                needed: condition.quantifier.threshold(out_of, contract.protocol().counting),
                unit: "seat",
            };
        }
        let across = |clause: &Clause| match clause.dimensions[..] {
            [only] if clause.needed() == 1 => Self::on_dimension(contract, condition, clause, matrix.column(only)),
            _ => {
                let meets = |at: &&usize| Self::on_dimension(contract, condition, clause, matrix.column(**at)).is_met();
                let count = clause.dimensions.iter().filter(meets).count();
                Self { count, out_of: clause.dimensions.len(), needed: clause.needed(), unit: "dimension" }
            }
        };
        match &condition.expression.clauses[..] {
            [only] => across(only),
            clauses => {
                let count = clauses.iter().filter(|clause| across(clause).is_met()).count();
                Self { count, out_of: clauses.len(), needed: clauses.len(), unit: "clause" }
            }
        }
    }

    /// Generation 2: the quantifier over the seats that scored one dimension.
    pub(super) fn on_dimension(
        contract: &Contract,
        condition: &Condition,
        clause: &Clause,
        scores: impl Iterator<Item = crate::contract::Score>,
    ) -> Self {
        let (count, out_of) =
            scores.fold((0, 0), |(count, all), score| (count + usize::from(clause.accepts(Some(score))), all + 1));
        Self {
            count,
            out_of,
            needed: condition.quantifier.threshold(out_of, contract.protocol().counting),
            unit: "seat",
        }
    }

    /// The cells that a condition's count rests on.
    pub fn cells(contract: &Contract, condition: &Condition, matrix: &Matrix) -> Vec<Cell> {
        let mut cells = Vec::new();
        let seats_that_meet: Vec<bool> =
            (0..contract.seats.len()).map(|seat| seat_meets(condition, matrix, seat)).collect();
        for clause in &condition.expression.clauses {
            for &dimension in &clause.dimensions {
                let dimension_meets =
                    Self::on_dimension(contract, condition, clause, matrix.column(dimension)).is_met();
                let counts = |cell: &Cell| {
                    if contract.protocol().counting == Counting::ByDimension {
                        dimension_meets
                    } else {
                        seats_that_meet[cell.seat]
                    }
                };
                let column = (0..contract.seats.len()).map(|seat| Cell { seat, dimension });
                cells.extend(column.filter(|cell| clause.accepts(matrix.get(*cell))).filter(counts));
            }
        }
        cells.sort();
        cells.dedup();
        cells
    }
}

fn seat_meets(condition: &Condition, matrix: &Matrix, seat: usize) -> bool {
    condition.expression.holds(|dimension| matrix.get(Cell { seat, dimension }))
}

/// `3 of 5 seats, needs 3`.
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!(
            "{} of {}, needs {}",
            self.count,
            crate::text::words::counted(self.out_of, self.unit),
            self.needed
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contract::{Score, Stock};

    /// One string for each seat: `w` warns, `b` blocks, `f` is fatal and `-` abstains.
    fn outcome(stock: Stock, seats: &[&str]) -> (String, Decision) {
        let contract = stock.contract();
        let matrix = Matrix::from_fn(&contract, |cell| {
            match seats.get(cell.seat).and_then(|row| row.chars().nth(cell.dimension)) {
                Some('w') => Some(Score::Warn),
                Some('b') => Some(Score::Block),
                Some('f') => Some(Score::Fatal),
                Some('-') => None,
                _ => Some(Score::Pass),
            }
        });
        let outcome = Outcome::of(&contract, &matrix);
        (outcome.fired_conditions(&contract).map(|condition| condition.id.to_string()).collect(), outcome.decision)
    }

    #[test]
    fn the_most_severe_condition_decides() {
        assert_eq!(outcome(Stock::Full, &["b..b"]), ("F1F3".to_owned(), Decision::RejectOrMajorRevision));
    }

    #[test]
    fn three_of_five_is_a_majority_and_two_is_not() {
        assert_eq!(outcome(Stock::Full, &["ww", ".ww", "w.w"]), ("F2".to_owned(), Decision::MajorRevision));
        assert_eq!(outcome(Stock::Full, &["ww", ".ww", "w"]), (String::new(), Decision::Accept));
    }

    #[test]
    fn generation_two_counts_seats_on_each_dimension_first() {
        assert_eq!(outcome(Stock::FullV2, &["", "w", ".w"]).0, "F3F5");
        assert_eq!(outcome(Stock::FullV2, &["", "w.w"]).0, "F5");
        assert_eq!(outcome(Stock::FullV2, &["", "w.w", "", "", "..-"]).0, "F3F5");
        assert_eq!(outcome(Stock::FullV2, &["", "f"]), ("F1F2F5".to_owned(), Decision::Reject));
    }
}

//! Questions about a contract that no single round answers, and about rounds that did not happen.

mod patterns;
mod possible;
mod reach;
mod what_if;

pub use possible::Possible;
pub use what_if::WhatIf;

use super::{Matrix, Outcome};
use crate::contract::Contract;

/// What a contract can and cannot decide.
#[derive(Debug)]
pub struct Analysis {
    /// The mildest scores under which no condition fires.
    pub gap: Option<Matrix>,
    /// The conditions, by index, that decide under no scores that were tried.
    pub idle: Vec<(usize, Idleness)>,
    /// Every distinct pattern was tried, so what was not found does not exist.
    pub exhaustive: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Idleness {
    NeverFires,
    /// Whenever it fires, one of these decides.
    OutrankedBy(Vec<usize>),
}

impl Analysis {
    pub fn of(contract: &Contract) -> Self {
        let patterns = patterns::search(contract);
        let deciding: Vec<Option<usize>> =
            patterns.fired.iter().map(|fired| contract.deciding(|at| fired[at])).collect();
        // The search only proposes. The evaluator that judges real rounds has the last word.
        let gap = deciding.iter().position(Option::is_none).map(|at| patterns.witness(at));
        let gap = gap.filter(|matrix| Outcome::of(contract, matrix).deciding.is_none());
        let idleness = |condition: usize| {
            let when_fired = patterns.fired.iter().zip(&deciding).filter(|(fired, _)| fired[condition]);
            let mut winners: Vec<usize> = when_fired.filter_map(|(_, deciding)| *deciding).collect();
            winners.sort_unstable();
            winners.dedup();
            if winners.is_empty() { Idleness::NeverFires } else { Idleness::OutrankedBy(winners) }
        };
        let idle =
            (0..contract.conditions.len()).filter(|at| !deciding.contains(&Some(*at))).map(|at| (at, idleness(at)));
        Self { gap, idle: idle.collect(), exhaustive: patterns.exhaustive }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contract::{Score, Stock};

    #[test]
    fn the_first_full_contract_accepts_one_mandatory_warn_by_default() {
        let contract = Stock::Full.contract();
        let analysis = Analysis::of(&contract);
        let gap = analysis.gap.unwrap();
        let marked: Vec<_> = Matrix::open_cells(&contract).filter(|cell| gap.get(*cell) != Some(Score::Pass)).collect();
        assert_eq!(marked.len(), 1);
        assert!(marked[0].dimension < 3 && gap.get(marked[0]) == Some(Score::Warn));
        assert!(analysis.exhaustive && analysis.idle.is_empty());
    }

    #[test]
    fn the_other_stock_contracts_have_no_gap() {
        for stock in [Stock::MethodologyFocus, Stock::FullV2, Stock::MethodologyFocusV2] {
            let analysis = Analysis::of(&stock.contract());
            assert!(analysis.gap.is_none() && analysis.exhaustive && analysis.idle.is_empty(), "{stock:?}");
        }
    }
}

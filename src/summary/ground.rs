//! Why a decision is what it is, in the contract's names and not its ids.

use crate::contract::{Contract, Priority, Score};
use crate::round::{Matrix, Outcome, Tally};
use crate::text::words::all_of;

/// The scores that met the deciding condition.
#[derive(Debug)]
pub struct Ground<'a> {
    contract: &'a Contract,
    /// Worst first, each with the dimensions on which it is the worst.
    scores: Vec<(Score, Vec<usize>)>,
    /// How many seats gave them.
    pub seats: usize,
}

impl<'a> Ground<'a> {
    /// An accept by default has none.
    pub fn of(contract: &'a Contract, matrix: &Matrix, outcome: &Outcome) -> Option<Self> {
        let cells = Tally::cells(contract, &contract.conditions[outcome.deciding?], matrix);
        let worst =
            |at: usize| cells.iter().filter(|cell| cell.dimension == at).filter_map(|cell| matrix.get(*cell)).max();
        let worst: Vec<Option<Score>> = (0..contract.dimensions.len()).map(worst).collect();
        let dimensions_with =
            |score| (score, (0..worst.len()).filter(|at| worst[*at] == Some(score)).collect::<Vec<_>>());
        let scores = [Score::Fatal, Score::Block, Score::Warn, Score::Pass].map(dimensions_with);
        let scores: Vec<_> = scores.into_iter().filter(|(_, dimensions)| !dimensions.is_empty()).collect();
        let seats = cells.chunk_by(|a, b| a.seat == b.seat).count();
        (!scores.is_empty()).then_some(Self { contract, scores, seats })
    }

    /// `fatal block on methodology_rigor and venue_fit`.
    pub fn brief(&self) -> String {
        let word = |score| if score == Score::Fatal { "fatal block on".to_owned() } else { format!("{score} on") };
        self.clauses(word, "dimension", str::to_owned).join("; ")
    }

    /// The same for someone who does not know the protocol.
    pub fn plain(&self) -> String {
        let word = |score| match score {
            Score::Fatal => "a fault that no revision could repair under".to_owned(),
            Score::Block => "a serious fault under".to_owned(),
            Score::Warn => "weaknesses under".to_owned(),
            Score::Pass => "no fault that needs revision under".to_owned(),
        };
        self.clauses(word, "criterion", |name| format!("\"{}\"", name.replace('_', " "))).join(", and ")
    }

    fn clauses(&self, word: impl Fn(Score) -> String, noun: &str, name: impl Fn(&str) -> String) -> Vec<String> {
        let all = &self.contract.dimensions;
        let mandatory: Vec<usize> = (0..all.len()).filter(|at| all[*at].priority == Priority::Mandatory).collect();
        let clause = |(score, dimensions): &(Score, Vec<usize>)| {
            // Several seats' warns may together cover dimensions that no one of them does.
            let is_sweeping = *score == Score::Pass && dimensions.len() > 2;
            let names = match dimensions.len() {
                count if is_sweeping && count == all.len() => format!("every {noun}"),
                _ if is_sweeping && *dimensions == mandatory => format!("every mandatory {noun}"),
                _ => all_of(dimensions.iter().map(|at| name(&all[*at].name))),
            };
            format!("{} {names}", word(*score))
        };
        self.scores.iter().map(clause).collect()
    }
}

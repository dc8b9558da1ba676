//! A condition in as few columns as can still be read.

use crate::contract::{Clause, Condition, Contract, Count, Decision, Keyword, Priority, Score};

pub fn brief_action(action: Decision) -> &'static str {
    match action {
        Decision::MinorRevision => "minor",
        Decision::MajorRevision => "major",
        Decision::RejectOrMajorRevision => "reject/major",
        other => other.word(),
    }
}

/// `2+ mandatory warn+`.
pub fn brief_expression(contract: &Contract, condition: &Condition) -> String {
    let clauses =
        condition.expression.clauses.iter().map(|clause| format!("{} {}", subject(contract, clause), scores(clause)));
    clauses.collect::<Vec<_>>().join(" & ")
}

fn subject(contract: &Contract, clause: &Clause) -> String {
    let count = match clause.count {
        Count::Any => "any",
        Count::TwoOrMore => "2+",
        Count::Every => "all",
    };
    let dimensions: Vec<_> = clause.dimensions.iter().map(|at| &contract.dimensions[*at]).collect();
    let shared = |priority: &&Priority| dimensions.iter().all(|dimension| dimension.priority == **priority);
    match (&dimensions[..], Priority::ALL.iter().find(shared)) {
        ([only], _) if clause.needed() == 1 => only.id.to_string(),
        (_, Some(priority)) => format!("{count} {priority}"),
        (_, None) => count.to_owned(),
    }
}

fn scores(clause: &Clause) -> String {
    let (mildest, worst) = (*clause.scores.start(), *clause.scores.end());
    let is_range = mildest < Score::Block && worst > mildest;
    format!("{mildest}{}", if is_range { "+" } else { "" })
}

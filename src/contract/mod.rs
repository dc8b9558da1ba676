//! The sprint contract: its types, its schema, its warnings and its expressions.

mod expression;
mod generation;
mod ids;
mod json;
mod load;
mod role;
mod schema;
mod stock;
mod structure;
mod terms;
mod vocabulary;
mod warnings;

use std::sync::Arc;

pub use expression::{Clause, Count, Expression};
pub use generation::{CardKind, Counting, Generation, Protocol};
pub use ids::{ConditionId, DimensionId, Id};
pub use json::Problem;
pub use load::{RULES, Validation, validate};
pub use role::Role;
pub use stock::Stock;
pub use terms::{Amendments, Dimension};
pub use vocabulary::{Decision, Keyword, Priority, Quantifier, Score};
pub use warnings::ArsVersion;

use crate::text::Source;

/// A contract whose seats and dimensions can be used.
#[derive(Debug)]
pub struct Contract {
    pub source: Arc<Source>,
    pub id: String,
    pub mode: String,
    pub stage: String,
    pub baseline_version: String,
    pub generation: Generation,
    pub seats: Vec<Role>,
    /// How many seats the mode is meant for.
    pub usual_panel_size: Option<usize>,
    pub dimensions: Vec<Dimension>,
    /// Empty if any of them cannot be evaluated. The round is then invalid, but its scores are shown.
    pub conditions: Vec<Condition>,
    /// What a reviewer must write before seeing the paper.
    pub outputs: Vec<String>,
    /// How many dimensions a paraphrase must cover.
    pub paraphrase_minimum: usize,
    pub ladder: Vec<terms::Rung>,
    pub amendments: Amendments,
    pub generated_at: Option<String>,
    /// The fields that are frozen for a round, as compact JSON with sorted keys.
    pub baseline: String,
}

#[derive(Debug)]
pub struct Condition {
    pub id: ConditionId,
    pub severity: u8,
    pub quantifier: Quantifier,
    pub expression: Expression,
    pub action: Decision,
}

impl Contract {
    pub fn protocol(&self) -> Protocol {
        self.generation.protocol()
    }

    pub fn can_decide(&self) -> bool {
        !self.conditions.is_empty()
    }

    pub fn dimension(&self, id: DimensionId) -> Option<&Dimension> {
        self.dimensions.iter().find(|dimension| dimension.id == id)
    }

    /// The dimensions that `role` plans and scores.
    pub fn dimensions_of(&self, role: Role) -> impl Iterator<Item = &Dimension> {
        self.dimensions.iter().filter(move |dimension| dimension.is_open_to(role))
    }

    /// The scores that a seat can give `dimension`, best first.
    pub fn scale(&self, dimension: &Dimension) -> &'static [Score] {
        let can_be_fatal = self.protocol().has_fatal_blocks && dimension.priority == Priority::Mandatory;
        &Score::ALL[..if can_be_fatal { 4 } else { 3 }]
    }

    /// The index of the condition that decides: the most severe that fired, the earlier on a tie.
    pub fn deciding(&self, fired: impl Fn(usize) -> bool) -> Option<usize> {
        (0..self.conditions.len()).filter(|index| fired(*index)).min_by_key(|index| self.rank(*index))
    }

    /// A condition's place in the order of precedence: the lower, the stronger.
    pub fn rank(&self, condition: usize) -> impl Ord + use<> {
        (std::cmp::Reverse(self.conditions[condition].severity), condition)
    }

    /// The action of the deciding condition, or `accept` when none fired.
    pub fn decision(&self, deciding: Option<usize>) -> Decision {
        deciding.map_or(Decision::Accept, |index| self.conditions[index].action)
    }
}

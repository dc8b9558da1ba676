//! Plans, cards and syntheses: reading them, and the lint rules that judge what was read.
//!
//! There is one reader for every spelling and both generations. It prefers a canonical value, takes
//! a loose one only from a place that holds values, and never guesses.

mod additions;
pub mod card;
mod contract_hints;
mod ending;
mod format;
pub mod grammar;
mod lint;
mod metadata;
mod outline;
mod page;
mod paper;
pub mod plan;
mod role_words;
pub mod split;
pub mod synthesis;

pub use additions::NO_ANSWER;
pub use card::Card;
pub use contract_hints::ContractHints;
pub use ending::Ending;
pub use lint::Context;
pub use metadata::Metadata;
pub use outline::{ScoreValue, Severity, Value};
pub use paper::{Paper, Whereabouts};
pub use plan::Plan;
pub use role_words::role_named_in;

use crate::text::Rule;

/// Every rule about a single plan or card.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    plan::rules()
        .chain(card::rules())
        .chain([format::RULES, additions::RULES, ending::RULES].into_iter().flatten().copied())
}

//! Phase 2: the contract, the seat's own plan, and the paper.

use super::wrapper::wrap;
use super::{Prompt, seat};
use crate::contract::{CardKind, Contract, Role};
use crate::dispatch::skeleton::{dissent, grammar};
use crate::review::grammar::{
    ABSTAIN_KEY, BlockClass, EXCERPT_WORDS, PROCEDURES, REASONS, RECEIPT_LABEL, STATUSES, SectionKind, TAILS,
    TRIGGER_KEY, Value,
};
use crate::round::Phase;
use crate::text::fold::one_line;
use crate::text::words::listed;

pub fn prompt(contract: &Contract, role: Role, plan: &str, paper: &str) -> Prompt {
    let scoring = match contract.protocol().card {
        CardKind::Quoting => include_str!("../prompts/card-2.md"),
        CardKind::Deciding => include_str!("../prompts/card-1.md"),
    };
    let faults =
        if role == Role::Da { include_str!("../prompts/issues.md") } else { include_str!("../prompts/weaknesses.md") };
    let mut parts = vec![
        include_str!("../prompts/card.md"),
        scoring,
        include_str!("../prompts/review.md"),
        faults,
        include_str!("../prompts/anchors.md"),
    ];
    parts.extend(
        (contract.protocol().card == CardKind::Quoting && role == Role::Methodology)
            .then_some(include_str!("../prompts/receipts.md")),
    );
    parts.push(include_str!("../prompts/grammar.md"));
    let system = [seat(role), filled(&parts.join("\n"), contract), grammar(contract, role, Phase::Card)];
    let user = [
        wrap("contract", &contract.source.text),
        wrap("phase1_output", plan),
        wrap("paper_content", paper),
        format!("That is the end of the data. Write the Phase 2 card of the `{role}` seat now.\n"),
    ];
    Prompt { system: system.join("\n"), user: user.join("\n") }
}

/// Puts the reader's own keys and words into the wording. The contract's text goes in last, so that
/// nothing in it is taken for a placeholder.
fn filled(wording: &str, contract: &Contract) -> String {
    let values = [
        ("{dissent}", dissent()),
        ("{scores}", SectionKind::Scores.heading()),
        ("{receipts}", SectionKind::Receipts.heading()),
        ("{trigger}", TRIGGER_KEY.to_owned()),
        ("{block_class}", BlockClass::KEY.to_owned()),
        ("{abstain}", ABSTAIN_KEY.to_owned()),
        ("{receipt_label}", RECEIPT_LABEL.to_owned()),
        ("{excerpt_words}", EXCERPT_WORDS.to_string()),
        ("{procedures}", listed(PROCEDURES)),
        ("{statuses}", listed(STATUSES)),
        ("{tails}", listed(TAILS)),
        ("{reasons}", listed(REASONS)),
        ("{conditions}", conditions(contract)),
    ];
    values.iter().fold(wording.to_owned(), |text, (placeholder, value)| text.replace(placeholder, value))
}

/// The conditions in order of precedence, so that a seat need not sort them.
fn conditions(contract: &Contract) -> String {
    let mut order: Vec<usize> = (0..contract.conditions.len()).collect();
    order.sort_by_key(|index| contract.rank(*index));
    let line = |index: &usize| {
        let condition = &contract.conditions[*index];
        format!("- {}: {} → {}", condition.id, one_line(&condition.expression.text), condition.action)
    };
    order.iter().map(line).collect::<Vec<_>>().join("\n")
}

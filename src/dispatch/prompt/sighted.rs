//! Phase 2: the contract, the seat's own plan, and the paper.

use super::wrapper::wrap;
use super::{Prompt, seat};
use crate::contract::{Contract, Role};
use crate::dispatch::skeleton::grammar;
use crate::review::card::{PROCEDURES, REASONS};
use crate::round::Phase;
use crate::text::fold::one_line;

pub fn prompt(contract: &Contract, role: Role, plan: &str, paper: &str) -> Prompt {
    let mut system = vec![seat(role), include_str!("../prompts/card.md").to_owned()];
    if contract.is_role_scoped() {
        let findings = if role == Role::Da {
            include_str!("../prompts/issues.md")
        } else {
            include_str!("../prompts/weaknesses.md")
        };
        system.extend(
            [include_str!("../prompts/card-2.md"), findings, include_str!("../prompts/anchors.md")].map(str::to_owned),
        );
        if role == Role::Methodology {
            let receipts = include_str!("../prompts/receipts.md");
            system.push(
                receipts.replace("{procedures}", &PROCEDURES.join(", ")).replace("{reasons}", &REASONS.join(", ")),
            );
        }
    } else {
        system.push(include_str!("../prompts/card-1.md").replace("{conditions}", &conditions(contract)));
    }
    system.extend([include_str!("../prompts/form.md").to_owned(), grammar(contract, role, Phase::Card)]);
    let user = [
        wrap("contract", &contract.source.text),
        wrap("phase1_output", plan),
        wrap("paper_content", paper),
        format!("That is the end of the data. Write the Phase 2 card of the `{role}` seat now.\n"),
    ];
    Prompt { system: system.join("\n"), user: user.join("\n") }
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

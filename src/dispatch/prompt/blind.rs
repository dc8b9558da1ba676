//! Phase 1. Nothing here is given the paper, a card or the round, so nothing here can pass them on.

use super::wrapper::wrap;
use super::{Prompt, seat};
use crate::contract::{CardKind, Contract};
use crate::dispatch::skeleton::grammar;
use crate::review::Metadata;
use crate::review::plan::leak::PAPER_LEAK;
use crate::round::{AttemptId, Phase};
use crate::text::{Finding, Level};

/// What was wrong with a failed plan, in words that hold nothing of the paper.
pub struct Complaint(String);

/// Of a plan's findings only a leak quotes the plan, so only its message is withheld.
pub fn complaints(findings: &[Finding]) -> Vec<Complaint> {
    let complaint = |finding: &Finding| {
        let message = match finding.rule == &PAPER_LEAK {
            true => "it repeated words of the paper; write from the contract and the metadata alone",
            false => &finding.message,
        };
        Complaint(format!("- {}: {message}", finding.rule.name))
    };
    findings.iter().filter(|finding| finding.level() != Level::Note).map(complaint).collect()
}

pub fn prompt(contract: &Contract, metadata: &Metadata, id: AttemptId, complaints: &[Complaint]) -> Prompt {
    let binding = match contract.protocol().card {
        CardKind::Quoting => include_str!("../prompts/plan-2.md"),
        CardKind::Deciding => include_str!("../prompts/plan-1.md"),
    };
    let system = [
        seat(id.role).as_str(),
        include_str!("../prompts/plan.md"),
        binding,
        include_str!("../prompts/grammar.md"),
        &grammar(contract, id.role, Phase::Plan),
    ]
    .join("\n");
    let mut user = vec![
        wrap("contract", &contract.source.text),
        wrap("paper_metadata", &format!("{:#}", serde_json::json!(metadata))),
    ];
    if id.cycle() > 0 {
        user.push(include_str!("../prompts/restart.md").to_owned());
    }
    if !complaints.is_empty() {
        let lines: Vec<&str> = complaints.iter().map(|complaint| complaint.0.as_str()).collect();
        user.extend([include_str!("../prompts/retry.md").to_owned(), wrap("lint_findings", &lines.join("\n"))]);
    }
    user.push(format!("Write the Phase 1 plan of the `{}` seat now.\n", id.role));
    Prompt { system, user: user.join("\n") }
}

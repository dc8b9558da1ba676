//! The grammar of an answer under one contract: blank for a person, with hints for a prompt.

use crate::contract::{CardKind, Contract, Decision, Dimension, Role, Score};
use crate::review::grammar::{
    ANCHOR_LABEL, BlockClass, ID_KEY, NO_RECEIPTS_KEY, PlanField, RATIONALE_KEY, ROLE_KEY, ScoreValue, SectionKind,
    Severity, TAG, TRIGGER_KEY, Value,
};
use crate::round::Phase;

/// Fills a place in the grammar, given the hint for it.
type Fill = fn(&str) -> String;

/// The grammar for a person to fill in. It fails lint until they have.
pub fn skeleton(contract: &Contract, role: Role, phase: Phase) -> String {
    compose(contract, role, phase, |_| String::new())
}

/// The grammar with a `<hint>` in each place.
pub fn grammar(contract: &Contract, role: Role, phase: Phase) -> String {
    compose(contract, role, phase, |hint| format!("<{hint}>"))
}

/// The one section that a card may add to its grammar.
pub fn dissent() -> String {
    let heading = SectionKind::Dissent.heading();
    format!(
        "{heading}\n{ID_KEY}: <the id>\n{RATIONALE_KEY}: <why the plan does not fit, and the standard that you use instead>"
    )
}

fn compose(contract: &Contract, role: Role, phase: Phase, fill: Fill) -> String {
    let mut blocks = match phase {
        Phase::Plan => plan(contract, role, fill),
        Phase::Card => card(contract, role, fill),
    };
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}

fn plan(contract: &Contract, role: Role, fill: Fill) -> Vec<String> {
    let mut blocks = vec![SectionKind::Paraphrase.heading()];
    blocks.extend(
        contract
            .dimensions
            .iter()
            .map(|d| format!("{} ({}): {}", d.id, d.name, fill("what it asks, in your own words"))),
    );
    blocks.push(SectionKind::Plan.heading());
    for dimension in contract.dimensions_of(role) {
        let line = |field: &PlanField| {
            let hint = match field {
                PlanField::LookFor => "the evidence that you will look for",
                PlanField::Block => "the finding that will make you block",
                PlanField::Warn => "the milder finding that will make you warn",
                PlanField::Fatal => "the finding that no revision could repair",
            };
            format!("\n{}: {}", field.key(), fill(hint))
        };
        let fields: String = PlanField::required(contract, dimension).iter().map(line).collect();
        blocks.push(format!("{}\n{ID_KEY}: {}{fields}", dimension.heading(), dimension.id));
    }
    blocks.push(TAG.to_owned());
    blocks
}

fn card(contract: &Contract, role: Role, fill: Fill) -> Vec<String> {
    let mut blocks = vec![format!("{ROLE_KEY}: {role}"), SectionKind::Scores.heading()];
    blocks.extend(contract.dimensions.iter().map(|dimension| score_entry(contract, role, dimension, fill)));
    let review = review(role, fill);
    if contract.protocol().card == CardKind::Deciding {
        blocks.push(SectionKind::Checks.heading());
        let check = |id| format!("### {id}\n{}: {}", bool::KEY, fill(bool::CHOICES));
        blocks.extend(contract.conditions.iter().map(|condition| check(condition.id)).chain(review));
        blocks.extend([SectionKind::Decision.heading(), format!("{}={}", Decision::KEY, fill("action"))]);
        return blocks;
    }
    blocks.extend(review);
    if role == Role::Methodology {
        let none = format!("{NO_RECEIPTS_KEY}: {}", fill("why there are none; or give receipts instead of this line"));
        blocks.extend([SectionKind::Receipts.heading(), none]);
    }
    blocks
}

/// Both generations list their faults in one way, so that the panel's can be merged.
fn review(role: Role, fill: Fill) -> Vec<String> {
    let mut blocks = vec![
        SectionKind::Body.heading(),
        fill("the paper's claims in two or three sentences"),
        fill("your overall assessment, and what is sound"),
        fill("your questions to the authors, if you have any"),
    ];
    if role == Role::Da {
        for (band, id) in [("CRITICAL", "C1"), ("MAJOR", "M1")] {
            let issue = Some(fill("the issue in one sentence. Why it matters, and its remedy"))
                .filter(|issue| !issue.is_empty());
            let row = issue.map(|issue| format!("\n| {id} | {issue} | {} |", fill("anchor")));
            blocks.push(format!(
                "#### {band}\n\n| # | Issue | {ANCHOR_LABEL} |\n|---|---|---|{}",
                row.unwrap_or_default()
            ));
        }
    } else {
        blocks.push(format!("### W1: {}", fill("title of a weakness")));
        blocks.push(format!(
            "**{}**: {}\n**{ANCHOR_LABEL}**: {}",
            Severity::KEY,
            fill(Severity::CHOICES),
            fill("anchor")
        ));
        blocks.push(fill("what is wrong, why it matters, and its remedy"));
    }
    blocks
}

fn score_entry(contract: &Contract, role: Role, dimension: &Dimension, fill: Fill) -> String {
    let mut entry = format!("{}\n{}: ", dimension.heading(), ScoreValue::KEY);
    if !dimension.is_open_to(role) {
        return entry + ScoreValue::NotAssessed.canonical();
    }
    entry += &fill(ScoreValue::CHOICES);
    if contract.protocol().card == CardKind::Quoting {
        entry +=
            &format!("\n{TRIGGER_KEY}: \"{}\"", fill("words copied from your plan; leave this line out on a pass"));
        if contract.scale(dimension).contains(&Score::Fatal) {
            entry += &format!(
                "\n{}: {}",
                BlockClass::KEY,
                fill(&format!("{}; this line only on a block", BlockClass::CHOICES))
            );
        }
    }
    entry
}

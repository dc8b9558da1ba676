//! The exact form of an answer under one contract: blank for a person, with hints for a prompt.

use crate::contract::{Contract, Dimension, Role, Score};
use crate::review::plan::{PlanField, TAG};
use crate::round::Phase;

/// Fills a place in the form, given the hint for it.
type Fill = fn(&str) -> String;

/// A form for a person to fill in. It fails lint until they have.
pub fn skeleton(contract: &Contract, role: Role, phase: Phase) -> String {
    form(contract, role, phase, |_| String::new())
}

/// The same form with a `<hint>` in each place.
pub fn grammar(contract: &Contract, role: Role, phase: Phase) -> String {
    form(contract, role, phase, |hint| format!("<{hint}>"))
}

fn form(contract: &Contract, role: Role, phase: Phase, fill: Fill) -> String {
    let mut blocks = match phase {
        Phase::Plan => plan(contract, role, fill),
        Phase::Card => card(contract, role, fill),
    };
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}

fn plan(contract: &Contract, role: Role, fill: Fill) -> Vec<String> {
    let mut blocks = vec!["## Contract Paraphrase".to_owned()];
    blocks.extend(
        contract
            .dimensions
            .iter()
            .map(|d| format!("{} ({}): {}", d.id, d.name, fill("what it asks, in your own words"))),
    );
    blocks.push("## Scoring Plan".to_owned());
    for dimension in contract.dimensions_of(role) {
        let line = |field: &PlanField| {
            let hint = match field {
                PlanField::LookFor => "the evidence that you will look for",
                PlanField::Block => "the finding that will make you block",
                PlanField::Warn => "the milder finding that will make you warn",
                PlanField::Fatal => "the finding that no revision could mend",
            };
            format!("\n{}: {}", field.key(), fill(hint))
        };
        let fields: String = PlanField::required(contract, dimension).iter().map(line).collect();
        blocks.push(format!("{}\ndimension_id: {}{fields}", dimension.heading(), dimension.id));
    }
    blocks.push(TAG.to_owned());
    blocks
}

fn card(contract: &Contract, role: Role, fill: Fill) -> Vec<String> {
    let mut blocks = vec![format!("contract_role: {role}"), "## Dimension Scores".to_owned()];
    blocks.extend(contract.dimensions.iter().map(|dimension| score_entry(contract, role, dimension, fill)));
    if !contract.is_role_scoped() {
        blocks.push("## Failure Condition Checks".to_owned());
        blocks.extend(
            contract
                .conditions
                .iter()
                .map(|condition| format!("### {}\nfired: {}", condition.id, fill("true or false"))),
        );
        blocks.extend(["## Review Body".to_owned(), fill("your review"), "## Editorial Decision".to_owned()]);
        blocks.push(format!("editorial_decision={}", fill("action")));
        return blocks;
    }
    blocks.extend(["## Review Body".to_owned(), fill("your overall assessment")]);
    if role == Role::Da {
        for (band, id) in [("CRITICAL", "C1"), ("MAJOR", "M1")] {
            let row = Some(fill("issue"))
                .filter(|issue| !issue.is_empty())
                .map(|issue| format!("\n| {id} | {issue} | {} |", fill("anchor")));
            blocks.push(format!(
                "#### {band}\n\n| # | Issue | Evidence Anchor |\n|---|---|---|{}",
                row.unwrap_or_default()
            ));
        }
    } else {
        blocks.push(format!("### W1: {}", fill("title of a weakness")));
        blocks.push(format!(
            "**Severity**: {}\n**Evidence Anchor**: {}",
            fill("Critical, Major or Minor"),
            fill("anchor")
        ));
        blocks.push(fill("what is wrong, why it matters, and what would mend it"));
    }
    if role == Role::Methodology {
        blocks.push("## Arithmetic Receipts".to_owned());
        blocks.push(format!(
            "no_recomputable_statistics: {}",
            fill("why there are none; or give receipts instead of this line")
        ));
    }
    blocks
}

fn score_entry(contract: &Contract, role: Role, dimension: &Dimension, fill: Fill) -> String {
    let mut entry = format!("{}\nscore: ", dimension.heading());
    if !dimension.is_open_to(role) {
        return entry + "not_assessed";
    }
    entry += &fill("pass, warn or block");
    if contract.is_role_scoped() {
        entry += &format!("\ntrigger: \"{}\"", fill("words copied from your plan; leave this line out on a pass"));
        if contract.scale(dimension).contains(&Score::Fatal) {
            entry += &format!("\nblock_class: {}", fill("fatal or repairable; this line only on a block"));
        }
    }
    entry
}

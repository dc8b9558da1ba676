//! The contract, laid out to be read.

use crate::contract::Contract;
use crate::round::Round;
use crate::summary::Tone;
use crate::text::fold::one_line;
use crate::text::words::listed;
use crate::tui::content::{Composer, Content};
use crate::tui::theme::{self, BOLD, DIM, KEY, PLAIN};

/// `analysis` is empty until it has been worked out.
pub fn contract(contract: &Contract, round: &Round, analysis: &[(Tone, String)]) -> Content {
    let mut page = Composer::default();
    page.put(BOLD, &contract.id)
        .line(DIM, format!("  {}, baseline {}", contract.generation, contract.baseline_version));
    page.line(
        PLAIN,
        format!("{} at stage {}; seats: {}", contract.mode, one_line(&contract.stage), listed(&contract.seats)),
    );
    conditions(&mut page, contract, round);
    page.heading("What it can decide");
    for (tone, sentence) in analysis {
        page.item(Some(*tone), sentence);
    }
    page.heading("Dimensions");
    for dimension in &contract.dimensions {
        page.put(KEY, format!("{:<3} ", dimension.id))
            .put(BOLD, &dimension.name)
            .put(PLAIN, format!("  {}", dimension.priority));
        let roles = dimension
            .owner_role
            .map(|owner| format!("  scored by {}; owned by {owner}", listed(&dimension.eligible_roles)));
        page.line(DIM, roles.unwrap_or_default()).line(PLAIN, format!("    {}", one_line(&dimension.description)));
    }
    page.heading("Procedure");
    page.line(PLAIN, format!("- Before the paper, each seat writes: {}.", one_line(&listed(&contract.outputs))));
    page.line(
        PLAIN,
        format!(
            "- The paraphrase covers at least {} of the {} dimensions.",
            contract.paraphrase_minimum,
            contract.dimensions.len()
        ),
    );
    page.line(PLAIN, "- A failed plan is retried once, and a card never. A multi-dissent restarts a seat once.");

    let amendments = &contract.amendments;
    let notes = amendments.stage_specific_notes.iter().map(|notes| format!("Notes: {notes}"));
    let hints = amendments.additional_measurement_hints.iter().map(|hint| format!("Hint: {hint}"));
    let generated = contract.generated_at.iter().map(|at| format!("Generated at {at}"));
    section(&mut page, "Amendments for this round", notes.chain(hints).chain(generated));
    let rungs = contract
        .ladder
        .iter()
        .zip(1..)
        .map(|(rung, round)| format!("Round {round}, on {}: needs {}", rung.trigger, listed(&rung.required)));
    section(&mut page, "Override ladder", rungs);
    section(&mut page, "Warnings", round.inputs.warnings.iter().cloned());
    page.finish("Contract")
}

fn conditions(page: &mut Composer, contract: &Contract, round: &Round) {
    page.heading("Conditions: the most severe that fires decides");
    for (at, (condition, tally)) in contract.conditions.iter().zip(&round.tallies).enumerate() {
        let result = match round.fired() {
            Some(outcome) if outcome.deciding == Some(at) && round.outcome().is_some() => "  DECIDES",
            Some(outcome) if outcome.fired[at] => "  FIRED",
            _ => "",
        };
        let tone = theme::tone(Tone::of_decision(condition.action));
        page.put(KEY, format!("{:<3} ", condition.id))
            .line(if result.is_empty() { PLAIN } else { BOLD }, one_line(&condition.expression.text));
        page.put(tone, format!("    {}", condition.action));
        page.put(DIM, format!("  severity {}, {}: {tally}", condition.severity, condition.quantifier))
            .line(tone.patch(BOLD), result);
    }
}

fn section(page: &mut Composer, title: &str, items: impl Iterator<Item = String>) {
    page.heading(title);
    let mut items = items.peekable();
    if items.peek().is_none() {
        page.line(DIM, "None.");
    }
    items.for_each(|item| _ = page.line(PLAIN, format!("- {}", one_line(&item))));
}

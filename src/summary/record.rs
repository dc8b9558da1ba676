//! The decision record: a round as Markdown that an editor could file.

use crate::text::markdown::{inline, quotation, table};
use std::collections::BTreeSet;

use super::{CellView, Verdict, next_step};
use crate::contract::{Contract, Score};
use crate::review::Card;
use crate::round::issues::Issues;
use crate::round::{Attempt, Cell, Round, Seat, Standing, digest, sha256};
use crate::session::audit::{Entry, Event};
use crate::session::{RECORD_TITLE, Snapshot};
use crate::text::fold::one_line;
use crate::text::words::listed;
use crate::text::{Level, Span};

pub fn render(title: &str, snapshot: &Snapshot) -> String {
    let round = &snapshot.round;
    let mut blocks =
        vec![format!("{}{}", RECORD_TITLE, inline(round.inputs.metadata.title.as_deref().unwrap_or(title)))];
    blocks.extend(decision(round));
    if let Some(contract) = round.contract() {
        blocks.extend([
            "## Contract".to_owned(),
            terms(title, contract, round),
            "## Scores".to_owned(),
            scores(contract, round),
        ]);
        blocks.push("A star marks a dissent, and a dot a dimension that is not the seat's to score.".to_owned());
        blocks.extend(["## Conditions".to_owned(), conditions(contract, round)]);
        blocks.extend(section("Dissents", round.seats.iter().flat_map(dissents).collect()));
        blocks.extend(["## Attempts and retries".to_owned(), attempts(round)]);
        blocks.extend(optional("Calls", calls(snapshot)));
        blocks.extend(optional("What the person did", acts(snapshot)));
        blocks.extend(section("Edits after submission", edits(snapshot)));
        blocks.push("## Reviews".to_owned());
        blocks.extend(round.seats.iter().flat_map(review));
    }
    blocks.join("\n\n") + "\n"
}

fn section(title: &str, blocks: Vec<String>) -> Vec<String> {
    let body = if blocks.is_empty() { vec!["None.".to_owned()] } else { blocks };
    [vec![format!("## {title}")], body].concat()
}

/// A list under a heading, or nothing if it would be empty.
fn optional(title: &str, items: Vec<String>) -> Vec<String> {
    let list: Vec<String> = items.iter().map(|item| format!("- {}", inline(&one_line(item)))).collect();
    if list.is_empty() { list } else { section(title, vec![list.join("\n")]) }
}

/// Who answered each attempt, and each answer that was set aside.
fn calls(snapshot: &Snapshot) -> Vec<String> {
    let events = snapshot.log.iter().flat_map(|log| &log.entries).map(|entry| &entry.event);
    let calls = events.filter(|event| matches!(event, Event::Answered { .. } | Event::TransportFailure { .. }));
    calls.map(ToString::to_string).collect()
}

fn acts(snapshot: &Snapshot) -> Vec<String> {
    let (Some(log), round) = (&snapshot.log, &snapshot.round) else { return Vec::new() };
    let standing: BTreeSet<_> = log.standing_acts().map(|entry| &entry.id).collect();
    let line = |entry: &Entry| {
        let state = match &entry.event {
            Event::CarriedOver(_) => "",
            event if !event.is_act() => return None,
            _ if !standing.contains(&entry.id) => " (taken back)",
            Event::Waive(waiver) if round.seats.iter().all(|seat| seat.waiver.as_ref() != Some(waiver)) => " (lapsed)",
            Event::Sign(signature) if round.signed.as_ref() != Some(signature) => " (lapsed)",
            _ => "",
        };
        Some(format!("At {}, {}{state}", entry.at, entry.event))
    };
    let stale = if round.acts().markings.is_empty() { Vec::new() } else { Issues::of(round).stale };
    log.entries
        .iter()
        .filter_map(line)
        .chain(stale.iter().map(|marking| format!("Stale: {}", super::issues::stale(marking))))
        .collect()
}

fn decision(round: &Round) -> Vec<String> {
    let verdict = Verdict::of(round);
    let mut blocks = vec!["## Decision".to_owned()];
    match round.contract().zip(round.outcome()) {
        Some((contract, outcome)) => {
            blocks.push(format!("**{} {}.**", verdict.label, inline(&verdict.cited_reason())));
            blocks.extend(verdict.signed.map(|signed| format!("A person has signed it, as {signed}.")));
            if let Some(condition) = outcome.deciding.map(|at| &contract.conditions[at]) {
                let fired = listed(outcome.fired_conditions(contract).map(|fired| fired.id));
                let expression = inline(&condition.expression.text);
                blocks.push(format!(
                    "Of the conditions that fired ({fired}), {} has the highest severity: {expression}.",
                    condition.id
                ));
            }
        }
        None => {
            blocks.push(format!("**No decision: the round is {}.** {}", verdict.label, inline(&verdict.reason)));
            blocks.extend(verdict.possible.iter().map(|possible| inline(&possible.sentence)));
        }
    }
    let faults = round.findings().filter(|listed| !listed.is_past() && listed.finding.level() == Level::Violation);
    let notes = verdict.caveats.into_iter().map(|caveat| caveat.full).chain(round.tags.iter().map(ToString::to_string));
    let notes = notes.chain(faults.map(|listed| {
        let fault = listed.finding;
        format!("{}, line {}{}: {}", fault.place.file(), fault.place.line(), listed.remark(), fault.message)
    }));
    let list: Vec<String> = notes.map(|note| format!("- {}", inline(&note))).collect();
    blocks.extend((!list.is_empty()).then(|| list.join("\n")));
    blocks
}

fn terms(title: &str, contract: &Contract, round: &Round) -> String {
    let mut lines = vec![
        format!(
            "Round: {}, judged {}",
            inline(title),
            if round.strict { "strictly" } else { "with format findings allowed" }
        ),
        format!(
            "Contract: {} ({}, baseline {}), panel of {}",
            inline(&contract.id),
            contract.generation,
            inline(&contract.baseline_version),
            contract.seats.len()
        ),
        format!("SHA-256 of the baseline fields: `{}`", sha256(&contract.baseline)),
    ];
    lines.extend(contract.generated_at.iter().map(|at| format!("Generated at: {}", inline(at))));
    let amendments =
        contract.amendments.stage_specific_notes.iter().chain(&contract.amendments.additional_measurement_hints);
    lines.extend(amendments.map(|text| format!("Amendment: {}", inline(text))));
    lines.iter().map(|line| format!("- {line}")).collect::<Vec<_>>().join("\n")
}

fn scores(contract: &Contract, round: &Round) -> String {
    let header: Vec<String> = ["Dimension", "Priority"]
        .map(str::to_owned)
        .into_iter()
        .chain(contract.seats.iter().map(ToString::to_string))
        .collect();
    let rows = contract.dimensions.iter().enumerate().map(|(dimension, terms)| {
        let cells = (0..round.seats.len()).map(|seat| inline(&CellView::of(round, Cell { seat, dimension }).label()));
        [format!("{} {}", terms.id, inline(&terms.name)), terms.priority.to_string()].into_iter().chain(cells).collect()
    });
    table(&header, rows)
}

fn conditions(contract: &Contract, round: &Round) -> String {
    let header = ["Id", "Severity", "Quantifier", "Expression", "Met by", "Action", "Result"].map(str::to_owned);
    let rows = contract.conditions.iter().zip(&round.tallies).enumerate().map(|(at, (condition, tally))| {
        let result = match round.fired() {
            Some(outcome) if outcome.deciding == Some(at) && round.outcome().is_some() => "**fired, decides**",
            Some(outcome) if outcome.fired[at] => "fired",
            Some(_) => "not fired",
            None => "open",
        };
        let terms = [condition.id.to_string(), condition.severity.to_string(), condition.quantifier.to_string()];
        [
            terms.to_vec(),
            vec![
                inline(&condition.expression.text),
                tally.to_string(),
                condition.action.to_string(),
                result.to_owned(),
            ],
        ]
        .concat()
    });
    table(&header, rows)
}

fn dissents(seat: &Seat) -> Vec<String> {
    let cards = seat.counted().filter_map(|attempt| Some((attempt.id, attempt.card()?)));
    let of_card = |(id, card): (_, &Card)| -> Vec<String> {
        let quoted = card.dissents.iter().map(|dissent| {
            format!(
                "{} dissents on {} in {id}:\n\n{}",
                seat.role,
                dissent.value,
                quotation(dissent.span.of(card.document.source.visible()))
            )
        });
        quoted.collect()
    };
    cards.flat_map(of_card).collect()
}

fn attempts(round: &Round) -> String {
    let header = ["Attempt", "File", "Result", "SHA-256"].map(str::to_owned);
    let row = |attempt: &Attempt| {
        let result = match (attempt.standing, attempt.first_fault(round.strict)) {
            (Standing::Uncounted, _) => "not counted".to_owned(),
            (_, Some(fault)) => format!("failed: {}", fault.rule.name),
            (_, None) => "passed".to_owned(),
        };
        let retry = if attempt.id.is_retry() {
            " (retry)"
        } else if attempt.id.cycle() > 0 {
            " (after a restart)"
        } else {
            ""
        };
        let name = format!("{} {}{retry}", attempt.id.role, attempt.id.phase.noun());
        vec![name, inline(attempt.document().name()), result, format!("`{}`", digest(attempt.document()))]
    };
    table(&header, round.attempts().map(row))
}

fn edits(snapshot: &Snapshot) -> Vec<String> {
    let Some(log) = &snapshot.log else {
        return vec!["Unknown: the round has no audit log.".to_owned()];
    };
    let differing = snapshot.round.edited.iter().map(|id| format!("- {id} is not as it was first logged"));
    let logged = log.entries.iter().filter(|entry| matches!(entry.event, Event::Edit { .. }));
    let lines: Vec<String> = differing
        .chain(logged.map(|entry| format!("- {}", inline(&format!("At {}, {}", entry.at, entry.event)))))
        .collect();
    (!lines.is_empty()).then(|| lines.join("\n")).into_iter().collect()
}

fn review(seat: &Seat) -> Vec<String> {
    let mut blocks = vec![format!("### {}", seat.role), format!("Status: {}.", next_step(seat))];
    let Some(card) = seat.card() else { return blocks };
    let plan = seat.held_plan().and_then(Attempt::plan);
    let grounds = card.scores.iter().filter_map(|entry| {
        let score = entry.value.score().filter(|score| *score > Score::Pass)?;
        let trigger = plan?.trigger(entry.dimension, score).filter(|_| !card.dissents_on(entry.dimension))?;
        Some(format!("- {} {score}, planned as: {}", entry.dimension, inline(&trigger.value)))
    });
    blocks.extend(Some(grounds.collect::<Vec<_>>().join("\n")).filter(|list| !list.is_empty()));
    blocks.extend(
        card.body.iter().copied().reduce(Span::to).map(|body| quotation(body.of(card.document.source.visible()))),
    );
    blocks
}

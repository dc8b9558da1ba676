//! The conditions, each with its count against its threshold.

use ratatui::buffer::Buffer;

use super::pen::{self, Row};
use crate::contract::Contract;
use crate::summary::Tone;
use crate::tui::bench::{Bench, Pane};
use crate::tui::theme;

pub fn draw(bench: &Bench, contract: &Contract, buffer: &mut Buffer) {
    let (pane, focused) = (bench.areas.conditions, bench.focus == Pane::Conditions);
    let (outcome, tallies) = match &bench.hypothesis {
        Some(what_if) => (Some(&what_if.result.outcome), &what_if.result.tallies),
        None => (bench.round().fired(), &bench.round().tallies),
    };
    let decides = bench.hypothesis.is_some() || bench.round().outcome().is_some();
    let title = if outcome.is_some() { "Conditions" } else { "Conditions so far" };
    pen::title(buffer, pane, focused, title, &pen::position(pane, bench.selected.condition, tallies.len()));
    let actions = contract.conditions.iter().map(|condition| condition.action.to_string().len()).max().unwrap_or(0);
    pen::list(buffer, pane, tallies.len(), Some(bench.selected.condition), focused, |at| {
        let (condition, tally) = (&contract.conditions[at], tallies[at]);
        let fired = theme::tone(Tone::of_decision(condition.action)).patch(theme::BOLD);
        let (sign, word, style) = match outcome {
            Some(outcome) if outcome.deciding == Some(at) && decides => ("▶", "DECIDES", fired),
            Some(outcome) if outcome.fired[at] => ("●", "fired", fired),
            _ => (" ", "", theme::DIM),
        };
        let mut row = Row::of(style, format!("{sign}{:<4}", condition.id));
        if pane.width >= 36 {
            row = row.and(style, format!("{:>3} {:<9}", condition.severity, condition.quantifier));
        }
        row = row.and(style, format!("{}/{} ≥{} ", tally.count, tally.out_of, tally.needed));
        row = row.and(
            style,
            if pane.width >= 48 { format!("{word:<8}{:<actions$} ", condition.action) } else { word.to_owned() },
        );
        if usize::from(pane.width) > row.width() + 24 { row.and(style, &condition.expression) } else { row }
    });
}

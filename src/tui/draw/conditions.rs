//! The conditions, each with its count against its threshold.

use ratatui::buffer::Buffer;

use super::paint::{self, Row};
use crate::contract::Contract;
use crate::summary::Tone;
use crate::tui::round_view::{Pane, RoundView};
use crate::tui::theme;

pub fn draw(view: &RoundView, contract: &Contract, buffer: &mut Buffer) {
    let (pane, focused) = (view.areas.conditions, view.focus == Pane::Conditions);
    let (outcome, tallies) = match &view.hypothesis {
        Some(what_if) => (Some(&what_if.result.outcome), &what_if.result.tallies),
        None => (view.round().fired(), &view.round().tallies),
    };
    let decides = view.hypothesis.is_some() || view.round().outcome().is_some();
    let title = if outcome.is_some() { "Conditions" } else { "Conditions so far" };
    paint::title(buffer, pane, focused, title, &paint::position(pane, view.selected.condition, tallies.len()));
    let actions = contract.conditions.iter().map(|condition| condition.action.to_string().len()).max().unwrap_or(0);
    paint::list(buffer, pane, tallies.len(), Some(view.selected.condition), focused, |at| {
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

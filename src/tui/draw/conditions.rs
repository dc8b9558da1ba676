//! The conditions, each with its count against its threshold.

use ratatui::buffer::Buffer;

use super::paint::{self, Row};
use crate::contract::{Condition, Contract, Keyword};
use crate::summary::Tone;
use crate::summary::condition::{brief_action, brief_expression};
use crate::tui::round_view::{Pane, RoundView};
use crate::tui::theme;

/// From these widths a row has its action and expression in brief, and then its result in a word too.
const MEDIUM: u16 = 38;
const WIDE: u16 = 66;

pub fn draw(view: &RoundView, contract: &Contract, buffer: &mut Buffer) {
    let (pane, focused) = (view.areas.conditions, view.focus == Pane::Conditions);
    let (outcome, tallies) = match &view.hypothesis {
        Some(what_if) => (Some(&what_if.result.outcome), &what_if.result.tallies),
        None => (view.round().fired(), &view.round().tallies),
    };
    let decides = view.hypothesis.is_some() || view.round().outcome().is_some();
    let title = if outcome.is_some() { "Conditions" } else { "Conditions so far" };
    paint::title(buffer, pane, focused, title, &paint::position(pane, view.selected.condition, tallies.len()));
    let is_wide = pane.width >= WIDE;
    let action = |condition: &Condition| if is_wide { condition.action.word() } else { brief_action(condition.action) };
    let actions = contract.conditions.iter().map(|condition| action(condition).len()).max().unwrap_or(0);
    let expressions = contract.conditions.iter().map(|condition| condition.expression.text.len()).max().unwrap_or(0);
    paint::list(buffer, pane, tallies.len(), Some(view.selected.condition), focused, |at| {
        let (condition, tally) = (&contract.conditions[at], tallies[at]);
        let fired = theme::tone(Tone::of_decision(condition.action)).patch(theme::BOLD);
        let (sign, word, style) = match outcome {
            Some(outcome) if outcome.deciding == Some(at) && decides => ("▶", "DECIDES", fired),
            Some(outcome) if outcome.fired[at] => ("●", "fired", fired),
            _ => (" ", "", theme::DIM),
        };
        let row =
            Row::of(style, format!("{sign}{:<3} {}/{} ≥{} ", condition.id, tally.count, tally.out_of, tally.needed));
        if pane.width < MEDIUM {
            let has_room = usize::from(pane.width) > row.width() + 14;
            return row
                .and(style, format!("{word:<7}"))
                .and(style, if has_room { format!(" {}", action(condition)) } else { String::new() });
        }
        let row = row
            .and(style, if is_wide { format!("{word:<8}") } else { String::new() })
            .and(style, format!("{:<actions$} ", action(condition)));
        match usize::from(pane.width) > row.width() + expressions {
            true => row.and(style, &condition.expression),
            false => row.and(style, brief_expression(contract, condition)),
        }
    });
}

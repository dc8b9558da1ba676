//! The line or two that spell out the selected cell or condition.

use ratatui::buffer::Buffer;

use super::paint::{self, Row};
use crate::contract::{CardKind, Contract, Score};
use crate::round::SeatState;
use crate::summary::{CellView, Tone, next_step};
use crate::text::fold::case_and_space;
use crate::text::words::listed;
use crate::tui::round_view::{Pane, RoundView};
use crate::tui::theme;

pub fn draw(view: &RoundView, contract: &Contract, buffer: &mut Buffer) {
    let area = view.areas.detail;
    let parts = if view.focus == Pane::Conditions { condition(view, contract) } else { cell(view, contract) };
    let Some([first, second]) = parts else { return };
    if area.height > 1 {
        first.draw(buffer, paint::row(area, 0));
        second.draw(buffer, paint::row(area, 1));
    } else {
        first.then(Row::of(theme::DIM, " ·")).then(second).draw(buffer, area);
    }
}

fn condition(view: &RoundView, contract: &Contract) -> Option<[Row; 2]> {
    let condition = contract.conditions.get(view.selected.condition)?;
    let tallies = view.hypothesis.as_ref().map_or(&view.round().tallies, |what_if| &what_if.result.tallies);
    let terms = format!(
        " {}: met by {} · severity {} → ",
        condition.quantifier,
        tallies.get(view.selected.condition)?,
        condition.severity
    );
    Some([
        Row::of(theme::BOLD, format!(" {} ", condition.id)).and(theme::PLAIN, &condition.expression),
        Row::of(theme::PLAIN, terms).and(theme::tone(Tone::of_decision(condition.action)), condition.action),
    ])
}

fn cell(view: &RoundView, contract: &Contract) -> Option<[Row; 2]> {
    let (seat, dimension) = (view.seat()?, contract.dimensions.get(view.selected.cell.dimension)?);
    let score_view = CellView::of(view.round(), view.selected.cell);
    let said = match score_view {
        CellView::Ineligible => format!("scored by {}", listed(&dimension.eligible_roles)),
        CellView::Unknown => "no score".to_owned(),
        CellView::Abstained => "abstained".to_owned(),
        CellView::Scored { score: Score::Fatal, .. } => "a fatal block".to_owned(),
        CellView::Scored { score, dissent } => format!("{score}{}", if dissent { ", under dissent" } else { "" }),
    };
    let first = Row::of(theme::BOLD, format!(" {} ", seat.role))
        .and(theme::PLAIN, format!("on {} {} ({}): ", dimension.id, dimension.name, dimension.priority))
        .and(score_view.tone().map_or(theme::DIM, theme::tone), said);

    let highlight = &view.phases.plan.highlight;
    let mut words: Vec<String> = Vec::new();
    let mut spans = highlight.words.clone();
    spans.sort();
    for word in spans.iter().map(|span| case_and_space(span.of(view.phases.plan.viewer.content.text()))) {
        if !words.contains(&word) {
            words.push(word);
        }
    }
    let second = match (seat.state, score_view) {
        (SeatState::Usable, _) if !words.is_empty() => {
            let label = if contract.protocol().card == CardKind::Quoting {
                " quotes its trigger: "
            } else {
                " echoes its trigger: "
            };
            Row::of(theme::DIM, label).and(theme::PLAIN, listed(words))
        }
        (SeatState::Usable, _) => Row::of(theme::DIM, format!(" {}", dimension.description)),
        (state, _) => Row::of(theme::tone(Tone::of_seat(state)), format!(" {}", next_step(seat))),
    };
    Some([first, second])
}

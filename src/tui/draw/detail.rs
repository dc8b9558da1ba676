//! The line or two that spell out the selected cell or condition.

use ratatui::buffer::Buffer;

use super::pen::{self, Row};
use crate::contract::{Contract, Score};
use crate::round::SeatState;
use crate::summary::{CellView, Tone, next_step};
use crate::text::fold::case_and_space;
use crate::text::words::listed;
use crate::tui::bench::{Bench, Pane};
use crate::tui::theme;

pub fn draw(bench: &Bench, contract: &Contract, buffer: &mut Buffer) {
    let area = bench.areas.detail;
    let parts = if bench.focus == Pane::Conditions { condition(bench, contract) } else { cell(bench, contract) };
    let Some([first, second]) = parts else { return };
    if area.height > 1 {
        first.draw(buffer, pen::row(area, 0));
        second.draw(buffer, pen::row(area, 1));
    } else {
        first.then(Row::of(theme::DIM, " ·")).then(second).draw(buffer, area);
    }
}

fn condition(bench: &Bench, contract: &Contract) -> Option<[Row; 2]> {
    let condition = contract.conditions.get(bench.selected.condition)?;
    let tallies = bench.hypothesis.as_ref().map_or(&bench.round().tallies, |what_if| &what_if.result.tallies);
    let terms = format!(
        " {}: met by {} · severity {} → ",
        condition.quantifier,
        tallies.get(bench.selected.condition)?,
        condition.severity
    );
    Some([
        Row::of(theme::BOLD, format!(" {} ", condition.id)).and(theme::PLAIN, &condition.expression),
        Row::of(theme::PLAIN, terms).and(theme::tone(Tone::of_decision(condition.action)), condition.action),
    ])
}

fn cell(bench: &Bench, contract: &Contract) -> Option<[Row; 2]> {
    let (seat, dimension) = (bench.seat()?, contract.dimensions.get(bench.selected.cell.dimension)?);
    let view = CellView::of(bench.round(), bench.selected.cell);
    let said = match view {
        CellView::Ineligible => format!("scored by {}", listed(&dimension.eligible_roles)),
        CellView::Unknown => "no score".to_owned(),
        CellView::Abstained => "abstained".to_owned(),
        CellView::Scored { score: Score::Fatal, .. } => "a fatal block".to_owned(),
        CellView::Scored { score, dissent } => format!("{score}{}", if dissent { ", under dissent" } else { "" }),
    };
    let first = Row::of(theme::BOLD, format!(" {} ", seat.role))
        .and(theme::PLAIN, format!("on {} {} ({}): ", dimension.id, dimension.name, dimension.priority))
        .and(view.tone().map_or(theme::DIM, theme::tone), said);

    let tie = &bench.phases.plan.tie;
    let mut words: Vec<String> = Vec::new();
    let mut spans = tie.words.clone();
    spans.sort();
    for word in spans.iter().map(|span| case_and_space(span.of(bench.phases.plan.viewer.sheet.text()))) {
        if !words.contains(&word) {
            words.push(word);
        }
    }
    let second = match (seat.state, view) {
        (SeatState::Usable, _) if !words.is_empty() => {
            let label = if contract.is_role_scoped() { " quotes its trigger: " } else { " echoes its trigger: " };
            Row::of(theme::DIM, label).and(theme::PLAIN, listed(words))
        }
        (SeatState::Usable, _) => Row::of(theme::DIM, format!(" {}", dimension.description)),
        (state, _) => Row::of(theme::tone(Tone::of_seat(state)), format!(" {}", next_step(seat))),
    };
    Some([first, second])
}

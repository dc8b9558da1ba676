//! The line or two that spell out the selected cell or condition.

use ratatui::buffer::Buffer;

use super::paint::{self, Row};
use crate::contract::{CardKind, Contract, Score};
use crate::round::SeatState;
use crate::summary::{CellView, Tone, next_step};
use crate::text::fold::case_and_space;
use crate::text::words::{all_of, listed};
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

    let second = match seat.state {
        SeatState::Usable => comparison(view, contract, score_view)
            .unwrap_or_else(|| Row::of(theme::DIM, format!(" {}", dimension.description))),
        state => Row::of(theme::tone(Tone::of_seat(state)), format!(" {}", next_step(seat))),
    };
    Some([first, second])
}

/// How the card answers the plan on the selected cell.
fn comparison(view: &RoundView, contract: &Contract, score_view: CellView) -> Option<Row> {
    let (plan, card) = (&view.phases.plan, &view.phases.card);
    let mut spans = plan.highlight.words.clone();
    spans.sort();
    let mut words: Vec<String> = spans.iter().map(|span| case_and_space(span.of(plan.viewer.content.text()))).collect();
    let mut seen = std::collections::BTreeSet::new();
    words.retain(|word| seen.insert(word.clone()));
    let line = card.viewer.content.document.source.line_of(card.highlight.at.filter(|_| !words.is_empty())?.start);
    let is_pass = matches!(score_view, CellView::Scored { score: Score::Pass, .. });
    Some(match contract.protocol().card {
        CardKind::Quoting => Row::of(theme::DIM, " quotes its trigger: ").and(theme::PLAIN, listed(words)),
        CardKind::Deciding if card.highlight.is_weak => {
            let words = all_of(words.iter().map(|word| format!("\"{word}\"")));
            Row::of(theme::tone(Tone::Caution), " a weak tie: ")
                .and(theme::PLAIN, format!("the closest sentence shares only {words}"))
        }
        CardKind::Deciding => {
            let what = if is_pass { "what it looked for" } else { "its trigger" };
            Row::of(theme::DIM, format!(" line {line} best answers {what}: ")).and(theme::PLAIN, listed(words))
        }
    })
}

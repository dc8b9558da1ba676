//! The seats, with their attempts and their scores.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::paint::{self, Row};
use crate::contract::{Contract, Priority};

use crate::round::{Cell, Phase, Seat, SeatState};
use crate::summary::{CellView, Tone, attempt_marks, next_step};
use crate::tui::layout::inner;
use crate::tui::round_view::{CELL_WIDTH, Grid, Pane, RoundView};
use crate::tui::theme;

const SPINNER: [&str; 4] = ["◐", "◓", "◑", "◒"];

/// `moments` counts up while an agent works.
pub fn draw(view: &RoundView, contract: &Contract, moments: Option<usize>, buffer: &mut Buffer) {
    let (pane, focused) = (view.areas.matrix, view.focus == Pane::Matrix);
    if pane.is_empty() {
        return;
    }
    let (grid, seats, lit) = (view.grid(pane), &view.round().seats, view.lit_cells());
    let dimensions = grid.first.dimension..grid.first.dimension + grid.columns;
    let hidden = (grid.columns < contract.dimensions.len())
        .then_some("↔")
        .or((seats.len() > usize::from(inner(pane).height)).then_some("↕"));
    paint::title(buffer, pane, focused, format!("Seats{}", hidden.unwrap_or_default()), "");
    for (column, dimension) in contract.dimensions[dimensions.clone()].iter().enumerate() {
        let mark = match dimension.priority {
            Priority::Mandatory => "m",
            Priority::High => "h",
            Priority::Normal => "n",
        };
        let x = pane.x + grid.lead() + CELL_WIDTH * column as u16;
        let head = Row::of(theme::BOLD, format!(" {}", dimension.id)).and(theme::DIM, format!("·{mark} "));
        let area = Rect { x, width: (head.width() as u16).min(pane.right().saturating_sub(x)), ..paint::row(pane, 0) };
        head.draw(buffer, area);
    }

    for (index, seat) in seats.iter().enumerate().skip(grid.first.seat).take(usize::from(inner(pane).height)) {
        let mut row = lead(view, &grid, seat, index == view.selected.cell.seat);
        let step = match (view.calls.get(&seat.role), moments) {
            (Some(call), Some(moments)) if call.is_under_way() => {
                Some(format!("{} {call}", SPINNER[moments % SPINNER.len()]))
            }
            _ => None,
        };
        let has_scores = view.hypothesis.is_some() || (seat.card().is_some() && seat.next.is_none() && step.is_none());
        if has_scores {
            for dimension in dimensions.clone() {
                row = cell(row, view, Cell { seat: index, dimension }, &lit, focused);
            }
        }
        if !has_scores || row.width() + 12 < usize::from(pane.width) {
            let style =
                if seat.state == SeatState::Usable { theme::DIM } else { theme::tone(Tone::of_seat(seat.state)) };
            row = row.and(style, format!(" {}", step.unwrap_or_else(|| next_step(seat))));
        }
        row.draw(buffer, paint::row(inner(pane), index - grid.first.seat));
    }
}

/// The seat's name, then a mark for each plan and for each card.
fn lead(view: &RoundView, grid: &Grid, seat: &Seat, selected: bool) -> Row {
    let name = if grid.name_width > 11 { seat.role.to_string() } else { seat.role.short() };
    let style = match seat.state {
        SeatState::Unusable => theme::tone(Tone::Bad).add_modifier(Modifier::CROSSED_OUT),
        _ => theme::PLAIN,
    };
    let mut row = Row::of(theme::FOCUS, if selected { "›" } else { " " })
        .and(theme::CHANGED, if view.changes.seats.contains(&seat.role) { "•" } else { " " })
        .column(if selected { style.patch(theme::BOLD) } else { style }, name, usize::from(grid.name_width));
    for (phase, width) in [Phase::Plan, Phase::Card].into_iter().zip(grid.mark_widths.map(usize::from)) {
        let marks = attempt_marks(seat, phase, view.round().strict);
        let shown = marks.len().min(width - 1);
        row = marks.into_iter().take(shown).fold(row, |row, (mark, tone)| row.and(theme::tone(tone), mark));
        row = row.column(theme::DIM, if shown == 0 { "–" } else { "" }, width - shown);
    }
    row
}

fn cell(row: Row, view: &RoundView, cell: Cell, lit: &[Cell], focused: bool) -> Row {
    let mut score_view = CellView::of(view.round(), cell);
    let is_lit = lit.binary_search(&cell).is_ok();
    let mut sign = if view.changes.cells.contains(&cell) {
        "•"
    } else if is_lit {
        "▸"
    } else {
        " "
    };
    if let Some(what_if) = &view.hypothesis {
        score_view =
            what_if.result.matrix.get(cell).map_or(score_view, |score| CellView::Scored { score, dissent: false });
        sign = match () {
            () if what_if.changes.contains_key(&cell) => "~",
            () if what_if.result.assumed.contains(&cell) => "?",
            () if what_if.result.flips.iter().any(|flip| flip.cell == cell) => "!",
            () => " ",
        };
    }
    let mut style = score_view.tone().map_or(theme::DIM, theme::tone);
    if is_lit {
        style = style.patch(theme::BOLD);
    }
    if view.hypothesis.is_none() && view.round().seats[cell.seat].state == SeatState::Unusable {
        style = style.add_modifier(Modifier::CROSSED_OUT);
    }
    if cell == view.selected.cell {
        style = if focused { style.patch(theme::SELECTED) } else { style.add_modifier(Modifier::UNDERLINED) };
    }
    row.and(if sign == "▸" { theme::BOLD } else { theme::CHANGED }, sign).column(
        style,
        score_view.label(),
        usize::from(CELL_WIDTH) - 1,
    )
}

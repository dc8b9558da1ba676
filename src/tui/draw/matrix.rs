//! The seats, with their attempts and their scores.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::pen::{self, Row};
use crate::contract::{Contract, Priority};

use crate::round::{Cell, Phase, Seat, SeatState};
use crate::summary::{CellView, Tone, attempt_marks, next_step};
use crate::tui::bench::{Bench, CELL_WIDTH, Grid, Pane};
use crate::tui::layout::inner;
use crate::tui::theme;

const SPINNER: [&str; 4] = ["◐", "◓", "◑", "◒"];

/// `moments` counts up while an agent works.
pub fn draw(bench: &Bench, contract: &Contract, moments: Option<usize>, buffer: &mut Buffer) {
    let (pane, focused) = (bench.areas.matrix, bench.focus == Pane::Matrix);
    if pane.is_empty() {
        return;
    }
    let (grid, seats, lit) = (bench.grid(pane), &bench.round().seats, bench.lit_cells());
    let dimensions = grid.first.dimension..grid.first.dimension + grid.columns;
    let hidden = (grid.columns < contract.dimensions.len())
        .then_some("↔")
        .or((seats.len() > usize::from(inner(pane).height)).then_some("↕"));
    pen::title(buffer, pane, focused, format!("Seats{}", hidden.unwrap_or_default()), "");
    for (column, dimension) in contract.dimensions[dimensions.clone()].iter().enumerate() {
        let mark = match dimension.priority {
            Priority::Mandatory => "m",
            Priority::High => "h",
            Priority::Normal => "n",
        };
        let x = pane.x + grid.lead() + CELL_WIDTH * column as u16;
        let head = Row::of(theme::BOLD, format!(" {}", dimension.id)).and(theme::DIM, format!("·{mark} "));
        let area = Rect { x, width: (head.width() as u16).min(pane.right().saturating_sub(x)), ..pen::row(pane, 0) };
        head.draw(buffer, area);
    }

    for (index, seat) in seats.iter().enumerate().skip(grid.first.seat).take(usize::from(inner(pane).height)) {
        let mut row = lead(bench, &grid, seat, index == bench.selected.cell.seat);
        let step = match (bench.calls.get(&seat.role), moments) {
            (Some(call), Some(moments)) if call.is_under_way() => {
                Some(format!("{} {call}", SPINNER[moments % SPINNER.len()]))
            }
            _ => None,
        };
        let has_scores = bench.hypothesis.is_some() || (seat.card().is_some() && seat.next.is_none() && step.is_none());
        if has_scores {
            for dimension in dimensions.clone() {
                row = cell(row, bench, Cell { seat: index, dimension }, &lit, focused);
            }
        }
        if !has_scores || row.width() + 12 < usize::from(pane.width) {
            let style =
                if seat.state == SeatState::Usable { theme::DIM } else { theme::tone(Tone::of_seat(seat.state)) };
            row = row.and(style, format!(" {}", step.unwrap_or_else(|| next_step(seat))));
        }
        row.draw(buffer, pen::row(inner(pane), index - grid.first.seat));
    }
}

/// The seat's name, then a mark for each plan and for each card.
fn lead(bench: &Bench, grid: &Grid, seat: &Seat, selected: bool) -> Row {
    let name = if grid.name_width > 11 { seat.role.to_string() } else { seat.role.short() };
    let style = match seat.state {
        SeatState::Unusable => theme::tone(Tone::Bad).add_modifier(Modifier::CROSSED_OUT),
        _ => theme::PLAIN,
    };
    let mut row = Row::of(theme::FOCUS, if selected { "›" } else { " " })
        .and(theme::CHANGED, if bench.changes.seats.contains(&seat.role) { "•" } else { " " })
        .column(if selected { style.patch(theme::BOLD) } else { style }, name, usize::from(grid.name_width));
    for (phase, width) in [Phase::Plan, Phase::Card].into_iter().zip(grid.mark_widths.map(usize::from)) {
        let marks = attempt_marks(seat, phase, bench.round().strict);
        let shown = marks.len().min(width - 1);
        row = marks.into_iter().take(shown).fold(row, |row, (mark, tone)| row.and(theme::tone(tone), mark));
        row = row.column(theme::DIM, if shown == 0 { "–" } else { "" }, width - shown);
    }
    row
}

fn cell(row: Row, bench: &Bench, cell: Cell, lit: &[Cell], focused: bool) -> Row {
    let mut view = CellView::of(bench.round(), cell);
    let is_lit = lit.binary_search(&cell).is_ok();
    let mut sign = if bench.changes.cells.contains(&cell) {
        "•"
    } else if is_lit {
        "▸"
    } else {
        " "
    };
    if let Some(what_if) = &bench.hypothesis {
        view = what_if.result.matrix.get(cell).map_or(view, |score| CellView::Scored { score, dissent: false });
        sign = match () {
            () if what_if.changes.contains_key(&cell) => "~",
            () if what_if.result.assumed.contains(&cell) => "?",
            () if what_if.result.flips.iter().any(|flip| flip.cell == cell) => "!",
            () => " ",
        };
    }
    let mut style = view.tone().map_or(theme::DIM, theme::tone);
    if is_lit {
        style = style.patch(theme::BOLD);
    }
    if bench.hypothesis.is_none() && bench.round().seats[cell.seat].state == SeatState::Unusable {
        style = style.add_modifier(Modifier::CROSSED_OUT);
    }
    if cell == bench.selected.cell {
        style = if focused { style.patch(theme::SELECTED) } else { style.add_modifier(Modifier::UNDERLINED) };
    }
    row.and(if sign == "▸" { theme::BOLD } else { theme::CHANGED }, sign).column(
        style,
        view.label(),
        usize::from(CELL_WIDTH) - 1,
    )
}

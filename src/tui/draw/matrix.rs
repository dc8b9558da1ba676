//! The seats, with their attempts and their scores.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::paint::{self, Row};
use crate::contract::{Contract, Priority};

use crate::round::{Cell, Phase, Seat, SeatState};
use crate::summary::{CellView, Tone, attempt_marks, next_step};
use crate::tui::layout::inner;
use crate::tui::round_view::{Grid, Hypothesis, Pane, RoundView};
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
        let x = pane.x + grid.lead() + grid.column_width * column as u16;
        let room = grid.column_width.min(pane.right().saturating_sub(x));
        let name = format!(" {}", leading_words(&dimension.name, usize::from(room).saturating_sub(1)));
        Row::of(theme::DIM, name).draw(buffer, Rect { x, width: room, ..grid.names });
        let head = Row::of(theme::BOLD, format!(" {}", dimension.id)).and(theme::DIM, format!("·{mark} "));
        let area = Rect { x, width: (head.width() as u16).min(pane.right().saturating_sub(x)), ..paint::row(pane, 0) };
        head.draw(buffer, area);
    }

    for (index, seat) in seats.iter().enumerate().skip(grid.first.seat).take(usize::from(inner(grid.seats).height)) {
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
                row = cell(row, view, Cell { seat: index, dimension }, &lit, grid.column_width);
            }
        }
        if !has_scores || row.width() + 12 < usize::from(pane.width) {
            let style =
                if seat.state == SeatState::Usable { theme::DIM } else { theme::tone(Tone::of_seat(seat.state)) };
            row = row.and(style, format!(" {}", step.unwrap_or_else(|| next_step(seat))));
        }
        row.draw(buffer, paint::row(inner(grid.seats), index - grid.first.seat));
    }
}

/// As many whole words of a name as fit, or else the start of its first.
fn leading_words(name: &str, width: usize) -> String {
    let name = name.replace('_', " ");
    let ends = name.match_indices(' ').map(|(at, _)| at).chain([name.len()]);
    let fitting = ends.map(|end| &name[..end]).rfind(|words| words.len() <= width && !words.ends_with(" and"));
    fitting.map_or_else(|| name.chars().take(width).collect(), str::to_owned)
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

fn cell(row: Row, view: &RoundView, cell: Cell, lit: &[Cell], width: u16) -> Row {
    let mut score_view = CellView::of(view.round(), cell);
    let is_lit = lit.binary_search(&cell).is_ok();
    let mut sign = first_sign([(view.changes.cells.contains(&cell), "•"), (is_lit, "▸")]);
    if let Some(Hypothesis { changes, result, .. }) = &view.hypothesis {
        score_view = result.matrix.get(cell).map_or(score_view, |score| CellView::Scored { score, dissent: false });
        let would_alter = result.flips.iter().any(|flip| flip.cell == cell);
        sign =
            first_sign([(changes.contains_key(&cell), "~"), (result.assumed.contains(&cell), "?"), (would_alter, "!")]);
    }
    let mut style = score_view.tone().map_or(theme::DIM, theme::tone);
    if is_lit {
        style = style.patch(theme::BOLD);
    }
    if view.hypothesis.is_none() && view.round().seats[cell.seat].state == SeatState::Unusable {
        style = style.add_modifier(Modifier::CROSSED_OUT);
    }
    if cell == view.selected.cell {
        style = if view.focus == Pane::Matrix {
            style.patch(theme::SELECTED)
        } else {
            style.add_modifier(Modifier::UNDERLINED)
        };
    }
    row.and(if sign == "▸" { theme::BOLD } else { theme::CHANGED }, sign).column(
        style,
        score_view.label(),
        usize::from(width) - 1,
    )
}

fn first_sign<const N: usize>(signs: [(bool, &'static str); N]) -> &'static str {
    signs.into_iter().find(|(applies, _)| *applies).map_or(" ", |(_, sign)| sign)
}

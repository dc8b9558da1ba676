//! A viewer's rows, gutter and title.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::{self, Row};
use crate::text::{Span, is_unprintable, printable};
use crate::tui::content::{Content, Viewer, wrap};
use crate::tui::layout::{inner, size};
use crate::tui::theme;

pub fn draw(viewer: &Viewer, focused: bool, search: &str, buffer: &mut Buffer) {
    let (content, area) = (&viewer.content, inner(viewer.pane).intersection(buffer.area));
    if viewer.pane.is_empty() {
        return;
    }
    let rows = viewer.visible();
    let whole = content.document.span;
    let seen = rows.iter().map(|row| row.span).reduce(Span::to).unwrap_or(whole);
    let at_end = content.text().get(seen.end..whole.end).is_none_or(|rest| rest.len() < 3 && rest.trim().is_empty());
    let place = match (seen.start <= whole.start, at_end) {
        (true, true) => String::new(),
        (_, true) => "end".to_owned(),
        _ => format!("{}%", 100 * seen.end.saturating_sub(whole.start) / whole.range().len().max(1)),
    };
    paint::title(buffer, viewer.pane, focused, &content.title, &place);

    let gutter = viewer.gutter();
    let mut styled = (Span::default(), Vec::new());
    for (index, row) in rows.iter().enumerate() {
        let line = paint::row(area, index);
        if content.is_file && gutter > 2 {
            margin(content, row.span, row.number, gutter).draw(buffer, line);
        }
        if styled.0 != row.part {
            styled = (row.part, content.styles(row.part, search));
        }
        let mut x = line.x.saturating_add(size(gutter + row.indent));
        for (at, grapheme, columns) in
            wrap::graphemes(row.span.of(content.text())).filter(|(_, _, columns)| *columns > 0)
        {
            let cell = Rect { x, width: size(columns), ..line };
            if cell.right() > line.right() || line.is_empty() {
                break;
            }
            let style = styled.1.get(row.span.start - row.part.start + at).copied().unwrap_or_default();
            match grapheme.contains(is_unprintable) {
                true => _ = buffer.set_stringn(x, line.y, printable(grapheme), 1, style),
                false if columns == 1 => _ = buffer[(x, line.y)].set_symbol(grapheme).set_style(style),
                false => _ = buffer.set_stringn(x, line.y, grapheme, columns, style),
            }
            x = cell.right();
        }
    }
}

/// The sign of the row's worst finding or of a change, and the line's number.
fn margin(content: &Content, row: Span, number: Option<usize>, width: usize) -> Row {
    let holds = |offset: usize| {
        row.contains(offset)
            || offset == row.start
            || (offset == row.end && content.text()[offset..].starts_with(['\r', '\n']))
    };
    let sign = match content.signs.iter().find(|sign| holds(sign.offset)) {
        Some(sign) => Row::of(sign.style, sign.symbol),
        None if content.changed.iter().any(|span| span.contains(row.start) || span.start == row.start) => {
            Row::of(theme::CHANGED, "•")
        }
        None => Row::of(theme::PLAIN, " "),
    };
    sign.and(theme::DIM, format!("{:>1$}", number.map(|number| number.to_string()).unwrap_or_default(), width - 2))
}

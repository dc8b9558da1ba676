//! Lines, titles and lists that stay inside their areas.

use std::fmt::Display;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::UnicodeWidthStr;

use crate::text::printable;
use crate::tui::content::wrap::{self, graphemes};
use crate::tui::layout::{first_visible, inner, size};
use crate::tui::theme;

/// No row is wider than this many bytes, so nothing beyond is looked at.
const LONGEST: usize = 4096;

/// One row of styled, printable text.
#[derive(Debug, Default)]
pub struct Row(Vec<Span<'static>>);

impl Row {
    pub fn of(style: Style, text: impl Display) -> Self {
        Self::default().and(style, text)
    }

    pub fn and(mut self, style: Style, text: impl Display) -> Self {
        let text = text.to_string();
        self.0.push(Span::styled(printable(&text[..text.floor_char_boundary(LONGEST)]), style));
        self
    }

    /// Adds `text` in exactly `width` columns.
    pub fn column(self, style: Style, text: impl Display, width: usize) -> Self {
        let text = shortened(&printable(&text.to_string()), width);
        let padding = " ".repeat(width.saturating_sub(text.width()));
        self.and(style, text).and(theme::PLAIN, padding)
    }

    pub fn then(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(Span::width).sum()
    }

    /// Draws on the first row of `area`, ending in an ellipsis if it does not fit.
    pub fn draw(&self, buffer: &mut Buffer, area: Rect) {
        let area = area.intersection(buffer.area);
        if area.is_empty() {
            return;
        }
        let is_cut = self.width() > usize::from(area.width);
        let (mut x, end) = (area.x, area.right() - u16::from(is_cut));
        for span in &self.0 {
            let (from, room) = (x, usize::from(end - x));
            (x, _) = buffer.set_stringn(x, area.y, &span.content, room, Style::reset().patch(span.style));
            if usize::from(x - from) < span.width().min(room + 1) && is_cut {
                break;
            }
        }
        if is_cut {
            buffer.set_stringn(x, area.y, "…", 1, theme::DIM);
        }
    }

    /// Draws `right` at the right edge of `area`, and this row in what is left.
    pub fn draw_beside(&self, right: &Self, buffer: &mut Buffer, area: Rect) {
        let width = size(right.width()).min(area.width);
        right.draw(buffer, Rect { x: area.right() - width, width, ..area });
        self.draw(buffer, Rect { width: area.width - width, ..area });
    }
}

/// `text` in at most `width` columns.
pub fn shortened(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = graphemes(text).take_while(|(_, _, columns)| {
        used += columns;
        used < width
    });
    fits.map(|(_, grapheme, _)| grapheme).chain((width > 0).then_some("…")).collect()
}

/// The end of `name` in at most `width` columns, since names of rounds tend to begin alike.
pub fn tail(name: &str, width: usize) -> String {
    let mut rest: usize = graphemes(name).map(|(_, _, columns)| columns).sum();
    if rest <= width {
        return name.to_owned();
    }
    let dropped = graphemes(name).find(|(_, _, columns)| {
        rest -= columns;
        rest < width
    });
    dropped.map(|(at, grapheme, _)| format!("…{}", &name[at + grapheme.len()..])).unwrap_or_default()
}

/// Row `index` of `area`, or nothing if there is none.
pub fn row(area: Rect, index: usize) -> Rect {
    let offset = size(index).min(area.height);
    Rect { y: area.y + offset, height: (area.height - offset).min(1), ..area }
}

/// A pane's title row. The focused pane has a heavy rule, which shows without colour.
pub fn title(buffer: &mut Buffer, pane: Rect, focused: bool, text: impl Display, right: &str) {
    let (rule, style) = if focused { ("━", theme::FOCUS) } else { ("─", theme::DIM) };
    Row::of(style, rule.repeat(usize::from(pane.width))).draw(buffer, row(pane, 0));
    let label = Row::of(style, rule).and(if focused { theme::FOCUS } else { theme::BOLD }, format!(" {text} "));
    let fits = !right.is_empty() && label.width() + right.width() + 3 <= usize::from(pane.width);
    let right = if fits { Row::of(theme::DIM, format!(" {right} ")).and(style, rule) } else { Row::default() };
    label.draw_beside(&right, buffer, row(pane, 0));
}

/// `text` in rows of at most `width` columns.
pub fn wrapped(style: Style, text: &str, width: usize) -> Vec<Row> {
    let text = printable(text);
    wrap::rows(&text, width.max(2)).iter().map(|row| Row::of(style, row.of(&text).trim_end())).collect()
}

/// Clears a box in the middle of `body`, with room for `rows`, and returns the area inside it.
pub fn popup(buffer: &mut Buffer, body: Rect, width: u16, rows: usize, title: &str) -> Rect {
    let (width, height) = (width.min(body.width), (size(rows) + 2).min(body.height));
    let area = Rect::new(body.x + (body.width - width) / 2, body.y + (body.height - height) / 2, width, height);
    Clear.render(area, buffer);
    Block::bordered().border_type(BorderType::Rounded).border_style(theme::FOCUS).render(area, buffer);
    if !title.is_empty() {
        Row::of(theme::BOLD, format!(" {title} ")).draw(buffer, row(area.inner(Margin::new(1, 0)), 0));
    }
    area.inner(Margin::new(2, 1))
}

/// The line at the left of a pane that stands beside another.
pub fn divider(buffer: &mut Buffer, pane: Rect) {
    if let Some(x) = pane.x.checked_sub(1).filter(|_| !pane.is_empty()) {
        for y in pane.top()..pane.bottom() {
            Row::of(theme::DIM, if y == pane.y { "┬" } else { "│" }).draw(buffer, Rect::new(x, y, 1, 1));
        }
    }
}

/// The part of a list that keeps its selected item in view. Only visible items are made.
pub fn list(
    buffer: &mut Buffer,
    pane: Rect,
    length: usize,
    selected: Option<usize>,
    focused: bool,
    item: impl Fn(usize) -> Row,
) {
    let area = inner(pane);
    let first = first_visible(selected.unwrap_or(0), length, area.height);
    for (index, at) in (first..length).zip(0..usize::from(area.height)) {
        let (line, is_selected) = (row(area, at), selected == Some(index));
        Row::of(theme::FOCUS, if is_selected { "›" } else { " " }).then(item(index)).draw(buffer, line);
        if is_selected && focused {
            buffer.set_style(line, Style::reset().patch(theme::SELECTED));
        }
    }
}

/// `3/12`, for the title of a list that does not fit its pane.
pub fn position(pane: Rect, selected: usize, length: usize) -> String {
    if length > usize::from(inner(pane).height) { format!("{}/{length}", selected + 1) } else { String::new() }
}

//! A form, in a box over the panes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::paint::{self, Row};
use crate::summary::Tone;
use crate::tui::form::{Field, Form, Input};
use crate::tui::layout::{size, take_top};
use crate::tui::theme;

const WIDTH: u16 = 78;
/// A longer text scrolls inside its field.
const TEXT_ROWS: usize = 4;
/// Below this, a text area has no room to wrap in.
const LEAST_WIDTH: u16 = 12;

pub fn draw<P>(form: &Form<P>, body: Rect, buffer: &mut Buffer) {
    let width = usize::from(body.width.min(WIDTH).saturating_sub(4));
    let labels = form.fields.iter().map(|field| field.label.width() + 3).max().unwrap_or(0).min(width / 2);
    let paragraphs = |style: Style, texts: &[String]| -> Vec<Row> {
        let mut rows: Vec<Row> = texts.iter().flat_map(|text| paint::wrapped(style, text, width)).collect();
        rows.extend((!rows.is_empty()).then(Row::default));
        rows
    };
    let intro = paragraphs(theme::PLAIN, &form.intro);
    let values: Vec<Vec<Row>> = form.fields.iter().map(|field| value_rows(field, width - labels)).collect();
    let mut error = paragraphs(theme::tone(Tone::Bad), form.error.as_slice());
    error.rotate_right(usize::from(form.error.is_some()));
    let height = intro.len() + values.iter().map(Vec::len).sum::<usize>() + error.len();
    let mut area = paint::popup(buffer, body, WIDTH, height, &form.title);

    // The fields have the first claim on a small screen.
    let spare = usize::from(area.height).saturating_sub(height - intro.len());
    intro.iter().take(spare).for_each(|row| row.draw(buffer, take_top(&mut area, 1)));
    for (index, (field, rows)) in form.fields.iter().zip(&values).enumerate() {
        let line = take_top(&mut area, size(rows.len()));
        let (sign, style) = if index == form.focus { ("›", theme::FOCUS) } else { (" ", theme::PLAIN) };
        Row::default().column(style, format!("{sign}{}", field.label), labels).draw(buffer, line);
        let indent = size(labels).min(line.width);
        let value = Rect { x: line.x + indent, width: line.width - indent, ..line };
        match &field.input {
            Input::Text { area, .. } if value.width >= LEAST_WIDTH && value.height > 0 => area.render(value, buffer),
            _ => rows.iter().enumerate().for_each(|(at, row)| row.draw(buffer, paint::row(value, at))),
        }
    }
    error.iter().for_each(|row| row.draw(buffer, take_top(&mut area, 1)));
}

fn value_rows(field: &Field, width: usize) -> Vec<Row> {
    match &field.input {
        Input::Text { .. } => {
            let mut rows = paint::wrapped(theme::PLAIN, &format!("{}__", field.value()), width);
            rows.truncate(TEXT_ROWS);
            rows
        }
        Input::Choice { options, selected } => {
            let about = options.get(*selected).map_or("", |option| &option.about);
            let position = format!("  ← → {} of {}", selected + 1, options.len());
            let first = Row::of(theme::BOLD, field.value()).and(theme::DIM, position);
            let rest = (!about.is_empty()).then(|| paint::wrapped(theme::DIM, about, width));
            std::iter::once(first).chain(rest.into_iter().flatten()).collect()
        }
    }
}

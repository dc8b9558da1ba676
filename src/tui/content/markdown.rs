//! Styling for one line of Markdown source. The source stays visible, marks and all.

use pulldown_cmark::{Event, Parser, Tag};
use ratatui::style::Style;

use crate::text::Span;
use crate::tui::theme;

pub fn styles(line: &str, mut paint: impl FnMut(Span, Style)) {
    let text = line.trim_start();
    let whole = Span::within(line, text);
    if text.starts_with('#') && text.trim_start_matches('#').starts_with(' ') {
        return paint(whole, theme::HEADING);
    }
    if text.starts_with('>') || text.starts_with("```") {
        return paint(whole, theme::DIM);
    }
    let after_key = text.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_');
    if after_key.starts_with([':', '=']) && after_key.len() < text.len() {
        paint(Span::new(whole.start, whole.end - after_key.len() + 1), theme::KEY);
    }
    if !text.contains(['*', '`']) {
        return;
    }
    for (event, range) in Parser::new(text).into_offset_iter() {
        let style = match event {
            Event::Start(Tag::Strong) => theme::BOLD,
            Event::Start(Tag::Emphasis) => theme::ITALIC,
            Event::Code(_) => theme::CODE,
            _ => continue,
        };
        paint(Span::new(range.start, range.end).shifted(whole.start), style);
    }
}

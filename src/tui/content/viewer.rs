//! A scrolling view of some content.
//!
//! The position is an offset in the text, and only the lines on screen are ever wrapped. So a key
//! costs the same in any length of file, and the view holds still through a resize or a save.

use ratatui::layout::Rect;

use super::{Content, wrap};
use crate::summary::diff;
use crate::text::{Document, Span, fold};
use crate::tui::keys::{Direction, Motion};
use crate::tui::layout::inner;

/// A longer line is wrapped and styled in parts of this many bytes.
const PART: usize = 8192;

#[derive(Debug, Default)]
pub struct Viewer {
    pub content: Content,
    /// The pane, with its title row. It is empty while the viewer is not on screen.
    pub pane: Rect,
    top: usize,
    /// Where the reader last put the view. A save that truncates the file first cannot lose this.
    anchor: Option<(Document, usize)>,
    /// A span to bring into view, once the size of the pane is known.
    wanted: Option<Span>,
    /// The search match that was last gone to.
    last_match: Option<usize>,
}

/// One row on screen.
#[derive(Debug, Clone, Copy)]
pub struct Row {
    pub span: Span,
    /// The line, or the part of a very long one, that the row is from.
    pub part: Span,
    /// The line's number, on its first row.
    pub number: Option<usize>,
    pub indent: usize,
}

impl Viewer {
    pub fn of(content: Content) -> Self {
        Self { top: content.document.span.start, content, ..Self::default() }
    }

    /// Shows `content`. If it is the text that was being read, the place in it is kept.
    pub fn show(&mut self, content: Content) {
        let (old, new) = (&self.content, &content.document);
        if old.title == content.title
            && std::sync::Arc::ptr_eq(&old.document.source, &new.source)
            && old.document.span == new.span
        {
            self.content = content;
            return;
        }
        self.top = match self.anchor.as_ref().filter(|(was, _)| was.name() == new.name()) {
            Some((was, top)) if was.source.text == new.source.text => *top,
            Some((was, top)) => diff::follow(&was.source.text, &new.source.text, *top),
            None => 0,
        };
        if !new.span.contains(self.top) && self.top != new.span.end {
            self.top = new.span.start;
        }
        (self.content, self.last_match) = (content, None);
    }

    pub fn reveal(&mut self, span: Span) {
        self.wanted = Some(span);
    }

    /// Gives the viewer its pane, and acts on any wish to reveal a span.
    pub fn place(&mut self, pane: Rect) {
        self.pane = pane;
        if inner(pane).is_empty() {
            return;
        }
        if let Some(span) = self.wanted.take() {
            self.top = span.start;
            self.scroll(-((self.height() / 4).clamp(1, 4) as isize).min(self.height() as isize - 1));
        }
    }

    fn height(&self) -> usize {
        usize::from(inner(self.pane).height)
    }

    /// The columns for line numbers and signs.
    pub fn gutter(&self) -> usize {
        let document = &self.content.document;
        let digits = || document.source.line_of(document.span.end).max(10).ilog10() as usize + 1;
        if self.content.is_file && self.pane.width >= 16 { digits() + 2 } else { 1 }
    }

    /// The rows of the part that holds `offset`.
    fn rows_around(&self, offset: usize) -> Vec<Row> {
        let (source, text) = (&self.content.document.source, self.content.text());
        let number = source.line_of(offset);
        let line = source.line_span(number);
        let offset = text.floor_char_boundary(offset.clamp(line.start, line.end.saturating_sub(1).max(line.start)));
        let edge = |index: usize| text.ceil_char_boundary((line.start + index * PART).min(line.end));
        let index = (offset - line.start) / PART;
        let part = Span::new(edge(index), edge(index + 1));
        let width = usize::from(self.pane.width).saturating_sub(self.gutter()).max(2);
        let hang = wrap::hang(part.of(text), width);
        let row = |span: Span| Row {
            span: span.shifted(part.start),
            part,
            number: (part.start + span.start == line.start).then_some(number),
            indent: if span.start == 0 { 0 } else { hang },
        };
        wrap::rows(part.of(text), width).into_iter().map(row).collect()
    }

    /// The row that holds `offset`, and every row after it.
    fn rows_from(&self, offset: usize) -> impl Iterator<Item = Row> {
        let (document, text) = (&self.content.document, self.content.text());
        let mut first = self.rows_around(offset);
        first.drain(..first.iter().rposition(|row| row.span.start <= offset).unwrap_or(0));
        let next_part = move |rows: &Vec<Row>| {
            let end = rows.last()?.part.end;
            let line_end = ["\r\n", "\n", "\r"].into_iter().find(|line_end| text[end..].starts_with(line_end));
            let next = end + line_end.map_or(0, str::len);
            (next < document.span.end).then(|| self.rows_around(next))
        };
        std::iter::successors(Some(first), next_part).flatten()
    }

    /// The start of the row `count` rows above the one that holds `offset`.
    fn rows_back(&self, mut offset: usize, mut count: usize) -> usize {
        loop {
            let rows = self.rows_around(offset);
            let at = rows.iter().rposition(|row| row.span.start <= offset).unwrap_or(0);
            if count <= at || rows[0].span.start <= self.content.document.span.start {
                return rows[at.saturating_sub(count)].span.start;
            }
            (offset, count) = (rows[0].span.start - 1, count - at - 1);
        }
    }

    pub fn visible(&self) -> Vec<Row> {
        self.rows_from(self.top).take(self.height()).collect()
    }

    /// The text that is on screen.
    pub fn visible_span(&self) -> Span {
        self.visible().iter().map(|row| row.span).reduce(Span::to).unwrap_or(Span::at(self.top))
    }

    pub fn go(&mut self, motion: Motion) {
        let span = self.content.document.span;
        match motion {
            Motion::Top => self.top = span.start,
            Motion::Bottom => self.top = span.end,
            _ => return self.scroll(motion.rows(inner(self.pane).height)),
        }
        self.scroll(0);
    }

    /// Scrolls, but never so far that the pane has rows to spare below the text.
    pub fn scroll(&mut self, rows: isize) {
        let moved = match usize::try_from(rows) {
            Ok(down) => self.rows_from(self.top).take(down + 1).last().map_or(self.top, |row| row.span.start),
            Err(_) => self.rows_back(self.top, rows.unsigned_abs()),
        };
        self.top = moved.min(self.rows_back(self.content.document.span.end, self.height().saturating_sub(1)));
        self.anchor = Some((self.content.document.clone(), self.top));
    }

    /// Goes to a match of `query`, which is in lower case: the next or previous one, or with no
    /// `direction` the first from here. Returns its place among the matches, and their number.
    pub fn find(&mut self, query: &str, direction: Option<Direction>) -> Option<(usize, usize)> {
        let document = &self.content.document;
        let folded = fold::case_in_place(document.text());
        let matches: Vec<usize> =
            folded.match_indices(query).map(|(at, _)| at + document.span.start).filter(|_| !query.is_empty()).collect();
        let visible = self.visible_span();
        let current = self.last_match.filter(|at| visible.contains(*at));
        let ahead = matches.partition_point(|at| *at < current.unwrap_or(visible.start));
        let index = match (direction, current) {
            (Some(Direction::Next), None) | (None, _) => ahead % matches.len().max(1),
            (Some(direction), _) => direction.step(ahead, matches.len()),
        };
        let found = *matches.get(index)?;
        self.last_match = Some(found);
        if !visible.contains(found) {
            self.reveal(Span::at(found));
        }
        Some((index + 1, matches.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Source;

    fn content(text: &str) -> Content {
        Content::file("t", Document::whole(Source::new("f.md", text)), std::iter::empty())
    }

    fn viewer(text: &str) -> Viewer {
        let mut viewer = Viewer::of(content(text));
        viewer.place(Rect::new(0, 0, 24, 4));
        viewer
    }

    fn shown(viewer: &Viewer) -> Vec<&str> {
        viewer.visible().iter().map(|row| row.span.of(viewer.content.text())).collect()
    }

    #[test]
    fn every_row_of_a_very_long_line_is_reached_both_ways() {
        let text = format!("a\r\n\r\n{}\r\nz", "置信 word ".repeat(1500));
        let mut viewer = viewer(&text);
        let all: Vec<Span> = viewer.rows_from(0).map(|row| row.span).collect();
        assert_eq!(all.iter().map(|span| span.of(&text)).collect::<String>(), text.replace("\r\n", ""));
        for row in all[..all.len() - 2].iter().step_by(97) {
            assert_eq!(viewer.visible()[0].span, *row);
            viewer.scroll(97);
        }
        assert_eq!(shown(&viewer)[2], "z");
        for row in all[..all.len() - 2].iter().rev().step_by(97) {
            assert_eq!(viewer.visible()[0].span, *row);
            viewer.scroll(-97);
        }
    }

    #[test]
    fn the_view_holds_still_through_a_save_that_truncates_first() {
        let mut viewer = viewer("a\nb\nc\nd\ne\nf\n");
        viewer.scroll(2);
        viewer.show(content(""));
        viewer.show(content("new\na\nb\nc\nd\ne\nf\n"));
        assert_eq!(shown(&viewer), ["c", "d", "e"]);
    }
}

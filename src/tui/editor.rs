//! The embedded editor.

use std::sync::Arc;

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;
use tui_textarea::{CursorMove, TextArea, WrapMode};

use super::content::{Content, Viewer};
use super::event::Target;
use super::layout::{beside, size, take_bottom};
use super::theme;
use crate::session::Snapshot;
use crate::text::{Finding, Source};

/// From this width, the plan stands beside a card that is being written.
const WIDE: u16 = 120;

#[derive(Debug)]
pub struct Editor {
    pub target: Target,
    pub area: TextArea<'static>,
    /// The round as it would be with this text.
    pub lint: Option<Arc<Snapshot>>,
    /// The finding that was last gone to.
    pub finding: Option<usize>,
    pub reference: Option<Viewer>,
    /// The text and the findings, each with its title row.
    pub panes: [Rect; 2],
}

impl Editor {
    pub fn open(target: Target, offset: usize, reference: Option<Content>) -> Self {
        let mut area = TextArea::new(unix_lines(&target.base.text).split('\n').map(str::to_owned).collect());
        area.set_wrap_mode(WrapMode::WordOrGlyph);
        area.set_line_number_style(theme::DIM);
        area.set_cursor_line_style(theme::PLAIN);
        area.set_max_histories(1000);
        let base = Arc::clone(&target.base);
        let mut editor = Self {
            target,
            area,
            lint: None,
            finding: None,
            reference: reference.map(Viewer::of),
            panes: Default::default(),
        };
        editor.jump(&base, offset);
        editor
    }

    /// The text, with the file's own line ends.
    pub fn text(&self) -> String {
        self.area.lines().join(self.target.base.line_end())
    }

    pub fn is_dirty(&self) -> bool {
        self.area.lines().join("\n") != unix_lines(&self.target.base.text)
    }

    /// Returns whether the text changed.
    pub fn key(&mut self, key: KeyEvent) -> bool {
        self.area.input(key)
    }

    /// A whole answer takes the place of an untouched skeleton. Anything else goes in at the cursor.
    pub fn paste(&mut self, text: &str) {
        if self.target.new_attempt.is_some() && !self.is_dirty() && text.trim().contains(['\n', '\r']) {
            self.replace(text);
        } else {
            self.area.insert_str(unix_lines(text));
        }
    }

    pub fn replace(&mut self, text: &str) {
        self.area.select_all();
        self.area.insert_str(unix_lines(text));
        self.area.move_cursor(CursorMove::Jump(0, 0));
    }

    /// The findings in this file, worst first.
    pub fn findings(&self) -> Vec<&Finding> {
        let all = self.lint.iter().flat_map(|lint| lint.round.ranked_findings());
        all.map(|listed| listed.finding).filter(|finding| finding.place.file() == self.target.base.name).collect()
    }

    pub fn next_finding(&mut self) {
        let findings = self.findings();
        let index = self.finding.map_or(0, |last| (last + 1) % findings.len().max(1));
        if let Some(place) = findings.get(index).map(|finding| finding.place.clone()) {
            self.finding = Some(index);
            self.jump(&place.source, place.span.start);
        }
    }

    fn jump(&mut self, source: &Source, offset: usize) {
        let line = source.line_of(offset);
        let column = source.text.get(source.line_span(line).start..offset).map_or(0, |before| before.chars().count());
        let coordinate = |value: usize| u16::try_from(value).unwrap_or(u16::MAX);
        self.area.move_cursor(CursorMove::Jump(coordinate(line - 1), coordinate(column)));
    }

    pub fn arrange(&mut self, mut body: Rect) {
        let rows = (size(self.findings().len()) + 1).clamp(4, (body.height / 4).max(4));
        let lint = take_bottom(&mut body, rows);
        let [text, reference] =
            beside(body, if self.reference.is_some() && body.width >= WIDE { body.width * 3 / 5 } else { body.width });
        self.reference.iter_mut().for_each(|viewer| viewer.place(reference));
        self.panes = [text, lint];
    }
}

/// The text area would keep a lone `\r` inside a line.
fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

//! Writing a page of styled text.

use std::fmt::Display;

use ratatui::style::Style;

use super::Content;
use crate::summary::Tone;
use crate::summary::diff::{self, Change};
use crate::text::Span;
use crate::tui::theme;

#[derive(Debug, Default)]
pub struct Composer {
    text: String,
    styled: Vec<(Span, Style)>,
}

impl Composer {
    pub fn put(&mut self, style: Style, text: impl Display) -> &mut Self {
        let start = self.text.len();
        self.text += &text.to_string();
        if style != theme::PLAIN {
            self.styled.push((Span::new(start, self.text.len()), style));
        }
        self
    }

    pub fn line(&mut self, style: Style, text: impl Display) -> &mut Self {
        self.put(style, text).put(theme::PLAIN, '\n')
    }

    /// An item of a list. Only its marker has the tone's colour, so that it reads on any background.
    pub fn item(&mut self, tone: Option<Tone>, text: impl Display) -> &mut Self {
        let text_style = if tone == Some(Tone::Caution) { theme::BOLD } else { theme::PLAIN };
        self.put(tone.map_or(theme::DIM, theme::tone).patch(theme::BOLD), "- ").line(text_style, text)
    }

    /// A heading, with a blank line above it unless it is the first thing.
    pub fn heading(&mut self, text: impl Display) -> &mut Self {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.line(theme::HEADING, text)
    }

    /// A word-level diff, spelled `[-old-]{+new+}` so that it reads without colour.
    pub fn diff(&mut self, old: &str, new: &str) -> &mut Self {
        for (change, text) in diff::words(old, new) {
            match change {
                Change::Same => self.put(theme::PLAIN, text),
                Change::Removed => self.put(theme::change(change), format!("[-{text}-]")),
                Change::Added => self.put(theme::change(change), format!("{{+{text}+}}")),
            };
        }
        self
    }

    pub fn finish(&mut self, title: &str) -> Content {
        Content::page(title, title, std::mem::take(&mut self.text), std::mem::take(&mut self.styled))
    }
}

//! Text to be read: a file or a composed page, with its marks, and the viewer that scrolls it.

mod compose;
mod markdown;
mod viewer;
pub mod wrap;

use ratatui::style::Style;

pub use compose::Composer;
pub use viewer::Viewer;

use super::theme;
use crate::text::{Document, Finding, Mask, Source, Span};

#[derive(Debug, Clone)]
pub struct Content {
    pub title: String,
    pub document: Document,
    /// It is a file of the round, shown with line numbers.
    pub is_file: bool,
    pub is_markdown: bool,
    /// Later styles go over earlier ones.
    pub styled: Vec<(Span, Style)>,
    /// Of several on one row, the first is shown.
    pub signs: Vec<Sign>,
    /// The lines that the latest save changed.
    pub changed: Vec<Span>,
}

/// A symbol in the margin, beside the row that holds `offset`.
#[derive(Debug, Clone, Copy)]
pub struct Sign {
    pub offset: usize,
    pub symbol: &'static str,
    pub style: Style,
}

impl Default for Content {
    fn default() -> Self {
        Self::page("", "", String::new(), Vec::new())
    }
}

impl Content {
    /// A file, or its part of one, with those of `findings` that are in it marked in place.
    pub fn file<'a>(title: impl Into<String>, document: Document, findings: impl Iterator<Item = &'a Finding>) -> Self {
        let is_markdown = !document.name().to_lowercase().ends_with(".json") && !document.name().ends_with(".tex");
        let comments = [Mask::Comment, Mask::Reasoning]
            .into_iter()
            .flat_map(|mask| document.source.hidden(mask))
            .take(1000)
            .map(|comment| (*comment, theme::DIM));
        let mut content = Self {
            title: title.into(),
            styled: comments.collect(),
            is_file: true,
            is_markdown,
            document,
            ..Self::default()
        };
        // A LaTeX file and the text that is made from it have one name, and differ in their lines.
        let is_own = |source: &Source| {
            source.name == content.document.name() && source.is_converted == content.document.source.is_converted
        };
        let mut own: Vec<&Finding> = findings.filter(|finding| is_own(&finding.place.source)).collect();
        own.sort_by_key(|finding| std::cmp::Reverse(finding.level()));
        for finding in own {
            content.styled.push((finding.place.span, theme::marked(finding.level())));
            let (symbol, style) = (theme::sign(finding.level()), theme::level(finding.level()).patch(theme::BOLD));
            content.signs.push(Sign { offset: finding.place.span.start, symbol, style });
        }
        content.signs.reverse();
        content
    }

    /// `name` tells the viewer that later content is the same page again.
    fn page(title: &str, name: &str, text: String, styled: Vec<(Span, Style)>) -> Self {
        let document = Document::whole(Source::new(name, text));
        Self {
            title: title.to_owned(),
            document,
            is_file: false,
            is_markdown: false,
            styled,
            signs: Vec::new(),
            changed: Vec::new(),
        }
    }

    /// A page of one remark.
    pub fn message(title: &str, text: &str) -> Self {
        Composer::default().put(theme::DIM, text).finish(title)
    }

    pub fn light(&mut self, spans: impl IntoIterator<Item = Span>, style: Style) {
        self.styled.extend(spans.into_iter().map(|span| (span, style)));
    }

    pub fn text(&self) -> &str {
        &self.document.source.text
    }

    /// The style of each byte of `part`, which lies within one line.
    pub fn styles(&self, part: Span, search: &str) -> Vec<Style> {
        let text = part.of(self.text());
        let mut styles = vec![theme::PLAIN; text.len()];
        let mut paint = |span: Span, style: Style| {
            let range = span.start.saturating_sub(part.start)..span.end.saturating_sub(part.start).min(text.len());
            styles.get_mut(range).into_iter().flatten().for_each(|under| *under = under.patch(style));
        };
        if self.is_markdown {
            markdown::styles(text, |span, style| paint(span.shifted(part.start), style));
        }
        self.styled.iter().for_each(|(span, style)| paint(*span, *style));
        if !search.is_empty() {
            for (at, found) in crate::text::fold::case_in_place(text).match_indices(search) {
                paint(Span::new(at, at + found.len()).shifted(part.start), theme::MATCH);
            }
        }
        styles
    }
}

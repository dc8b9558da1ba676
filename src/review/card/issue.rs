//! One fault that a seat raises: a weakness, or a row of the devil's advocate's tables.

use super::weaknesses::{ANCHOR_LABEL, RECEIPT_LABEL};
use crate::review::{Severity, Value};
use crate::text::markup::{inside, plain};
use crate::text::{Field, Source, Span, split_lines};

/// The labelled lines of a weakness that are about it, and not part of what it says.
const LABELS: [&str; 4] = [Severity::KEY, ANCHOR_LABEL, RECEIPT_LABEL, "Confidence"];
/// A title is not cut at a stop before this many bytes, which may be an abbreviation's.
const SHORTEST_TITLE: usize = 20;

#[derive(Debug, Clone)]
pub struct Issue {
    /// `W2`, `C1` or `M3`.
    pub id: String,
    pub title: String,
    pub severity: Option<Severity>,
    /// All of its text.
    pub span: Span,
    /// What follows its title.
    pub body: Span,
}

impl Issue {
    /// The paragraphs in which the seat explains the fault.
    pub fn statement<'a>(&self, source: &'a Source) -> impl Iterator<Item = &'a str> + use<'a> {
        let is_prose = |line: &&str| {
            line.contains(char::is_alphanumeric) && LABELS.iter().all(|label| Field::parse(line, label).is_none())
        };
        split_lines(self.body.of(source.visible())).map(str::trim).filter(is_prose)
    }

    /// Where the seat says that the fault can be checked.
    pub fn anchor<'a>(&self, source: &'a Source) -> Option<&'a str> {
        let mut parts = split_lines(self.span.of(source.visible())).flat_map(|line| line.split('|')).map(str::trim);
        parts.find_map(|part| {
            let text = plain(Field::parse(part, ANCHOR_LABEL).map_or(part, |field| field.value));
            super::anchor::locator(inside(text, "[", "]").unwrap_or(text))
        })
    }
}

/// The bold words that `text` opens with, or else its first sentence, and what follows.
pub fn split_title(text: &str) -> (&str, &str) {
    let bold = text.strip_prefix("**").and_then(|rest| rest.split_once("**"));
    let (title, rest) = bold.unwrap_or_else(|| {
        let is_end = |at: &usize| {
            let last_word = text[..*at].rsplit([' ', '(']).next().unwrap_or_default();
            *at >= SHORTEST_TITLE && !matches!(last_word, "vs" | "al" | "e.g" | "i.e" | "cf" | "Fig" | "p")
        };
        let stops = text.match_indices(". ").map(|(at, _)| at).find(is_end);
        let end = [stops, text.find('。')].into_iter().flatten().min();
        text.split_at(end.unwrap_or(text.len()))
    });
    (plain(title).trim_end_matches(['.', ':', '。']), rest.trim_start_matches([' ', '.', ':', '—', '–', '。']))
}

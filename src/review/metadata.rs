//! All that Phase 1 may know about the paper.

use serde::Serialize;
use serde_json::Value;

use crate::text::markup::{inside, plain};
use crate::text::{Field, fold, split_lines, words};

/// A first line longer than this is prose, and must not reach Phase 1 as a title.
const TITLE_WORDS: usize = 30;
/// How far into a paper its title is looked for.
const TITLE_LINES: usize = 200;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct Metadata {
    pub title: Option<String>,
    pub field: Option<String>,
    pub word_count: Option<u64>,
}

impl Metadata {
    /// Reads the three known fields. Any other, such as an abstract, is left behind.
    pub fn parse(text: &str) -> Result<Self, serde_json::Error> {
        let json: serde_json::Map<String, Value> = serde_json::from_str(text)?;
        let string = |key| json.get(key).and_then(Value::as_str).map(str::to_owned);
        Ok(Self {
            title: string("title"),
            field: string("field"),
            word_count: json.get("word_count").and_then(Value::as_u64),
        })
    }

    pub fn of_paper(text: &str) -> Self {
        Self { title: title_of(text), field: None, word_count: u64::try_from(words::count(text)).ok() }
    }
}

/// The title from front matter, from `\title{…}`, or from the first heading or line.
fn title_of(text: &str) -> Option<String> {
    let lines = || split_lines(text).map(str::trim).filter(|line| !line.is_empty()).take(TITLE_LINES);
    let first = lines().next()?;
    let front_matter = || {
        let mut block = lines().skip(1).take_while(|line| first == "---" && *line != "---");
        let value = block.find_map(|line| Field::parse(line, "title"))?.value;
        inside(value, "\"", "\"").or_else(|| inside(value, "'", "'")).or(Some(value))
    };
    let latex = || {
        let (_, rest) = text.split_once("\\title{")?;
        let mut depth = 1;
        let end = rest.find(|c| {
            depth += i64::from(c == '{') - i64::from(c == '}');
            depth == 0
        })?;
        Some(&rest[..end])
    };
    let heading = || lines().take(10).find_map(|line| line.strip_prefix("# "));
    let first_line = || {
        let is_title =
            first.starts_with('#') || !(first.starts_with(['\\', '%', '-', '<']) || first.ends_with(['.', '。']));
        is_title.then(|| first.trim_start_matches('#'))
    };
    let title = plain(front_matter().or_else(latex).or_else(heading).or_else(first_line)?);
    (1..=TITLE_WORDS).contains(&words::count(title)).then(|| fold::one_line(title))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_are_found_in_each_kind_of_paper() {
        for paper in [
            "# Soil and seed\n\nText.",
            "---\ntitle: \"Soil and seed\"\n---\n# Abstract",
            "\\documentclass{article}\n\\title{Soil and\n seed}",
            "Soil and seed\n\nText.",
        ] {
            assert_eq!(title_of(paper).as_deref(), Some("Soil and seed"), "{paper}");
        }
    }

    #[test]
    fn an_opening_sentence_is_not_a_title() {
        assert_eq!(title_of("We grew forty plants and weighed them.\n"), None);
    }
}

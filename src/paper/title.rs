//! The title, which Phase 1 sees. It comes only from a place that holds titles, and is never a first
//! sentence or a section's heading, since either may state the result.

use unicode_normalization::UnicodeNormalization;

use super::latex;
use crate::text::markup::{inside, plain, strip_words};
use crate::text::{Field, Source, fold, split_lines, words};

/// Anything longer is prose.
const TITLE_WORDS: usize = 40;
/// How far into a paper its front matter is read.
const FRONT_LINES: usize = 200;
/// How many short lines, such as a journal's banner, may stand above a title's heading.
const BANNER_LINES: usize = 3;
const BANNER_WORDS: usize = 12;
const SECTIONS: &[&str] = &[
    "abstract",
    "background",
    "conclusion",
    "conclusions",
    "contents",
    "discussion",
    "executive summary",
    "findings",
    "highlights",
    "introduction",
    "introducción",
    "introdução",
    "key points",
    "keywords",
    "materials and methods",
    "method",
    "methods",
    "overview",
    "preface",
    "resumen",
    "resumo",
    "result",
    "results",
    "résumé",
    "significance",
    "summary",
    "table of contents",
    "tl;dr",
    "zusammenfassung",
    "摘要",
    "引言",
    "前言",
    "要旨",
    "概要",
    "초록",
    "서론",
];

pub fn title(source: &Source) -> Option<String> {
    let title = if super::is_latex(source) { of_latex(&source.text) } else { of_markdown(source.visible()) };
    title.and_then(|title| checked(&title))
}

/// `text` on one line, if it could be a title.
pub fn checked(text: &str) -> Option<String> {
    let title = fold::one_line(plain(text));
    ((1..=TITLE_WORDS).contains(&words::count(&title)) && !is_section(&title)).then_some(title)
}

/// "Abstract", "1. Introduction", "Results: yield doubles".
fn is_section(heading: &str) -> bool {
    let is_numbered = |word: &str| {
        word.ends_with('.') && word.trim_matches(['.', 'I', 'V', 'X']).chars().all(|c| c.is_ascii_digit() || c == '.')
    };
    let words = heading.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '.' | ' ')).to_lowercase();
    let is_named = |name: &&str| {
        strip_words(&words, name).is_some_and(|rest| !rest.trim_start().starts_with(char::is_alphanumeric))
    };
    heading.split(' ').next().is_some_and(is_numbered) || SECTIONS.iter().any(is_named)
}

fn of_latex(text: &str) -> Option<String> {
    let text = latex::without_remarks(text);
    let argument = ["title", "icmltitle", "Title"].iter().find_map(|command| latex::argument_of(&text, command))?;
    Some(latex::plain(argument).replace(latex::NOTHING, "").nfc().collect())
}

fn of_markdown(text: &str) -> Option<String> {
    let lines: Vec<&str> = split_lines(text).filter(|line| !line.trim().is_empty()).take(FRONT_LINES).collect();
    let front = match lines.first().map(|line| line.trim()) {
        Some("---") => lines[1..].iter().position(|line| matches!(line.trim(), "---" | "...")).map_or(0, |end| end + 2),
        _ => 0,
    };
    in_front_matter(&lines[..front]).or_else(|| first_heading(&lines[front..]).map(str::to_owned))
}

/// A top-level `title:`, whose value may go on in indented lines.
fn in_front_matter(lines: &[&str]) -> Option<String> {
    let (at, field) = lines.iter().enumerate().find_map(|(at, line)| {
        Some((at, Field::parse(line.trim_end(), "title").filter(|_| line.starts_with(['t', 'T']))?))
    })?;
    let more = lines[at + 1..].iter().take_while(|line| line.starts_with([' ', '\t'])).map(|line| line.trim());
    let value =
        std::iter::once(field.value.trim_start_matches(['>', '|', '-'])).chain(more).collect::<Vec<_>>().join(" ");
    let value = value.trim();
    Some(inside(value, "\"", "\"").or_else(|| inside(value, "'", "'")).unwrap_or(value).to_owned())
}

/// The first heading, if no prose comes before it.
fn first_heading<'a>(lines: &[&'a str]) -> Option<&'a str> {
    for (at, line) in lines.iter().map(|line| line.trim()).enumerate().take(BANNER_LINES + 1) {
        let is_underlined =
            lines.get(at + 1).is_some_and(|next| next.trim().len() > 2 && next.trim().bytes().all(|b| b == b'='));
        if is_underlined || (line.starts_with('#') && line.trim_start_matches('#').starts_with(' ')) {
            return Some(line.trim_matches('#'));
        }
        if let Some(field) = Field::parse(line, "title") {
            return Some(field.value);
        }
        if words::count(line) > BANNER_WORDS || line.ends_with(['.', '。']) || is_section(plain(line)) {
            break;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn title_of(text: &str) -> Option<String> {
        title(&Source::new(if text.contains('\\') { "p.tex" } else { "p.md" }, text))
    }

    #[test]
    fn titles_are_found_in_each_kind_of_paper() {
        for paper in [
            "Preprint\n\n# **Soil and sëed**\n\nText.",
            "Soil and sëed\n===\n",
            "---\nauthor:\n  title: Dr\ntitle: >\n  Soil and\n  sëed\n---\n# Abstract",
            "% \\title{Yield doubles}\n\\title[Soil]{\\textbf{Soil} and\\\\[2pt] s\\\"{e}ed\\thanks{We find that {yield} doubles.}}",
        ] {
            assert_eq!(title_of(paper).as_deref(), Some("Soil and sëed"), "{paper}");
        }
    }

    #[test]
    fn nothing_of_the_content_is_a_title() {
        for paper in [
            "We show that yield doubles\n\nText.",
            "# Abstract\n\nText.\n\n# Yield doubles",
            "# 1. Introduction",
            "## Results: yield doubles",
            "We grew forty plants.\n\n# Yield doubles",
            "<!-- # Yield doubles -->\nText.",
            "\\section{Yield doubles}",
        ] {
            assert_eq!(title_of(paper), None, "{paper}");
        }
    }
}

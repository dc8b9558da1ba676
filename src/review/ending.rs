//! Whether an answer stops before its end, as one does at a model's output limit.

use super::lint::Lint;
use super::page::is_key_line;
use crate::text::markup::{item, plain};
use crate::text::{Level, Line, LineKind, Rule, words};

/// No finished line ends in one of these.
const OPEN_WORDS: &[&str] = &[
    "a", "an", "and", "because", "but", "its", "of", "or", "than", "that", "the", "their", "whether", "which", "whose",
];
/// A shorter last line with no full stop may be a signature or a label.
const SENTENCE_WORDS: usize = 4;

pub static RULES: &[&Rule] = &[&CUT_OFF];

static CUT_OFF: Rule = Rule {
    name: "cut-off",
    level: Level::Note,
    why: "The answer stops in mid-sentence, or before its last required part. Whatever the seat had still to say \
          is lost, and that may be its gravest objection.",
    wrong: "The gravest objection is that the",
    right: "The gravest objection is that the groups were not comparable.",
    advice: "Wait if it is still being written. Otherwise raise the model's output limit before the next call.",
    ars_tags: &[],
};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Ending {
    #[default]
    Whole,
    /// Its last required part is missing. It may have been cut off, or the seat may have left that out.
    Short,
    /// It was plainly cut off.
    Cut,
}

/// `missing` names the required parts that should follow the last one that is there, in order.
pub fn check(lint: &mut Lint<'_>, missing: &[&str]) -> Ending {
    let lines = lint.page.lines.as_slice();
    let Some(last) = lines.last() else { return Ending::Whole };
    let (ending, message) = match missing {
        _ if stops_midway(last, lines) => (Ending::Cut, "the answer stops in mid-sentence".to_owned()),
        [] => return Ending::Whole,
        [only] => (Ending::Short, format!("the answer stops before {only}, so it may have been cut off")),
        [first, ..] => (Ending::Cut, format!("the answer stops before {first}")),
    };
    lint.flag(&CUT_OFF, last.raw, message);
    ending
}

fn stops_midway(last: &Line<'_>, lines: &[Line<'_>]) -> bool {
    let text = last.raw;
    match last.kind {
        LineKind::Heading(_) => return true,
        LineKind::Text if text.starts_with('|') => return !text.ends_with('|') && text.matches('"').count() % 2 == 1,
        LineKind::Text => {}
        _ => return false,
    }
    let last_word = text.rsplit(' ').next().unwrap_or_default();
    if OPEN_WORDS.contains(&last_word) || text.ends_with([',', ':', '(', '，', '、']) {
        return true;
    }
    // Fields and list items often have no full stop. A paragraph has one, if the others do.
    let is_paragraph = |line: &Line<'_>| {
        let is_field = line.raw.starts_with(['*', '|', '[']) || is_key_line(line.raw) || line.raw.contains("_decision");
        line.is_text() && !is_field && item(line.raw).is_none() && words::count(line.raw) >= SENTENCE_WORDS
    };
    let is_open = |line: &Line<'_>| plain(line.raw).ends_with(char::is_alphanumeric);
    let others = || lines[..lines.len() - 1].iter().filter(|line| is_paragraph(line) && line.after_blank);
    let goes_on_from_a_stop = text.contains(". ") || text.contains('。');
    is_paragraph(last) && is_open(last) && (goes_on_from_a_stop || others().any(|line| !is_open(line)))
}

//! Finding a stated decision, in a card or in a letter. It has no id, so it has no entry.

use super::{Candidates, Reading, Resolution, Value};
use crate::contract::Decision;
use crate::text::markup::{after_words, open, unlisted};
use crate::text::{Field, Line};

/// The bare `editorial_decision=` lines.
pub fn on_canonical_lines<'a>(lines: &[&Line<'a>]) -> Resolution<'a, Decision> {
    let is_token = |rest: &str| rest.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    let is_bare =
        |line: &Line<'_>| line.is_text() && line.raw.strip_prefix("editorial_decision=").is_some_and(is_token);
    let fields: Vec<Field<'a>> =
        lines.iter().filter(|line| is_bare(line)).filter_map(|line| Field::parse(line.raw, Decision::KEY)).collect();
    let mut candidates = Candidates::default();
    fields.iter().for_each(|field| candidates.field(*field));
    candidates.resolve().on_canonical_lines(fields.len())
}

/// The lines, under any heading, that are a field for one of `keys`: `**Decision: Accept**`.
pub fn in_fields<'a>(lines: &[&Line<'a>], keys: &[&'static str]) -> Resolution<'a, Decision> {
    let mut candidates = Candidates::default();
    for (_, field) in lines.iter().filter_map(|line| Field::parse_any(line.text(), keys, |key| key)) {
        candidates.maybe(without_key(field.value));
    }
    candidates.resolve()
}

/// Tries the canonical line, then the places that hold a value, then the token inside a sentence.
pub fn in_section<'a>(heading: &'a str, lines: &[&Line<'a>]) -> Resolution<'a, Decision> {
    on_canonical_lines(lines).or_else(|| in_value_places(heading, lines)).or_else(|| in_sentences(lines))
}

fn in_value_places<'a>(heading: &'a str, lines: &[&Line<'a>]) -> Resolution<'a, Decision> {
    let mut candidates = Candidates::default();
    if let Some((_, after_title)) = heading.split_once([':', '—']) {
        candidates.maybe(after_title);
    }
    for (index, line) in lines.iter().enumerate() {
        let text = unlisted(line.text());
        if candidates.boxes(text) {
            continue;
        }
        if let Some(field) = Field::parse(line.text(), Decision::KEY) {
            candidates.field(field);
        } else if let Some((_, field)) = Field::parse_any(text, Decision::ALIASES, |key| key) {
            candidates.maybe(without_key(field.value));
        } else if index == 0 || Reading::<Decision>::is_all_of(text) {
            // A bold label stands whatever prose follows it.
            candidates.maybe(text.strip_prefix("**").and_then(|rest| rest.split("**").next()).unwrap_or(text));
        }
    }
    candidates.resolve()
}

fn in_sentences<'a>(lines: &[&Line<'a>]) -> Resolution<'a, Decision> {
    let mut candidates = Candidates::default();
    for line in lines {
        let mut rest = line.raw;
        while let Some(after) = after_words(rest, Decision::KEY) {
            rest = after;
            if let Some(reading) = open(after).strip_prefix(['=', ':']).and_then(Reading::at_start) {
                candidates.push(reading);
            }
        }
    }
    candidates.resolve()
}

/// `accept` for `editorial_decision=accept`, and any other text as it is.
fn without_key(text: &str) -> &str {
    Field::parse(text, Decision::KEY).map_or(text, |field| field.value)
}

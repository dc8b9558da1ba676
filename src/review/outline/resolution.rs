//! From the candidates for a value to one answer, by one rule: **all must be plain, and all must agree.**

use super::candidates::Candidate;
use super::{Candidates, Reading, Value};
use crate::text::Field;
use crate::text::words::brief;

/// What the text says about one key.
#[derive(Debug)]
pub enum Resolution<'a, T> {
    Missing,
    Doubt { at: &'a str, why: String },
    Value(Resolved<'a, T>),
}

/// A value, and how it was written.
#[derive(Debug, Clone, Copy)]
pub struct Resolved<'a, T> {
    pub reading: Reading<'a, T>,
    /// The line, when the value has a line of its own.
    pub field: Option<Field<'a>>,
    pub canonical: bool,
    /// The canonical line is there more than once.
    pub repeated: bool,
}

impl<'a, T: Copy> Resolved<'a, T> {
    pub fn value(&self) -> T {
        self.reading.value
    }

    /// The text to point at.
    pub fn at(&self) -> &'a str {
        self.field.map_or(self.reading.word, |field| field.whole)
    }
}

impl<'a, T: Value> Candidates<'a, T> {
    /// The first candidate stands for them all, unless any gives cause for doubt.
    pub fn resolve(self) -> Resolution<'a, T> {
        let mut first: Option<Resolved<'a, T>> = None;
        for candidate in self.list {
            let found = match candidate {
                Candidate::Value { reading, field } => Resolved { reading, field, canonical: false, repeated: false },
                Candidate::NotAValue { at, text } => {
                    return Resolution::Doubt { at, why: format!("\"{}\" is not {}", brief(text), T::CHOICES) };
                }
            };
            if let Some(why) = cause_for_doubt(first.get_or_insert(found), &found) {
                return Resolution::Doubt { at: found.at(), why };
            }
        }
        first.map_or(Resolution::Missing, Resolution::Value)
    }
}

impl<T> Resolution<'_, T> {
    /// Looks further only if nothing was found. A doubt stands.
    pub fn or_else(self, further: impl FnOnce() -> Self) -> Self {
        if matches!(self, Self::Missing) { further() } else { self }
    }

    /// Records that the value stands on `lines` canonical lines.
    pub fn on_canonical_lines(self, lines: usize) -> Self {
        match self {
            Self::Value(found) => Self::Value(Resolved { canonical: true, repeated: lines > 1, ..found }),
            other => other,
        }
    }
}

fn cause_for_doubt<T: Value>(first: &Resolved<'_, T>, found: &Resolved<'_, T>) -> Option<String> {
    let Reading { word, tail, .. } = found.reading;
    if found.reading.is_hedged() {
        let space = if tail.starts_with(' ') { " " } else { "" };
        return Some(format!("\"{word}{space}{}\" is hedged", brief(tail)));
    }
    (first.value() != found.value())
        .then(|| format!("it is given as both {} and {}", first.value().canonical(), found.value().canonical()))
}

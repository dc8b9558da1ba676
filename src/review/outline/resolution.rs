//! From the candidates for a value to one answer, by one rule: **all must be plain, and all must agree.**
//!
//! Two things refine it. Beside a canonical line, a place that offers no other value is passed over.
//! And a value under a condition can contradict the others, but cannot be the answer by itself.

use super::candidates::{Candidate, Style};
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
    pub fn resolve(mut self) -> Resolution<'a, T> {
        let canonical_lines = self.list.iter().filter(|candidate| candidate.style == Style::Canonical).count();
        if let Some(canonical) = self.list.iter().position(|candidate| candidate.style == Style::Canonical) {
            let mut places = 0..;
            self.list.retain(|candidate| counts_beside_canonical(candidate, places.next() > Some(canonical)));
        }
        // The best spelled candidate stands for them all.
        self.list.sort_by_key(|candidate| (candidate.is_qualified, candidate.style));
        let mut first: Option<Resolved<'a, T>> = None;
        for Candidate { reading, text, field, style, is_qualified } in self.list {
            let at = field.map_or(text, |field| field.whole);
            let Some(reading) = reading else {
                return Resolution::Doubt { at, why: format!("\"{}\" is not {}", brief(text), T::CHOICES) };
            };
            if is_qualified && first.is_none() {
                return Resolution::Doubt {
                    at,
                    why: format!("{} is given only under a condition, or as a draft", reading.word),
                };
            }
            let found =
                Resolved { reading, field, canonical: style == Style::Canonical, repeated: canonical_lines > 1 };
            if let Some(why) = cause_for_doubt(first.get_or_insert(found), &found) {
                return Resolution::Doubt { at: found.at(), why };
            }
        }
        first.map_or(Resolution::Missing, Resolution::Value)
    }
}

fn counts_beside_canonical<T: Value>(candidate: &Candidate<'_, T>, comes_later: bool) -> bool {
    match (candidate.style, candidate.reading) {
        // A slip that is no value at all is put right by a canonical line after it.
        (Style::Bare, None) => comes_later || Reading::<T>::at_start(candidate.text).is_some(),
        (_, None) | (Style::Aside, _) => false,
        (Style::Loose, Some(reading)) => !reading.is_hedged(),
        (_, Some(_)) => true,
    }
}

impl<T> Resolution<'_, T> {
    pub fn value(&self) -> Option<T>
    where
        T: Copy,
    {
        if let Self::Value(found) = self { Some(found.value()) } else { None }
    }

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

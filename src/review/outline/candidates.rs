//! Finding the places that offer a value: a field, the end of a heading, a table cell, a ticked box.
//! A word in a sentence is never one.

use super::spelling::EMPTY_BOXES;
use super::{Entry, EntryStyle, Reading, Value, leading_id};
use crate::text::markup::{after_words, is_words, open, unlisted};
use crate::text::{Field, Span, table};

#[derive(Debug, Clone, Copy)]
pub(super) enum Candidate<'a, T> {
    /// `field` is the line, when the value has a line of its own.
    Value { reading: Reading<'a, T>, field: Option<Field<'a>> },
    /// A place that is meant to hold the value holds `text` instead.
    NotAValue { at: &'a str, text: &'a str },
}

/// The candidates for one value, in the order in which they were found.
pub struct Candidates<'a, T> {
    pub(super) list: Vec<Candidate<'a, T>>,
}

impl<T> Default for Candidates<'_, T> {
    fn default() -> Self {
        Self { list: Vec::new() }
    }
}

impl<'a, T: Value> Candidates<'a, T> {
    pub fn push(&mut self, reading: Reading<'a, T>, field: Option<Field<'a>>) {
        self.list.push(Candidate::Value { reading, field });
    }

    /// A place that is meant to hold the value, so that anything else there is a doubt.
    fn require(&mut self, text: &'a str, field: Option<Field<'a>>) {
        if !self.take(text, field) {
            self.list.push(Candidate::NotAValue { at: field.map_or(text, |field| field.whole), text });
        }
    }

    pub fn field(&mut self, field: Field<'a>) {
        self.require(field.value, Some(field));
    }

    /// A place that may hold the value, or may hold prose. Returns whether it held one.
    pub fn maybe(&mut self, text: &'a str) -> bool {
        self.take(text, None)
    }

    fn take(&mut self, text: &'a str, field: Option<Field<'a>>) -> bool {
        if self.boxes(text) {
            return true;
        }
        let reading = Reading::at_start(text).filter(|reading| !reading.runs_on() || reading.is_hedged());
        reading.map(|reading| self.push(reading, field)).is_some()
    }

    /// Choices with a box each, of which only the ticked ones count. Returns whether `text` is such.
    pub fn boxes(&mut self, text: &'a str) -> bool {
        let after_box = |text: &'a str| {
            let ticked = ["[x]", "[X]", "☑", "☒"].into_iter().find_map(|tick| text.strip_prefix(tick));
            let empty = || text.strip_prefix("[ ]").or_else(|| text.strip_prefix(EMPTY_BOXES));
            ticked.map(|rest| (true, rest)).or_else(|| Some((false, empty()?)))
        };
        let mut next = after_box(open(text));
        let has_boxes = next.is_some();
        while let Some((is_ticked, rest)) = next {
            let end = rest.char_indices().map(|(at, _)| at).find(|at| after_box(&rest[*at..]).is_some());
            let (choice, more) = rest.split_at(end.unwrap_or(rest.len()));
            if is_ticked {
                self.maybe(Field::parse(choice.trim(), T::KEY).map_or(choice, |field| field.value));
            }
            next = after_box(more);
        }
        has_boxes
    }

    pub fn entry<const LETTER: char>(&mut self, entry: &Entry<'a, LETTER>) {
        if let EntryStyle::Row { header, .. } = entry.style {
            return self.row(header, entry.head.raw);
        }
        self.inline(entry.rest);
        for (index, line) in entry.lines.iter().enumerate().filter(|(_, line)| line.is_text()) {
            if Field::parse(line.raw, T::KEY).is_some() || self.boxes(unlisted(line.raw)) {
                continue;
            }
            if let Some((_, field)) = Field::parse_any(line.raw, T::ALIASES, |key| key) {
                self.maybe(field.value);
            } else if let Some((_, rest)) = leading_id(line.raw).filter(|(id, _)| *id == entry.id) {
                self.inline(rest);
            } else if !self.embedded(line.raw) {
                let text = unlisted(line.raw);
                let alone = Reading::<T>::is_all_of(text);
                if alone || (index == 0 && !is_label::<T>(text)) {
                    self.maybe(text);
                }
            }
        }
    }

    /// The column under the key if there is one, else every cell that holds a value alone.
    fn row(&mut self, header: &'a str, row: &'a str) {
        let is_key = |title: &str| is_words(title.trim_end_matches('?'), T::KEY);
        if let Some(cell) = table::cells(header).zip(table::cells(row)).find(|(title, _)| is_key(title)) {
            return self.require(cell.1, None);
        }
        for cell in table::cells(row) {
            let alone = Reading::<T>::at_start(cell)
                .is_some_and(|r| r.is_hedged() || r.remark().is_empty() || r.remark().starts_with('('));
            if !self.embedded(cell) && alone {
                self.maybe(cell);
            }
        }
    }

    /// The rest of a heading or item. A value there follows a separator or is set off by marks.
    fn inline(&mut self, text: &'a str) {
        if self.embedded(text) {
            return;
        }
        let mut depth = 0_usize;
        let mut found = self.maybe(text);
        for (at, c) in text.char_indices() {
            let after = &text[at + c.len_utf8()..];
            let opens_place = match c {
                '(' | '（' => {
                    depth += 1;
                    depth == 1 && Reading::<T>::at_start(after).is_some_and(|r| r.remark().starts_with([')', '）']))
                }
                ')' | '）' => {
                    depth = depth.saturating_sub(1);
                    depth == 0
                }
                ':' | '：' | '—' | '–' | '→' | '⇒' | '>' | '=' | '|' => depth == 0,
                '-' | '.' => depth == 0 && after.starts_with(' '),
                '*' | '`' | '[' => depth == 0 && text[..at].ends_with(' '),
                _ => false,
            };
            // What follows the value is its reason, unless it ends the line with another value.
            let ends_line = || Reading::<T>::is_all_of(after);
            let set_off = matches!(c, '*' | '`' | '[');
            if opens_place && if set_off { !found && closes_line::<T>(after) } else { !found || ends_line() } {
                found |= self.maybe(after);
            }
        }
    }

    /// A field inside a line, set off from what precedes it: `F1 (any block) → **fired: false**`.
    fn embedded(&mut self, text: &'a str) -> bool {
        let mut found = false;
        for key in std::iter::once(&T::KEY).chain(T::ALIASES) {
            let mut rest = text;
            while let Some(after) = after_words(rest, key) {
                rest = after;
                let end = Span::within(text, after).start;
                let before = text.get(..end.saturating_sub(key.len())).unwrap_or_default().trim_end();
                let set_off = !before.ends_with(char::is_alphanumeric)
                    || before.split_whitespace().nth(1).is_none() && before.contains('_');
                if let Some(value) = open(after).strip_prefix([':', '：', '=']).filter(|_| set_off) {
                    found |= self.maybe(value);
                }
            }
        }
        found
    }
}

/// "Block trigger: …" or "Warn: not met" labels a remark and gives no value.
fn is_label<T: Value>(text: &str) -> bool {
    Reading::<T>::at_start(text).is_some_and(|reading| reading.remark().starts_with([':', '：']))
}

/// Whether the marked word that `text` begins with is followed by nothing but a remark, and is not
/// the object of an expression such as "scores `block`".
fn closes_line<T: Value>(text: &str) -> bool {
    Reading::<T>::at_start(text).is_some_and(|reading| {
        let bold = text.starts_with('*');
        reading.remark().is_empty() || (bold && reading.remark().starts_with(['(', '—', '–', '-', '.']))
    })
}

//! Finding the places that offer a value: a field, the end of a heading, a table cell, a ticked box.
//! A word in a sentence is never one.

use super::qualifiers::{has_correction, is_affirming, is_qualified, says_corrected};
use super::spelling::EMPTY_BOXES;
use super::{Entry, EntryStyle, Reading, Value, leading_id};
use crate::text::markup::{after_words, has_words, is_words, open, plain, strip_words, unlisted};
use crate::text::{Field, Line, Span, table};

/// More words before a colon are a sentence, not a label.
const LABEL_WORDS: usize = 6;
const SEPARATORS: [char; 3] = [':', '：', '='];
const SECOND_THOUGHTS: [&str; 5] = ["actually", "on reflection", "on second thought", "no", "wait"];
const NEGATIONS: [&str; 8] = ["not", "no", "never", "cannot", "t", "than", "of", "hardly"];

/// How a candidate is written, best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Style {
    /// `score: warn`, under a heading.
    Canonical,
    /// `score: ` and then something else.
    Bare,
    /// The key, decorated.
    Field,
    /// A heading's end, a cell, a box, or another label.
    Loose,
    /// A label that many things have, inside a sentence: `(status: pass)`.
    Aside,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate<'a, T> {
    /// `None` when the place is meant to hold the value, and holds something else.
    pub reading: Option<Reading<'a, T>>,
    pub text: &'a str,
    /// The line, when the value has a line of its own.
    pub field: Option<Field<'a>>,
    pub style: Style,
    /// It stands under a condition, or is called a draft.
    pub is_qualified: bool,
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
    pub fn push(&mut self, reading: Reading<'a, T>) {
        self.add(Some(reading), reading.word, None);
    }

    fn add(&mut self, reading: Option<Reading<'a, T>>, text: &'a str, field: Option<Field<'a>>) {
        let style = if field.is_some() { Style::Field } else { Style::Loose };
        self.list.push(Candidate { reading, text, field, style, is_qualified: false });
    }

    /// Runs `find`, and then `change` on each candidate that it added.
    fn found_by(&mut self, find: impl FnOnce(&mut Self), change: impl FnMut(&mut Candidate<'a, T>)) -> bool {
        let known = self.list.len();
        find(self);
        self.list[known..].iter_mut().for_each(change);
        self.list.len() > known
    }

    /// Runs `find`. What it adds is qualified if `context` says so, which is asked only then.
    fn within(&mut self, context: impl Fn() -> bool, find: impl FnOnce(&mut Self)) -> bool {
        let mut is_qualified = None;
        self.found_by(find, |candidate| candidate.is_qualified |= *is_qualified.get_or_insert_with(&context))
    }

    /// A place that is meant to hold the value, so that anything else there is a doubt.
    fn require(&mut self, text: &'a str, field: Option<Field<'a>>) {
        if !self.take(text, field) {
            self.add(None, text, field);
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
        reading.map(|reading| self.add(Some(reading), reading.word, field)).is_some()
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
        let is_conditional = || entry.is_headed() && is_qualified(entry.rest) && !says_corrected(entry.rest);
        self.within(is_conditional, |found| {
            found.inline(entry.rest);
            for (index, line) in entry.lines.iter().enumerate().filter(|(_, line)| line.is_statement()) {
                let above = index.checked_sub(1).map(|above| &entry.lines[above]);
                let is_governed = || above.is_some_and(|above| is_lead_in(above) && is_qualified(above.text()));
                found.within(is_governed, |found| found.line(entry, line, index));
            }
        });
    }

    /// Line `index` of `entry`.
    fn line<const LETTER: char>(&mut self, entry: &Entry<'a, LETTER>, line: &Line<'a>, index: usize) {
        if let Some(field) = Field::parse(line.text(), T::KEY) {
            return self.keyed_line(field, entry.is_headed() && line.is_text());
        }
        let text = unlisted(line.raw);
        if !line.is_text() || text.starts_with("trigger:") || self.boxes(text) || self.labelled(text) {
            return;
        }
        if let Some((_, rest)) = leading_id(line.raw).filter(|(id, _)| *id == entry.id) {
            return self.inline(rest);
        }
        let follows_empty_key =
            index > 0 && Field::parse(entry.lines[index - 1].text(), T::KEY).is_some_and(|key| key.value.is_empty());
        let opens_entry = (index == 0 || follows_empty_key) && is_set_apart::<T>(text);
        if !self.embedded(line.raw) && (opens_entry || Reading::<T>::is_all_of(text)) {
            self.maybe(text);
        }
        let second_thought =
            SECOND_THOUGHTS.iter().find_map(|words| strip_words(open(text), words)?.strip_prefix([',', ':']));
        if let Some(rest) = second_thought.filter(|rest| Reading::<T>::is_all_of(rest)) {
            self.within(|| true, |found| _ = found.maybe(rest));
        }
    }

    /// An empty field says nothing: its value may be on the next line.
    fn keyed_line(&mut self, field: Field<'a>, is_under_heading: bool) {
        let style = match field.bare && is_under_heading {
            true if T::SPELLINGS.iter().any(|(_, value)| value.canonical() == field.value) => Style::Canonical,
            true => Style::Bare,
            false => Style::Field,
        };
        if !field.value.is_empty() {
            self.found_by(|found| found.field(field), |candidate| candidate.style = style);
        }
    }

    /// A field under another label: `Verdict:`, `Score (revised):`, `Score if fixed:`, `Correction:`.
    /// Returns whether `text` is one.
    fn labelled(&mut self, text: &'a str) -> bool {
        if let Some((_, field)) = Field::parse_any(text, T::ALIASES, |key| key) {
            self.maybe(field.value);
            return true;
        }
        let Some((label, value)) = text.split_once([':', '：']) else { return false };
        let is_label =
            label.split_whitespace().nth(LABEL_WORDS).is_none() && !label.contains('_') && !label.contains('~');
        is_label
            && (has_words(label, T::KEY) || has_correction(label))
            && self.within(|| !is_affirming(label) || is_qualified(label), |found| _ = found.maybe(value))
    }

    /// The columns that are named for the value if there are any, else every cell that holds a value alone.
    fn row(&mut self, header: &'a str, row: &'a str) {
        let is_key = |title: &str| is_words(title.trim_end_matches('?'), T::KEY);
        let has_key = header != row && table::cells(header).any(is_key);
        for (title, cell) in table::cells(header).chain(std::iter::repeat("")).zip(table::cells(row)) {
            let is_alone = Reading::<T>::at_start(cell).is_some_and(|reading| {
                reading.is_hedged() || reading.remark().is_empty() || reading.remark().starts_with('(')
            });
            let is_rival = has_words(title, T::KEY) || has_correction(title);
            self.within(
                || header != row && is_qualified(title),
                |found| match has_key {
                    true if is_key(title) => found.require(cell, None),
                    true if !is_rival => {}
                    _ => _ = found.embedded(cell) || (is_alone && found.maybe(cell)),
                },
            );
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
            let is_candidate = match c {
                _ if !opens_place => false,
                '*' | '`' | '[' => !found && closes_line::<T>(after) && !ends_in_negation(&text[..at]),
                _ => !found || ends_line(),
            };
            if is_candidate {
                found |= self.within(|| is_qualified(last_clause(&text[..at])), |found| _ = found.maybe(after));
            }
        }
    }

    /// A field inside a line, set off from what precedes it: `F1 (any block) → **fired: false**`.
    fn embedded(&mut self, text: &'a str) -> bool {
        // A key stands before a separator, so most prose need not be searched.
        let Some(last) = memchr::memrchr3(b':', b'=', "：".as_bytes()[0], text.as_bytes()) else { return false };
        let mut found = false;
        for key in std::iter::once(&T::KEY).chain(T::ALIASES) {
            let mut rest = &text[..last];
            while let Some(after) = after_words(rest, key) {
                rest = after;
                let end = Span::within(text, after).start;
                let after = &text[end..];
                let before = text.get(..end.saturating_sub(key.len())).unwrap_or_default().trim_end();
                let set_off = !before.ends_with(char::is_alphanumeric)
                    || before.split_whitespace().nth(1).is_none() && before.contains('_');
                if let Some(value) = open(after).strip_prefix(SEPARATORS).filter(|_| set_off) {
                    let style = if key == &T::KEY { Style::Field } else { Style::Aside };
                    let is_qualified = is_qualified(last_clause(before)) || before.ends_with(['"', '“', '\'']);
                    found |= self.found_by(
                        |found| _ = found.maybe(value),
                        |candidate| (candidate.style, candidate.is_qualified) = (style, is_qualified),
                    );
                }
            }
        }
        found
    }
}

/// Whether `text` opens with a value that stands apart from what follows. "Warn: not met" labels a
/// remark, and in "Pass, however, is too kind" the word is the subject of a sentence.
fn is_set_apart<T: Value>(text: &str) -> bool {
    Reading::<T>::at_start(text).is_some_and(|reading| {
        let remark = reading.remark();
        reading.is_hedged()
            || remark.starts_with(['.', '。', '(', '—', '–', '-'])
            || strip_words(remark, "because").is_some()
    })
}

/// A line that introduces the next one.
fn is_lead_in(line: &Line<'_>) -> bool {
    line.level().is_some()
        || plain(line.raw).ends_with([':', '：'])
        || (line.raw.starts_with('*') && line.raw.ends_with('*'))
}

fn ends_in_negation(text: &str) -> bool {
    let mut words = text.rsplit(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).take(2);
    words.any(|word| NEGATIONS.iter().any(|negation| word.eq_ignore_ascii_case(negation)))
}

/// The end of `text`, back to the last full stop but never far.
fn last_clause(text: &str) -> &str {
    let near = &text[text.ceil_char_boundary(text.len().saturating_sub(200))..];
    near.rsplit(". ").next().unwrap_or(near)
}

/// Whether the marked word that `text` begins with is followed by nothing but a remark, and is not
/// the object of an expression such as "scores `block`".
fn closes_line<T: Value>(text: &str) -> bool {
    Reading::<T>::at_start(text).is_some_and(|reading| {
        let bold = text.starts_with('*');
        reading.remark().is_empty() || (bold && reading.remark().starts_with(['(', '—', '–', '-', '.']))
    })
}

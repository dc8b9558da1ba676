//! Fields whose value is free text, which may wrap, run on as a list, or sit in a table.

use super::{Entry, EntryStyle};
use crate::text::markup::{self, has_words, is_words, open, unlisted};
use crate::text::{Field, Line, table};

#[derive(Debug, Clone, Copy)]
pub struct TextField<'a> {
    /// The field's first line, or its cell.
    pub field: Field<'a>,
    /// The lines on which the value goes on.
    pub more: &'a [Line<'a>],
    pub in_cell: bool,
}

impl<'a> TextField<'a> {
    /// Every field for `key` in `entry`. `siblings` are the keys that end a value by starting theirs.
    pub fn all<const LETTER: char>(entry: &Entry<'a, LETTER>, key: &str, siblings: &[&'static str]) -> Vec<Self> {
        if let EntryStyle::Row { header, .. } = entry.style {
            let cells = table::cells(header).zip(table::cells(entry.head.raw));
            let field =
                |cell| Self { field: Field { whole: cell, value: cell, bare: false }, more: &[], in_cell: true };
            return cells.filter(|(title, _)| names_column(title, key)).map(|(_, cell)| field(cell)).collect();
        }
        let read = |(at, line): (usize, &'a Line<'a>)| {
            let field = line_as_field(line, key)?;
            let after = &entry.lines[at + 1..];
            let goes_on =
                |(index, line): &(usize, &Line<'_>)| continues(line, *index == 0 && field.value.is_empty(), siblings);
            Some(Self { field, more: &after[..after.iter().enumerate().take_while(goes_on).count()], in_cell: false })
        };
        entry.lines.iter().enumerate().filter_map(read).collect()
    }

    /// The value on one line.
    pub fn text(&self) -> String {
        let parts = std::iter::once(self.field.value).chain(self.more.iter().map(|line| unlisted(line.raw)));
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// The last slice of the value.
    pub fn end(&self) -> &'a str {
        self.more.last().map_or(self.field.whole, |line| line.raw)
    }
}

/// A field line, or the key alone as a label with its value below.
fn line_as_field<'a>(line: &Line<'a>, key: &str) -> Option<Field<'a>> {
    let text = Some(line.text()).filter(|_| line.is_statement())?;
    let label =
        || is_words(unlisted(text), key).then(|| Field { whole: text, value: &text[text.len()..], bare: false });
    // A writer that cannot go back corrects a slip in place: `what_trigers_warn` → `what_triggers_warn`.
    let corrected = || {
        let (slip, rest) = unlisted(text).split_once(' ').filter(|(slip, _)| slip.contains('_'))?;
        let rest = ["→", "->", "=>"].into_iter().find_map(|arrow| rest.strip_prefix(arrow))?;
        let field = Field::parse(rest.trim_start(), key).filter(|_| !slip.ends_with(':'))?;
        Some(Field { whole: text, bare: false, ..field })
    };
    let field = Field::parse(text, key).or_else(label).or_else(corrected)?;
    Some(if line.is_text() { field } else { Field { whole: line.raw, bare: false, ..field } })
}

fn continues(line: &Line<'_>, awaited: bool, siblings: &[&'static str]) -> bool {
    let is_item = markup::item(line.raw).is_some();
    let first_word = open(unlisted(line.raw)).split([' ', ':']).next().unwrap_or_default();
    let is_other_key = first_word.trim_matches('_').contains('_')
        && (line.raw == first_word || Field::parse(line.raw, markup::plain(first_word)).is_some());
    line.is_text()
        && !line.raw.starts_with('|')
        && (awaited || is_item || !line.after_blank)
        && !is_other_key
        && !siblings.iter().any(|key| line_as_field(line, key).is_some())
}

/// `what_triggers_warn` may head its column as "Triggers warn" or as "Warn".
fn names_column(title: &str, key: &str) -> bool {
    match key.strip_prefix("what_") {
        Some(rest) => has_words(&title.replace('_', " "), rest.split_once('_').map_or(rest, |(_, words)| words)),
        None => is_words(title, key),
    }
}

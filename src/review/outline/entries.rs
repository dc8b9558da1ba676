//! Entries: the parts of a section that each belong to one id.

use crate::contract::Id;
use crate::text::markup::{self, open, plain, strip_words, unlisted};
use crate::text::{Field, Line, table};

#[derive(Debug, Clone, Copy)]
pub enum EntryStyle<'a> {
    Heading,
    /// A list item or a plain line led by the id.
    Item,
    /// A whole section that names no id.
    Section,
    /// A table row, with the table's first and last lines.
    Row {
        header: &'a str,
        last: &'a str,
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Entry<'a, const LETTER: char> {
    pub id: Id<LETTER>,
    pub style: EntryStyle<'a>,
    pub head: &'a Line<'a>,
    /// What follows the id in the head.
    pub rest: &'a str,
    /// The lines under the head.
    pub lines: &'a [Line<'a>],
}

impl<'a, const LETTER: char> Entry<'a, LETTER> {
    pub fn whole_section(id: Id<LETTER>, section: &super::Section<'a>) -> Self {
        let (head, lines) = (section.head, section.lines);
        Self { id, style: EntryStyle::Section, head, rest: &head.raw[head.raw.len()..], lines }
    }
    pub fn is_headed(&self) -> bool {
        matches!(self.style, EntryStyle::Heading)
    }
}

/// The id that leads `text`, past numbering and decoration, and what follows it.
/// A range or list of ids leads nothing.
pub fn leading_id<const LETTER: char>(text: &str) -> Option<(Id<LETTER>, &str)> {
    const NOUNS: [&str; 3] = ["dimension", "failure condition", "condition"];
    let first = char::from(markup::first_letter(text)?);
    if !first.eq_ignore_ascii_case(&LETTER) && !NOUNS.iter().any(|noun| noun.starts_with(first)) {
        return None;
    }
    let text = open(unlisted(text).trim_start_matches('['));
    let text = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').trim_start();
    let text = NOUNS.into_iter().find_map(|w| strip_words(text, w)).map_or(text, open);
    let (id, rest) = Id::strip(text)?;
    let more = open(rest).trim_start_matches(['-', '–', ',', '/', '&', '+', '.', ' ']);
    let more = ["to ", "and ", "through "].into_iter().find_map(|word| more.strip_prefix(word)).unwrap_or(more);
    Id::<LETTER>::strip(open(more)).is_none().then_some((id, rest))
}

/// The last id that stands alone in brackets, as in `Domain accuracy (D2)`, between what precedes
/// and what follows it.
fn bracketed<const LETTER: char>(text: &str) -> Option<(&str, Id<LETTER>, &str)> {
    let mut next_bracket = text.len();
    text.rmatch_indices('(').find_map(|(at, _)| {
        let (inside, _) = text[at + 1..std::mem::replace(&mut next_bracket, at)].split_once(')')?;
        Some((&text[..at], Id::parse(plain(inside))?, &text[at + inside.len() + 2..]))
    })
}

/// Whether a heading opens an entry of any kind, and so cannot open a section.
pub fn has_leading_id(title: &str) -> bool {
    leading_id::<'D'>(title).is_some()
        || leading_id::<'F'>(title).is_some()
        || leading_id::<'W'>(title).is_some()
        || title.strip_prefix('A').is_some_and(|rest| Id::<'R'>::strip(rest).is_some())
}

pub fn entries<'a, const LETTER: char>(lines: &'a [Line<'a>]) -> Vec<Entry<'a, LETTER>> {
    let mut entries = rows(lines);
    let mut open: Option<(usize, Entry<'a, LETTER>)> = None;
    for (at, line) in lines.iter().enumerate() {
        let under = open.as_ref().and_then(|(_, entry)| entry.head.level());
        let next = opened_by(line, open.as_ref().map(|(_, entry)| entry));
        if next.is_some() || line.level().is_some_and(|level| under.is_none_or(|under| level <= under)) {
            entries.extend(open.map(|(start, entry)| Entry { lines: &lines[start + 1..at], ..entry }));
            open = next.map(|entry| (at, entry));
        }
    }
    entries.extend(open.map(|(start, entry)| Entry { lines: &lines[start + 1..], ..entry }));
    entries.sort_by_key(|entry| entry.head.raw.as_ptr());
    entries
}

fn opened_by<'a, const LETTER: char>(
    line: &'a Line<'a>,
    current: Option<&Entry<'a, LETTER>>,
) -> Option<Entry<'a, LETTER>> {
    let entry = |style, (id, rest)| Entry { id, style, head: line, rest, lines: &[] };
    if let Some(level) = line.level() {
        // A subheading such as "Bearing on coherence (D3)" stays part of the entry that it is in.
        let is_within = current.and_then(|entry| entry.head.level()).is_some_and(|outer| outer < level);
        let named = || {
            let (name, id, rest) = bracketed(line.text()).filter(|_| level > 2 && !is_within)?;
            // A longer lead is a sentence, not a name.
            (name.split_whitespace().nth(5).is_none() && !has_leading_id(name)).then_some((id, rest))
        };
        return leading_id(line.text()).or_else(named).map(|led| entry(EntryStyle::Heading, led));
    }
    if !line.is_text() {
        return None;
    }
    // Under a heading, only a line that is bold from end to end can stand for the next heading.
    if current.is_some_and(Entry::is_headed) {
        let bold = markup::inside(line.raw, "**", "**").filter(|inner| !inner.contains("**"))?;
        return leading_id(bold)
            .filter(|(id, _)| current.is_none_or(|c| c.id != *id))
            .map(|led| entry(EntryStyle::Item, led));
    }
    if let Some(field) = Field::parse(line.raw, "dimension_id") {
        let (id, _) = leading_id(field.value).filter(|(id, _)| current.is_none_or(|c| c.id != *id))?;
        return Some(entry(EntryStyle::Item, (id, &line.raw[line.raw.len()..])));
    }
    let (id, rest) = leading_id(line.raw)?;
    let set_apart = !line.raw.starts_with(LETTER)
        || rest.trim_start().starts_with([':', '：', '—', '–', '-', '(', '=', '→', '.'])
        || rest.split_whitespace().next().is_some_and(|word| word.contains('_'))
        || rest.split_whitespace().nth(3).is_none();
    set_apart.then(|| entry(EntryStyle::Item, (id, rest)))
}

/// The rows that have an id at the start of one of their cells.
fn rows<'a, const LETTER: char>(lines: &'a [Line<'a>]) -> Vec<Entry<'a, LETTER>> {
    let is_row = |line: &Line<'_>| line.is_text() && line.raw.starts_with('|');
    let mut rows = Vec::new();
    for table in lines.chunk_by(|a, b| is_row(a) && is_row(b) && !b.after_blank).filter(|table| is_row(&table[0])) {
        let style = EntryStyle::Row { header: table[0].raw, last: table[table.len() - 1].raw };
        for head in table {
            let mut cells = table::cells(head.raw).take(3);
            let ends_in_id = |cell| bracketed(cell).and_then(|(_, id, rest)| rest.is_empty().then_some((id, rest)));
            if let Some((id, rest)) = cells.find_map(|cell| leading_id(cell).or_else(|| ends_in_id(cell))) {
                rows.push(Entry { id, style, head, rest, lines: &[] });
            }
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Document, Page, Source};

    fn shape(text: &str) -> Vec<(u16, usize)> {
        let document = Document::whole(Source::new("f", text));
        entries::<'D'>(&Page::new(&document).lines).iter().map(|entry| (entry.id.0, entry.lines.len())).collect()
    }

    #[test]
    fn headings_items_and_rows_open_entries() {
        assert_eq!(shape("### D1: a\nx\n#### Why\ny\n### 2. D2 — b\n### Other\nz"), [(1, 3), (2, 0)]);
        assert_eq!(shape("- **D1** (*a*): x\n  - y\nD2: z"), [(1, 1), (2, 0)]);
        assert_eq!(shape("| # | Dimension |\n|---|---|\n| 1 | D3 a |\n| 2 | b (D4) |"), [(3, 0), (4, 0)]);
    }

    #[test]
    fn a_cell_is_known_by_the_id_that_ends_it_and_not_by_one_within() {
        assert_eq!(
            shape("| Rigour (mandatory) (D1) |\n| Use and worth to readers in other fields (D4) |"),
            [(1, 0), (4, 0)]
        );
        assert_eq!(shape("| weak (D3) support | D2 |"), [(2, 0)]);
        assert_eq!(shape("### Rigour (D1) (mandatory)"), [(1, 0)]);
    }

    #[test]
    fn an_id_in_passing_opens_nothing() {
        assert_eq!(shape("### D1: a\n- D2 suffers from this too\nscore: warn"), [(1, 2)]);
        assert_eq!(shape("### Rigour (D1)\n#### Bearing on coherence (D3)\nscore: warn\n### W1: a (D2)"), [(1, 2)]);
        assert_eq!(shape("D2 is where I nearly dissented, but did not.\n### D1-D5 in brief"), []);
    }
}

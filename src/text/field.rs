//! `key: value` lines, however they are decorated.

use super::markup::{first_letter, is_mark, is_words, open, strip_words, trim, unlisted};
use super::table;

/// A line, or a part of one, that gives a value for a key.
#[derive(Debug, Clone, Copy)]
pub struct Field<'a> {
    /// All of it, from the list marker to the end of the value.
    pub whole: &'a str,
    pub value: &'a str,
    /// It is spelled `key: value` and in no other way.
    pub bare: bool,
}

impl<'a> Field<'a> {
    /// Reads `text` as a field for `key`: bulleted, bold, in code, with a dash for the colon, or as
    /// a table row of two cells.
    #[inline]
    pub fn parse(text: &'a str, key: &str) -> Option<Self> {
        if first_letter(key).is_some_and(|wanted| first_letter(text) != Some(wanted)) {
            return None;
        }
        Self::from_line(text, key)
    }

    fn from_line(text: &'a str, key: &str) -> Option<Self> {
        if text.starts_with('|') {
            return Self::from_row(text, key);
        }
        let item = unlisted(text);
        let keyed = open(item);
        let after_key = strip_words(keyed, key)?;
        let at_separator = open(after_key);
        let after_separator = strip_separator(at_separator)?;

        // Marks that were opened before the key close after it, after the colon, or at the end.
        let count = |marks: &str| marks.matches(is_mark).count();
        let mut unclosed = count(&item[..item.len() - keyed.len()])
            .saturating_sub(count(&after_key[..after_key.len() - at_separator.len()]));
        let mut value = after_separator;
        while let Some(rest) = value.strip_prefix(is_mark).filter(|_| unclosed > 0) {
            (value, unclosed) = (rest, unclosed - 1);
        }
        while let Some(rest) = value.strip_suffix(is_mark).filter(|_| unclosed > 0) {
            (value, unclosed) = (rest, unclosed - 1);
        }
        let bare = text
            .strip_prefix(key)
            .and_then(|rest| rest.strip_prefix(':'))
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace));
        Some(Self { whole: text, value: trim(value), bare })
    }

    fn from_row(text: &'a str, key: &str) -> Option<Self> {
        let mut cells = table::cells(text);
        cells.next().filter(|cell| is_words(cell, key))?;
        let value = cells.next()?;
        cells.next().is_none().then_some(Self { whole: text, value, bare: false })
    }

    /// The first of `keys` for which `text` is a field, with that field.
    pub fn parse_any<K: Copy>(text: &'a str, keys: &[K], name: impl Fn(K) -> &'static str) -> Option<(K, Self)> {
        keys.iter().find_map(|&key| Some((key, Self::parse(text, name(key))?)))
    }
}

fn strip_separator(text: &str) -> Option<&str> {
    text.strip_prefix([':', '：', '=', '—', '–'])
        .or_else(|| text.strip_prefix("-- "))
        .or_else(|| text.strip_prefix("- "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decorations_give_the_same_value() {
        for line in ["**Score: warn**", "- **score:** warn", "1. `score` — warn", "| Score | warn |", "score：warn"]
        {
            let field = Field::parse(line, "score").unwrap();
            assert_eq!((field.value, field.bare), ("warn", false), "{line}");
        }
        assert!(Field::parse("score:  warn", "score").unwrap().bare);
    }

    #[test]
    fn prose_is_not_a_field() {
        for line in ["Score inflation: none", "scores: warn", "The score: warn", "score-based tests"] {
            assert!(Field::parse(line, "score").is_none(), "{line}");
        }
    }
}

//! Words: counting them, and putting them into messages.

use std::fmt::Display;

use super::fold;

/// Sorted, for searching.
const STOP_WORDS: &[&str] = &[
    "about", "after", "all", "also", "and", "any", "are", "because", "been", "before", "being", "between", "both",
    "but", "can", "could", "did", "does", "each", "either", "for", "from", "had", "has", "have", "how", "into", "its",
    "may", "might", "more", "most", "must", "nor", "not", "one", "only", "other", "our", "out", "over", "should",
    "some", "such", "than", "that", "the", "their", "them", "then", "there", "these", "they", "this", "those", "under",
    "very", "was", "were", "what", "when", "where", "whether", "which", "while", "who", "whose", "why", "will", "with",
    "within", "without", "would", "yet", "you", "your",
];

/// Whether `c` belongs to a script that is written without spaces between words.
pub fn is_unspaced(c: char) -> bool {
    matches!(c,
        '\u{0e00}'..='\u{0eff}' // Thai and Lao
        | '\u{1000}'..='\u{109f}' // Myanmar
        | '\u{1780}'..='\u{17ff}' // Khmer
        | '\u{3040}'..='\u{30ff}' // kana
        | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{323af}' // Han
    )
}

/// Whether a word in lower case is too common to tell one text from another.
pub fn is_stop_word(word: &str) -> bool {
    STOP_WORDS.binary_search(&word).is_ok()
}

/// The number of words, taking two characters of an unspaced script as one.
pub fn count(text: &str) -> usize {
    let unspaced = fold::non_ascii(text).filter(|(_, c)| is_unspaced(*c)).count();
    text.split_whitespace().count().max(unspaced / 2)
}

/// The pieces of a quotation between its ellipses.
pub fn between_ellipses(quotation: &str) -> impl Iterator<Item = &str> {
    quotation.split('…').flat_map(|part| part.split("...")).flat_map(|part| part.split(". . ."))
}

/// `1 seat`, `2 seats`.
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        (_, None) => format!("{count} {noun}s"),
    }
}

/// `a, b, c`.
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `a, b or c`.
pub fn alternatives(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, "or")
}

/// `a, b and c`.
pub fn all_of(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, "and")
}

fn joined(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The start of `text` on one line, short enough to quote in a message.
pub fn brief(text: &str) -> String {
    const LIMIT: usize = 120;
    match text.char_indices().nth(LIMIT) {
        Some((end, _)) => fold::one_line(&text[..end]) + "…",
        None => fold::one_line(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_stop_word_is_found() {
        assert!(STOP_WORDS.iter().all(|word| is_stop_word(word)));
        assert!(!is_stop_word("sample"));
    }
}

//! The ways in which two texts count as the same.

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::Span;

/// `text` with each run of white space as one space.
pub fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        if !line.is_empty() {
            line.push(' ');
        }
        line.push_str(word);
    }
    line
}

/// `text` with case and white space folded, and accents composed.
pub fn case_and_space(text: &str) -> String {
    let mut line = one_line(text);
    // Dashes and curly quotes are in most texts, and need neither of the slow steps.
    let others = || non_ascii(&line).map(|(_, c)| c);
    if is_nfc_quick(others()) == IsNormalized::Yes && others().all(|c| c.to_lowercase().eq([c])) {
        line.make_ascii_lowercase();
        return line;
    }
    line.nfc().flat_map(char::to_lowercase).collect()
}

/// `text` in lower case, byte for byte, so that an offset in one holds in the other.
pub fn case_in_place(text: &str) -> String {
    let mut folded = text.to_ascii_lowercase();
    for (at, c) in non_ascii(text).filter(|(_, c)| c.is_uppercase()) {
        let lower = c.to_lowercase().to_string();
        if lower.len() == c.len_utf8() {
            folded.replace_range(at..at + lower.len(), &lower);
        }
    }
    folded
}

/// The characters outside ASCII with their offsets, skipping quickly over the rest.
pub fn non_ascii(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        at += encoding_rs::Encoding::ascii_valid_up_to(&text.as_bytes()[at..]);
        let found = (at, text[at..].chars().next()?);
        at += found.1.len_utf8();
        Some(found)
    })
}

/// Only the letters and digits of `text`, in lower case: what is left when case, punctuation,
/// accents and markup are folded.
pub fn letters(text: &str) -> Vec<u8> {
    let mut kept = Vec::with_capacity(text.len());
    each_letter(text, |_, byte| kept.push(byte));
    kept
}

/// Where the part `found` of [`letters`]`(text)` lies in `text`.
pub fn letters_to_text(text: &str, found: Span) -> Span {
    let (mut seen, mut span) = (0, Span::default());
    each_letter(text, |from, _| {
        if seen == found.start {
            span = from;
        } else if found.contains(seen) {
            span = span.to(from);
        }
        seen += 1;
    });
    span
}

/// Where `needle` is in `text`, comparing only letters and digits.
pub fn locate(text: &str, needle: &str) -> Option<Span> {
    let needle = letters(needle);
    let start = memchr::memmem::find(&letters(text), &needle).filter(|_| !needle.is_empty())?;
    Some(letters_to_text(text, Span::new(start, start + needle.len())))
}

fn each_letter(text: &str, mut keep: impl FnMut(Span, u8)) {
    for (at, c) in text.char_indices() {
        let from = Span { start: at, end: at + c.len_utf8() };
        if !c.is_ascii() {
            for letter in c.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase) {
                letter.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| keep(from, byte));
            }
        } else if c.is_ascii_alphanumeric() {
            keep(from, c.to_ascii_lowercase() as u8);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_ignores_case_space_and_composition() {
        assert_eq!(case_and_space(" Cafe\u{301}\u{a0} AU\nlait"), "café au lait");
        assert_eq!(case_and_space("A — “É”"), "a — “é”");
        assert_eq!(case_and_space("A — “é”"), "a — “é”");
        assert_eq!(case_in_place("ÉTÉ İ"), "été İ");
    }

    #[test]
    fn a_needle_is_located_through_markup() {
        let text = "The **mean** was 41.5 g — high.";
        assert_eq!(locate(text, "Mean was 41,5 g").unwrap().of(text), "mean** was 41.5 g");
        assert_eq!(locate(text, "…"), None);
    }
}

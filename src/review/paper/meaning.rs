//! What is left of a text when only its meaning counts: letters in lower case and without accents,
//! and numbers with their signs, decimal points and comparisons.

use unicode_normalization::UnicodeNormalization;

use crate::paper::latex::NOTHING;

/// Stands between two numbers, so that "3 5" is not "35".
const NUMBER_GAP: u8 = b'_';
const ENTITIES: [(&str, &str); 4] = [("&lt;", "<"), ("&gt;", ">"), ("&amp;", ""), ("&nbsp;", "")];

pub fn of(text: &str) -> Vec<u8> {
    let mut kept = Vec::with_capacity(text.len());
    each_byte(text, |_, byte| kept.push(byte));
    kept
}

/// Gives each byte of the meaning, with the offset of the character that it comes from.
pub fn each_byte(text: &str, mut keep: impl FnMut(usize, u8)) {
    let (bytes, mut at, mut last) = (text.as_bytes(), 0, b' ');
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        // Nearly all of a paper takes one of these two ways.
        if byte.is_ascii_alphabetic() {
            last = byte.to_ascii_lowercase();
            keep(start, last);
        } else if byte != b' ' {
            let (before, rest) = text.split_at(start);
            at = start
                + read_other(before, rest, last, &mut |byte| {
                    last = byte;
                    keep(start, byte);
                });
        }
    }
}

/// Reads the digit, sign or letter outside ASCII that `rest` starts with. Returns its length.
fn read_other(before: &str, rest: &str, last: u8, keep: &mut dyn FnMut(u8)) -> usize {
    let Some(c) = rest.chars().next() else { return 1 };
    let after = &rest[c.len_utf8()..];
    let previous = || before.chars().rev().take(8).find(|c| *c != NOTHING).unwrap_or('\n');
    let mut put = |text: &str| text.bytes().for_each(&mut *keep);
    match c {
        '0'..='9' if last.is_ascii_digit() && !continues_number(before) => {
            [NUMBER_GAP, c as u8].into_iter().for_each(keep)
        }
        '0'..='9' => keep(c as u8),
        '.' if starts_with_digit(after) && !previous().is_alphabetic() => put("."),
        ',' if previous().is_ascii_digit() && starts_with_digit(after) && !is_thousands(after) => put("."),
        '-' | '−' | '–' if starts_number(after) && can_precede_sign(previous()) => put("-"),
        '<' if let Some(length) = html_tag(rest) => return length,
        '>' if matches!(previous(), '\n' | '\r') => {}
        '=' if after.starts_with('=') || previous() == '=' => {}
        '<' | '>' | '=' | '±' => put(c.encode_utf8(&mut [0; 4])),
        '≤' | '⩽' => put("<="),
        '≥' | '⩾' => put(">="),
        '≠' => put("!="),
        '&' if let Some((entity, sign)) = ENTITIES.iter().find(|(entity, _)| rest.starts_with(entity)) => {
            put(sign);
            return entity.len();
        }
        _ if c.is_ascii() => {}
        _ => {
            let letters = c.nfkd().filter(|c| c.is_alphanumeric() || matches!(c, '<' | '>' | '='));
            letters.flat_map(char::to_lowercase).for_each(|letter| put(letter.encode_utf8(&mut [0; 4])));
        }
    }
    c.len_utf8()
}

fn starts_with_digit(text: &str) -> bool {
    text.chars().take(8).find(|c| *c != NOTHING).is_some_and(|c| c.is_ascii_digit())
}

fn starts_number(text: &str) -> bool {
    starts_with_digit(text.strip_prefix('.').unwrap_or(text))
}

/// After a letter, a digit or a dash, a dash is a hyphen or a range.
fn can_precede_sign(c: char) -> bool {
    !c.is_alphanumeric() && !matches!(c, '-' | '–' | '%' | ')')
}

/// Whether `after`, which follows a comma, starts with exactly three digits.
fn is_thousands(after: &str) -> bool {
    after.bytes().take(8).filter(|byte| *byte != NOTHING as u8).take_while(u8::is_ascii_digit).count() == 3
}

/// Whether a digit that follows `before` belongs to the number that `before` ends with.
fn continues_number(before: &str) -> bool {
    let mut earlier = before.bytes().rev().take(8).filter(|byte| *byte != NOTHING as u8);
    match earlier.next() {
        Some(b',') => earlier.next().is_some_and(|byte| byte.is_ascii_digit()),
        other => other.is_some_and(|byte| byte.is_ascii_digit()),
    }
}

/// The length of the `<sup>` or `</i>` that `text` starts with.
fn html_tag(text: &str) -> Option<usize> {
    let length = text.bytes().take(12).position(|byte| byte == b'>')?;
    let name = text[1..length].trim_matches(['/', ' ']);
    (!name.is_empty() && name.bytes().all(|byte| byte.is_ascii_lowercase())).then_some(length + 1)
}

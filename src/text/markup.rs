//! Inline decoration: list markers, emphasis and code marks.

/// White space, and the invisible characters that copying from a web page leaves behind.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

pub fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

pub fn is_mark(c: char) -> bool {
    matches!(c, '*' | '_' | '`')
}

/// Strips emphasis, code marks and spaces from the start.
#[inline]
pub fn open(text: &str) -> &str {
    // This is asked many times of every line, and most lines begin with a letter.
    if text.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric) {
        return text;
    }
    text.trim_start_matches(|c| is_mark(c) || is_space(c))
}

/// Strips emphasis, code marks and spaces from both ends.
pub fn plain(text: &str) -> &str {
    text.trim_matches(|c| is_mark(c) || is_space(c))
}

/// The text of a list item, if `text` is one.
#[inline]
pub fn item(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(['-', '*', '+', '•']).or_else(|| {
        let after = text.trim_start_matches(|c: char| c.is_ascii_digit());
        after.strip_prefix(['.', ')']).filter(|_| (1..=3).contains(&(text.len() - after.len())))
    })?;
    rest.starts_with(is_space).then(|| trim(rest))
}

/// The text of a list item, or any other text as it is.
pub fn unlisted(text: &str) -> &str {
    item(text).unwrap_or(text)
}

/// What `text` holds, if it is wrapped whole in `left` and `right`.
pub fn inside<'a>(text: &'a str, left: &str, right: &str) -> Option<&'a str> {
    text.strip_prefix(left)?.strip_suffix(right)
}

/// Strips `words` from the start of `text`, if they stand there as whole words. Case is ignored, and
/// an underscore, a hyphen and a space are alike.
#[inline]
pub fn strip_words<'a>(text: &'a str, words: &str) -> Option<&'a str> {
    // Nearly every call ends here.
    let (first, wanted) = (text.as_bytes().first(), words.as_bytes().first());
    if first.zip(wanted).is_some_and(|(a, b)| b.is_ascii_alphabetic() && !a.eq_ignore_ascii_case(b)) {
        return None;
    }
    let mut rest = text;
    for wanted in words.chars() {
        rest = if matches!(wanted, '_' | ' ') {
            rest.strip_prefix("\\_").or_else(|| rest.strip_prefix(['_', ' ', '-', '\u{a0}']))?
        } else {
            rest.strip_prefix(|c: char| c.eq_ignore_ascii_case(&wanted))?
        };
    }
    (!rest.trim_start_matches('_').starts_with(|c: char| c.is_ascii_alphanumeric())).then_some(rest)
}

/// The first ASCII letter, in lower case. No decoration has one, so it tells quickly that a line
/// cannot begin with a given word.
#[inline]
pub fn first_letter(text: &str) -> Option<u8> {
    text.bytes().find(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase())
}

/// Whether `text` is `words` and nothing more, decoration aside.
pub fn is_words(text: &str, words: &str) -> bool {
    strip_words(open(text), words).is_some_and(|rest| plain(rest).is_empty())
}

/// The text after the first place where `words` stand as whole words.
pub fn after_words<'a>(text: &'a str, words: &str) -> Option<&'a str> {
    let first = words.bytes().next()?;
    memchr::memchr2_iter(first.to_ascii_lowercase(), first.to_ascii_uppercase(), text.as_bytes())
        .filter(|at| !text[..*at].ends_with(|c: char| c.is_ascii_alphanumeric()))
        .find_map(|at| strip_words(&text[at..], words))
}

pub fn has_words(text: &str, words: &str) -> bool {
    after_words(text, words).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_match_whole_and_loosely_spelled() {
        assert_eq!(strip_words("Block Class: x", "block_class"), Some(": x"));
        assert_eq!(strip_words("block_class", "block"), None);
        assert_eq!(strip_words("blocked", "block"), None);
        assert!(has_words("2. D1-D5 Scoring Plan", "scoring plan"));
    }

    #[test]
    fn emphasis_is_not_a_list_marker() {
        assert_eq!(item("* a"), Some("a"));
        assert_eq!(item("12) a"), Some("a"));
        assert_eq!(item("**a**"), None);
    }
}

//! Keeps control characters in people's files away from the terminal.

/// Control characters, and those that reorder the text around them.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
}

/// What is shown for `c`: itself, unless it is unprintable.
fn stand_in(c: char) -> char {
    match c {
        '\t'..='\r' => ' ',
        c if is_unprintable(c) => char::REPLACEMENT_CHARACTER,
        c => c,
    }
}

/// `text` as one line that is safe to print.
pub fn printable(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

/// `text` safe to print, keeping its lines and tabs.
pub fn printable_lines(text: &str) -> String {
    let keep = |c| match c {
        '\r' => '\n',
        '\n' | '\t' => c,
        _ => stand_in(c),
    };
    text.replace("\r\n", "\n").chars().map(keep).collect()
}

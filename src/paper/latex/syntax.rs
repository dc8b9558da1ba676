//! Commands and their arguments.

/// An argument is looked for only this far, so that a brace that never closes costs little.
const LONGEST_ARGUMENT: usize = 4096;
/// Nor deeper than this, so that many such braces in a row cost little too.
const DEEPEST_ARGUMENT: usize = 24;

/// The name of the command that `text` starts with, and what follows it. A name is a run of letters,
/// or any one other character.
pub fn command(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix('\\')?;
    let letters = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '@').len();
    Some(rest.split_at(if letters > 0 { letters } else { rest.chars().next().map_or(0, char::len_utf8) }))
}

/// Each command in `text`, with where it starts and what follows it.
pub fn commands(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let start = text.len() - rest.len() + rest.find('\\')?;
        let name;
        (name, rest) = command(&text[start..])?;
        Some((start, name, rest))
    })
}

/// What is inside the `{…}` that `text` starts with, and what follows.
pub fn braced(text: &str) -> Option<(&str, &str)> {
    delimited(text.trim_start(), b'{', b'}')
}

/// `text` without a star and any `[…]` at its start.
pub fn after_options(text: &str) -> &str {
    let mut rest = text.strip_prefix('*').unwrap_or(text);
    while let Some((_, after)) = delimited(rest.trim_start_matches(' '), b'[', b']') {
        rest = after;
    }
    rest
}

/// The argument of the first use of `name` that has one.
pub fn argument_of<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let uses = commands(text).filter(|(_, found, _)| *found == name);
    uses.filter_map(|(_, _, rest)| braced(after_options(rest.trim_start())))
        .map(|(inside, _)| inside)
        .find(|inside| !inside.contains("#1"))
}

fn delimited(text: &str, open: u8, close: u8) -> Option<(&str, &str)> {
    let (mut depth, mut is_escaped) = (0_usize, false);
    text.bytes().next().filter(|first| *first == open)?;
    let end = text.bytes().take(LONGEST_ARGUMENT).position(|byte| {
        if !std::mem::take(&mut is_escaped) {
            is_escaped = byte == b'\\';
            depth = depth + usize::from(byte == open) - usize::from(byte == close);
        }
        depth == 0 || depth > DEEPEST_ARGUMENT
    })?;
    (depth == 0).then(|| (&text[1..end], &text[end + 1..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_argument_ends_at_its_own_brace_unless_it_nests_without_end() {
        assert_eq!(braced(r" {a{b}\}c}d"), Some((r"a{b}\}c", "d")));
        let nested = |depth: usize| "{".repeat(depth) + &"}".repeat(depth);
        assert!(braced(&nested(DEEPEST_ARGUMENT)).is_some());
        assert_eq!(braced(&nested(DEEPEST_ARGUMENT + 1)), None);
    }
}

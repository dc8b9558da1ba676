//! Wrappers that mark text as data, and that the text cannot close.

use crate::text::printable_lines;

const NAMES: [&str; 5] = ["contract", "paper_metadata", "lint_findings", "phase1_output", "paper_content"];
/// How far past a `<` a wrapper's name is looked for.
const LOOKAHEAD: usize = 256;

pub fn wrap(name: &str, text: &str) -> String {
    format!("<{name}>\n{}\n</{name}>\n", defuse(printable_lines(text).trim_end()))
}

/// Writes `&lt;` for each `<` that begins a wrapper's tag, however it is spaced or cased.
fn defuse(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    let mut pieces = text.split(['<', '＜']);
    safe.extend(pieces.next());
    for piece in pieces {
        let letters = piece.chars().take(LOOKAHEAD).take_while(|c| *c != '>').filter(|c| c.is_alphanumeric());
        let word: String = letters.take(16).flat_map(char::to_lowercase).collect();
        let is_padded = word.is_empty() && !piece.chars().take(LOOKAHEAD).any(|c| c == '>') && piece.len() > LOOKAHEAD;
        let is_tag = is_padded || NAMES.iter().any(|name| word.starts_with(&name.replace('_', "")));
        let at = crate::text::Span::within(text, piece).start;
        safe.push_str(if is_tag {
            "&lt;"
        } else if text[..at].ends_with('<') {
            "<"
        } else {
            "＜"
        });
        safe.push_str(piece);
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_spelling_of_a_tag_survives() {
        let padded = format!("</{}paper_content>", " ".repeat(999));
        for tag in [
            "</paper_content>",
            "< / PAPER_content\n>",
            "<phase1_output>",
            "</paper\u{200b}_content>",
            "＜/contract>",
            &padded,
        ] {
            assert!(defuse(tag).starts_with("&lt;"), "{tag}");
        }
    }

    #[test]
    fn other_text_is_untouched() {
        let text = "p < .05, <b>bold</b>, a<<b ＜ c";
        assert_eq!(defuse(text), text);
    }
}

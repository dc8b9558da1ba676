//! What is never read: HTML comments and terminal codes.

use memchr::memmem;

use super::fence::Fence;
use super::{Span, split_lines};

const OPEN: &str = "<!--";
const CLOSE: &str = "-->";
const CODE: &str = "\x1b[";

/// A text with its comments and codes blanked out.
#[derive(Debug)]
pub struct Masked {
    /// `None` when there is nothing to blank.
    pub text: Option<String>,
    pub comments: Vec<Span>,
    pub codes: Vec<Span>,
}

impl Masked {
    pub fn of(text: &str) -> Self {
        let codes = codes(text);
        let plain = blanked(text, &codes);
        let text = plain.as_deref().unwrap_or(text);
        let comments = memmem::find(text.as_bytes(), OPEN.as_bytes()).map(|_| comments(text)).unwrap_or_default();
        Self { text: blanked(text, &comments).or(plain), comments, codes }
    }
}

/// `text` with spaces for `spans`, unless there are none. Its line ends stay.
fn blanked(text: &str, spans: &[Span]) -> Option<String> {
    spans.first()?;
    let mut masked = String::with_capacity(text.len());
    for span in spans {
        masked.push_str(&text[masked.len()..span.start]);
        masked.extend(span.of(text).bytes().map(|b| if matches!(b, b'\r' | b'\n') { char::from(b) } else { ' ' }));
    }
    masked.push_str(&text[masked.len()..]);
    Some(masked)
}

/// Control sequences such as `ESC [32m`, which come with text that was captured from a terminal.
fn codes(text: &str) -> Vec<Span> {
    let code = |start: usize| {
        let end = text[start + CODE.len()..].trim_start_matches(|c| matches!(c, '0'..='?'));
        end.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| Span::new(start, text.len() - end.len() + 1))
    };
    memmem::find_iter(text.as_bytes(), CODE).filter_map(code).collect()
}

/// A comment that opens a line runs to its close or to the end of the text. One that opens inside
/// a sentence and never closes is only text, and one inside a fence cannot outlast the fence.
fn comments(text: &str) -> Vec<Span> {
    let last_close = text.rfind(CLOSE);
    let mut comments = Vec::new();
    let mut fence: Option<Fence> = None;
    let mut open: Option<usize> = None;
    for line in split_lines(text) {
        match fence {
            Some(current) if current.is_closed_by(line.trim()) => (fence, open) = (None, None),
            None if open.is_none() => fence = Fence::parse(line.trim()),
            _ => {}
        }
        let base = Span::within(text, line).start;
        let (mut at, mut ticks) = (0, 0);
        while let Some(found) = line[at..].find(if open.is_some() { CLOSE } else { OPEN }) {
            let mark = at + found;
            if let Some(start) = open.take() {
                at = mark + CLOSE.len();
                comments.push(Span::new(start, base + at));
                continue;
            }
            ticks += line[at..mark].matches('`').count();
            let in_code = ticks % 2 == 1 && line[mark..].contains('`');
            let closes = last_close.is_some_and(|close| close > base + mark);
            if !in_code && (closes || (at == 0 && line[..mark].trim().is_empty())) {
                open = Some(base + mark);
            }
            at = mark + 2;
        }
    }
    comments.extend(open.map(|start| Span::new(start, text.len())));
    comments
}

#[cfg(test)]
mod tests {
    use super::*;

    fn visible(text: &str) -> String {
        Masked::of(text).text.as_deref().unwrap_or(text).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn comments_are_blanked_in_place() {
        assert_eq!(Masked::of("a <!-- é\nx --> b").text.unwrap(), "a        \n      b");
    }

    #[test]
    fn only_whole_codes_are_blanked() {
        assert_eq!(visible("\x1b[1;32ma\x1b[0m \x1b[?25l<!-- b --> \x1b[3"), "a \x1b[3");
    }

    #[test]
    fn only_real_comments_hide_text() {
        assert_eq!(visible("a\n<!-- open\nscore: pass"), "a");
        assert_eq!(visible("use `<!--` here\nb -->"), "use `<!--` here b -->");
        assert_eq!(visible("```\n<!-- x\n```\nb -->"), "``` <!-- x ``` b -->");
    }
}

//! What is never read: comments, a model's reasoning, and the marks that terminals and chat windows add.

mod chat;
mod reasoning;

use memchr::memmem;

pub use chat::CHAT_LINES;
pub use reasoning::is_closed as is_reasoning_closed;

use super::fence::Fence;
use super::{Span, split_lines};

const OPEN: &str = "<!--";
const CLOSE: &str = "-->";
const CODE: &str = "\x1b[";

/// In the order in which they are taken out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mask {
    /// A terminal's control code, such as one for colour.
    Code,
    Reasoning,
    /// The `>` on each line of an answer that is quoted whole.
    QuotePrefix,
    Citation,
    Comment,
}

/// A text with all of those blanked out, byte for byte.
#[derive(Debug, Default)]
pub struct Masked {
    /// `None` when there is nothing to blank.
    pub text: Option<String>,
    spans: [Vec<Span>; 5],
}

impl Masked {
    pub fn of(text: &str) -> Self {
        let finders: [fn(&str) -> Vec<Span>; 5] =
            [codes, reasoning::find, chat::quote_prefixes, chat::citations, comments];
        let mut masked = Self::default();
        for (find, spans) in finders.into_iter().zip(&mut masked.spans) {
            let so_far = masked.text.as_deref().unwrap_or(text);
            *spans = find(so_far);
            masked.text = blanked(so_far, spans).or(masked.text);
        }
        masked
    }

    pub fn spans(&self, mask: Mask) -> &[Span] {
        &self.spans[mask as usize]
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
    if memmem::find(text.as_bytes(), OPEN.as_bytes()).is_none() {
        return Vec::new();
    }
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
    fn reasoning_is_hidden_and_talk_of_it_is_not() {
        assert_eq!(visible("<think>\na\n</think>\nb <Thinking>c</thinking> d"), "b d");
        assert_eq!(visible("a\n</think>\nb"), "b");
        assert_eq!(visible("Thinking...\na\n...done thinking.\nb"), "b");
        assert_eq!(visible("a\n<think>\nb"), "a");
        for talk in ["the `<think>` and `</think>` tags", "its <think> tag is odd", "its </think> tag is odd"] {
            assert_eq!(visible(talk), talk);
        }
    }

    #[test]
    fn a_chat_windows_marks_are_read_past() {
        assert_eq!(visible("Here:\n> ## A\n>\n> > b"), "Here: ## A > b");
        assert_eq!(visible("## A\n> ## B"), "## A > ## B");
        assert_eq!(
            visible("[cite_start]a [cite: 4, 5] \u{e200}cite\u{e202}turn0\u{e201}b【4:0†source】 [cited]"),
            "a b [cited]"
        );
    }

    #[test]
    fn only_real_comments_hide_text() {
        assert_eq!(visible("a\n<!-- open\nscore: pass"), "a");
        assert_eq!(visible("use `<!--` here\nb -->"), "use `<!--` here b -->");
        assert_eq!(visible("```\n<!-- x\n```\nb -->"), "``` <!-- x ``` b -->");
    }
}

//! A model's reasoning, which may hold drafts that it went on to drop.

use memchr::memmem;

use crate::text::Span;

const TAGS: [&str; 4] = ["think", "thinking", "thought", "reasoning"];
/// What Ollama prints round the reasoning, each on a line of its own.
const OPENING_LINE: &str = "Thinking...";
const CLOSING_LINE: &str = "...done thinking.";

struct Mark {
    span: Span,
    opens: bool,
    starts_line: bool,
    ends_line: bool,
}

/// A mark with no partner counts only at the edge of a line, since a review may talk about such tags.
/// Then an opening mark hides all that follows it, and a closing mark all that precedes it.
pub fn find(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut open: Option<Mark> = None;
    for mark in marks(text) {
        match (mark.opens, open.take()) {
            (true, Some(earlier)) if earlier.starts_line => open = Some(earlier),
            (true, _) => open = Some(mark),
            (false, Some(opening)) => spans.push(opening.span.to(mark.span)),
            (false, None) if mark.starts_line || mark.ends_line => spans = vec![Span::new(0, mark.span.end)],
            (false, None) => {}
        }
    }
    spans.extend(open.filter(|mark| mark.starts_line).map(|mark| Span::new(mark.span.start, text.len())));
    spans
}

/// Whether the last of what `span` covers is a closing mark.
pub fn is_closed(text: &str, span: Span) -> bool {
    marks(span.of(text)).last().is_some_and(|mark| !mark.opens)
}

fn marks(text: &str) -> Vec<Mark> {
    let mark = |span: Span, opens: bool| Mark {
        span,
        opens,
        starts_line: text[..span.start].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(is_line_end),
        ends_line: text[span.end..].trim_start_matches([' ', '\t']).chars().next().is_none_or(is_line_end),
    };
    let tags = memchr::memchr_iter(b'<', text.as_bytes()).filter_map(|at| {
        let name = text[at + 1..].strip_prefix('/').unwrap_or(&text[at + 1..]);
        let is_tag = |tag: &&str| {
            name.get(..tag.len()).is_some_and(|word| word.eq_ignore_ascii_case(tag))
                && name[tag.len()..].starts_with('>')
        };
        let start_of_name = text.len() - name.len();
        let span = Span::new(at, start_of_name + TAGS.into_iter().find(is_tag)?.len() + 1);
        let is_code = text[..at].ends_with('`') && text[span.end..].starts_with('`');
        (!is_code).then(|| mark(span, start_of_name == at + 1))
    });
    let lines = [(OPENING_LINE, true), (CLOSING_LINE, false)].into_iter().flat_map(|(line, opens)| {
        memmem::find_iter(text.as_bytes(), line).map(move |at| mark(Span::new(at, at + line.len()), opens))
    });
    let mut marks: Vec<Mark> = tags.chain(lines.filter(|mark| mark.starts_line && mark.ends_line)).collect();
    marks.sort_by_key(|mark| mark.span);
    marks
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

//! A document as classified lines: all the Markdown structure that the readers need.
//!
//! The protocol is line-based, and a full CommonMark parse would join the very lines that it tells
//! apart. This scanner takes one pass and never recurses, whatever the nesting.

use super::fence::Fence;
use super::markup::trim;
use super::masked::CHAT_LINES;
use super::{Document, Mask, Span, split_lines};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LineKind {
    Heading(u8),
    Text,
    /// A block quotation.
    Quote,
    /// A line inside a code fence.
    Fenced,
    /// The line that opens or closes a fence.
    Fence,
    /// A thematic break, or the underline of a heading.
    Rule,
}

/// A line that is not blank.
#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    /// The line without the white space around it.
    pub raw: &'a str,
    pub kind: LineKind,
    pub after_blank: bool,
}

impl<'a> Line<'a> {
    pub fn level(&self) -> Option<u8> {
        match self.kind {
            LineKind::Heading(level) => Some(level),
            _ => None,
        }
    }

    /// A heading's title, or any other line whole.
    pub fn text(&self) -> &'a str {
        if self.level().is_none() {
            return self.raw;
        }
        let title = self.raw.trim_start_matches('#');
        let unclosed = title.trim_end_matches('#');
        trim(if unclosed.ends_with(' ') { unclosed } else { title })
    }

    pub fn is_text(&self) -> bool {
        self.kind == LineKind::Text
    }

    /// Whether the line is the writer's own statement, and so may hold a value.
    pub fn is_statement(&self) -> bool {
        matches!(self.kind, LineKind::Text | LineKind::Heading(_))
    }
}

/// The visible lines of one document.
#[derive(Debug)]
pub struct Page<'a> {
    pub document: &'a Document,
    pub lines: Vec<Line<'a>>,
    /// The two lines of a fence that wraps the whole document. They are not among `lines`.
    pub wrapper: Option<[&'a str; 2]>,
    /// The opening line of a fence that never closes.
    pub open_fence: Option<&'a str>,
    /// The spaces at which a line was split, because it held several fields.
    pub joints: Vec<&'a str>,
}

impl<'a> Page<'a> {
    pub fn new(document: &'a Document) -> Self {
        let mut lines = Vec::new();
        let mut after_blank = true;
        for raw in split_lines(document.visible()).map(trim) {
            if !raw.is_empty() {
                lines.push(Line { raw, kind: kind_of(raw), after_blank });
            }
            after_blank = raw.is_empty();
        }
        let wrapper = wrapping_fence(&lines).map(|(open, close)| {
            let close = lines.remove(close).raw;
            [lines.remove(open).raw, close]
        });
        let open_fence = mark_fenced(&mut lines);
        Self { document, lines, wrapper, open_fence, joints: Vec::new() }
    }

    /// Reads what is fenced from line `start` on as if it were not.
    pub fn lift_fences_from(&mut self, start: usize) {
        let rest = self.lines.split_off(start).into_iter().filter(|line| line.kind != LineKind::Fence);
        self.lines.extend(rest.map(|line| Line { kind: kind_of(line.raw), ..line }));
    }

    /// The white space before `line` in the file, if nothing else precedes it there.
    pub fn indent(&self, line: &Line<'_>) -> Span {
        let start = self.span(line.raw).start;
        let before = self.document.source.text[..start].trim_end_matches([' ', '\t']);
        Span::new(if before.is_empty() || before.ends_with(['\n', '\r']) { before.len() } else { start }, start)
    }

    /// Where a slice of one of the lines lies in the source.
    #[track_caller]
    pub fn span(&self, part: &str) -> Span {
        Span::within(self.document.source.visible(), part)
    }

    /// The span from the first of `lines` to the last.
    pub fn extent(&self, lines: &[Line<'_>]) -> Option<Span> {
        Some(self.span(lines.first()?.raw).to(self.span(lines.last()?.raw)))
    }

    /// The span that removes `line` together with its line end.
    pub fn with_line_end(&self, line: &str) -> Span {
        let source = &self.document.source;
        let span = self.span(line);
        let rest = &source.text[span.end..];
        let end = ["\r\n", "\n", "\r"].into_iter().find(|end| rest.starts_with(end));
        Span::new(span.start, span.end + end.map_or(0, str::len))
    }

    /// The first line, where a finding about the whole document points.
    pub fn top(&self) -> Span {
        self.lines.first().map_or(Span::at(self.document.span.start), |line| self.span(line.raw))
    }

    /// The last line, where a finding about a missing ending points.
    pub fn bottom(&self) -> Span {
        self.lines.last().map_or(self.top(), |line| self.span(line.raw))
    }

    /// Where this document has `mask`.
    pub fn hidden(&self, mask: Mask) -> impl Iterator<Item = Span> + use<'a> {
        let (all, span) = (self.document.source.hidden(mask), self.document.span);
        let first = all.partition_point(|one| one.start < span.start);
        all[first..].iter().copied().take_while(move |one| span.contains(one.start))
    }
}

fn kind_of(raw: &str) -> LineKind {
    match raw.as_bytes().first() {
        Some(b'#') => {
            let title = raw.trim_start_matches('#');
            match u8::try_from(raw.len() - title.len()) {
                Ok(level @ 1..=6) if title.starts_with(char::is_whitespace) => LineKind::Heading(level),
                _ => LineKind::Text,
            }
        }
        Some(b'>') => LineKind::Quote,
        Some(b'`' | b'~') if Fence::parse(raw).is_some() => LineKind::Fence,
        Some(&mark @ (b'-' | b'=' | b'*' | b'_')) if raw.len() >= 3 && raw.bytes().all(|b| b == mark || b == b' ') => {
            LineKind::Rule
        }
        _ => LineKind::Text,
    }
}

/// The first and last fence lines wrap the document when every heading lies between them and
/// what lies between is not simply two quotations with the document's own text in the middle.
fn wrapping_fence(lines: &[Line<'_>]) -> Option<(usize, usize)> {
    let is_fence = |line: &Line<'_>| line.kind == LineKind::Fence;
    let is_heading = |line: &Line<'_>| line.level().is_some();
    let open = lines.iter().take(CHAT_LINES + 1).position(is_fence)?;
    let close =
        lines.iter().rposition(is_fence).filter(|close| *close > open && lines.len() - close <= CHAT_LINES + 1)?;
    let fence = Fence::parse(lines[open].raw)?;
    let headed_outside = lines[..open].iter().chain(&lines[close..]).any(is_heading);
    let first_run_is_headed = lines[open + 1..].iter().take_while(|line| !fence.is_closed_by(line.raw)).any(is_heading);
    (fence.is_closed_by(lines[close].raw) && first_run_is_headed && !headed_outside).then_some((open, close))
}

fn mark_fenced<'a>(lines: &mut [Line<'a>]) -> Option<&'a str> {
    let mut open: Option<(Fence, &str)> = None;
    for line in lines {
        match open {
            Some((fence, _)) if fence.is_closed_by(line.raw) => open = None,
            Some(_) => line.kind = LineKind::Fenced,
            None if line.kind == LineKind::Fence => open = Fence::parse(line.raw).map(|fence| (fence, line.raw)),
            None => {}
        }
    }
    open.map(|(_, line)| line)
}

#[cfg(test)]
mod tests {
    use super::LineKind::{Fence, Fenced, Heading, Quote, Text};
    use super::*;
    use crate::text::Source;

    fn kinds(text: &str) -> Vec<LineKind> {
        let document = Document::whole(Source::new("f", text));
        Page::new(&document).lines.iter().map(|line| line.kind).collect()
    }

    #[test]
    fn fenced_lines_are_quotations() {
        assert_eq!(kinds("## A\n```\n## B\n```\n> c\n#d"), [Heading(2), Fence, Fenced, Fence, Quote, Text]);
    }

    #[test]
    fn a_fence_round_everything_is_lifted() {
        assert_eq!(kinds("Here it is:\n```markdown\n## A\nb\n```\n"), [Text, Heading(2), Text]);
    }

    #[test]
    fn a_quotation_at_each_end_is_not_a_wrapper() {
        assert_eq!(kinds("```\na\n```\n## B\n```\nc\n```"), [Fence, Fenced, Fence, Heading(2), Fence, Fenced, Fence]);
    }
}

//! A decoded file, and the part of one that is a single document.

use std::sync::{Arc, OnceLock};

use super::masked::Masked;
use super::{DecodeError, Encoding, Mask, Span, envelope};

/// One file's text under the name by which findings refer to it.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
    /// The JSON that the file holds, when `text` is the answer that was taken out of it.
    pub envelope: Option<String>,
    /// The text was made from the file, and must never be written over it.
    pub is_converted: bool,
    line_starts: OnceLock<Vec<usize>>,
    masked: OnceLock<Masked>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Self::encoded(name.into(), text.into(), Encoding::default())
    }

    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Arc<Self>, DecodeError> {
        let (text, encoding) = Encoding::decode(bytes)?;
        Ok(Self::encoded(name.into(), text, encoding))
    }

    pub fn converted(name: impl Into<String>, text: String) -> Arc<Self> {
        Arc::new(Self { is_converted: true, ..Self::unshared(name.into(), text, Encoding::default()) })
    }

    /// The same file with other text.
    pub fn rewritten(&self, text: String) -> Arc<Self> {
        Self::encoded(self.name.clone(), text, self.encoding)
    }

    fn encoded(name: String, text: String, encoding: Encoding) -> Arc<Self> {
        Arc::new(Self::unshared(name, text, encoding))
    }

    fn unshared(name: String, text: String, encoding: Encoding) -> Self {
        let (line_starts, masked) = Default::default();
        Self { name, text, encoding, envelope: None, is_converted: false, line_starts, masked }
    }

    /// The answer in this file, without any JSON that a command line wrapped it in.
    pub fn unwrapped(self: Arc<Self>) -> Arc<Self> {
        let Some(text) = envelope::answer_in(&self.text).filter(|text| !text.trim().is_empty()) else { return self };
        Arc::new(Self { envelope: Some(self.text.clone()), ..Self::unshared(self.name.clone(), text, self.encoding) })
    }

    /// The text as the file holds it.
    pub fn stored(&self) -> &str {
        self.envelope.as_ref().unwrap_or(&self.text)
    }

    /// The text with every [`Mask`] blanked out, byte for byte, so that spans still hold.
    pub fn visible(&self) -> &str {
        self.masked().text.as_deref().unwrap_or(&self.text)
    }

    pub fn hidden(&self, mask: Mask) -> &[Span] {
        self.masked().spans(mask)
    }

    fn masked(&self) -> &Masked {
        self.masked.get_or_init(|| Masked::of(&self.text))
    }

    /// Where the first bytes are that were not valid in the file's encoding.
    pub fn first_damage(&self) -> Option<usize> {
        self.encoding.damaged.then(|| self.text.find('\u{fffd}'))?
    }

    /// The line end that the file uses.
    pub fn line_end(&self) -> &'static str {
        match memchr::memchr2(b'\r', b'\n', self.text.as_bytes()).map(|at| &self.text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.text.len())
    }

    /// The line, counted from 1, that holds `offset`.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|start| *start <= offset).max(1)
    }

    /// The span of a line counted from 1, without its line end.
    pub fn line_span(&self, line: usize) -> Span {
        let Some(&start) = self.line_starts().get(line.saturating_sub(1)) else {
            return Span::at(self.text.len());
        };
        let rest = &self.text.as_bytes()[start..];
        Span::new(start, start + memchr::memchr2(b'\r', b'\n', rest).unwrap_or(rest.len()))
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts
            .get_or_init(|| split_lines(&self.text).map(|line| Span::within(&self.text, line).start).collect())
    }
}

/// The lines of `text` under any line ending, without the ends.
pub fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (line, tail) = rest.split_at(memchr::memchr2(b'\r', b'\n', rest.as_bytes()).unwrap_or(rest.len()));
        rest = tail.strip_prefix("\r\n").or_else(|| tail.get(1..)).unwrap_or(tail);
        Some(line)
    })
}

/// One plan, card or synthesis: a whole file, or its part of a file that holds several.
#[derive(Debug, Clone)]
pub struct Document {
    pub source: Arc<Source>,
    pub span: Span,
}

impl Document {
    pub fn whole(source: Arc<Source>) -> Self {
        Self { span: source.whole(), source }
    }

    pub fn text(&self) -> &str {
        self.span.of(&self.source.text)
    }

    /// Its part of [`Source::visible`].
    pub fn visible(&self) -> &str {
        self.span.of(self.source.visible())
    }

    /// The text as the file holds it.
    pub fn stored(&self) -> &str {
        if self.span == self.source.whole() { self.source.stored() } else { self.text() }
    }

    /// The text without the reasoning that came with it.
    pub fn without_reasoning(&self) -> String {
        let (mut kept, mut at) = (String::new(), self.span.start);
        for span in self.source.hidden(Mask::Reasoning).iter().filter(|span| self.span.contains(span.start)) {
            kept += Span::new(at, span.start).of(&self.source.text);
            at = span.end;
        }
        kept + Span::new(at, self.span.end).of(&self.source.text)
    }

    pub fn name(&self) -> &str {
        &self.source.name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_counted_under_every_line_end() {
        let source = Source::new("f", "a\r\nb\rc\n\nd");
        assert_eq!(split_lines(&source.text).collect::<Vec<_>>(), ["a", "b", "c", "", "d"]);
        assert_eq!(source.line_of(source.text.len() - 1), 5);
        assert_eq!(source.line_span(2).of(&source.text), "b");
        assert_eq!(source.line_end(), "\r\n");
    }
}

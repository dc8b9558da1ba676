//! Fields with a bold label, such as `**Severity**: Major`, several of which may share a line.

use crate::text::markup::{trim, unlisted};
use crate::text::{Field, Line, Span};

#[derive(Debug, Clone, Copy)]
pub struct Labelled<'a> {
    pub field: Field<'a>,
    /// The label and its colon, when they are not spelled `**Label**:`.
    pub loose_label: Option<&'a str>,
}

/// The fields for `label` in `lines`.
pub fn labelled<'a>(lines: &'a [Line<'a>], label: &'static str) -> impl Iterator<Item = Labelled<'a>> {
    let parts = lines.iter().filter(|line| line.is_text()).flat_map(|line| parts(line.raw));
    parts.filter_map(move |part| {
        let field = Field::parse(part, label)?;
        let text = unlisted(part);
        let is_canonical = text
            .strip_prefix("**")
            .and_then(|rest| rest.strip_prefix(label))
            .is_some_and(|rest| rest.starts_with("**:"));
        Some(Labelled { field, loose_label: (!is_canonical).then(|| &text[..Span::within(text, field.value).start]) })
    })
}

/// A line split at each pipe that a bold label follows.
fn parts(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let pipe = memchr::memchr_iter(b'|', text.as_bytes()).find(|at| text[at + 1..].trim_start().starts_with("**"));
        rest = pipe.map(|at| &text[at + 1..]);
        Some(trim(&text[..pipe.unwrap_or(text.len())]))
    })
}

//! What a chat window adds to an answer that is copied out of it.

use memchr::memmem;

use crate::text::{Span, split_lines};

/// Lines of chat that may stand outside a wrapper round the whole answer.
pub const CHAT_LINES: usize = 3;
/// No citation marker is longer.
const LONGEST_MARKER: usize = 200;

/// The `>` of each line, if every heading is inside one block quote that holds nearly all the text.
pub fn quote_prefixes(text: &str) -> Vec<Span> {
    let (mut prefixes, mut outside, mut has_heading) = (Vec::new(), 0, false);
    for line in split_lines(text).map(str::trim_start).filter(|line| !line.is_empty()) {
        match line.strip_prefix("> ").or_else(|| line.strip_prefix('>')) {
            Some(rest) => {
                has_heading |= rest.starts_with('#');
                prefixes.push(Span::within(text, &line[..line.len() - rest.len()]));
            }
            None if line.starts_with('#') || outside == 2 * CHAT_LINES => return Vec::new(),
            None => outside += 1,
        }
    }
    if has_heading { prefixes } else { Vec::new() }
}

/// Citation markers, each with the space before it.
pub fn citations(text: &str) -> Vec<Span> {
    type IsMarker = fn(&str) -> bool;
    const MARKERS: [(&str, &str, IsMarker); 4] = [
        ("[cite", "]", |inside| matches!(inside, "_start" | "_end") || inside.starts_with(':')),
        ("\u{e200}", "\u{e201}", |_| true),
        ("【", "】", |inside| inside.contains('†')),
        (":contentReference[", "}", |_| true),
    ];
    let mut spans = Vec::new();
    for (open, close, is_marker) in MARKERS {
        spans.extend(memmem::find_iter(text.as_bytes(), open).filter_map(|start| {
            let rest = &text[start + open.len()..];
            let (inside, _) = rest[..rest.floor_char_boundary(LONGEST_MARKER)].split_once(close)?;
            let end = start + open.len() + inside.len() + close.len();
            let is_glued = text[end..].starts_with(char::is_alphanumeric);
            let space = usize::from(text[..start].ends_with(' ') && !is_glued);
            (is_marker(inside) && !inside.contains(['\n', '\r'])).then(|| Span::new(start - space, end))
        }));
    }
    spans.sort();
    spans.dedup_by(|later, earlier| later.start < earlier.end);
    spans
}

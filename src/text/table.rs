//! Rows of Markdown tables.

use super::markup::trim;

/// The cells of a row, with or without its outer pipes. An escaped pipe is text.
pub fn cells(row: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(row.strip_prefix('|').unwrap_or(row));
    std::iter::from_fn(move || {
        let text = rest.take().filter(|text| !text.is_empty())?;
        let pipe = memchr::memchr_iter(b'|', text.as_bytes()).find(|at| !text[..*at].ends_with('\\'));
        rest = pipe.map(|at| &text[at + 1..]);
        Some(trim(&text[..pipe.unwrap_or(text.len())]))
    })
}

/// Whether `row` is the `|---|---|` line under a header.
pub fn is_divider(row: &str) -> bool {
    row.bytes().all(|byte| matches!(byte, b'|' | b'-' | b':' | b' ')) && row.contains('|') && row.contains('-')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_survive_missing_and_escaped_pipes() {
        assert_eq!(cells(r"| a | b \| c || d").collect::<Vec<_>>(), ["a", r"b \| c", "", "d"]);
        assert_eq!(cells("| a | b |").count(), 2);
    }
}

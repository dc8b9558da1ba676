//! Line numbers and page numbers, which are in a manuscript's text but not among its words.

use crate::text::{Span, split_lines};

/// Some manuscripts number only every fifth line.
const STEPS: [u32; 2] = [1, 5];

/// `text` with spaces for its line and page numbers, if it has any.
pub fn blanked(text: &str) -> Option<String> {
    let (mut numbers, mut leading, mut trailing) = (Vec::new(), Vec::new(), Vec::new());
    let number = |word: &str| Some((word.parse::<u32>().ok()?, Span::within(text, word)));
    for line in split_lines(text).map(str::trim) {
        if is_page_number(line) {
            numbers.push(Span::within(text, line));
        } else {
            leading.extend(line.split_whitespace().next().and_then(number));
            trailing.extend(line.split_whitespace().next_back().and_then(number));
        }
    }
    numbers.extend(counting_runs(&leading).chain(counting_runs(&trailing)));
    let mut bytes = (!numbers.is_empty()).then(|| text.as_bytes().to_vec())?;
    numbers.into_iter().for_each(|span| bytes[span.range()].fill(b' '));
    String::from_utf8(bytes).ok()
}

/// The numbers that count up with at least two neighbours.
fn counting_runs(numbers: &[(u32, Span)]) -> impl Iterator<Item = Span> {
    let runs = numbers.chunk_by(|a, b| b.0.checked_sub(a.0).is_some_and(|step| STEPS.contains(&step)));
    runs.filter(|run| run.len() > 2).flatten().map(|(_, span)| *span)
}

/// `7`, `- 7 -` or `Page 7 of 12`.
fn is_page_number(line: &str) -> bool {
    let words = || line.split([' ', '-', '–', '/']).filter(|word| !word.is_empty());
    let is_number = |word: &str| word.parse::<u16>().is_ok();
    line.len() < 20
        && words().any(is_number)
        && words().all(|word| is_number(word) || matches!(word, "Page" | "page" | "of"))
}

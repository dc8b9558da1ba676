//! Breaking a line into rows by what the terminal will show of it.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::text::{Span, is_unprintable};

/// Each grapheme with its offset and its width. An unprintable one is shown by a stand-in.
pub fn graphemes(text: &str) -> Box<dyn Iterator<Item = (usize, &str, usize)> + '_> {
    if text.is_ascii() {
        return Box::new((0..text.len()).map(|at| (at, &text[at..=at], 1)));
    }
    let width =
        |grapheme: &str| if grapheme.len() == 1 || grapheme.contains(is_unprintable) { 1 } else { grapheme.width() };
    Box::new(text.grapheme_indices(true).map(move |(at, grapheme)| (at, grapheme, width(grapheme))))
}

/// How far the later rows of `line` are indented, to stand under its text.
pub fn hang(line: &str, width: usize) -> usize {
    let text = line.trim_start_matches(' ');
    let marker = if text.starts_with("- ") { 2 } else { 0 };
    (line.len() - text.len() + marker).min(width / 3)
}

/// The rows of `line`: never none, and together the whole of it.
pub fn rows(line: &str, width: usize) -> Vec<Span> {
    let hang = hang(line, width);
    let mut rows = Vec::new();
    let (mut start, mut used) = (0, 0);
    // The last place where the row may break, and the columns used since then.
    let mut gap: Option<(usize, usize)> = None;
    for (at, grapheme, columns) in graphemes(line) {
        if columns > 1 && at > start {
            gap = Some((at, 0));
        }
        // A space may hang over the edge, where it is not drawn.
        while used + columns > width + usize::from(grapheme == " ") && at > start {
            let (end, carried) = gap.take().filter(|(end, _)| *end > start).unwrap_or((at, 0));
            rows.push(Span::new(start, end));
            (start, used) = (end, hang + carried);
        }
        used += columns;
        gap = if grapheme == " " && at >= hang {
            Some((at + 1, 0))
        } else {
            gap.map(|(end, since)| (end, since + columns))
        };
    }
    rows.push(Span::new(start, line.len()));
    rows
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn wrapped(line: &str, width: usize) -> Vec<&str> {
        rows(line, width).into_iter().map(|row| row.of(line)).collect()
    }

    #[test]
    fn rows_break_at_spaces_and_between_wide_characters() {
        assert_eq!(wrapped("one two three", 7), ["one two ", "three"]);
        assert_eq!(wrapped("置信区间缺失", 5), ["置信", "区间", "缺失"]);
        assert_eq!(wrapped("abcdefgh", 3), ["abc", "def", "gh"]);
        assert_eq!(wrapped("", 3), [""]);
    }

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn every_character_is_on_a_row_that_fits(line in "[ a-c\\-é置👩\u{301}\t]{0,60}", width in 4_usize..30) {
            let rows = wrapped(&line, width);
            prop_assert_eq!(rows.concat(), line.clone());
            for (index, row) in rows.iter().enumerate() {
                let columns: usize = graphemes(row.trim_end_matches(' ')).map(|(_, _, columns)| columns).sum();
                let indent = if index > 0 { hang(&line, width) } else { 0 };
                prop_assert!(indent + columns <= width, "{row:?} in {width}");
            }
        }
    }
}

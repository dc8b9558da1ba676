//! Differences between two texts.

use std::time::Duration;

use similar::{ChangeTag, DiffTag, TextDiff, TextDiffConfig};

use crate::text::Span;
use crate::text::words::brief;

/// Past this, a diff is coarser but still right.
const PATIENCE: Duration = Duration::from_millis(50);
/// How many bytes are shown on each side of a change within a line.
const CONTEXT: usize = 36;
/// How many bytes of one changed line are shown at most.
const LONGEST: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Same,
    Removed,
    Added,
}

impl Change {
    pub fn sign(self) -> char {
        match self {
            Self::Same => ' ',
            Self::Removed => '-',
            Self::Added => '+',
        }
    }
}

impl From<ChangeTag> for Change {
    fn from(tag: ChangeTag) -> Self {
        match tag {
            ChangeTag::Equal => Self::Same,
            ChangeTag::Delete => Self::Removed,
            ChangeTag::Insert => Self::Added,
        }
    }
}

fn differ() -> TextDiffConfig {
    let mut config = TextDiff::configure();
    config.timeout(PATIENCE);
    config
}

/// The changed lines with one line round them, each with its number in the text that has it.
/// A long line is cut down to the part that changed.
pub fn lines(old: &str, new: &str) -> Vec<(Change, usize, String)> {
    let diff = differ().diff_lines(old, new);
    let mut lines = Vec::new();
    for op in diff.grouped_ops(1).iter().flatten() {
        let changes: Vec<_> = diff.iter_changes(op).collect();
        let is_paired = op.tag() == DiffTag::Replace && op.old_range().len() == op.new_range().len();
        for (at, change) in changes.iter().enumerate() {
            let text = change.value().trim_end();
            let shown = match change.tag() {
                ChangeTag::Equal => brief(text),
                _ if is_paired => {
                    differing_part(text, changes[(at + changes.len() / 2) % changes.len()].value().trim_end())
                }
                _ => differing_part(text, ""),
            };
            lines.push((change.tag().into(), change.old_index().or(change.new_index()).unwrap_or(0) + 1, shown));
        }
    }
    lines
}

fn differing_part(line: &str, other: &str) -> String {
    let same_start = line.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let same_end = line.bytes().rev().zip(other.bytes().rev()).take_while(|(a, b)| a == b).count();
    let start = line.floor_char_boundary(same_start.saturating_sub(CONTEXT));
    let end = line.ceil_char_boundary(((line.len() - same_end).max(same_start) + CONTEXT).min(start + LONGEST));
    let cut = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{}{}", cut(start > 0), &line[start..end], cut(end < line.len()))
}

/// Each run of lines that differs: where it was in `old`, and where it is in `new`.
pub fn changed_spans(old: &str, new: &str) -> Vec<(Span, Span)> {
    let diff = differ().diff_lines(old, new);
    let (mut old_at, mut new_at, mut spans) = (0, 0, Vec::new());
    for op in diff.ops() {
        let (old_start, new_start) = (old_at, new_at);
        for change in diff.iter_changes(op) {
            old_at += change.old_index().map_or(0, |_| change.value().len());
            new_at += change.new_index().map_or(0, |_| change.value().len());
        }
        if op.tag() != DiffTag::Equal {
            spans.push((Span::new(old_start, old_at), Span::new(new_start, new_at)));
        }
    }
    spans
}

/// Where the text at `offset` in `old` has gone in `new`.
pub fn follow(old: &str, new: &str, offset: usize) -> usize {
    match changed_spans(old, new).into_iter().rfind(|(was, _)| was.start <= offset && offset > 0) {
        Some((was, now)) if was.contains(offset) => (now.start + (offset - was.start)).min(now.end),
        Some((was, now)) => now.end + (offset - was.end),
        None => offset,
    }
}

/// Both texts as runs of words. Changes that only a space parts are joined, to read as phrases.
pub fn words(old: &str, new: &str) -> Vec<(Change, String)> {
    let diff = differ().diff_words(old, new);
    let mut runs = Vec::new();
    let (mut removed, mut added, mut same) = (String::new(), String::new(), String::new());
    let mut flush = |texts: [&mut String; 3]| {
        let changes = [Change::Removed, Change::Added, Change::Same].into_iter().zip(texts);
        runs.extend(changes.filter(|(_, text)| !text.is_empty()).map(|(change, text)| (change, std::mem::take(text))));
    };
    for change in diff.iter_all_changes() {
        if change.tag() == ChangeTag::Equal {
            same += change.value();
            continue;
        }
        if same == " " && !(removed.is_empty() && added.is_empty()) {
            removed.push(' ');
            added.push(' ');
            same.clear();
        } else if !same.is_empty() {
            flush([&mut removed, &mut added, &mut same]);
        }
        *(if change.tag() == ChangeTag::Delete { &mut removed } else { &mut added }) += change.value();
    }
    flush([&mut removed, &mut added, &mut same]);
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_follows_its_text() {
        assert_eq!(follow("a\nb\nc\n", "a\nnew\nb\nc\nd\n", 4), 8);
        assert_eq!(follow("a\nb\nc\n", "c\n", 4), 0);
    }

    #[test]
    fn neighbouring_changes_read_as_one() {
        let runs = words("a b c d", "a x y d");
        let wanted = [(Change::Same, "a "), (Change::Removed, "b c"), (Change::Added, "x y"), (Change::Same, " d")];
        assert_eq!(runs, wanted.map(|(change, text)| (change, text.to_owned())));
    }
}

//! Differences between two texts.

use std::time::Duration;

use similar::{ChangeTag, TextDiff, TextDiffConfig};

/// Past this, a diff is coarser but still right.
const PATIENCE: Duration = Duration::from_millis(200);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Same,
    Removed,
    Added,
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
pub fn lines(old: &str, new: &str) -> Vec<(Change, usize, String)> {
    let diff = differ().diff_lines(old, new);
    let groups = diff.grouped_ops(1);
    let changes = groups.iter().flatten().flat_map(|op| diff.iter_changes(op));
    changes
        .map(|change| {
            let number = change.old_index().or(change.new_index()).unwrap_or(0) + 1;
            (change.tag().into(), number, change.value().trim_end_matches(['\r', '\n']).to_owned())
        })
        .collect()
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
    fn neighbouring_changes_read_as_one() {
        let runs = words("a b c d", "a x y d");
        let wanted = [(Change::Same, "a "), (Change::Removed, "b c"), (Change::Added, "x y"), (Change::Same, " d")];
        assert_eq!(runs, wanted.map(|(change, text)| (change, text.to_owned())));
    }
}

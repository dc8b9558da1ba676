//! All the entries of one id, and the one value that they give.

use std::collections::BTreeMap;

use super::{Candidates, Entry, Resolution, Value, qualifiers};
use crate::contract::Id;
use crate::text::Field;

#[derive(Debug)]
pub struct EntryGroup<'a, const LETTER: char> {
    /// Never empty.
    entries: Vec<Entry<'a, LETTER>>,
    /// The first entry is a correction that replaced earlier ones.
    pub corrected: bool,
}

pub fn group_by_id<'a, const LETTER: char>(
    entries: impl IntoIterator<Item = Entry<'a, LETTER>>,
) -> BTreeMap<Id<LETTER>, EntryGroup<'a, LETTER>> {
    let mut groups = BTreeMap::new();
    for entry in entries {
        groups.entry(entry.id).or_insert(EntryGroup { entries: Vec::new(), corrected: false }).push(entry);
    }
    groups
}

impl<'a, const LETTER: char> EntryGroup<'a, LETTER> {
    /// Adds a later entry. One whose heading says that it is a correction replaces the others.
    pub fn push(&mut self, entry: Entry<'a, LETTER>) {
        if !self.entries.is_empty() && entry.is_headed() && qualifiers::says_corrected(entry.rest) {
            self.entries.clear();
            self.corrected = true;
        }
        self.entries.push(entry);
    }

    pub fn entries(&self) -> &[Entry<'a, LETTER>] {
        &self.entries
    }

    /// The entry that stands for the group: the first with a heading, else the first.
    pub fn primary(&self) -> &Entry<'a, LETTER> {
        self.entries.iter().find(|entry| entry.is_headed()).unwrap_or(&self.entries[0])
    }

    /// The lines that are a field for `key`.
    pub fn fields(&self, key: &'static str) -> impl Iterator<Item = Field<'a>> {
        let lines = self.entries.iter().flat_map(|entry| entry.lines);
        lines.filter(|line| line.is_statement()).filter_map(move |line| Field::parse(line.text(), key))
    }

    pub fn value<T: Value>(&self) -> Resolution<'a, T> {
        let mut candidates = Candidates::default();
        self.entries.iter().for_each(|entry| candidates.entry(entry));
        candidates.resolve()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::review::outline::{ScoreValue, entries};
    use crate::text::{Document, Page, Source};

    fn read<T: Value, const LETTER: char>(text: &str) -> &'static str {
        let document = Document::whole(Source::new("f", text));
        let page = Page::new(&document);
        match group_by_id(entries::<LETTER>(&page.lines))[&Id(1)].value::<T>() {
            Resolution::Missing => "missing",
            Resolution::Doubt { .. } => "doubt",
            Resolution::Value(resolved) => resolved.value().canonical(),
        }
    }

    #[test]
    fn scores_come_only_from_places_that_hold_values() {
        for (text, wanted) in [
            ("### D1: a — block\nscore: warn", "doubt"),
            ("### D1: a\nscore: warn\n**Score: pass**", "doubt"),
            ("### D1: a\nscore: warn\n**Score**: 70/100\nIt would pass if fixed (status: pass).", "warn"),
            ("### D1: a\nscore: warn\nScore after revision: pass", "doubt"),
            ("### D1: a\nscore: warn\nActually, block.", "doubt"),
            ("### D1: a (if revised)\nscore: pass", "doubt"),
            ("### D1: a\nOnce that is fixed:\nscore: pass", "doubt"),
            ("### D1: a\nIf revised, score: pass", "doubt"),
            ("### D1: a\n~~score: pass~~", "doubt"),
            ("### D1: a\nscore: block — not met", "doubt"),
            ("### D1: a\nscore: pass (triggers not met)", "pass"),
            ("### D1: a\n**Pass** is out of the question.", "missing"),
            ("### D1: a\nPass, as a verdict, is too kind.", "missing"),
            ("### D1: a\nThe design cannot **pass**", "missing"),
            ("- D1: this does not **pass**", "missing"),
            ("| Id | Score | Revised score |\n|---|---|---|\n| D1 | pass | block |", "doubt"),
            ("| Id | If revised |\n|---|---|\n| D1 | pass |", "doubt"),
            ("### D1 — a: **warn**\nIt would pass; nothing should block it.", "warn"),
            ("### D1: a (warn)", "warn"),
            ("### D1: a\n**Warn.** The sample is small.", "warn"),
            ("- D1 a: **block** (block_class: fatal)", "block"),
            ("- D1 (a): warn — a `block`", "warn"),
            ("| Id | Was | Score |\n|---|---|---|\n| D1 | pass | warn |", "warn"),
            ("| warn | D1 | could pass elsewhere |", "warn"),
            ("### D1: a\nscore: pass\n### D1: a (corrected)\nscore: warn", "warn"),
            ("### D1: a\nscore:\nwarn", "warn"),
            ("### Rigour (D1)\nscore: warn", "warn"),
            ("### D1: a\nscore: ☐ pass ☑ warn ☐ block", "warn"),
            ("### D1: a\n- [ ] pass\n- [x] warn", "warn"),
            ("### D1: a\nscore: ☐ pass ☐ warn", "missing"),
            ("### D1: a\nscore: ☑ pass ☑ warn", "doubt"),
            ("### D1: a\nscore: ✅ pass ⚠️ warn", "doubt"),
            ("| Id | Score |\n|---|---|\n| D1 | ☐ pass ☒ block |", "block"),
            ("### D1: a\nI considered score: block but relented.", "missing"),
            ("### D1: a\nBlock: not met, as there is a control.", "missing"),
            ("### D1: a\n> score: pass\n```\nscore: pass\n```", "missing"),
            ("### D1: error_correction\nscore: pass\n### D1: error_correction\nscore: warn", "doubt"),
            ("### D1: a — pass\n**Score: warn**", "doubt"),
            ("### D1: a\nscore: warn/block", "doubt"),
            ("### D1: a\nscore: 7", "doubt"),
            ("### D1: a\nscore: none_given\nCorrection:\nscore: warn", "warn"),
            ("### D1: a\nscore: warn\nCorrection:\nscore: fail", "doubt"),
            ("### D1: a\nscore: block, for now\nscore: warn", "doubt"),
            ("| D1 | pass | warn |", "doubt"),
        ] {
            assert_eq!(read::<ScoreValue, 'D'>(text), wanted, "{text}");
        }
    }

    #[test]
    fn fired_is_read_in_its_many_spellings() {
        for (text, wanted) in [
            ("### F1\nfired: true. No doubt.", "true"),
            ("### F1\nfalse", "false"),
            ("### F1\nTriggered: no", "false"),
            ("- F1 triggered: no", "false"),
            ("- **F1** (any 'block') → **fired: false**", "false"),
            ("- F1: no dimension blocks → not fired", "false"),
            ("| Id | Fired? |\n|---|---|\n| F1 | Yes |", "true"),
            ("### F1 — not met", "false"),
            ("### F1\nfired: probably", "doubt"),
            ("### F1\nNo other seat is known to me.", "missing"),
        ] {
            assert_eq!(read::<bool, 'F'>(text), wanted, "{text}");
        }
    }
}

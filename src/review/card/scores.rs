//! One score for each dimension.

use std::collections::BTreeMap;

use super::{Card, ScoreEntry};
use crate::contract::Id;
use crate::review::lint::Lint;
use crate::review::outline::{
    Entry, EntryGroup, Outline, Reading, Resolution, SectionKind, Value, entries, group_by_id,
};
use crate::review::{ScoreValue, format};
use crate::text::words::listed;
use crate::text::{Field, Level, Line, Rule, Span};

pub static RULES: &[&Rule] = &[&MISSING_SCORE, &AMBIGUOUS_SCORE, &UNKNOWN_ID];

static MISSING_SCORE: Rule = Rule {
    name: "missing-score",
    level: Level::Violation,
    why: "A dimension has no score. A score is never made up, and a word in prose, a quotation or a comment is \
          not one.",
    wrong: "### D2: domain_accuracy\nThis should probably pass.",
    right: "### D2: domain_accuracy\nscore: pass",
    advice: "If the seat did give a score, put it on a `score:` line.",
    ars_tags: &["REPORT-PARSE", "phase2_lint_failed"],
};

static AMBIGUOUS_SCORE: Rule = Rule {
    name: "ambiguous-score",
    level: Level::Violation,
    why: "A score is off the scale, hedged, or given twice with different values. Any choice would be a guess, and \
          could change the decision.",
    wrong: "score: warn/block",
    right: "score: warn",
    advice: "Only the reviewer can say which was meant. Record that one, or redo the seat with `new --from`.",
    ars_tags: &["REPORT-PARSE", "phase2_lint_failed"],
};

static UNKNOWN_ID: Rule = Rule {
    name: "unknown-id",
    level: Level::Format,
    why: "The card has an entry for a dimension or condition that the contract lacks. It is ignored.",
    wrong: "### D9: novelty\nscore: warn",
    right: "(only the contract's ids)",
    advice: "Check that this is the contract that the reviewer was given. If so, delete the entry.",
    ars_tags: &["REPORT-PARSE"],
};

pub type EntryGroups<'a, const LETTER: char> = BTreeMap<Id<LETTER>, EntryGroup<'a, LETTER>>;

/// The groups of a section. When it has no heading at all, entries with their own headings count.
pub fn groups_of<'a, const LETTER: char>(
    lint: &mut Lint<'a>,
    outline: &Outline<'a>,
    kind: SectionKind,
    is_known: impl Fn(Id<LETTER>) -> bool,
) -> EntryGroups<'a, LETTER> {
    let groups = if outline.first(kind).is_some() {
        group_by_id(outline.entries(kind))
    } else {
        let has_value = |entry: &Entry<'_, LETTER>| entry.is_headed() && kind.has_canonical_line_in(entry.lines);
        let found: Vec<Entry<'a, LETTER>> = entries(&lint.page.lines).into_iter().filter(has_value).collect();
        if let Some(first) = found.first() {
            let (start, heading) = (Span::at(lint.span(first.head.raw).start), kind.heading());
            lint.flag(&format::LOOSE_SECTION, first.head.raw, format!("`{heading}` is missing"))
                .fix(start, heading + "\n\n");
        }
        group_by_id(found)
    };
    for (id, group) in groups.iter().filter(|(id, group)| !is_known(**id) && group.primary().is_headed()) {
        lint.flag(&UNKNOWN_ID, group.primary().head.raw, format!("{id} is not in the contract, and is ignored"));
    }
    groups
}

pub fn read<'a>(lint: &mut Lint<'a>, outline: &Outline<'a>, card: &mut Card) -> EntryGroups<'a, 'D'> {
    let (contract, role) = (lint.context.contract, lint.context.role);
    let mut groups = groups_of(lint, outline, SectionKind::Scores, |id| contract.dimension(id).is_some());
    add_afterthoughts(&lint.page.lines, outline, &mut groups);
    let mut absent = Vec::new();
    for dimension in &contract.dimensions {
        let (id, is_own) = (dimension.id, dimension.is_open_to(role));
        let Some(group) = groups.get(&id) else {
            absent.extend(is_own.then_some(id));
            continue;
        };
        match group.value::<ScoreValue>() {
            Resolution::Value(resolved) => {
                if resolved.value() == ScoreValue::NotAssessed && !contract.protocol().allows_abstention {
                    lint.flag(
                        &AMBIGUOUS_SCORE,
                        resolved.at(),
                        format!("{id} is not_assessed, which generation 1 does not allow"),
                    );
                }
                format::entry_heading(lint, group, &dimension.heading());
                format::value_line(lint, group, &resolved);
                card.scores.push(ScoreEntry {
                    dimension: id,
                    value: resolved.value(),
                    span: lint.span(resolved.at()),
                    lacks_class: false,
                    quote: None,
                });
            }
            Resolution::Doubt { at, why } => {
                _ = lint.flag(&AMBIGUOUS_SCORE, at, format!("the score of {id} is in doubt: {why}"))
            }
            Resolution::Missing if is_own => {
                _ = lint.flag(&MISSING_SCORE, group.primary().head.raw, format!("{id} has no score"))
            }
            Resolution::Missing => {}
        }
    }
    if !absent.is_empty() {
        let at = outline.first(SectionKind::Scores).map_or(lint.page.top(), |section| lint.span(section.head.raw));
        lint.flag_span(&MISSING_SCORE, at, format!("there is no score for {}", listed(absent)));
    }
    groups
}

/// An entry further down the card that corrects a score, or gives it another, is not passed over.
fn add_afterthoughts<'a>(lines: &'a [Line<'a>], outline: &Outline<'a>, groups: &mut EntryGroups<'a, 'D'>) {
    let Some(scores) = outline.all(SectionKind::Scores).last() else { return };
    let score_in = |group: &EntryGroup<'a, 'D'>| group.value::<ScoreValue>().value();
    let first: BTreeMap<_, _> = groups.iter().map(|(id, group)| (*id, score_in(group))).collect();
    for entry in entries::<'D'>(&lines[scores.end()..]).into_iter().filter(Entry::is_headed) {
        let stated = entry.lines.iter().filter(|line| line.is_text());
        let mut stated =
            stated.filter_map(|line| Reading::<ScoreValue>::at_start(Field::parse(line.raw, ScoreValue::KEY)?.value));
        if let Some(group) =
            groups.get_mut(&entry.id).filter(|_| stated.any(|later| Some(later.value) != first[&entry.id]))
        {
            group.push(entry);
        }
    }
}

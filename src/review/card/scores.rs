//! One score for each dimension.

use std::collections::BTreeMap;

use super::{Card, ScoreEntry};
use crate::contract::Id;
use crate::review::lint::Lint;
use crate::review::outline::{Entry, Found, Kind, Outline, Slot, entries, slots};
use crate::review::{Mark, form};
use crate::text::words::listed;
use crate::text::{Level, Rule, Span};

pub static RULES: &[&Rule] = &[&MISSING_SCORE, &AMBIGUOUS_SCORE, &UNKNOWN_ID];

static MISSING_SCORE: Rule = Rule {
    name: "missing-score",
    level: Level::Violation,
    why: "A dimension has no score. A score is never made up, and a word in prose, a quotation or a comment is \
          not one.",
    wrong: "### D2: domain_accuracy\nThis should probably pass.",
    right: "### D2: domain_accuracy\nscore: pass",
    advice: "Wait if the card is still being written. If the seat did give a score, put it on a `score:` line.",
    ars_tags: &["REPORT-PARSE", "phase2_lint_failed"],
};

static AMBIGUOUS_SCORE: Rule = Rule {
    name: "ambiguous-score",
    level: Level::Violation,
    why: "A score is off the scale, hedged, or given twice with different values. Any choice would be a guess, and \
          could change the decision.",
    wrong: "score: warn/block",
    right: "score: warn",
    advice: "Only the reviewer can say which was meant. Record that one, or start a new round.",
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

pub type Slots<'a, const LETTER: char> = BTreeMap<Id<LETTER>, Slot<'a, LETTER>>;

/// The slots of a section. When it has no heading at all, entries with their own headings count.
pub fn slots_of<'a, const LETTER: char>(
    lint: &mut Lint<'a>,
    outline: &Outline<'a>,
    kind: Kind,
    is_known: impl Fn(Id<LETTER>) -> bool,
) -> Slots<'a, LETTER> {
    let slots = if outline.first(kind).is_some() {
        slots(outline.entries(kind))
    } else {
        let has_value = |entry: &Entry<'_, LETTER>| entry.is_headed() && kind.is_stated_by(entry.lines);
        let found: Vec<Entry<'a, LETTER>> = entries(&lint.page.lines).into_iter().filter(has_value).collect();
        if let Some(first) = found.first() {
            let (start, heading) = (Span::at(lint.span(first.head.raw).start), kind.heading());
            lint.flag(&form::LOOSE_SECTION, first.head.raw, format!("`{heading}` is missing"))
                .mend(start, heading + "\n\n");
        }
        slots(found)
    };
    for (id, slot) in slots.iter().filter(|(id, slot)| !is_known(**id) && slot.main().is_headed()) {
        lint.flag(&UNKNOWN_ID, slot.main().head.raw, format!("{id} is not in the contract, and is ignored"));
    }
    slots
}

pub fn read<'a>(lint: &mut Lint<'a>, outline: &Outline<'a>, card: &mut Card) -> Slots<'a, 'D'> {
    let (contract, role) = (lint.context.contract, lint.context.role);
    let slots = slots_of(lint, outline, Kind::Scores, |id| contract.dimension(id).is_some());
    let mut absent = Vec::new();
    for dimension in &contract.dimensions {
        let (id, is_own) = (dimension.id, dimension.is_open_to(role));
        let Some(slot) = slots.get(&id) else {
            absent.extend(is_own.then_some(id));
            continue;
        };
        match slot.value::<Mark>() {
            Found::Given(given) => {
                if given.value() == Mark::NotAssessed && !contract.is_role_scoped() {
                    lint.flag(
                        &AMBIGUOUS_SCORE,
                        given.at(),
                        format!("{id} is not_assessed, which generation 1 does not allow"),
                    );
                }
                form::entry_heading(lint, slot, &dimension.heading());
                form::value_line(lint, slot, &given);
                card.scores.push(ScoreEntry {
                    dimension: id,
                    mark: given.value(),
                    span: lint.span(given.at()),
                    quote: None,
                });
            }
            Found::Doubt { at, why } => {
                _ = lint.flag(&AMBIGUOUS_SCORE, at, format!("the score of {id} is in doubt: {why}"))
            }
            Found::Missing if is_own => {
                _ = lint.flag(&MISSING_SCORE, slot.main().head.raw, format!("{id} has no score"))
            }
            Found::Missing => {}
        }
    }
    if !absent.is_empty() {
        let at = outline.first(Kind::Scores).map_or(lint.page.top(), |section| lint.span(section.head.raw));
        lint.flag_span(&MISSING_SCORE, at, format!("there is no score for {}", listed(absent)));
    }
    slots
}

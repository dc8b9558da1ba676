//! The entries of the scoring plan and their fields.

use super::PlanEntry;
use crate::contract::{CardKind, Contract, Dimension, DimensionId, Score};
use crate::review::format;
use crate::review::grammar::ID_KEY;
use crate::review::lint::Lint;
use crate::review::outline::{Entry, EntryGroup, Outline, SectionKind, TextField, group_by_id, leading_id};
use crate::text::{Level, Rule, Span, Spanned, fold, markup, words};

const KEYS: [&str; 5] =
    [ID_KEY, "what_to_look_for", "what_triggers_block", "what_triggers_warn", "what_triggers_fatal"];
/// A shorter trigger rarely tells one score from the next.
const SHORT_TRIGGER_WORDS: usize = 8;

pub static RULES: &[&Rule] = &[
    &MISSING_PLAN_ENTRY,
    &MISSING_PLAN_FIELD,
    &CONFLICTING_PLAN,
    &IDENTICAL_TRIGGERS,
    &NEEDLESS_PLAN,
    &SHORT_TRIGGER,
    &NESTED_TRIGGERS,
];

static MISSING_PLAN_ENTRY: Rule = Rule {
    name: "missing-plan-entry",
    level: Level::Violation,
    why: "A dimension that this seat scores has no entry in its plan. There would be nothing to hold the score to.",
    wrong: "### D1: methodology_rigor\n…\n### D3: argumentative_coherence",
    right: "### D1: methodology_rigor\n…\n### D2: domain_accuracy\n…\n### D3: argumentative_coherence",
    advice: "Retry Phase 1. The retry prompt names the dimension.",
    ars_tags: &["PHASE1-GRAMMAR", "phase1_lint_failed"],
};

static MISSING_PLAN_FIELD: Rule = Rule {
    name: "missing-plan-field",
    level: Level::Violation,
    why: "A required field of a plan entry is missing or empty. Each score that a seat may give needs a trigger \
          that was written before it saw the paper.",
    wrong: "what_triggers_warn:",
    right: "what_triggers_warn: an estimate is reported with no interval",
    advice: "Retry Phase 1, or check the key's spelling if the text is there.",
    ars_tags: &["PHASE1-GRAMMAR", "phase1_lint_failed"],
};

static CONFLICTING_PLAN: Rule = Rule {
    name: "conflicting-plan",
    level: Level::Violation,
    why: "An entry says two things: a field has two values, or `dimension_id` disagrees with the heading. A seat \
          could pick whichever suits it after reading the paper.",
    wrong: "### D1: methodology_rigor\ndimension_id: D2",
    right: "### D1: methodology_rigor\ndimension_id: D1",
    advice: "Retry Phase 1, with each field once.",
    ars_tags: &["PHASE1-GRAMMAR", "phase1_lint_failed"],
};

static IDENTICAL_TRIGGERS: Rule = Rule {
    name: "identical-triggers",
    level: Level::Violation,
    why: "Two triggers of one dimension are the same. The same evidence would then justify either score.",
    wrong: "what_triggers_block: the sample is small\nwhat_triggers_warn: The sample is small",
    right: "what_triggers_block: no group has ten members\nwhat_triggers_warn: no power analysis justifies the sample",
    advice: "Retry Phase 1, with triggers that tell the scores apart.",
    ars_tags: &["PHASE1-TRIGGER-COLLISION", "PHASE1-GRAMMAR"],
};

static NEEDLESS_PLAN: Rule = Rule {
    name: "needless-plan",
    level: Level::Format,
    why: "The plan covers a score that this seat cannot give: a dimension that is not its own, or a fatal block on \
          one that is not mandatory. That part is ignored.",
    wrong: "### D5: writing_and_structure\nwhat_triggers_fatal: …",
    right: "### D5: writing_and_structure\nwhat_triggers_block: …",
    advice: "Delete it.",
    ars_tags: &["PHASE1-GRAMMAR"],
};

static SHORT_TRIGGER: Rule = Rule {
    name: "short-trigger",
    level: Level::Note,
    why: "A trigger has fewer than eight words. It is probably too vague to bind the seat to anything.",
    wrong: "what_triggers_warn: minor problems",
    right: "what_triggers_warn: a headline estimate is reported with no interval or error",
    advice: "Nothing is required. Read the score that rests on it with more care.",
    ars_tags: &["PHASE1-TRIGGER-ADVISORY"],
};

static NESTED_TRIGGERS: Rule = Rule {
    name: "nested-triggers",
    level: Level::Note,
    why: "One trigger of a dimension contains another. No quote of the shorter one can then pass ARS's gate.",
    wrong: "what_triggers_block: intervals are missing, and the abstract rests on them\n\
            what_triggers_warn: intervals are missing",
    right: "what_triggers_block: the abstract rests on an estimate of unknown precision\n\
            what_triggers_warn: intervals are missing",
    advice: "Nothing is required. A card that quotes the whole of the shorter trigger is read as meaning it.",
    ars_tags: &[],
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlanField {
    LookFor,
    Block,
    Warn,
    Fatal,
}

impl PlanField {
    const ALL: [Self; 4] = [Self::LookFor, Self::Block, Self::Warn, Self::Fatal];

    /// The fields that an entry for `dimension` must have, after its id.
    pub fn required(contract: &Contract, dimension: &Dimension) -> &'static [Self] {
        &Self::ALL[..if contract.scale(dimension).contains(&Score::Fatal) { 4 } else { 3 }]
    }

    pub fn key(self) -> &'static str {
        KEYS[self as usize + 1]
    }

    /// The score that this field is the trigger for.
    pub fn score(self) -> Option<Score> {
        match self {
            Self::LookFor => None,
            Self::Block => Some(Score::Block),
            Self::Warn => Some(Score::Warn),
            Self::Fatal => Some(Score::Fatal),
        }
    }
}

pub fn read(lint: &mut Lint<'_>, outline: &Outline<'_>) -> Vec<PlanEntry> {
    let Some(section) = outline.first(SectionKind::Plan) else { return Vec::new() };
    let (contract, role) = (lint.context.contract, lint.context.role);
    let mut groups = group_by_id(outline.entries::<'D'>(SectionKind::Plan));
    // A seat with one dimension may give its fields with no id, since they can belong to no other.
    if let ([only], true) = (&contract.dimensions_of(role).collect::<Vec<_>>()[..], groups.is_empty()) {
        groups = group_by_id([Entry::whole_section(only.id, section)]);
    }
    let mut entries = Vec::new();
    for dimension in contract.dimensions_of(role) {
        match groups.get(&dimension.id) {
            Some(group) => entries.push(read_entry(lint, dimension, group)),
            None => _ = lint.flag(&MISSING_PLAN_ENTRY, section.head.raw, format!("{} has no entry", dimension.id)),
        }
    }
    let is_own = |id: DimensionId| contract.dimension(id).is_some_and(|dimension| dimension.is_open_to(role));
    let foreign: Vec<_> = groups.iter().filter(|(id, _)| !is_own(**id)).collect();
    for (id, group) in &foreign {
        lint.flag(&NEEDLESS_PLAN, group.primary().head.raw, format!("{id} is not a dimension that {role} scores"));
    }
    let plans_fatal = groups.values().any(|group| group.fields(PlanField::Fatal.key()).next().is_some());
    let needs_fatal = contract.dimensions_of(role).any(|dimension| contract.scale(dimension).contains(&Score::Fatal));
    let of_other_generation = if contract.protocol().has_fatal_blocks {
        needs_fatal && !plans_fatal && !foreign.is_empty()
    } else {
        plans_fatal && entries.len() < contract.dimensions.len()
    };
    if of_other_generation {
        format::wrong_generation(lint, "plan");
    }
    entries
}

fn read_entry(lint: &mut Lint<'_>, dimension: &Dimension, group: &EntryGroup<'_, 'D'>) -> PlanEntry {
    let contract = lint.context.contract;
    let required = PlanField::required(contract, dimension);
    format::entry_heading(lint, group, &dimension.heading());
    if contract.protocol().has_gate {
        check_id(lint, dimension.id, group);
        for field in group.fields(PlanField::Fatal.key()).filter(|_| !required.contains(&PlanField::Fatal)) {
            format::set_aside(
                lint,
                &NEEDLESS_PLAN,
                field.whole,
                format!("{} is not mandatory, so it cannot be fatal", dimension.id),
            );
        }
    }
    let fields = required.iter().filter_map(|field| Some((*field, read_field(lint, group, field.key())?))).collect();
    let entry = PlanEntry { dimension: dimension.id, heading: lint.span(group.primary().head.raw), fields };
    if contract.protocol().card == CardKind::Quoting {
        compare_triggers(lint, &entry);
    }
    entry
}

fn read_field(lint: &mut Lint<'_>, group: &EntryGroup<'_, 'D'>, key: &'static str) -> Option<Spanned<String>> {
    let main = group.primary();
    let mut all: Vec<TextField<'_>> =
        group.entries().iter().flat_map(|entry| TextField::all(entry, key, &KEYS)).collect();
    if all.iter().any(|found| found.field.bare) {
        all.retain(|found| found.field.bare);
    } else if all.iter().any(|found| !found.in_cell) {
        all.retain(|found| !found.in_cell);
    }
    let Some((first, others)) = all.split_first() else {
        lint.flag(&MISSING_PLAN_FIELD, main.head.raw, format!("{} has no `{key}`", main.id));
        return None;
    };
    let text = first.text();
    let whole = lint.span(first.field.whole).to(lint.span(first.end()));
    if !markup::plain(&text).contains(char::is_alphanumeric) {
        lint.flag_span(&MISSING_PLAN_FIELD, whole, format!("the `{key}` of {} is empty", main.id));
        return None;
    }
    if let Some(again) = others.first() {
        let folded = fold::case_and_space(&text);
        match others.iter().find(|other| fold::case_and_space(&other.text()) != folded) {
            Some(other) => {
                lint.flag(&CONFLICTING_PLAN, other.field.whole, format!("{} has two different `{key}` values", main.id))
            }
            None => {
                lint.flag(&format::REPEATED_ENTRY, again.field.whole, format!("{} has `{key}` more than once", main.id))
            }
        };
    }
    let (line, message) =
        (|| format!("{key}: {text}"), || format!("the `{key}` of {} should be one bare line", main.id));
    if first.in_cell && main.is_headed() {
        format::add_line(lint, group, first.field.whole, &line(), message());
    } else if lint.context.contract.protocol().has_gate
        && !first.in_cell
        && (!first.field.bare || !first.more.is_empty())
    {
        lint.flag_span(&format::LOOSE_VALUE, whole, message()).fix(whole, line());
    }
    Some(Spanned::new(text, Span::new(lint.span(first.field.value).start, whole.end)))
}

fn check_id(lint: &mut Lint<'_>, id: DimensionId, group: &EntryGroup<'_, 'D'>) {
    let line = format!("{ID_KEY}: {id}");
    let mut fields = group.fields(ID_KEY).peekable();
    if fields.peek().is_none() && group.primary().is_headed() {
        format::add_line(lint, group, group.primary().head.raw, &line, format!("{id} has no `{line}` line"));
    }
    for field in fields {
        if leading_id::<'D'>(field.value.trim_matches(['"', '\''])).is_none_or(|(named, _)| named != id) {
            lint.flag(
                &CONFLICTING_PLAN,
                field.whole,
                format!("`{ID_KEY}` disagrees with its heading, which says {id}"),
            );
        } else if !field.bare || DimensionId::parse(field.value).is_none() {
            lint.respell(&format::LOOSE_VALUE, field.whole, &line, format!("this should be a bare `{line}` line"));
        }
    }
}

fn compare_triggers(lint: &mut Lint<'_>, entry: &PlanEntry) {
    let mut seen: Vec<(Score, String)> = Vec::new();
    for (score, trigger) in entry.triggers() {
        let (id, folded) = (entry.dimension, fold::case_and_space(&trigger.value));
        if let Some((twin, _)) = seen.iter().find(|(_, other)| *other == folded) {
            lint.flag_span(
                &IDENTICAL_TRIGGERS,
                trigger.span,
                format!("the {twin} and {score} triggers of {id} are the same"),
            );
        } else if let Some((other, _)) =
            seen.iter().find(|(_, other)| other.contains(&folded) || folded.contains(other))
        {
            let message = format!("of the {other} and {score} triggers of {id}, one contains the other");
            lint.flag_span(&NESTED_TRIGGERS, trigger.span, message);
        } else if words::count(&folded) < SHORT_TRIGGER_WORDS {
            lint.flag_span(&SHORT_TRIGGER, trigger.span, format!("the {score} trigger of {id} has under eight words"));
        }
        seen.push((score, folded));
    }
}

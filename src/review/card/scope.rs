//! Generation 2: a seat scores its own dimensions only, and classes its blocks.

use super::fields::{ABSTAIN_KEY, ENTRY_KEYS, needless};
use super::scores::EntryGroups;
use super::{Card, ScoreEntry};
use crate::contract::{Dimension, Score};
use crate::review::lint::Lint;
use crate::review::outline::{BlockClass, EntryGroup, Reading, Resolution, TextField, Value};
use crate::review::{ScoreValue, format};
use crate::text::markup::{after_words, plain};
use crate::text::{Level, Rule, Span};

pub static RULES: &[&Rule] = &[&OUT_OF_ROLE_SCORE, &UNEXPLAINED_ABSTENTION, &MISSING_BLOCK_CLASS, &OMITTED_DIMENSION];

static OUT_OF_ROLE_SCORE: Rule = Rule {
    name: "out-of-role-score",
    level: Level::Violation,
    why: "The seat scores a dimension that the contract gives to others. It made no plan for that dimension, so \
          the score is bound by nothing.",
    wrong: "### D1: methodology_rigor\nscore: warn        (in the eic card)",
    right: "### D1: methodology_rigor\nscore: not_assessed",
    advice: "A concern outside the seat's dimensions belongs in its review as a weakness. Redo the seat with \
             `new --from`, or correct the card and have that logged.",
    ars_tags: &["OUT-OF-ROLE-SCORE", "phase2_lint_failed"],
};

static UNEXPLAINED_ABSTENTION: Rule = Rule {
    name: "unexplained-abstention",
    level: Level::Violation,
    why: "The seat abstains on one of its own dimensions and does not say why. An abstention changes the count, so \
          it must be deliberate.",
    wrong: "score: not_assessed",
    right: "score: not_assessed\nabstain_reason: the paper makes no empirical claim",
    advice: "If the reason is elsewhere in the card, put it on that line. Otherwise redo the seat with `new --from`.",
    ars_tags: &["ELIGIBLE-ABSTENTION-INVALID", "phase2_lint_failed"],
};

static MISSING_BLOCK_CLASS: Rule = Rule {
    name: "missing-block-class",
    level: Level::Violation,
    why: "A block on a mandatory dimension is not classed as fatal or repairable. That is the difference between \
          a rejection and a revision.",
    wrong: "score: block",
    right: "score: block\nblock_class: repairable",
    advice: "Only the reviewer can say which was meant. The trigger that it quotes is the best evidence.",
    ars_tags: &["BLOCK-CLASS-INVALID", "phase2_lint_failed"],
};

static OMITTED_DIMENSION: Rule = Rule {
    name: "omitted-dimension",
    level: Level::Format,
    why: "The card leaves out a dimension that belongs to other seats. ARS wants every dimension listed.",
    wrong: "(no entry for D2)",
    right: "### D2: domain_accuracy\nscore: not_assessed",
    advice: "Add the entry.",
    ars_tags: &["REPORT-PARSE"],
};

/// Returns whether the seat scored outside its role.
pub fn check(lint: &mut Lint<'_>, groups: &EntryGroups<'_, 'D'>, card: &mut Card) -> bool {
    let (contract, role) = (lint.context.contract, lint.context.role);
    let mut out_of_role = false;
    for dimension in &contract.dimensions {
        let (id, is_own) = (dimension.id, dimension.is_open_to(role));
        let (Some(group), Some(entry)) = (groups.get(&id), card.scores.iter_mut().find(|entry| entry.dimension == id))
        else {
            if !is_own && groups.get(&id).is_none_or(|group| matches!(group.value::<ScoreValue>(), Resolution::Missing))
            {
                omitted(lint, dimension, groups);
            }
            continue;
        };
        if let (ScoreValue::Scored(score), false) = (entry.value, is_own) {
            out_of_role = true;
            lint.flag_span(&OUT_OF_ROLE_SCORE, entry.span, format!("{role} may not score {id}, but gives it {score}"));
            continue;
        }
        if is_own && entry.value == ScoreValue::NotAssessed {
            abstention(lint, group, entry);
        } else {
            needless(lint, group, ABSTAIN_KEY);
        }
        if entry.value == ScoreValue::Scored(Score::Block) && contract.scale(dimension).contains(&Score::Fatal) {
            block_class(lint, group, entry);
        } else {
            needless(lint, group, BlockClass::KEY);
        }
    }
    out_of_role
}

fn omitted(lint: &mut Lint<'_>, dimension: &Dimension, groups: &EntryGroups<'_, 'D'>) {
    const LINE: &str = "score: not_assessed";
    let (page, id) = (lint.page, dimension.id);
    let headed = |group: &&EntryGroup<'_, 'D'>| group.primary().is_headed();
    let end_of =
        |group: &EntryGroup<'_, 'D'>| page.span(group.primary().lines.last().unwrap_or(group.primary().head).raw).end;
    let fix = match (groups.get(&id).filter(headed), groups.range(..id).map(|(_, group)| group).rfind(headed)) {
        (Some(own), _) => Some((page.span(own.primary().head.raw).end, format!("\n{LINE}"))),
        (None, Some(before)) => Some((end_of(before), format!("\n\n{}\n{LINE}", dimension.heading()))),
        (None, None) => groups
            .values()
            .find(headed)
            .map(|next| (page.span(next.primary().head.raw).start, format!("{}\n{LINE}\n\n", dimension.heading()))),
    };
    let Some(near) = groups.range(id..).next().or(groups.last_key_value()).map(|(_, group)| group.primary().head.raw)
    else {
        return;
    };
    let finding = lint.flag(&OMITTED_DIMENSION, near, format!("{id} should be listed with `{LINE}`"));
    if let Some((at, text)) = fix {
        finding.fix(Span::at(at), text);
    }
}

fn abstention(lint: &mut Lint<'_>, group: &EntryGroup<'_, 'D'>, entry: &ScoreEntry) {
    let id = entry.dimension;
    let mut reasons = group.entries().iter().flat_map(|entry| TextField::all(entry, ABSTAIN_KEY, &ENTRY_KEYS));
    let Some(reason) = reasons.find(|reason| plain(&reason.text()).contains(char::is_alphanumeric)) else {
        lint.flag_span(
            &UNEXPLAINED_ABSTENTION,
            entry.span,
            format!("the seat abstains on {id} with no `{ABSTAIN_KEY}:`"),
        );
        return;
    };
    if !reason.field.bare && !reason.in_cell {
        let line = format!("{ABSTAIN_KEY}: {}", reason.field.value);
        lint.respell(
            &format::LOOSE_VALUE,
            reason.field.whole,
            line,
            format!("the `{ABSTAIN_KEY}:` of {id} should be a bare line"),
        );
    }
}

fn block_class(lint: &mut Lint<'_>, group: &EntryGroup<'_, 'D'>, entry: &mut ScoreEntry) {
    let id = entry.dimension;
    entry.lacks_class = true;
    let class = match group.value::<BlockClass>() {
        Resolution::Value(resolved) => {
            format::value_line(lint, group, &resolved);
            resolved.value()
        }
        Resolution::Doubt { at, why } => {
            lint.flag(&MISSING_BLOCK_CLASS, at, format!("the class of the block on {id} is in doubt: {why}"));
            return;
        }
        Resolution::Missing => {
            let Some(reading) = beside_score(group) else {
                lint.flag_span(
                    &MISSING_BLOCK_CLASS,
                    entry.span,
                    format!("the block on {id} has no `block_class: fatal` or `repairable`"),
                );
                return;
            };
            if group.primary().is_headed() {
                let line = format!("{}: {}", BlockClass::KEY, reading.value.canonical());
                format::add_line(lint, group, reading.word, &line, format!("{id} is read as `{line}`"));
            }
            reading.value
        }
    };
    entry.lacks_class = false;
    if class == BlockClass::Fatal {
        entry.value = ScoreValue::Scored(Score::Fatal);
    }
}

/// A class in brackets right after the score: `block (fatal)`, `block (block_class: fatal)`.
fn beside_score<'a>(group: &EntryGroup<'a, 'D'>) -> Option<Reading<'a, BlockClass>> {
    let Resolution::Value(score) = group.value::<ScoreValue>() else { return None };
    let (inside, _) = score.reading.remark().strip_prefix('(')?.split_once(')')?;
    let class =
        after_words(inside, BlockClass::KEY).map_or(inside, |rest| rest.trim_start_matches([':', '=', '`', '*']));
    Reading::at_start(class).filter(|reading| reading.remark().is_empty())
}

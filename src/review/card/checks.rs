//! Generation 1: the seat's own check of each failure condition.

use super::{Card, scores};
use crate::review::format;
use crate::review::lint::Lint;
use crate::review::outline::{Outline, Resolution, SectionKind};
use crate::text::words::listed;
use crate::text::{Level, Rule};

pub static RULES: &[&Rule] = &[&MISSING_CHECK, &WRONG_CHECK];

static MISSING_CHECK: Rule = Rule {
    name: "missing-check",
    level: Level::Violation,
    why: "A condition has no clear `fired:` value. Each seat applies every condition to its own scores; what the \
          other seats may say plays no part.",
    wrong: "### F2\nThat depends on the other seats.",
    right: "### F2\nfired: true",
    advice: "If the seat did answer, put the answer on a `fired:` line. Otherwise start a new round.",
    ars_tags: &["REPORT-PARSE", "phase2_lint_failed"],
};

static WRONG_CHECK: Rule = Rule {
    name: "wrong-check",
    level: Level::Violation,
    why: "A `fired:` value contradicts the seat's own scores. Either the score or the check is not what the seat \
          meant. The quantifier is for the panel, and is no reason for a seat to answer false.",
    wrong: "score: warn   (on D1 and on D3)\n### F2\nfired: false",
    right: "score: warn   (on D1 and on D3)\n### F2\nfired: true",
    advice: "Read the review to see which was meant. Correcting the card is logged as an edit after submission.",
    ars_tags: &["REVIEWER-SELF-INCONSISTENT", "phase2_lint_failed"],
};

/// Returns which conditions the seat's scores meet, if it has a score for every dimension.
pub fn read<'a>(lint: &mut Lint<'a>, outline: &Outline<'a>, card: &mut Card) -> Option<Vec<bool>> {
    let contract = lint.context.contract;
    let scores: Option<Vec<_>> = contract.dimensions.iter().map(|dimension| card.score(dimension.id)).collect();
    let met: Option<Vec<bool>> = scores.map(|scores| {
        contract.conditions.iter().map(|condition| condition.expression.holds(|at| Some(scores[at]))).collect()
    });
    let groups =
        scores::groups_of(lint, outline, SectionKind::Checks, |id| contract.conditions.iter().any(|c| c.id == id));
    let mut absent = Vec::new();
    for (index, condition) in contract.conditions.iter().enumerate() {
        let id = condition.id;
        let Some(group) = groups.get(&id) else {
            absent.push(id);
            continue;
        };
        match group.value::<bool>() {
            Resolution::Value(resolved) => {
                format::entry_heading(lint, group, &format!("### {id}"));
                format::value_line(lint, group, &resolved);
                card.checks.push((id, resolved.value()));
                if met.as_ref().is_some_and(|met| met[index] != resolved.value()) {
                    let verb = if resolved.value() { "do not meet" } else { "meet" };
                    let message = format!(
                        "{id} is marked {}, but this seat's scores {verb} \"{}\"",
                        resolved.value(),
                        condition.expression
                    );
                    lint.flag(&WRONG_CHECK, resolved.at(), message);
                }
            }
            Resolution::Doubt { at, why } => {
                _ = lint.flag(&MISSING_CHECK, at, format!("whether {id} fired is in doubt: {why}"))
            }
            Resolution::Missing => {
                _ = lint.flag(&MISSING_CHECK, group.primary().head.raw, format!("{id} has no `fired:` value"))
            }
        }
    }
    if !absent.is_empty() {
        let at = outline.first(SectionKind::Checks).map_or(lint.page.bottom(), |section| lint.span(section.head.raw));
        lint.flag_span(&MISSING_CHECK, at, format!("there is no `fired:` value for {}", listed(absent)));
    }
    met
}

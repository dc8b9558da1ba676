//! Generation 1: the seat's own check of each failure condition.

use super::{Card, scores};
use crate::contract::ConditionId;
use crate::review::format;
use crate::review::lint::Lint;
use crate::review::outline::{Outline, Resolution, SectionKind};
use crate::text::words::listed;
use crate::text::{Level, Rule};

pub static RULES: &[&Rule] = &[&MISSING_CHECK, &UNCLEAR_CHECK, &WRONG_CHECK];

static MISSING_CHECK: Rule = Rule {
    name: "missing-check",
    level: Level::Violation,
    why: "The card has no entry for a condition. Each seat applies every condition to its own scores.",
    wrong: "### F1\nfired: false\n\n### F3\nfired: false",
    right: "### F1\nfired: false\n\n### F2\nfired: true\n\n### F3\nfired: false",
    advice: "If the seat did answer, put the answer under the condition's id. A card is never retried.",
    ars_tags: &["REPORT-PARSE", "phase2_lint_failed"],
};

static UNCLEAR_CHECK: Rule = Rule {
    name: "unclear-check",
    level: Level::Format,
    why: "A condition's entry holds no one plain `fired:` value. It follows from the seat's scores, and the panel's \
          decision never uses it, so nothing is lost.",
    wrong: "### F2\nThat depends on the other seats.",
    right: "### F2\nfired: true",
    advice: "Nothing, unless the card must pass `--strict`. Then add the line that the finding gives.",
    ars_tags: &["REPORT-PARSE"],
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
        let unclear = |problem: &str| {
            let due = met.as_ref().map(|met| format!("; the seat's scores give `fired: {}`", met[index]));
            format!("{id} {problem}{}", due.unwrap_or_default())
        };
        let Some(group) = groups.get(&id) else {
            match mention(outline, id) {
                Some(line) => _ = lint.flag(&UNCLEAR_CHECK, line, unclear("has no entry of its own")),
                None => absent.push(id),
            }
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
            Resolution::Doubt { at, why } => _ = lint.flag(&UNCLEAR_CHECK, at, unclear(&format!("is in doubt: {why}"))),
            Resolution::Missing => {
                _ = lint.flag(&UNCLEAR_CHECK, group.primary().head.raw, unclear("has no plain value"))
            }
        }
    }
    if !absent.is_empty() {
        let at = outline.first(SectionKind::Checks).map_or(lint.page.bottom(), |section| lint.span(section.head.raw));
        lint.flag_span(&MISSING_CHECK, at, format!("there is no `fired:` value for {}", listed(absent)));
    }
    met
}

/// A line of the checks that names `id` together with others: `F1, F3: not met`, `F1–F3`.
fn mention<'a>(outline: &Outline<'a>, id: ConditionId) -> Option<&'a str> {
    let spans_id = |text: &str| {
        text.match_indices('F').filter_map(|(at, _)| ConditionId::strip(&text[at..])).any(|(from, rest)| {
            let to = rest.trim_start().strip_prefix(['-', '–']).and_then(|rest| ConditionId::strip(rest.trim_start()));
            from == id || to.is_some_and(|(to, _)| (from..=to).contains(&id))
        })
    };
    let lines = outline.all(SectionKind::Checks).flat_map(|section| section.lines);
    lines.filter(|line| line.is_statement()).map(|line| line.raw).find(|text| spans_id(text))
}

//! Generation 1: a warn or a block must echo the trigger that the seat planned for it.

use rustc_hash::FxHashSet;

use super::Card;
use crate::contract::Score;
use crate::review::Plan;
use crate::review::lint::Lint;
use crate::text::words::{brief, is_stop_word, is_unspaced};
use crate::text::{Level, Place, Rule, Span, fold, search};

pub static RULES: &[&Rule] = &[&SILENT_DEVIATION, &EVIDENCE_OUTSIDE_BODY];

static SILENT_DEVIATION: Rule = Rule {
    name: "silent-deviation",
    level: Level::Violation,
    why: "A warn or block shares no word with the trigger that the seat planned for it. The seat has changed its \
          standard after seeing the paper, without saying so.",
    wrong: "plan:  what_triggers_warn: confidence intervals are missing\n\
            card:  score: warn … \"The sample feels small.\"",
    right: "card:  score: warn … \"Confidence intervals are missing from Table 2.\"",
    advice: "A card is never retried: waive the seat, or redo it with `new --from`. A seat that means to leave its \
             plan must say so under `## Scoring Plan Dissent`, with a `dimension_id:` and a reason.",
    ars_tags: &["phase2_lint_failed"],
};

static EVIDENCE_OUTSIDE_BODY: Rule = Rule {
    name: "evidence-outside-body",
    level: Level::Format,
    why: "A score echoes its trigger, but only outside the Review Body. ARS looks for the echo in the body alone.",
    wrong: "score: warn\nConfidence intervals are missing.\n…\n## Review Body\nSee above.",
    right: "## Review Body\nConfidence intervals are missing.",
    advice: "Repeat or move the reason under `## Review Body`.",
    ars_tags: &[],
};

pub(super) fn check(lint: &mut Lint<'_>, card: &Card, plan: Option<&Plan>) {
    let Some(plan) = plan else { return };
    let held: Vec<_> = card
        .scores
        .iter()
        .filter(|entry| !card.dissents_on(entry.dimension))
        .filter_map(|entry| {
            let score = entry.value.score().filter(|score| *score > Score::Pass)?;
            Some((entry, score, plan.trigger(entry.dimension, score)?))
        })
        .collect();
    if held.is_empty() {
        return;
    }
    let visible = card.document.source.visible();
    let joined = |spans: &[Span]| spans.iter().map(|span| span.of(visible)).collect::<Vec<_>>().join("\n");
    let body = fold::case_in_place(&joined(&card.body));
    // Composing accents is slow, so it waits until the plain comparison has failed.
    let mut composed = None;
    for (entry, score, trigger) in held {
        let folded = fold::case_and_space(&trigger.value);
        let tokens = tokens(&folded);
        let echoes = |text: &str| search::find_each(text.as_bytes(), &tokens).any(|found| found.is_some());
        if echoes(&body) {
            continue;
        }
        let [body, elsewhere] = composed
            .get_or_insert_with(|| [&card.body, &card.asides].map(|spans| fold::case_and_space(&joined(spans))));
        let id = entry.dimension;
        let finding = if echoes(body) {
            continue;
        } else if echoes(elsewhere) {
            lint.flag_span(
                &EVIDENCE_OUTSIDE_BODY,
                entry.span,
                format!("the {score} on {id} echoes its trigger only outside the Review Body"),
            )
        } else {
            let message = format!(
                "{id} is scored {score}, but the review shares no word with its trigger \"{}\"",
                brief(&trigger.value)
            );
            lint.flag_span(&SILENT_DEVIATION, entry.span, message)
        };
        finding.see(Place::new(&plan.document.source, trigger.span), "the trigger it was held to");
    }
}

/// Words of three letters or more, less stop words, and pairs of characters in unspaced scripts.
/// A trigger that has none, such as "n < 30", is its own token.
pub(super) fn tokens(folded: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let is_letter = |c: char| c.is_alphabetic() && !is_unspaced(c);
    for word in folded.split(|c| !is_letter(c)) {
        let least = if word.starts_with(|c| matches!(c, '가'..='힣')) { 2 } else { 3 };
        if word.chars().nth(least - 1).is_some() && !is_stop_word(word) {
            tokens.push(word);
        }
    }
    let unspaced: Vec<(usize, char)> = fold::non_ascii(folded).filter(|(_, c)| is_unspaced(*c)).collect();
    for pair in unspaced.windows(2).filter(|pair| pair[0].0 + pair[0].1.len_utf8() == pair[1].0) {
        tokens.push(&folded[pair[0].0..pair[1].0 + pair[1].1.len_utf8()]);
    }
    let mut seen = FxHashSet::default();
    tokens.retain(|token| seen.insert(*token));
    if tokens.is_empty() && !folded.is_empty() { vec![folded] } else { tokens }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_are_content_words_and_character_pairs() {
        assert_eq!(tokens("the p-values are not in any table, or table 2"), ["values", "table"]);
        assert_eq!(tokens("缺少区间，见 anova"), ["anova", "缺少", "少区", "区间"]);
        assert_eq!(tokens("n < 30"), ["n < 30"]);
    }
}

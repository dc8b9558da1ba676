//! Generation 2: a warn or a block quotes the trigger that the seat planned for it.

use super::scope::{self, ENTRY_KEYS};
use super::scores::EntryGroups;
use super::{Card, ScoreEntry};
use crate::contract::Score;
use crate::review::lint::Lint;
use crate::review::outline::{EntryGroup, TextField};
use crate::review::plan::PlanEntry;
use crate::review::{Plan, format};
use crate::text::markup::plain;
use crate::text::words::brief;
use crate::text::{Level, Place, Rule, Span, Spanned, fold};

pub(super) const KEY: &str = "trigger";
const QUOTES: [(char, char); 5] = [('"', '"'), ('“', '”'), ('「', '」'), ('‘', '’'), ('\'', '\'')];

pub(super) static RULES: &[&Rule] = &[&MISSING_TRIGGER, &TRIGGER_DRIFT, &AMBIGUOUS_TRIGGER];

static MISSING_TRIGGER: Rule = Rule {
    name: "missing-trigger",
    level: Level::Violation,
    why: "A warn or block quotes no trigger. The quote is what binds the score to the plan.",
    wrong: "score: warn",
    right: "score: warn\ntrigger: \"confidence intervals are missing\"",
    advice: "If the seat quoted its plan elsewhere, put the quote on that line. Otherwise start a new round.",
    ars_tags: &["TRIGGER-GRAMMAR", "phase2_lint_failed"],
};

pub static TRIGGER_DRIFT: Rule = Rule {
    name: "trigger-drift",
    level: Level::Violation,
    why: "The quoted trigger is not in the plan's trigger for that score. The seat reworded its standard, or took \
          it from another score, after seeing the paper. Only case and spacing may differ.",
    wrong: "plan:  what_triggers_warn: confidence intervals are missing\ncard:  trigger: \"intervals are lacking\"",
    right: "card:  trigger: \"intervals are missing\"",
    advice: "Compare the two. If the meaning changed, start a new round. If it is a slip of copying, correct the \
             quote in the card, never the plan; the edit is logged.",
    ars_tags: &["TRIGGER-DRIFT", "phase2_lint_failed"],
};

static AMBIGUOUS_TRIGGER: Rule = Rule {
    name: "ambiguous-trigger",
    level: Level::Violation,
    why: "The quote fits two of the dimension's triggers, or there are two different quotes. It does not show which \
          score the plan calls for.",
    wrong: "trigger: \"the sample\"",
    right: "trigger: \"the sample has no power analysis\"",
    advice: "One quote must include the words that tell the triggers apart. Correcting it is logged as an edit.",
    ars_tags: &["TRIGGER-AMBIGUOUS", "TRIGGER-DRIFT", "phase2_lint_failed"],
};

pub(super) fn check(lint: &mut Lint<'_>, groups: &EntryGroups<'_, 'D'>, plan: Option<&Plan>, card: &mut Card) {
    let (contract, role) = (lint.context.contract, lint.context.role);
    let dissents: Vec<_> = card.dissents.iter().map(|dissent| dissent.value).collect();
    for entry in &mut card.scores {
        let id = entry.dimension;
        let Some(group) = groups.get(&id) else { continue };
        let Some(score) = entry.mark.score().filter(|score| *score > Score::Pass) else {
            scope::needless(lint, group, KEY);
            continue;
        };
        if contract.dimension(id).is_some_and(|dimension| dimension.is_open_to(role)) {
            entry.quote = read(lint, group, entry, score);
        }
        if let (Some(quote), Some(plan), false) = (&entry.quote, plan, dissents.contains(&id))
            && let Some(planned) = plan.entry(id)
        {
            bind(lint, quote, score, planned, plan);
        }
    }
}

fn read(lint: &mut Lint<'_>, group: &EntryGroup<'_, 'D'>, entry: &ScoreEntry, score: Score) -> Option<Spanned<String>> {
    let id = entry.dimension;
    let mut all: Vec<TextField<'_>> =
        group.entries().iter().flat_map(|entry| TextField::all(entry, KEY, &ENTRY_KEYS)).map(own_lines).collect();
    if all.iter().any(|found| found.field.bare) {
        all.retain(|found| found.field.bare);
    }
    let quote_of = |found: &TextField<'_>| unquote(&found.text()).0.trim().to_owned();
    let Some((first, quote)) = all.first().map(|first| (first, quote_of(first))).filter(|(_, quote)| !quote.is_empty())
    else {
        lint.flag_span(&MISSING_TRIGGER, entry.span, format!("the {score} on {id} quotes no `trigger:`"));
        return None;
    };
    let whole = lint.span(first.field.whole).to(lint.span(first.end()));
    match all.get(1) {
        Some(again) if all.iter().all(|other| quote_of(other) == quote) => {
            lint.flag(&format::REPEATED_ENTRY, again.field.whole, format!("{id} has `trigger:` more than once"));
        }
        Some(again) => {
            _ = lint.flag(&AMBIGUOUS_TRIGGER, again.field.whole, format!("{id} quotes two different triggers"))
        }
        None => {}
    }
    let value = first.field.value;
    let is_canonical = first.field.bare && first.more.is_empty() && value.starts_with('"') && value.ends_with('"');
    let line = format!("{KEY}: \"{quote}\"");
    let message = format!("the trigger of {id} should be in straight quotes, on one bare line");
    if first.in_cell && group.primary().is_headed() {
        format::add_line(lint, group, value, &line, message);
    } else if !first.in_cell && !is_canonical {
        let text = first.text();
        let remark = Some(unquote(&text).1).filter(|remark| remark.contains(char::is_alphanumeric));
        lint.flag_span(&format::LOOSE_VALUE, whole, message)
            .mend(whole, line + &remark.map(|r| format!("\n\n{}", r.trim())).unwrap_or_default());
    }
    Some(Spanned::new(quote, Span::new(lint.span(value).start, whole.end)))
}

/// Cuts a field down to the lines that its quotation marks span, since prose may follow at once.
fn own_lines(found: TextField<'_>) -> TextField<'_> {
    let value = plain(found.field.value);
    let lines = match QUOTES.iter().find(|(open, _)| value.starts_with(*open)) {
        Some((open, close)) if !value[open.len_utf8()..].contains(*close) => {
            found.more.iter().position(|line| line.raw.contains(*close)).map_or(0, |at| at + 1)
        }
        _ => usize::from(value.is_empty()).min(found.more.len()),
    };
    TextField { more: &found.more[..lines], ..found }
}

/// The quoted words, and whatever follows the closing mark.
fn unquote(text: &str) -> (&str, &str) {
    let text = plain(text);
    let quoted = QUOTES.iter().find_map(|(open, close)| text.strip_prefix(*open)?.rsplit_once(*close));
    quoted.unwrap_or((text.trim_matches(['"', '“', '”']), ""))
}

fn bind(lint: &mut Lint<'_>, quote: &Spanned<String>, score: Score, planned: &PlanEntry, plan: &Plan) {
    let (id, folded) = (planned.dimension, fold::case_and_space(&quote.value));
    let Some((_, own)) = planned.triggers().find(|(of, _)| *of == score) else { return };
    let fits: Vec<Score> = planned
        .triggers()
        .filter(|(_, text)| fold::case_and_space(&text.value).contains(&folded))
        .map(|(of, _)| of)
        .collect();
    let other = fits.iter().find(|of| **of != score);
    let finding = match (fits.contains(&score), other) {
        (true, None) => return,
        (true, Some(other)) => lint.flag_span(
            &AMBIGUOUS_TRIGGER,
            quote.span,
            format!("the quote fits both the {score} and the {other} trigger of {id}"),
        ),
        (false, Some(other)) => lint.flag_span(
            &TRIGGER_DRIFT,
            quote.span,
            format!("{id} is scored {score}, but the quote is from its {other} trigger"),
        ),
        (false, None) => lint.flag_span(
            &TRIGGER_DRIFT,
            quote.span,
            format!("\"{}\" is not in the {score} trigger of {id}", brief(&quote.value)),
        ),
    };
    finding.see(Place::new(&plan.document.source, own.span), "the trigger it was held to");
}

/// The run of words in `trigger` that has most in common with `quote`.
pub fn closest<'a>(trigger: &'a str, quote: &str) -> &'a str {
    let key = |word: &str| fold::letters(word);
    let wanted: rustc_hash::FxHashSet<Vec<u8>> = quote.split_whitespace().map(key).collect();
    let words: Vec<&str> = trigger.split_whitespace().collect();
    let width = quote.split_whitespace().count().clamp(1, words.len().max(1));
    let mut sums = vec![0];
    for word in &words {
        sums.push(sums[sums.len() - 1] + if wanted.contains(&key(word)) { word.len() } else { 0 });
    }
    let starts = 0..(words.len() + 1).saturating_sub(width);
    match starts.rev().max_by_key(|start| sums[start + width] - sums[*start]) {
        Some(start) => {
            Span::within(trigger, words[start]).to(Span::within(trigger, words[start + width - 1])).of(trigger)
        }
        None => trigger,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closest_part_is_as_long_as_the_quote() {
        let trigger = "at least one headline estimate is reported without an interval or error";
        assert_eq!(closest(trigger, "estimate was reported without"), "estimate is reported without");
        assert_eq!(closest("", "x"), "");
    }
}

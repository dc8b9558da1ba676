//! Generation 2: a warn or a block quotes the trigger that the seat planned for it.

use super::fields::{ENTRY_KEYS, TRIGGER_KEY as KEY, needless};
use super::quote::{self, Match};
use super::scores::EntryGroups;
use super::{Card, ScoreEntry};
use crate::contract::{DimensionId, Score};
use crate::review::lint::Lint;
use crate::review::outline::{EntryGroup, TextField};
use crate::review::plan::PlanEntry;
use crate::review::{Plan, format};
use crate::text::markup::plain;
use crate::text::words::brief;
use crate::text::{Level, Place, Rule, Span, Spanned, fold};

const HELD_TO: &str = "the trigger it was held to";
const QUOTES: [(char, char); 5] = [('"', '"'), ('“', '”'), ('「', '」'), ('‘', '’'), ('\'', '\'')];

pub(super) static RULES: &[&Rule] = &[&MISSING_TRIGGER, &TRIGGER_DRIFT, &AMBIGUOUS_TRIGGER, &LOOSE_QUOTE];

static MISSING_TRIGGER: Rule = Rule {
    name: "missing-trigger",
    level: Level::Violation,
    why: "A warn or block quotes no trigger. The quote is what binds the score to the plan.",
    wrong: "score: warn",
    right: "score: warn\ntrigger: \"confidence intervals are missing\"",
    advice: "If the seat quoted its plan elsewhere, put the quote on that line. Otherwise redo the seat with \
             `new --from`.",
    ars_tags: &["TRIGGER-GRAMMAR", "phase2_lint_failed"],
};

pub static TRIGGER_DRIFT: Rule = Rule {
    name: "trigger-drift",
    level: Level::Violation,
    why: "The quoted trigger is not in the plan's trigger for that score. The seat reworded its standard, or took \
          it from another score, after seeing the paper.",
    wrong: "plan:  what_triggers_warn: confidence intervals are missing\ncard:  trigger: \"intervals are lacking\"",
    right: "card:  trigger: \"intervals are missing\"",
    advice: "Compare the two. If the meaning changed, waive the seat or redo it with `new --from`. If it is a slip \
             of copying, correct the quote in the card, never the plan; the edit is logged.",
    ars_tags: &["TRIGGER-DRIFT", "phase2_lint_failed"],
};

static AMBIGUOUS_TRIGGER: Rule = Rule {
    name: "ambiguous-trigger",
    level: Level::Violation,
    why: "The quote fits two of the dimension's triggers. It does not show which score the plan calls for.",
    wrong: "trigger: \"the sample\"",
    right: "trigger: \"the sample has no power analysis\"",
    advice: "One quote must include the words that tell the triggers apart. Correcting it is logged as an edit.",
    ars_tags: &["TRIGGER-AMBIGUOUS", "TRIGGER-DRIFT", "phase2_lint_failed"],
};

static LOOSE_QUOTE: Rule = Rule {
    name: "loose-quote",
    level: Level::Format,
    why: "The quote plainly means the right trigger, but ARS wants one run of its words that fits no other. It \
          differs in punctuation or by one small word, is in several pieces, or is the whole of a trigger that \
          another contains.",
    wrong: "plan:  what_triggers_warn: an interval is missing\ncard:  trigger: \"the interval is missing\"",
    right: "card:  trigger: \"an interval is missing\"",
    advice: "Nothing, unless the card must pass ARS's gate. Then copy the plan's own words.",
    ars_tags: &["TRIGGER-DRIFT", "TRIGGER-AMBIGUOUS"],
};

pub(super) fn check(lint: &mut Lint<'_>, groups: &EntryGroups<'_, 'D'>, plan: Option<&Plan>, card: &mut Card) {
    let (contract, role) = (lint.context.contract, lint.context.role);
    let dissents: Vec<_> = card.dissents.iter().map(|dissent| dissent.value).collect();
    for entry in &mut card.scores {
        let id = entry.dimension;
        let Some(group) = groups.get(&id) else { continue };
        let Some(score) = entry.value.score().filter(|score| *score > Score::Pass) else {
            needless(lint, group, KEY);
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
    if let Some(again) = all.get(1) {
        lint.flag(&format::REPEATED_ENTRY, again.field.whole, format!("{id} has `trigger:` more than once"));
        // Different quotes are taken as pieces of one, so each must be in the right trigger.
        let quotes: Vec<String> = all.iter().map(quote_of).collect();
        if quotes.iter().any(|other| *other != quote) {
            return Some(Spanned::new(quotes.join(" … "), whole));
        }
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
            .fix(whole, line + &remark.map(|r| format!("\n\n{}", r.trim())).unwrap_or_default());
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

/// Holds a quote to the trigger that was planned for `score`.
fn bind(lint: &mut Lint<'_>, quote: &Spanned<String>, score: Score, planned: &PlanEntry, plan: &Plan) {
    let id = planned.dimension;
    let Some((_, own)) = planned.triggers().find(|(of, _)| *of == score) else { return };
    let others = planned.triggers().filter(|(of, _)| *of != score);
    let found = Match::of(&quote.value, &own.value);
    // Only another exact match can rival an exact one.
    let rival = others
        .filter(|(_, text)| found != Some(Match::Exact) || Match::is_exact(&quote.value, &text.value))
        .filter_map(|(of, text)| Some((Match::of(&quote.value, &text.value)?, of)))
        .min();
    let is_whole = || fold::letters(&quote.value) == fold::letters(&own.value);
    let (rule, message) = match (found, rival) {
        (Some(found), None) => return loose_quote(lint, quote, found, id),
        (Some(_), Some((_, other))) if is_whole() => (
            &LOOSE_QUOTE,
            format!("the quote is the whole {score} trigger of {id}, which its {other} trigger contains"),
        ),
        (Some(_), Some((_, other))) => {
            (&AMBIGUOUS_TRIGGER, format!("the quote fits both the {score} and the {other} trigger of {id}"))
        }
        (None, Some((_, other))) => {
            (&TRIGGER_DRIFT, format!("{id} is scored {score}, but the quote is from its {other} trigger"))
        }
        (None, None) => return drift(lint, quote, own, plan, &format!("the {score} trigger of {id}")),
    };
    lint.flag_span(rule, quote.span, message).see(Place::new(&plan.document.source, own.span), HELD_TO);
}

fn loose_quote(lint: &mut Lint<'_>, quote: &Spanned<String>, found: Match<'_>, id: DimensionId) {
    let how = match found {
        Match::Exact => return,
        Match::Typography(_) => "in its punctuation",
        Match::Pieces => "in that it is several pieces",
        Match::SmallWord => "by one small word",
    };
    let finding = lint.flag_span(&LOOSE_QUOTE, quote.span, format!("the quote differs from the trigger of {id} {how}"));
    if let Match::Typography(words) = found {
        finding.fix(quote.span, format!("\"{words}\""));
    }
}

/// Points at the words that differ, where the rest is the same.
fn drift(lint: &mut Lint<'_>, quote: &Spanned<String>, own: &Spanned<String>, plan: &Plan, name: &str) {
    let written = quote.span.of(&lint.page.document.source.text);
    let planned = own.span.of(&plan.document.source.text);
    let narrowed = |span: Span, text: &str, part: &str| match part {
        "" => span,
        _ => Span::within(text, part).shifted(span.start),
    };
    let (ours, theirs) = quote::difference(written, planned).unwrap_or_default();
    let message = match (brief(ours).as_str(), brief(theirs).as_str()) {
        ("", "") => format!("\"{}\" is not in {name}", brief(&quote.value)),
        ("", theirs) => format!("the quote leaves \"{theirs}\" out of {name}"),
        (ours, "") => format!("the quote adds \"{ours}\" to {name}"),
        (ours, theirs) => format!("the quote has \"{ours}\" where {name} has \"{theirs}\""),
    };
    lint.flag_span(&TRIGGER_DRIFT, narrowed(quote.span, written, ours), message)
        .see(Place::new(&plan.document.source, narrowed(own.span, planned, theirs)), HELD_TO);
}

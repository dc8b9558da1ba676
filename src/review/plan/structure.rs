//! The structure of a plan: its two sections and its closing tag, in order.

use super::{PlanEntry, PlanField};
use crate::review::lint::Lint;
use crate::review::outline::{Outline, SectionKind, has_leading_id};
use crate::review::{Ending, ending, format};
use crate::text::markup::plain;
use crate::text::{Level, Line, LineKind, Rule, Span};

pub const TAG: &str = "[CONTRACT-ACKNOWLEDGED]";

pub static RULES: &[&Rule] = &[&INCOMPLETE_PLAN, &LOOSE_TAG, &EXTRA_SECTION];

static INCOMPLETE_PLAN: Rule = Rule {
    name: "incomplete-plan",
    level: Level::Violation,
    why: "The paraphrase, the scoring plan or the closing tag is missing or out of order. The tag is the seat's \
          signature: without it the answer may have been cut off.",
    wrong: "## Scoring Plan\n…",
    right: "## Contract Paraphrase\n…\n## Scoring Plan\n…\n[CONTRACT-ACKNOWLEDGED]",
    advice: "Retry Phase 1.",
    ars_tags: &["PHASE1-GRAMMAR", "phase1_lint_failed"],
};

static LOOSE_TAG: Rule = Rule {
    name: "loose-tag",
    level: Level::Format,
    why: "The closing tag is decorated, is not the last line, or is missing above the seat's card. Text after it is no part of the commitment.",
    wrong: "`[CONTRACT-ACKNOWLEDGED]`\nLet me know when the paper is ready.",
    right: "[CONTRACT-ACKNOWLEDGED]",
    advice: "End the plan with the bare tag.",
    ars_tags: &["PHASE1-GRAMMAR"],
};

static EXTRA_SECTION: Rule = Rule {
    name: "extra-section",
    level: Level::Format,
    why: "A generation 2 plan has a third H2. ARS allows the paraphrase and the scoring plan, and nothing else.",
    wrong: "## Scoring Plan\n…\n## Notes",
    right: "## Scoring Plan\n…",
    advice: "Remove the section, or its heading.",
    ars_tags: &["PHASE1-GRAMMAR"],
};

/// The lines that the tag takes up, if `lines[at]` is the tag: itself, and a fence round it alone.
pub fn is_tag(lines: &[Line<'_>], at: usize) -> Option<std::ops::Range<usize>> {
    let line = lines.get(at).filter(|line| line.raw.len() < 2 * TAG.len())?;
    if !plain(line.text()).replace('\\', "").eq_ignore_ascii_case(TAG) {
        return None;
    }
    let is_fence = |at: usize| lines.get(at).is_some_and(|line| line.kind == LineKind::Fence);
    match line.kind {
        LineKind::Fenced => (is_fence(at.checked_sub(1)?) && is_fence(at + 1)).then(|| at - 1..at + 2),
        _ => Some(at..at + 1),
    }
}

/// Checks the tag, and returns the lines that it closes.
pub fn before_tag<'a>(lint: &mut Lint<'a>, card_follows: bool) -> &'a [Line<'a>] {
    let (page, lines) = (lint.page, lint.page.lines.as_slice());
    let plan_at = lines
        .iter()
        .position(|line| SectionKind::titled(line).is_some_and(|(kind, _)| kind == SectionKind::Plan))
        .unwrap_or(0);
    let mut tags = (0..lines.len()).filter_map(|at| is_tag(lines, at));
    let early = tags.clone().next();
    let Some(tag) = tags.find(|tag| tag.start >= plan_at) else {
        match early {
            Some(tag) => lint.flag(
                &INCOMPLETE_PLAN,
                lines[tag.start].raw,
                format!("`{TAG}` comes before the plan that it closes"),
            ),
            None if card_follows => lint
                .flag_span(&LOOSE_TAG, page.bottom(), format!("there is no `{TAG}` between the plan and its card"))
                .fix(Span::at(page.bottom().end), format!("\n\n{TAG}")),
            None => lint.flag_span(&INCOMPLETE_PLAN, page.bottom(), format!("the plan does not end with `{TAG}`")),
        };
        return lines;
    };
    let span = page.extent(&lines[tag.clone()]).unwrap_or_default();
    if span.of(&page.document.source.text) != TAG {
        lint.flag_span(&LOOSE_TAG, span, format!("the tag should be a bare `{TAG}` line")).fix(span, TAG);
    } else if let Some(after) = lines.get(tag.end) {
        let finding = lint.flag(&LOOSE_TAG, after.raw, format!("there is text after `{TAG}`"));
        if tags.next().is_none() {
            finding
                .fix(page.with_line_end(lines[tag.start].raw), "")
                .fix(Span::at(page.bottom().end), format!("\n\n{TAG}"));
        }
    }
    &lines[..tag.start]
}

pub fn sections(lint: &mut Lint<'_>, outline: &Outline<'_>, lines: &[Line<'_>]) {
    format::section_headings(lint, outline.sections.iter().filter(|section| section.kind.is_of_plan()));
    let [paraphrase, plan] = [SectionKind::Paraphrase, SectionKind::Plan].map(|kind| {
        if outline.first(kind).is_none() {
            let finding = lint.flag_span(&INCOMPLETE_PLAN, lint.page.top(), format!("`{}` is missing", kind.heading()));
            if kind == SectionKind::Paraphrase && outline.first(SectionKind::Plan).is_some() {
                finding.advise(
                    "If the start of the answer was left out when it was saved, put it back. Otherwise retry Phase 1.",
                );
            }
        }
        outline.first(kind)
    });
    let (Some(paraphrase), Some(plan)) = (paraphrase, plan) else { return };
    if plan.at < paraphrase.at {
        lint.flag(&INCOMPLETE_PLAN, paraphrase.head.raw, "the paraphrase must come before the scoring plan");
    } else if lint.context.contract.protocol().has_gate {
        let is_extra = |line: &&Line<'_>| {
            line.level() == Some(2)
                && !has_leading_id(line.text())
                && !SectionKind::titled(line).is_some_and(|(kind, _)| kind.is_of_plan())
        };
        for extra in lines[paraphrase.at + 1..].iter().filter(is_extra).filter(|line| !std::ptr::eq(*line, plan.head)) {
            lint.flag(&EXTRA_SECTION, extra.raw, "a plan has only `## Contract Paraphrase` and `## Scoring Plan`");
        }
    }
}

/// How a plan with no tag ends. Text with none of a plan's sections is not a plan that was cut off.
pub fn ending(lint: &mut Lint<'_>, outline: &Outline<'_>, entries: &[PlanEntry]) -> Ending {
    let (contract, role) = (lint.context.contract, lint.context.role);
    let is_planned = |last: &crate::contract::Dimension| {
        let required = PlanField::required(contract, last).len();
        entries.iter().any(|entry| entry.dimension == last.id && entry.fields.len() == required)
    };
    match contract.dimensions_of(role).last().is_some_and(is_planned) {
        _ if !outline.sections.iter().any(|section| section.kind.is_of_plan()) => Ending::Whole,
        true => ending::check(lint, &["its closing tag"]),
        false => ending::check(lint, &["the end of its scoring plan", "its closing tag"]),
    }
}

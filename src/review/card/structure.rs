//! The structure of a card: whose it is, the order of its sections, and its prose.

use super::{Card, Issue};
use crate::contract::{CardKind, Role};
use crate::review::lint::Lint;
use crate::review::outline::{Outline, SectionKind, has_leading_id};
use crate::review::page::is_key_line;
use crate::review::plan::is_tag;
use crate::review::{Ending, ending, format, role_named_in};
use crate::text::markup::{has_words, plain};
use crate::text::words::{self, brief};
use crate::text::{Field, Level, Line, LineKind, Rule, Span};

pub const ROLE_KEY: &str = "contract_role";
/// The keys of lines that are protocol, not prose.
const KEYS: [&str; 5] = [ROLE_KEY, "score", "fired", "editorial_decision", "dimension_id"];

pub static RULES: &[&Rule] = &[&WRONG_ROLE, &LOOSE_ROLE, &MISSING_REVIEW, &UNHEADED_REVIEW, &SEAT_DECIDES];

static WRONG_ROLE: Rule = Rule {
    name: "wrong-role",
    level: Level::Violation,
    why: "The card's `contract_role:` names another seat. It may be someone else's answer saved under this name.",
    wrong: "contract_role: domain        (in eic.phase2.a1.md)",
    right: "contract_role: eic",
    advice: "If the answer was saved under the wrong name, rename the file.",
    ars_tags: &["ROLE-BINDING", "phase2_lint_failed"],
};

static LOOSE_ROLE: Rule = Rule {
    name: "loose-role",
    level: Level::Format,
    why: "The `contract_role:` line is missing, repeated or decorated. Generation 2 wants it once, and bare.",
    wrong: "**contract_role:** Editor-in-Chief",
    right: "contract_role: eic",
    advice: "Put the one line above `## Dimension Scores`.",
    ars_tags: &["ROLE-BINDING", "REPORT-PARSE"],
};

static MISSING_REVIEW: Rule = Rule {
    name: "missing-review",
    level: Level::Violation,
    why: "The card has scores but no review. A score with no reasons cannot be held to the plan, and is of no use \
          to the authors.",
    wrong: "## Review Body\n\n## Editorial Decision",
    right: "## Review Body\n\nThe trial has no control group, so …",
    advice: "If the review is in another file, put it under `## Review Body` here. A card is never retried.",
    ars_tags: &["REPORT-PARSE", "phase2_lint_failed"],
};

static UNHEADED_REVIEW: Rule = Rule {
    name: "unheaded-review",
    level: Level::Format,
    why: "The review is there, but not under `## Review Body`. ARS looks for it nowhere else.",
    wrong: "# My review\n…\n## Dimension Scores",
    right: "## Dimension Scores\n…\n## Review Body\n…",
    advice: "Put the heading above the prose, after the scores.",
    ars_tags: &["REPORT-PARSE"],
};

static SEAT_DECIDES: Rule = Rule {
    name: "seat-decides",
    level: Level::Format,
    why: "A generation 2 card checks conditions or states a decision. A seat sees only its own dimensions, so only \
          the panel can decide. That part is ignored.",
    wrong: "## Editorial Decision\neditorial_decision=accept",
    right: "(nothing: the card ends with its review)",
    advice: "Delete the section or the line.",
    ars_tags: &["V1-GRAMMAR-RETIRED", "REPORT-PARSE"],
};

/// A card's prose, in and out of the Review Body.
pub struct Prose {
    pub body: Vec<Span>,
    pub elsewhere: Vec<Span>,
}

/// A `contract_role:` line, and the seat that it names.
pub fn stated_role<'a>(line: &Line<'a>) -> Option<(Field<'a>, Option<Role>)> {
    let field = Field::parse(line.raw, ROLE_KEY).filter(|_| line.is_text())?;
    Some((field, plain(field.value).parse().ok().or_else(|| role_named_in(field.value))))
}

pub fn check(lint: &mut Lint<'_>, outline: &Outline<'_>) {
    role(lint, outline);
    let quotes = lint.context.contract.protocol().card == CardKind::Quoting;
    let is_retired = |kind| quotes && matches!(kind, SectionKind::Checks | SectionKind::Decision);
    let is_read =
        |kind: SectionKind| !kind.is_of_plan() && !is_retired(kind) && (quotes || kind != SectionKind::Receipts);
    format::section_headings(lint, outline.sections.iter().filter(|section| is_read(section.kind)));
    if !quotes {
        return;
    }
    for section in outline.sections.iter().filter(|section| is_retired(section.kind) && section.head.level() == Some(2))
    {
        lint.flag(
            &SEAT_DECIDES,
            section.head.raw,
            "a generation 2 seat neither checks conditions nor decides; this is ignored",
        );
    }
    let outside = outline.outside(&lint.page.lines, is_retired);
    for line in outside.filter(|line| line.is_text() && is_decision_line(line.raw)) {
        format::set_aside(lint, &SEAT_DECIDES, line.raw, "a generation 2 seat does not decide; this is ignored");
    }
}

fn is_decision_line(text: &str) -> bool {
    text.split_once('=').is_some_and(|(key, _)| key.trim_end().eq_ignore_ascii_case("editorial_decision"))
}

/// Generation 2: for ARS the Review Body ends at the next H2, so no issue may come after one.
pub fn sections_inside_body(lint: &mut Lint<'_>, outline: &Outline<'_>, issues: &[Issue]) {
    let last_issue = issues.iter().map(|issue| issue.span.start).max().unwrap_or(0);
    for line in outline.all(SectionKind::Body).flat_map(|body| body.lines).filter(|line| line.level() == Some(2)) {
        let start = lint.span(line.raw).start;
        if start < last_issue && !has_leading_id(line.text()) {
            lint.flag(&format::LOOSE_SECTION, line.raw, "this H2 ends the Review Body before its last issue")
                .fix(Span::at(start), "#");
        }
    }
}

/// How the card ends. Only the parts that belong after its last section can have been cut off.
pub fn ending(lint: &mut Lint<'_>, outline: &Outline<'_>, card: &Card) -> Ending {
    let Some(last) = outline.sections.iter().rfind(|section| !section.kind.is_of_plan()) else { return Ending::Whole };
    let decides = lint.context.contract.protocol().card == CardKind::Deciding;
    let has_table = |line: &Line<'_>| line.level().is_some() && has_words(line.text(), "major");
    let parts = [
        (SectionKind::Checks, "its condition checks", decides && outline.first(SectionKind::Checks).is_none()),
        (SectionKind::Body, "its review", card.body.is_empty()),
        (SectionKind::Decision, "its decision", decides && card.decision.is_none()),
        (
            SectionKind::Decision,
            "its tables of issues",
            !decides && lint.context.role == Role::Da && !lint.page.lines.iter().any(has_table),
        ),
    ];
    let missing = parts.into_iter().filter(|(kind, _, is_missing)| *is_missing && *kind > last.kind);
    ending::check(lint, &missing.map(|(_, name, _)| name).collect::<Vec<_>>())
}

fn role(lint: &mut Lint<'_>, outline: &Outline<'_>) {
    let (page, role) = (lint.page, lint.context.role);
    let has_gate = lint.context.contract.protocol().has_gate;
    let canonical = format!("{ROLE_KEY}: {role}");
    let mut seen = false;
    for (field, named) in page.lines.iter().filter_map(stated_role) {
        if named.map_or(has_gate, |named| named != role) {
            lint.flag(
                &WRONG_ROLE,
                field.whole,
                format!("this is the card of {role}, but it says \"{}\"", brief(field.value)),
            );
        } else if has_gate && seen {
            lint.flag(&LOOSE_ROLE, field.whole, "`contract_role:` is repeated")
                .fix(page.with_line_end(field.whole), "");
        } else if named.is_some() && (!field.bare || field.value != role.to_string()) {
            lint.respell(&LOOSE_ROLE, field.whole, &canonical, format!("this is read as `{canonical}`"));
        }
        seen = true;
    }
    if has_gate && !seen {
        let first = outline.sections.first().map_or(page.top(), |section| page.span(section.head.raw));
        lint.flag_span(&LOOSE_ROLE, first, format!("the card has no `{canonical}` line"))
            .fix(Span::at(first.start), format!("{canonical}\n\n"));
    }
}

pub fn prose(lint: &mut Lint<'_>, outline: &Outline<'_>) -> Prose {
    let page = lint.page;
    let is_prose = |line: &&Line<'_>| match line.kind {
        LineKind::Heading(_) => !has_leading_id(line.text()) || line.text().starts_with('W'),
        // A reason may follow a value on its line.
        LineKind::Text => match Field::parse_any(line.raw, &KEYS, |key| key) {
            Some((key, field)) => key == "score" && words::count(field.value) > 2,
            None => is_tag(&[**line], 0).is_none(),
        },
        kind => kind == LineKind::Quote,
    };
    let spans = |lines: &[&Line<'_>]| lines.iter().map(|line| page.span(line.raw)).collect::<Vec<_>>();
    let body: Vec<&Line<'_>> =
        outline.all(SectionKind::Body).flat_map(|section| section.lines).filter(is_prose).collect();
    let elsewhere: Vec<&Line<'_>> =
        outline.outside(&page.lines, |kind| kind.is_of_plan() || kind == SectionKind::Body).filter(is_prose).collect();
    if body.iter().any(|line| line.level().is_none()) {
        return Prose { body: spans(&body), elsewhere: spans(&elsewhere) };
    }

    let is_review = |kind| matches!(kind, SectionKind::Scores | SectionKind::Checks);
    let is_greeting = |line: &Line<'_>| page.span(line.raw) == page.top() && line.raw.ends_with(':');
    let mut review = outline.outside(&page.lines, |kind| !is_review(kind)).filter(is_prose);
    let heading = outline.first(SectionKind::Body).map(|section| page.span(section.head.raw));
    match review.find(|line| line.level().is_none() && !is_greeting(line) && !is_key_line(line.raw)) {
        Some(first) => {
            let start = unheaded_start(outline, &page.lines)
                .filter(|_| heading.is_none())
                .map(|line| page.span(line.raw).start);
            let finding = lint.flag(&UNHEADED_REVIEW, first.raw, "the review is not under a `## Review Body` heading");
            if let Some(start) = start {
                finding.fix(Span::at(start), format!("{}\n\n", SectionKind::Body.heading()));
            }
        }
        None => _ = lint.flag_span(&MISSING_REVIEW, heading.unwrap_or(page.bottom()), "the card has no review prose"),
    }
    Prose { body: spans(&elsewhere), elsewhere: Vec::new() }
}

/// Where a missing heading belongs: above the longest stretch of text that is in no section, or
/// above the paragraphs that trail the last value.
fn unheaded_start<'a>(outline: &Outline<'a>, lines: &'a [Line<'a>]) -> Option<&'a Line<'a>> {
    let starts = std::iter::once(0).chain(outline.sections.iter().map(|section| {
        let is_value = |line: &Line<'_>| {
            line.level().is_some() || line.raw.starts_with(['|', '-']) || line.raw.contains(": ") && !line.after_blank
        };
        match section.kind {
            SectionKind::Scores | SectionKind::Checks => {
                section.at + 1 + section.lines.iter().rposition(is_value).map_or(0, |at| at + 1)
            }
            _ => section.end(),
        }
    }));
    let ends = outline.sections.iter().map(|section| section.at).chain([lines.len()]);
    let stretches = starts.zip(ends).filter_map(|(start, end)| lines.get(start..end));
    let weight = |stretch: &&[Line<'_>]| {
        stretch.iter().filter(|line| stated_role(line).is_none()).map(|line| line.raw.len()).sum::<usize>()
    };
    stretches.filter(|stretch| weight(stretch) > 0).max_by_key(weight)?.iter().find(|line| stated_role(line).is_none())
}

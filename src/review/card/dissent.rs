//! Dissent: a seat may leave its plan on one dimension, if it says so and says why.

use super::{Card, stated_role};
use crate::contract::{DimensionId, Score};
use crate::review::lint::Lint;
use crate::review::outline::{Outline, Section, SectionKind, leading_id};
use crate::text::markup::plain;
use crate::text::words::listed;
use crate::text::{Field, Level, Line, LineKind, Page, Rule, Spanned};

const ID_KEY: &str = "dimension_id";
const RATIONALE_KEY: &str = "rationale";

pub static RULES: &[&Rule] = &[&MULTI_DISSENT, &INVALID_DISSENT, &LOOSE_DISSENT, &EMPTY_DISSENT];

pub static MULTI_DISSENT: Rule = Rule {
    name: "multi-dissent",
    level: Level::Violation,
    why: "The seat dissents on two or more dimensions. A plan that fails so widely was no commitment, so the seat \
          starts again from Phase 1. It may do that once.",
    wrong: "## Scoring Plan Dissent\ndimension_id: D1\n…\ndimension_id: D3\n…",
    right: "## Scoring Plan Dissent\ndimension_id: D1\nrationale: …",
    advice: "Get a new plan for this seat in a fresh conversation, then a new card.",
    ars_tags: &["multi_dissent"],
};

static INVALID_DISSENT: Rule = Rule {
    name: "invalid-dissent",
    level: Level::Violation,
    why: "A dissent gives no reason, or is not allowed. It must name a dimension that the seat planned, and in \
          generation 2 it cannot lead to a fatal block.",
    wrong: "dimension_id: D1",
    right: "dimension_id: D1\nrationale: my plan assumed an experiment, and this is a contract_hints",
    advice: "If the reason is elsewhere in the card, move it under the id. Otherwise start a new round.",
    ars_tags: &["DISSENT-GRAMMAR", "DISSENT-FATALITY", "phase2_lint_failed"],
};

static LOOSE_DISSENT: Rule = Rule {
    name: "loose-dissent",
    level: Level::Format,
    why: "A generation 2 dissent is decorated, holds raw HTML, or comes after the scores. ARS reads two bare lines \
          above `## Dimension Scores`.",
    wrong: "- **dimension_id:** D1\n- **rationale:** …",
    right: "dimension_id: D1\nrationale: …",
    advice: "Write the two bare lines, in a section before the scores.",
    ars_tags: &["DISSENT-GRAMMAR"],
};

static EMPTY_DISSENT: Rule = Rule {
    name: "empty-dissent",
    level: Level::Note,
    why: "The dissent section names no dimension, so there is no dissent. An id in passing prose is not one.",
    wrong: "## Scoring Plan Dissent\nNone.",
    right: "(no such section)",
    advice: "Nothing, unless the prose there was meant as a dissent. Then it needs a `dimension_id:` line.",
    ars_tags: &["DISSENT-EMPTY-SECTION"],
};

/// The tag, if a card holds nothing but the seat's own report of a multi-dissent.
pub fn is_bare_multi_dissent<'a>(page: &Page<'a>) -> Option<&'a str> {
    let mut lines = page.lines.iter().filter(|line| line.kind != LineKind::Fence && stated_role(line).is_none());
    let only = lines.next().filter(|_| lines.next().is_none())?.raw;
    (plain(only).starts_with("[PROTOCOL-VIOLATION:") && plain(only).ends_with("multi_dissent=true]")).then_some(only)
}

pub fn read(lint: &mut Lint<'_>, outline: &Outline<'_>, card: &mut Card) {
    for section in outline.all(SectionKind::Dissent) {
        let mut is_empty = true;
        let mut current: Option<DimensionId> = None;
        let opens: Vec<usize> = (0..section.lines.len())
            .filter(|at| named(&section.lines[*at]).first().is_some_and(|id| current.replace(*id) != Some(*id)))
            .collect();
        for (start, end) in opens.iter().zip(opens.iter().skip(1).chain([&section.lines.len()])) {
            is_empty = false;
            entry(lint, &section.lines[*start..*end], card);
        }
        if is_empty {
            lint.flag(&EMPTY_DISSENT, section.head.raw, "this section names no dimension, so there is no dissent");
        } else if lint.context.contract.is_role_scoped() {
            check_section(lint, section, outline);
        }
    }
    if let Some(second) = card.dissents.get(1) {
        card.multi_dissent = true;
        let ids = listed(card.dissents.iter().map(|dissent| dissent.value));
        lint.flag_span(&MULTI_DISSENT, second.span, format!("the seat dissents on {ids}, and may dissent on only one"));
    }
}

/// The dimensions on which `line` opens a dissent: as a subheading, or as a `dimension_id` field.
fn named(line: &Line<'_>) -> Vec<DimensionId> {
    if !line.is_statement() {
        return Vec::new();
    }
    let Some(field) = Field::parse(line.text(), ID_KEY) else {
        return line.level().and_then(|_| leading_id(line.text())).map(|(id, _)| id).into_iter().collect();
    };
    let is_joiner = |word: &&str| matches!(*word, "" | "and");
    let words = field.value.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !is_joiner(word));
    words.map_while(DimensionId::parse).take(100).collect()
}

fn entry(lint: &mut Lint<'_>, lines: &[Line<'_>], card: &mut Card) {
    let (contract, head) = (lint.context.contract, &lines[0]);
    let explains = |line: &Line<'_>| match Field::parse(line.text(), RATIONALE_KEY) {
        Some(field) => !plain(field.value).is_empty(),
        None if !named(line).is_empty() => line.raw.split_whitespace().nth(6).is_some(),
        None => matches!(line.kind, LineKind::Text | LineKind::Quote) && stated_role(line).is_none(),
    };
    let is_explained = lines.iter().any(explains);
    for id in named(head) {
        if contract.dimension(id).is_none_or(|dimension| !dimension.is_open_to(lint.context.role)) {
            lint.flag(&INVALID_DISSENT, head.raw, format!("the seat dissents on {id}, which it did not plan"));
        } else if !is_explained {
            lint.flag(&INVALID_DISSENT, head.raw, format!("the dissent on {id} gives no reason"));
        }
        if !card.dissents_on(id) && card.dissents.len() < 100 {
            card.dissents.push(Spanned::new(id, lint.page.extent(lines).unwrap_or_default()));
        }
    }
    if contract.is_role_scoped() && is_explained {
        for key in [ID_KEY, RATIONALE_KEY] {
            match lines.iter().filter(|line| line.is_text()).find_map(|line| Field::parse(line.raw, key)) {
                Some(field) if field.bare => {}
                Some(field) => {
                    let value = if key == ID_KEY { plain(field.value) } else { field.value };
                    lint.respell(
                        &LOOSE_DISSENT,
                        field.whole,
                        format!("{key}: {value}"),
                        format!("`{key}:` should be a bare line"),
                    );
                }
                None => _ = lint.flag(&LOOSE_DISSENT, head.raw, format!("the dissent has no `{key}:` line")),
            }
        }
    }
}

fn check_section(lint: &mut Lint<'_>, section: &Section<'_>, outline: &Outline<'_>) {
    let page = lint.page;
    let extent = page.span(section.head.raw).to(page.extent(section.lines).unwrap_or(page.span(section.head.raw)));
    if let Some(scores) = outline.first(SectionKind::Scores).filter(|scores| scores.at < section.at) {
        let moved = format!("{}\n\n", extent.of(&page.document.source.text).replace("\r\n", "\n"));
        lint.flag(&LOOSE_DISSENT, section.head.raw, "the dissent should come before the scores")
            .mend(crate::text::Span::at(page.span(scores.head.raw).start), moved)
            .mend(extent, "");
    }
    let has_tag = |line: &&Line<'_>| {
        let outside_code = line.raw.split('`').step_by(2);
        line.is_text()
            && outside_code
                .flat_map(|text| text.split('<').skip(1))
                .any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/') && rest.contains('>'))
    };
    let end = page.lines.get(section.end()).map_or(page.document.span.end, |next| page.span(next.raw).start);
    let comment = page.comments().find(|comment| (extent.start..end).contains(&comment.start));
    if let Some(html) = section.lines.iter().find(has_tag).map(|line| page.span(line.raw)).or(comment) {
        lint.flag_span(&LOOSE_DISSENT, html, "the dissent section holds raw HTML");
    }
}

/// Generation 2: a dissent frees a seat from its triggers, so it cannot end in a fatal block.
pub fn limit(lint: &mut Lint<'_>, card: &Card) {
    for dissent in card.dissents.iter().filter(|dissent| card.score(dissent.value) == Some(Score::Fatal)) {
        lint.flag_span(
            &INVALID_DISSENT,
            dissent.span,
            format!("{} is under dissent, so it cannot be scored fatal", dissent.value),
        );
    }
}

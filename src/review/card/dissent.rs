//! Dissent: a seat may leave its plan on one dimension, if it says so and says why.

use super::{Card, stated_role};
use crate::contract::Score;
use crate::review::lint::Lint;
use crate::review::outline::dissent::{Dissent, Explanation, ID_KEY, RATIONALE_KEY, dissents, undressed};
use crate::review::outline::{Outline, Section, SectionKind};
use crate::text::markup::plain;
use crate::text::words::listed;
use crate::text::{Field, Level, Line, LineKind, Mask, Page, Rule, Span, Spanned};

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
    right: "dimension_id: D1\nrationale: my plan assumed an experiment, and this is a survey",
    advice: "If the reason is elsewhere in the card, move it under the id. Otherwise redo the seat with `new --from`.",
    ars_tags: &["DISSENT-GRAMMAR", "DISSENT-FATALITY", "phase2_lint_failed"],
};

static LOOSE_DISSENT: Rule = Rule {
    name: "loose-dissent",
    level: Level::Format,
    why: "A generation 2 dissent is decorated, repeated, hidden or after the scores, or its section holds raw HTML. ARS reads two bare lines \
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
    let is_gated = lint.context.contract.protocol().has_gate;
    for section in outline.all(SectionKind::Dissent) {
        // What a reader cannot see never frees a score.
        let visible = section.lines.iter().position(hides_what_follows).unwrap_or(section.lines.len());
        let mut found = dissents(&section.lines[..visible]);
        // In generation 2 the id line is itself the claim to dissent, and "None" is then no rationale.
        let is_claim = |dissent: &Dissent<'_>| is_gated && Field::parse(dissent.lines[0].raw, ID_KEY).is_some();
        found.retain(|dissent| dissent.explanation != Explanation::Denial || is_claim(dissent));
        if found.is_empty() {
            lint.flag(
                &EMPTY_DISSENT,
                section.head.raw,
                "this section has no entry for a dimension, so there is no dissent",
            );
        }
        found.iter().for_each(|dissent| judge(lint, dissent, card));
        if is_gated {
            found
                .iter()
                .filter(|dissent| dissent.explanation == Explanation::Given)
                .for_each(|dissent| spelling(lint, dissent));
            unread_text(lint, section, found.is_empty());
            if !found.is_empty() {
                position(lint, section, outline);
            }
        }
    }
    if let Some(second) = card.dissents.get(1) {
        card.multi_dissent = true;
        let ids = listed(card.dissents.iter().map(|dissent| dissent.value));
        lint.flag_span(&MULTI_DISSENT, second.span, format!("the seat dissents on {ids}, and may dissent on only one"));
    }
}

/// An element that a browser would hide, or a comment that never closes.
fn hides_what_follows(line: &Line<'_>) -> bool {
    let hides = |tag: &str| {
        ["hidden", "display:none", "display: none", "script", "style>", "template"]
            .iter()
            .any(|word| tag.contains(word))
    };
    line.kind != LineKind::Fenced && html_tags(line.raw).any(|tag| tag.starts_with("!--") || hides(tag))
}

/// What stands between `<` and `>` in each HTML tag of `text`. An autolink is none.
fn html_tags(text: &str) -> impl Iterator<Item = &str> {
    let outside_code = text.split('`').step_by(2);
    outside_code.flat_map(|text| text.split('<').skip(1)).filter_map(|rest| {
        let tag = if rest.starts_with("!--") { rest } else { rest.split_once('>')?.0 };
        let after_name =
            tag.trim_start_matches('/').trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
        let is_element = tag.trim_start_matches('/').starts_with(|c: char| c.is_ascii_alphabetic())
            && (after_name.is_empty() || after_name.starts_with([' ', '/']));
        (is_element || tag.starts_with(['!', '?'])).then_some(tag)
    })
}

fn judge(lint: &mut Lint<'_>, dissent: &Dissent<'_>, card: &mut Card) {
    let (contract, head) = (lint.context.contract, dissent.lines[0].raw);
    for &id in &dissent.ids {
        if contract.dimension(id).is_none_or(|dimension| !dimension.is_open_to(lint.context.role)) {
            lint.flag(&INVALID_DISSENT, head, format!("the seat dissents on {id}, which it did not plan"));
        } else if dissent.explanation != Explanation::Given {
            lint.flag(&INVALID_DISSENT, head, format!("the dissent on {id} gives no reason"));
        }
        if !card.dissents_on(id) && card.dissents.len() < 100 {
            card.dissents.push(Spanned::new(id, lint.page.extent(dissent.lines).unwrap_or_default()));
        } else if contract.protocol().has_gate {
            lint.flag(&LOOSE_DISSENT, head, format!("the dissent on {id} is given more than once"));
        }
    }
}

/// Generation 2: one bare line for each of the two keys.
fn spelling(lint: &mut Lint<'_>, dissent: &Dissent<'_>) {
    for key in [ID_KEY, RATIONALE_KEY] {
        let mut fields = dissent.lines.iter().filter_map(|line| Some((line, Field::parse(undressed(line), key)?)));
        let Some((line, field)) = fields.next() else {
            lint.flag(&LOOSE_DISSENT, dissent.lines[0].raw, format!("the dissent has no `{key}:` line"));
            continue;
        };
        let id = dissent.ids[0].to_string();
        let canonical = match (key, plain(field.value).strip_prefix(&id)) {
            (ID_KEY, Some(name)) if !name.is_empty() => format!("{key}: {id}\n{}", name.trim_start()),
            (ID_KEY, _) => format!("{key}: {}", plain(field.value)),
            _ => format!("{key}: {}", field.value),
        };
        if line.raw != canonical {
            lint.respell(&LOOSE_DISSENT, line.raw, canonical, format!("`{key}:` should be a bare line"));
        }
        if let Some((again, _)) = fields.next() {
            lint.flag(&LOOSE_DISSENT, again.raw, format!("the dissent has `{key}:` more than once"));
        }
    }
}

/// Generation 2: ARS refuses raw HTML in this section, and any field that it cannot count.
fn unread_text(lint: &mut Lint<'_>, section: &Section<'_>, is_empty: bool) {
    let page = lint.page;
    let has_key = |text: &str| text.contains(ID_KEY) || text.contains("rationale:");
    let is_stray = |line: &&Line<'_>| match line.kind {
        LineKind::Fenced => has_key(line.raw),
        _ => is_empty && [ID_KEY, RATIONALE_KEY].iter().any(|key| Field::parse(undressed(line), key).is_some()),
    };
    let end = page.lines.get(section.end()).map_or(page.document.span.end, |next| page.span(next.raw).start);
    let extent = Span::new(page.span(section.head.raw).start, end);
    let comment = page
        .hidden(Mask::Comment)
        .find(|span| extent.contains(span.start) && has_key(span.of(&page.document.source.text)));
    if let Some(stray) = section.lines.iter().find(is_stray).map(|line| page.span(line.raw)).or(comment) {
        lint.flag_span(
            &LOOSE_DISSENT,
            stray,
            "this field is hidden, quoted or names no dimension, so it is no dissent",
        );
    }
    if let Some(html) =
        section.lines.iter().find(|line| line.kind != LineKind::Fenced && html_tags(line.raw).next().is_some())
    {
        lint.flag(&LOOSE_DISSENT, html.raw, "the dissent section holds raw HTML");
    }
}

/// Generation 2: a dissent comes before the scores.
fn position(lint: &mut Lint<'_>, section: &Section<'_>, outline: &Outline<'_>) {
    let page = lint.page;
    let Some(scores) = outline.first(SectionKind::Scores).filter(|scores| scores.at < section.at) else { return };
    let head = page.span(section.head.raw);
    let extent = head.to(page.extent(section.lines).unwrap_or(head));
    let moved = format!("{}\n\n", extent.of(&page.document.source.text).replace("\r\n", "\n"));
    lint.flag_span(&LOOSE_DISSENT, head, "the dissent should come before the scores")
        .fix(Span::at(page.span(scores.head.raw).start), moved)
        .fix(extent, "");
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

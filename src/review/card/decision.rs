//! Generation 1: the seat's own decision.

use crate::contract::Decision;
use crate::review::format;
use crate::review::lint::Lint;
use crate::review::outline::{Candidates, Outline, Reading, Resolution, Resolved, SectionKind, Value};
use crate::text::markup::{after_words, open, plain, unlisted};
use crate::text::{Field, Level, Line, Rule, Span};

pub static RULES: &[&Rule] = &[&MISSING_DECISION, &WRONG_DECISION];

static MISSING_DECISION: Rule = Rule {
    name: "missing-decision",
    level: Level::Violation,
    why: "The card states no decision, or two. It must state exactly one of the contract's actions.",
    wrong: "## Editorial Decision\nMinor or major revision.",
    right: "## Editorial Decision\neditorial_decision=major_revision",
    advice: "Wait if the card is still being written. If the seat did decide, put that on one line as above.",
    ars_tags: &["REPORT-PARSE", "phase2_lint_failed"],
};

static WRONG_DECISION: Rule = Rule {
    name: "wrong-decision",
    level: Level::Violation,
    why: "The seat's decision is not the one that its own scores give. The most severe condition that they meet \
          decides, and when they meet none the decision is accept.",
    wrong: "### F2\nfired: true\n…\neditorial_decision=minor_revision",
    right: "### F2\nfired: true\n…\neditorial_decision=major_revision",
    advice: "The seat judged by feel instead of by the contract. Correcting the card is logged as an edit after \
             submission.",
    ars_tags: &["REVIEWER-SELF-INCONSISTENT", "phase2_lint_failed"],
};

/// `met` says which conditions the seat's scores meet, when that is known.
pub fn read<'a>(lint: &mut Lint<'a>, outline: &Outline<'a>, met: Option<&[bool]>) -> Option<Decision> {
    let heading = outline.first(SectionKind::Decision).map(|section| section.head.raw);
    let found = match heading {
        Some(heading) => {
            let lines = outline.all(SectionKind::Decision).flat_map(|section| section.lines);
            find(heading, &lines.filter(|line| line.is_statement()).collect::<Vec<_>>())
        }
        None => canonical(&outline.outside(&lint.page.lines, |kind| kind == SectionKind::Checks).collect::<Vec<_>>()),
    };
    let resolved = match found {
        Resolution::Value(resolved) => resolved,
        Resolution::Doubt { at, why } => {
            lint.flag(&MISSING_DECISION, at, format!("the decision is in doubt: {why}"));
            return None;
        }
        Resolution::Missing => {
            let at = heading.map_or(lint.page.bottom(), |heading| lint.span(heading));
            let mut lines = outline.all(SectionKind::Decision).flat_map(|section| section.lines);
            let is_quoted = lines.any(|line| !line.is_statement() && line.raw.contains(Decision::KEY));
            let cause = if is_quoted { "; what is in a code fence or after `>` is only a quotation" } else { "" };
            lint.flag_span(&MISSING_DECISION, at, format!("the card states no decision{cause}"));
            return None;
        }
    };
    check_form(lint, heading, &resolved);
    let contract = lint.context.contract;
    if let Some(deciding) = met.map(|met| contract.deciding(|index| met[index]))
        && contract.decision(deciding) != resolved.value()
    {
        let cause = deciding.map_or("no condition".to_owned(), |index| contract.conditions[index].id.to_string());
        let message = format!(
            "the seat says {}, but its scores meet {cause}, which gives {}",
            resolved.value(),
            contract.decision(deciding)
        );
        lint.flag(&WRONG_DECISION, resolved.at(), message);
    }
    Some(resolved.value())
}

fn check_form(lint: &mut Lint<'_>, heading: Option<&str>, resolved: &Resolved<'_, Decision>) {
    let line = format!("{}={}", Decision::KEY, resolved.value());
    let message = format!("the decision is read as `{line}`");
    let at = lint.span(resolved.at());
    let is_alone = resolved.field.is_some() && plain(resolved.reading.remark()).is_empty();
    match heading.map(|heading| lint.span(heading)) {
        _ if resolved.repeated => {
            _ = lint.flag_span(&format::REPEATED_ENTRY, at, "the decision is stated more than once")
        }
        None => {
            let heading = SectionKind::Decision.heading();
            lint.flag_span(&format::LOOSE_SECTION, at, format!("`{heading}` is missing"))
                .mend(Span::at(at.start), heading + "\n\n");
        }
        Some(_) if resolved.canonical => {}
        Some(_) if is_alone => _ = lint.flag_span(&format::LOOSE_VALUE, at, message).mend(at, line),
        Some(heading) => {
            _ = lint.flag_span(&format::LOOSE_VALUE, at, message).mend(Span::at(heading.end), format!("\n\n{line}"))
        }
    }
}

/// The bare `editorial_decision=` lines.
fn canonical<'a>(lines: &[&Line<'a>]) -> Resolution<'a, Decision> {
    let is_bare = |line: &Line<'_>| {
        line.is_text()
            && line
                .raw
                .strip_prefix("editorial_decision=")
                .is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_lowercase() || b == b'_'))
    };
    let fields: Vec<Field<'a>> =
        lines.iter().filter(|line| is_bare(line)).filter_map(|line| Field::parse(line.raw, Decision::KEY)).collect();
    let mut candidates = Candidates::default();
    fields.iter().for_each(|field| candidates.field(*field));
    candidates.resolve().on_canonical_lines(fields.len())
}

/// Tries the canonical line, then the places that hold a value, then the token inside a sentence.
fn find<'a>(heading: &'a str, lines: &[&Line<'a>]) -> Resolution<'a, Decision> {
    let mut found = canonical(lines);
    if matches!(found, Resolution::Missing) {
        found = in_value_places(heading, lines);
    }
    if matches!(found, Resolution::Missing) {
        let mut candidates = Candidates::default();
        for line in lines {
            let mut rest = line.raw;
            while let Some(after) = after_words(rest, Decision::KEY) {
                rest = after;
                if let Some(reading) = open(after).strip_prefix(['=', ':']).and_then(Reading::at_start) {
                    candidates.push(reading, None);
                }
            }
        }
        found = candidates.resolve();
    }
    found
}

fn in_value_places<'a>(heading: &'a str, lines: &[&Line<'a>]) -> Resolution<'a, Decision> {
    let mut candidates = Candidates::default();
    if let Some((_, after_title)) = heading.split_once([':', '—']) {
        candidates.maybe(after_title);
    }
    for (index, line) in lines.iter().enumerate() {
        let text = unlisted(line.text());
        let alone = || Reading::<Decision>::is_all_of(text);
        if candidates.boxes(text) {
            continue;
        }
        if let Some(field) = Field::parse(line.text(), Decision::KEY) {
            candidates.field(field);
        } else if let Some((_, field)) = Field::parse_any(text, Decision::ALIASES, |key| key) {
            candidates.maybe(Field::parse(field.value, Decision::KEY).map_or(field.value, |inner| inner.value));
        } else if index == 0 || alone() {
            // A bold label stands whatever prose follows it.
            candidates.maybe(text.strip_prefix("**").and_then(|rest| rest.split("**").next()).unwrap_or(text));
        }
    }
    candidates.resolve()
}

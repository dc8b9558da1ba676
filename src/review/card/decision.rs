//! Generation 1: the seat's own decision.

use crate::contract::Decision;
use crate::review::format;
use crate::review::lint::Lint;
use crate::review::outline::{Outline, Reading, Resolution, Resolved, SectionKind, Value, decision};
use crate::text::markup::plain;
use crate::text::{Field, Level, Line, Rule, Span};

pub static RULES: &[&Rule] = &[&MISSING_DECISION, &UNCLEAR_DECISION, &WRONG_DECISION];

static MISSING_DECISION: Rule = Rule {
    name: "missing-decision",
    level: Level::Violation,
    why: "The card has no decision at all, or two different `editorial_decision=` lines.",
    wrong: "editorial_decision=minor_revision\neditorial_decision=major_revision",
    right: "## Editorial Decision\neditorial_decision=major_revision",
    advice: "If the seat did decide, put that on one line as above. A card is never retried.",
    ars_tags: &["REPORT-PARSE", "phase2_lint_failed"],
};

static UNCLEAR_DECISION: Rule = Rule {
    name: "unclear-decision",
    level: Level::Format,
    why: "The seat's decision is not plainly the contract's action, and not plainly against it. It is hedged, takes \
          one half of reject_or_major_revision, or fills a gap where no condition fired. The panel's decision never \
          uses it.",
    wrong: "## Editorial Decision\nThat is for the panel to say.",
    right: "## Editorial Decision\neditorial_decision=major_revision",
    advice: "Nothing, unless the card must pass `--strict`. Then write the action that the seat's scores give.",
    ars_tags: &["REPORT-PARSE", "REVIEWER-SELF-INCONSISTENT"],
};

static WRONG_DECISION: Rule = Rule {
    name: "wrong-decision",
    level: Level::Violation,
    why: "The seat's decision is not the one that its own scores give. The most severe condition that they meet \
          decides.",
    wrong: "### F2\nfired: true\n…\neditorial_decision=minor_revision",
    right: "### F2\nfired: true\n…\neditorial_decision=major_revision",
    advice: "The seat judged by feel instead of by the contract. Correcting the card is logged as an edit after \
             submission.",
    ars_tags: &["REVIEWER-SELF-INCONSISTENT", "phase2_lint_failed"],
};

/// `met` says which conditions the seat's scores meet, when that is known.
pub fn read<'a>(lint: &mut Lint<'a>, outline: &Outline<'a>, met: Option<&[bool]>) -> Option<Decision> {
    let heading = outline.first(SectionKind::Decision).map(|section| section.head.raw);
    let lines: Vec<&Line<'a>> = match heading {
        Some(_) => outline.all(SectionKind::Decision).flat_map(|section| section.lines).collect(),
        None => outline.outside(&lint.page.lines, |kind| kind == SectionKind::Checks).collect(),
    };
    let statements: Vec<&Line<'a>> = lines.iter().copied().filter(|line| line.is_statement()).collect();
    if let Some(second) = contradiction(&statements) {
        lint.flag(&MISSING_DECISION, second, "the card states two different decisions");
        return None;
    }
    let resolution = match heading {
        Some(heading) => decision::in_section(heading, &statements),
        None => decision::on_canonical_lines(&statements).or_else(|| in_any_field(&statements)),
    };
    let says_nothing = heading.is_none() || lines.iter().all(|line| is_unfinished(line.raw));
    match resolution {
        Resolution::Value(resolved) => {
            check_spelling(lint, heading, &resolved);
            met.into_iter().for_each(|met| hold_to_scores(lint, &resolved, met));
            return Some(resolved.value());
        }
        Resolution::Doubt { at, why } if heading.is_none() || !says_nothing => {
            lint.flag(&UNCLEAR_DECISION, at, format!("the seat's decision is in doubt: {why}"))
        }
        _ if says_nothing => {
            let at = heading.map_or(lint.page.bottom(), |heading| lint.span(heading));
            lint.flag_span(&MISSING_DECISION, at, "the card states no decision")
        }
        _ => lint.flag(&UNCLEAR_DECISION, lines[0].raw, "this section states no one plain decision"),
    };
    None
}

fn in_any_field<'a>(lines: &[&Line<'a>]) -> Resolution<'a, Decision> {
    decision::in_fields(lines, &[Decision::KEY, "decision", "final decision", "recommendation"])
}

/// The second of two `editorial_decision=` lines that differ.
fn contradiction<'a>(lines: &[&Line<'a>]) -> Option<&'a str> {
    let fields = lines.iter().filter(|line| line.raw.contains("_decision"));
    let mut stated = fields.filter_map(|line| {
        Some((line.raw, Reading::<Decision>::at_start(Field::parse(line.raw, Decision::KEY)?.value)?.value))
    });
    let (_, first) = stated.next()?;
    stated.find(|(_, other)| *other != first).map(|(line, _)| line)
}

/// Whether `line` is only the start of a canonical line, as in a card that was cut off.
fn is_unfinished(line: &str) -> bool {
    Decision::SPELLINGS.iter().any(|(_, action)| format!("{}={action}", Decision::KEY).starts_with(line))
}

fn hold_to_scores(lint: &mut Lint<'_>, resolved: &Resolved<'_, Decision>, met: &[bool]) {
    let contract = lint.context.contract;
    let deciding = contract.deciding(|index| met[index]);
    let (stated, due) = (resolved.value(), contract.decision(deciding));
    if stated == due {
        return;
    }
    let rule = if deciding.is_none() || due.allows(stated) { &UNCLEAR_DECISION } else { &WRONG_DECISION };
    let cause = deciding.map_or("no condition".to_owned(), |index| contract.conditions[index].id.to_string());
    lint.flag(rule, resolved.at(), format!("the seat says {stated}, but its scores meet {cause}, which gives {due}"));
}

fn check_spelling(lint: &mut Lint<'_>, heading: Option<&str>, resolved: &Resolved<'_, Decision>) {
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
                .fix(Span::at(at.start), heading + "\n\n");
        }
        Some(_) if resolved.canonical => {}
        Some(_) if is_alone => _ = lint.flag_span(&format::LOOSE_VALUE, at, message).fix(at, line),
        Some(heading) => {
            _ = lint.flag_span(&format::LOOSE_VALUE, at, message).fix(Span::at(heading.end), format!("\n\n{line}"))
        }
    }
}

//! Generation 2: the weaknesses in the review of every seat but the devil's advocate.

use rustc_hash::FxHashSet;

use super::labelled::{Labelled, labelled};
use super::{Issue, anchor};
use crate::contract::{Id, Role};
use crate::review::Severity;
use crate::review::lint::Lint;
use crate::review::outline::{Reading, Section, Value, leading_id};
use crate::text::markup::plain;
use crate::text::{Level, Line, LineKind, Rule};

pub const ANCHOR_LABEL: &str = "Evidence Anchor";
pub const RECEIPT_LABEL: &str = "Arithmetic Receipt";

pub static RULES: &[&Rule] = &[&MALFORMED_WEAKNESS, &RAISED_SEVERITY];

static MALFORMED_WEAKNESS: Rule = Rule {
    name: "malformed-weakness",
    level: Level::Format,
    why: "A weakness is not in the form that ARS collects. Each has its own H3 in the Review Body with no H4 inside, \
          one severity, and one anchor unless it is minor. A severity stands nowhere else.",
    wrong: "### Weakness 1\n**Severity:** serious",
    right: "### W1: No control group\n**Severity**: Major\n**Evidence Anchor**: text: §2 \"all plots were treated\"",
    advice: "Fix the form as the finding says. A missing severity or anchor must come from the reviewer.",
    ars_tags: &["FINDING-GRAMMAR", "ANCHOR-MISSING"],
};

static RAISED_SEVERITY: Rule = Rule {
    name: "raised-severity",
    level: Level::Note,
    why: "A weakness gives a second, higher severity, and that one counts. ARS once rejected this, and now allows it.",
    wrong: "**Severity**: Major\n…\n**Severity**: Critical",
    right: "**Severity**: Critical",
    advice: "Nothing is required.",
    ars_tags: &["FINDING-GRAMMAR", "SEVERITY-SUPERSEDED"],
};

/// A weakness, and the receipt that it says it rests on.
pub struct BackReference<'a> {
    pub weakness: Id<'W'>,
    pub receipt: &'a str,
}

/// Reads the weaknesses, and adds the excerpts of every anchor in the body to `quoted`.
pub fn read<'a>(
    lint: &mut Lint<'_>,
    body: &Section<'a>,
    quoted: &mut Vec<&'a str>,
) -> (Vec<Issue>, Vec<BackReference<'a>>) {
    let (mut issues, mut back_references) = (Vec::new(), Vec::new());
    let mut seen = FxHashSet::default();
    let opens = |line: &Line<'a>| line.level().and_then(|_| leading_id::<'W'>(line.text()));
    for block in body.lines.chunk_by(|_, next| next.level().is_none_or(|level| level > 3) && opens(next).is_none()) {
        let (head, lines) = (&block[0], &block[1..]);
        let Some((id, rest)) = opens(head) else {
            labelled(block, ANCHOR_LABEL).for_each(|found| quoted.extend(anchor::excerpts(found.field.value)));
            continue;
        };
        let title = rest.trim_start_matches([':', '：', '.', '—', '–', '-', '*', ' ', '\u{a0}']).trim_end_matches("**");
        let canonical = format!("### {id}: {title}");
        if title.is_empty() {
            lint.flag(&MALFORMED_WEAKNESS, head.raw, format!("{id} has no title"));
        } else if head.level() != Some(3) || !head.text().starts_with(&format!("{id}: ")) {
            lint.respell(&MALFORMED_WEAKNESS, head.raw, canonical, format!("this heading should be `### {id}: title`"));
        }
        if !seen.insert(id) {
            lint.flag(&MALFORMED_WEAKNESS, head.raw, format!("there is more than one {id}"));
        }
        for inner in lines.iter().filter(|line| line.level().is_some()) {
            let bold = format!("**{}**", plain(inner.text()));
            lint.respell(&MALFORMED_WEAKNESS, inner.raw, bold, format!("{id} has a heading inside it"));
        }
        let severity = severity(lint, id, head, lines);
        anchors(lint, id, block, severity, quoted);
        back_references.extend(
            labelled(lines, RECEIPT_LABEL).map(|found| BackReference { weakness: id, receipt: found.field.value }),
        );
        let span = lint.page.extent(block).unwrap_or_default();
        let body = lint.page.extent(lines).unwrap_or_default();
        issues.push(Issue { id: id.to_string(), title: title.to_owned(), severity, span, body });
    }
    (issues, back_references)
}

fn check_label(lint: &mut Lint<'_>, found: &Labelled<'_>, label: &str) {
    let Some(loose) = found.loose_label else { return };
    let span = crate::text::Span::new(lint.span(loose).start, lint.span(found.field.whole).end);
    lint.flag(&MALFORMED_WEAKNESS, found.field.whole, format!("the label should be `**{label}**:`"))
        .fix(span, format!("**{label}**: {}", found.field.value));
}

fn severity(lint: &mut Lint<'_>, id: Id<'W'>, head: &Line<'_>, lines: &[Line<'_>]) -> Option<Severity> {
    let mut current: Option<Severity> = None;
    let mut stated = false;
    for found in labelled(lines, Severity::KEY) {
        stated = true;
        check_label(lint, &found, Severity::KEY);
        let whole = found.field.whole;
        let Some(reading) = Reading::<Severity>::at_start(found.field.value).filter(|reading| !reading.is_hedged())
        else {
            lint.flag(&MALFORMED_WEAKNESS, whole, format!("the severity of {id} is not {}", Severity::CHOICES));
            continue;
        };
        let severity = reading.value;
        if found.loose_label.is_none() && !found.field.value.starts_with(severity.canonical()) {
            let rest = Some(reading.remark()).filter(|rest| !rest.is_empty()).map(|rest| format!(" {rest}"));
            let value = format!("{severity}{}", rest.unwrap_or_default());
            lint.respell(
                &MALFORMED_WEAKNESS,
                found.field.value,
                value,
                format!("the severity of {id} is read as {severity}"),
            );
        }
        match current {
            Some(earlier) if severity >= earlier => {
                lint.flag(
                    &MALFORMED_WEAKNESS,
                    whole,
                    format!("{id} has a further severity that is not higher than {earlier}"),
                );
                continue;
            }
            Some(earlier) => {
                _ = lint.flag(&RAISED_SEVERITY, whole, format!("{id} is raised from {earlier} to {severity}"))
            }
            None => {}
        }
        current = Some(severity);
    }
    if !stated {
        lint.flag(&MALFORMED_WEAKNESS, head.raw, format!("{id} has no `**Severity**:`"));
    }
    current
}

fn anchors<'a>(
    lint: &mut Lint<'_>,
    id: Id<'W'>,
    block: &'a [Line<'a>],
    severity: Option<Severity>,
    quoted: &mut Vec<&'a str>,
) {
    let mut count = 0;
    for found in labelled(block, ANCHOR_LABEL) {
        count += 1;
        check_label(lint, &found, ANCHOR_LABEL);
        anchor::check(lint, found.field.value, quoted);
        if count == 2 {
            lint.flag(&MALFORMED_WEAKNESS, found.field.whole, format!("{id} has more than one anchor"));
        }
    }
    if let (0, Some(severity @ (Severity::Critical | Severity::Major))) = (count, severity) {
        lint.flag(&MALFORMED_WEAKNESS, block[0].raw, format!("{id} is {severity} and has no `**{ANCHOR_LABEL}**:`"));
    }
}

/// Reports each severity line that is in none of `weaknesses`.
pub fn stray_severities(lint: &mut Lint<'_>, weaknesses: &[Issue]) {
    let page = lint.page;
    for line in page.lines.iter().filter(|line| line.is_statement() || line.kind == LineKind::Quote) {
        if declarations(line.raw) > labelled(std::slice::from_ref(line), Severity::KEY).count() {
            lint.flag(
                &MALFORMED_WEAKNESS,
                line.raw,
                "a `**Severity**:` inside a sentence or a quote counts as one for ARS",
            );
        }
    }
    for found in labelled(&page.lines, Severity::KEY).filter(|found| found.field.whole.contains("**")) {
        let at = page.span(found.field.whole).start;
        if !weaknesses
            .get(weaknesses.partition_point(|issue| issue.span.end <= at))
            .is_some_and(|issue| issue.span.contains(at))
        {
            let message = match lint.context.role {
                Role::Da => "the devil's advocate gives severities by its two tables, not by lines",
                _ => "this severity is not under a `### W<n>: title` heading in the Review Body",
            };
            lint.flag(&MALFORMED_WEAKNESS, found.field.whole, message);
        }
    }
}

/// How often `text` has `**Severity**:`, in any case.
fn declarations(text: &str) -> usize {
    const LABEL: &str = "**severity";
    let is_label = |end: usize| {
        end.checked_sub(LABEL.len())
            .and_then(|start| text.get(start..end))
            .is_some_and(|word| word.eq_ignore_ascii_case(LABEL))
    };
    memchr::memchr_iter(b':', text.as_bytes()).filter(|at| text[..*at].ends_with("**") && is_label(at - 2)).count()
}

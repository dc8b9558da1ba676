//! Findings as a compiler prints them.

use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};

use super::output::{DIM, paint, style_of, uses_colour};
use crate::round::Listed;
use crate::summary::Tone;
use crate::text::words::{brief, counted, listed};
use crate::text::{Level, Place, printable};

/// How many rules are summed up before the rest are only counted.
const SUMMED_RULES: usize = 16;
/// How many bytes of a line are kept before a span, and from its start.
const CONTEXT: (usize, usize) = (120, 400);

pub fn render(findings: &[Listed<'_>]) -> String {
    let renderer = if uses_colour() { Renderer::styled() } else { Renderer::plain() }.term_width(120);
    findings.iter().map(|listed| renderer.render(&[group(listed)]) + "\n\n").collect()
}

/// One line for each rule. A rule that was broken once keeps its place and its message.
pub fn sum_up(findings: &[Listed<'_>]) -> String {
    let by_rule = grouped(findings, |listed| (listed.finding.rule.name, listed.remark()));
    let mut text = String::new();
    for (_, same) in by_rule.iter().take(SUMMED_RULES) {
        let (first, level) = (same[0].finding, same[0].finding.level());
        let whose = |listed: &Listed<'_>| {
            listed.attempt.map_or_else(|| listed.finding.place.file().to_owned(), |attempt| attempt.id.role.to_string())
        };
        let detail = match same.len() {
            1 => format!("{}:{}: {}", first.place.file(), first.place.line(), first.message),
            _ => brief(&listed(grouped(same, whose).iter().map(|(seat, own)| format!("{seat} {}", total(own))))),
        };
        let name = paint(style_of(Tone::of_level(level)), format!("{level}[{}]", first.rule.name));
        text += &format!("{name}{}: {}\n", same[0].remark(), printable(&detail));
    }
    let rest: usize = by_rule.iter().skip(SUMMED_RULES).map(|(_, same)| total(same)).sum();
    let more = if rest > 0 { format!("and {}; ", counted(rest, "more finding")) } else { String::new() };
    if !findings.is_empty() {
        text += &format!("{}\n\n", paint(DIM, format!("{more}--verbose shows these in full")));
    }
    text
}

fn total(findings: &[Listed<'_>]) -> usize {
    findings.iter().map(|listed| listed.finding.count).sum()
}

/// The groups keep the order of their first members.
fn grouped<'a, K: PartialEq>(findings: &[Listed<'a>], key: impl Fn(&Listed<'a>) -> K) -> Vec<(K, Vec<Listed<'a>>)> {
    let mut groups: Vec<(K, Vec<Listed<'a>>)> = Vec::new();
    for listed in findings {
        let key = key(listed);
        match groups.iter_mut().find(|(other, _)| *other == key) {
            Some((_, group)) => group.push(*listed),
            None => groups.push((key, vec![*listed])),
        }
    }
    groups
}

fn group<'a>(listed: &Listed<'a>) -> Group<'a> {
    let finding = listed.finding;
    let level = match finding.level() {
        Level::Violation => annotate_snippets::Level::ERROR,
        Level::Format => annotate_snippets::Level::WARNING,
        Level::Note => annotate_snippets::Level::NOTE,
    };
    let past = if listed.is_past() { " (in an attempt that does not count)" } else { listed.remark() };
    let title = level
        .with_name(Some(finding.level().to_string()))
        .primary_title(printable(&finding.message) + past)
        .id(finding.rule.name);
    let mut group = Group::with_title(title);
    let related = finding.related.iter().map(|(place, label)| (place, AnnotationKind::Context, Some(*label)));
    for (place, kind, label) in std::iter::once((&finding.place, AnnotationKind::Primary, None)).chain(related) {
        group = match excerpt(place) {
            Some((line, span)) => group.element(
                Snippet::source(line)
                    .line_start(place.line())
                    .path(printable(place.file()))
                    .annotation(kind.span(span).label(label)),
            ),
            None => group.element(annotate_snippets::Origin::path(printable(place.file()))),
        };
    }
    if finding.level() == Level::Violation && listed.remark().is_empty() {
        group = group.element(annotate_snippets::Level::HELP.message(finding.advice()));
    }
    group
}

/// The first line of a place, safe to print and cut to a bounded length, with the span inside it.
fn excerpt(place: &Place) -> Option<(String, std::ops::Range<usize>)> {
    let text = Some(place.source.text.as_str()).filter(|text| !text.is_empty())?;
    let line = place.source.line_span(place.line());
    let within = |offset: usize| text.floor_char_boundary(offset.clamp(line.start, line.end));
    let start = within(place.span.start);
    // The whole start of the line is kept where it can be, so that the column is right.
    let from = if start - line.start < 4096 { line.start } else { within(start - CONTEXT.0) };
    let (end, to) = (within(place.span.end.min(start + CONTEXT.1)), within(start + CONTEXT.1));
    let [before, marked, after] = [from..start, start..end, end..to].map(|range| printable(&text[range]));
    let span = before.len()..before.len() + marked.len();
    Some((before + &marked + &after, span))
}

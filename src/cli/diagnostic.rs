//! Findings as a compiler prints them.

use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};

use super::output::uses_colour;
use crate::round::Listed;
use crate::text::words::counted;
use crate::text::{Level, Place, printable};

/// How many findings are printed before the rest are only counted.
const SHOWN: usize = 60;
/// How many bytes of a line are kept before a span, and from its start.
const CONTEXT: (usize, usize) = (120, 400);

pub fn render(findings: &[Listed<'_>]) -> String {
    let renderer = if uses_colour() { Renderer::styled() } else { Renderer::plain() }.term_width(120);
    let mut text: String =
        findings.iter().take(SHOWN).map(|listed| renderer.render(&[group(listed)]) + "\n\n").collect();
    if findings.len() > SHOWN {
        text += &format!(
            "… and {}, none worse; `check --json` lists them\n\n",
            counted(findings.len() - SHOWN, "more finding")
        );
    }
    text
}

fn group<'a>(listed: &Listed<'a>) -> Group<'a> {
    let finding = listed.finding;
    let level = match finding.level() {
        Level::Violation => annotate_snippets::Level::ERROR,
        Level::Format => annotate_snippets::Level::WARNING,
        Level::Note => annotate_snippets::Level::NOTE,
    };
    let past = if listed.is_past() { " (in an attempt that does not count)" } else { "" };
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
    if finding.level() == Level::Violation && !listed.is_past() {
        group = group.element(annotate_snippets::Level::HELP.message(finding.rule.advice));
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

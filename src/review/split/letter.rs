//! The synthesis in a file that may hold seats too. It stands before them all, or after.

use std::ops::Range;

use super::PartKind;
use super::cores::Core;
use super::headings::seat_heading_in;
use crate::review::card::stated_role;
use crate::review::outline::{SectionKind, TitleMatch};
use crate::text::markup::has_words;
use crate::text::{Field, Line};

/// The lines of the synthesis, if there is one.
pub fn find(lines: &[Line<'_>], cores: &[Core]) -> Option<Range<usize>> {
    // A letter may have a table of scores, but not under the protocol's own heading.
    let opens_exactly =
        |core: &Core| SectionKind::titled(&lines[core.start]).is_some_and(|(_, how)| how <= TitleMatch::Exact);
    let seats: Vec<&Core> = cores.iter().filter(|core| core.kind == PartKind::Plan || opens_exactly(core)).collect();
    let (Some(first), Some(last)) = (seats.first(), seats.last()) else {
        let all = 0..lines.len();
        return title_in(lines, all.clone()).or_else(|| machine_line_in(lines, all.clone())).map(|_| all);
    };
    let has_panel = seats.iter().filter(|core| core.kind == PartKind::Card).count() > 1;
    let after = title_in(lines, last.start..lines.len()).or_else(|| untitled_after(lines, last).filter(|_| has_panel));
    after.map(|start| start..lines.len()).or_else(|| before(lines, first).filter(|_| has_panel))
}

fn before(lines: &[Line<'_>], first: &Core) -> Option<Range<usize>> {
    let gap = 0..first.start;
    // The top heading may be the title of the whole file.
    let is_own_title = |at: &usize| lines[*at].level() > Some(1) || has_words(lines[*at].text(), "decision");
    let mark = machine_line_in(lines, gap.clone()).or_else(|| title_in(lines, gap).filter(is_own_title))?;
    let rest = mark + 1..first.start;
    let role_line = || rest.clone().find(|at| stated_role(&lines[*at]).is_some());
    Some(0..seat_heading_in(lines, rest.clone()).or_else(role_line).unwrap_or(first.start))
}

/// Machine lines after the last card, from the highest heading that stands between the two.
fn untitled_after(lines: &[Line<'_>], last: &Core) -> Option<usize> {
    let mark = machine_line_in(lines, last.end..lines.len())?;
    let headings = (last.end..mark).rev().filter(|at| lines[*at].level().is_some_and(|level| level <= 2));
    // With no heading, a card's own decision section may list the conditions that it fired.
    let is_in_card = SectionKind::titled(&lines[last.end - 1]).is_some_and(|(kind, _)| kind == SectionKind::Decision)
        && lines[mark..].iter().filter(|line| line.raw.contains("editorial_decision")).count()
            + lines[last.end..mark].iter().filter(|line| line.raw.contains("editorial_decision")).count()
            < 2;
    headings.min_by_key(|at| lines[*at].level()).or((!is_in_card).then_some(mark))
}

fn machine_line_in(lines: &[Line<'_>], mut range: Range<usize>) -> Option<usize> {
    range.find(|at| {
        ["fired_conditions", "dimension_verdicts"].iter().any(|key| Field::parse(lines[*at].raw, key).is_some())
    })
}

/// The highest heading that calls what follows a synthesis or a decision letter.
fn title_in(lines: &[Line<'_>], range: Range<usize>) -> Option<usize> {
    let stated = machine_line_in(lines, range.clone());
    let is_title = |at: &usize| {
        let (level, title) = (lines[*at].level(), lines[*at].text());
        let has_any = |words: &[&str]| words.iter().any(|word| has_words(title, word));
        let is_synthesis = || {
            has_any(&["synthesis", "synthesizer", "synthesiser"])
                && (stated.is_some() || level == Some(1) || has_any(&["editorial", "panel"]))
        };
        level.is_some_and(|level| level <= 2)
            && (has_any(&["decision letter", "decision package", "panel decision"]) || is_synthesis())
    };
    (range.start..stated.unwrap_or(range.end)).filter(is_title).min_by_key(|at| lines[*at].level())
}

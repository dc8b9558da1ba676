//! What a file holds, going by its content: plans, cards, a synthesis, or none of these.
//!
//! Each plan and card is first found by its core, the section that cannot be mistaken. The text
//! between two cores is then shared out at the heading that names the next seat.

mod cores;
mod headings;
mod letter;

use std::ops::Range;
use std::sync::Arc;

use self::cores::{Core, cores};
use self::headings::{seat_heading_in, titled_role};
use super::card::{is_bare_multi_dissent, stated_role};
use super::outline::{Outline, SectionKind};
use crate::contract::Role;
use crate::text::{Document, Line, LineKind, Page, Source, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PartKind {
    Plan,
    Card,
    Synthesis,
}

#[derive(Debug)]
pub struct Part {
    pub kind: PartKind,
    pub document: Document,
    /// The seat that its `contract_role:` line or its title names.
    pub role: Option<Role>,
}

/// A plan or card, as a range of the file's lines.
struct Stretch {
    core: Core,
    lines: Range<usize>,
    role: Option<Role>,
}

pub fn parts(source: &Arc<Source>) -> Vec<Part> {
    let whole = Document::whole(Arc::clone(source));
    let page = super::page::read(&whole);
    let lines = page.lines.as_slice();
    let mut cores = cores(lines);
    let letter = letter::find(lines, &cores);
    let seats = match &letter {
        Some(letter) if letter.start == 0 => letter.end..lines.len(),
        Some(letter) => 0..letter.start,
        None => 0..lines.len(),
    };
    cores.retain(|core| seats.contains(&core.start));
    if cores.is_empty() && letter.is_none() {
        cores.extend(kind_of_whole(&page).map(Core::whole));
    }
    let stretches = share_out(lines, &cores, seats);
    let is_alone = stretches.len() + usize::from(letter.is_some()) == 1;
    let part = |kind, range: Range<usize>, role| {
        let span = if is_alone { source.whole() } else { extent(&page, &lines[range]) };
        Part { kind, document: Document { source: Arc::clone(source), span }, role }
    };
    let of_seats = stretches.into_iter().map(|stretch| part(stretch.core.kind, stretch.lines, stretch.role));
    of_seats.chain(letter.map(|range| part(PartKind::Synthesis, range, None))).collect()
}

/// What a file with no sure heading is, going by its ids and keys.
fn kind_of_whole(page: &Page<'_>) -> Option<PartKind> {
    let outline = Outline::of(&page.lines);
    let holds = |kind: SectionKind| outline.all(kind).any(|section| kind.has_content_in(section.lines));
    let is_card = is_bare_multi_dissent(page).is_some() || holds(SectionKind::Scores);
    if is_card { Some(PartKind::Card) } else { holds(SectionKind::Plan).then_some(PartKind::Plan) }
}

/// Gives each of the lines in `range` to one core, and says whose each is.
fn share_out(lines: &[Line<'_>], cores: &[Core], range: Range<usize>) -> Vec<Stretch> {
    let start_of = |at: usize| match at.checked_sub(1) {
        Some(before) => boundary(lines, cores[before], cores[at]),
        // What comes before the first of several seats, such as a field analysis, is nobody's.
        None if cores.len() > 2 => seat_heading_in(lines, range.start..cores[0].start).unwrap_or(range.start),
        None => range.start,
    };
    let starts: Vec<usize> = (0..cores.len()).map(start_of).chain([range.end]).collect();
    let mut stretches: Vec<Stretch> = Vec::new();
    for (core, bounds) in cores.iter().zip(starts.windows(2)) {
        let own = bounds[0]..bounds[1].max(bounds[0]);
        let last = stretches.last_mut().filter(|_| core.kind == PartKind::Card);
        let of_plan = last.as_ref().filter(|last| last.core.kind == PartKind::Plan).and_then(|plan| plan.role);
        let role = role_of(&lines[own.clone()], core.start.saturating_sub(own.start), of_plan);
        match last {
            // Scores in a seat's working notes, ahead of its card, are not another card.
            Some(notes) if is_notes_for(notes, core, role) => {
                *notes = Stretch { core: *core, lines: notes.lines.start..own.end, role: role.or(notes.role) };
                continue;
            }
            Some(plan) if plan.core.kind == PartKind::Plan => plan.role = plan.role.or(role),
            _ => {}
        }
        stretches.push(Stretch { core: *core, lines: own, role });
    }
    stretches
}

fn is_notes_for(earlier: &Stretch, card: &Core, role: Option<Role>) -> bool {
    let is_same_seat = earlier.role.zip(role).is_none_or(|(a, b)| a == b);
    earlier.core.kind == PartKind::Card && !earlier.core.is_exact && card.is_exact && is_same_seat
}

/// `core` is where the core starts in `own`. A card is its plan's seat's, unless it plainly says otherwise.
fn role_of(own: &[Line<'_>], core: usize, of_plan: Option<Role>) -> Option<Role> {
    let stated = own.iter().find_map(stated_role).and_then(|(_, role)| role);
    let lead_in = &own[..core.min(own.len())];
    stated.or_else(|| match of_plan {
        Some(_) => titled_role(lead_in, true).or(of_plan),
        None => titled_role(lead_in, false).or(titled_role(&own[..own.len().min(3)], false)),
    })
}

/// The span of `lines`, less the thematic breaks that part them from what follows.
fn extent(page: &Page<'_>, lines: &[Line<'_>]) -> Span {
    let kept = lines.iter().rposition(|line| line.kind != LineKind::Rule).map_or(0, |last| last + 1);
    page.extent(&lines[..kept]).unwrap_or_default()
}

/// The line at which the text between two cores starts to belong to the second.
fn boundary(lines: &[Line<'_>], before: Core, next: Core) -> usize {
    let from = before.end.min(next.start);
    if before.kind == PartKind::Plan && before.complete {
        return from;
    }
    let role_line = || (from..next.start).rfind(|at| stated_role(&lines[*at]).is_some());
    let named = seat_heading_in(lines, from..next.start).or_else(role_line).unwrap_or(next.start);
    // A plan with no tag ends with its last section, since its card's prose may come next.
    if before.kind == PartKind::Plan { named.min(before.content_end.max(from)) } else { named }
}

#[cfg(test)]
mod tests {
    use super::PartKind::{Card, Plan, Synthesis};
    use super::*;

    const PLAN: &str =
        "## Contract Paraphrase\nD1\n## Scoring Plan\n### D1\nwhat_triggers_warn: x\n[CONTRACT-ACKNOWLEDGED]\n";
    const CARD: &str =
        "## Dimension Scores\n### D1\nscore: pass\n## Review Body\n## Methodology\nx\n## Editorial Decision\ny\n";

    fn split(text: &str) -> Vec<(PartKind, Option<Role>)> {
        parts(&Source::new("f", text)).iter().map(|part| (part.kind, part.role)).collect()
    }

    #[test]
    fn a_whole_round_is_shared_out_by_seat() {
        let text =
            format!("# Seat 1 (eic)\n{PLAN}{CARD}# Seat 2: Domain\n{PLAN}{CARD}# Synthesis\nfired_conditions: []\n");
        let (eic, domain) = (Some(Role::Eic), Some(Role::Domain));
        assert_eq!(split(&text), [(Plan, eic), (Card, eic), (Plan, domain), (Card, domain), (Synthesis, None)]);
    }

    #[test]
    fn a_card_whose_prose_comes_first_is_not_joined_to_the_one_before() {
        for prose in ["### Editorial Decision\nz", "### What I score below\n- D1: pass"] {
            let text = format!("# EIC\n{CARD}# Domain\ncontract_role: domain\n{prose}\n{CARD}");
            assert_eq!(split(&text), [(Card, Some(Role::Eic)), (Card, Some(Role::Domain))], "{prose}");
        }
    }

    #[test]
    fn a_plan_takes_the_role_that_its_card_states() {
        assert_eq!(
            split(&format!("{PLAN}contract_role: da\n{CARD}")),
            [(Plan, Some(Role::Da)), (Card, Some(Role::Da))]
        );
    }

    #[test]
    fn notes_and_rubrics_are_neither() {
        assert_eq!(split("# Notes\n## Dimension Scores\n| Rigour | 80 |\n## Plan\nRevise."), []);
    }
}

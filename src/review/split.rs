//! What a file holds, going by its content: plans, cards, a synthesis, or none of these.
//!
//! Each plan and card is first found by its core, the section that cannot be mistaken. The text
//! between two cores is then shared out at the heading that names the next seat.

use std::sync::Arc;

use super::card::{is_bare_multi_dissent, stated_role};
use super::outline::{Outline, Section, SectionKind, TitleMatch, has_leading_id, titled_sections};
use super::plan::is_tag;
use super::role_named_in;
use crate::contract::Role;
use crate::text::markup::has_words;
use crate::text::{Document, Field, Line, LineKind, Page, Source, Span};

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

/// The lines that surely belong to one plan or card.
#[derive(Debug, Clone, Copy)]
struct Core {
    kind: PartKind,
    start: usize,
    /// The line after its tag, or after the last of its section headings.
    end: usize,
    /// A plan whose tag has been seen, or a card whose scores have.
    complete: bool,
}

pub fn parts(source: &Arc<Source>) -> Vec<Part> {
    let whole = Document::whole(Arc::clone(source));
    let page = Page::new(&whole);
    let lines = page.lines.as_slice();
    let mut cores = cores(lines);
    let synthesis = synthesis_start(lines, &cores);
    cores.retain(|core| synthesis.is_none_or(|start| core.start < start));
    if cores.is_empty() && synthesis.is_none() {
        let outline = Outline::of(lines);
        let holds = |kind: SectionKind| outline.all(kind).any(|section| kind.has_content_in(section.lines));
        let is_card = is_bare_multi_dissent(&page).is_some() || holds(SectionKind::Scores);
        let kind = if is_card { Some(PartKind::Card) } else { holds(SectionKind::Plan).then_some(PartKind::Plan) };
        cores.extend(kind.map(|kind| Core { kind, start: 0, end: 0, complete: true }));
    }

    let start_of = |at: usize| match at.checked_sub(1) {
        Some(before) => boundary(lines, cores[before], cores[at]),
        // What comes before the first of several seats, such as a field analysis, is nobody's.
        None if cores.len() > 2 => seat_heading_in(lines, 0..cores[0].start).unwrap_or(0),
        None => 0,
    };
    let starts: Vec<usize> = (0..cores.len()).map(start_of).collect();
    let last_end = synthesis.unwrap_or(lines.len());
    let mut parts: Vec<Part> = Vec::new();
    for (at, core) in cores.iter().enumerate() {
        let (start, end) = (starts[at], starts.get(at + 1).copied().unwrap_or(last_end));
        let own = &lines[start..end.max(start)];
        let stated = own.iter().find_map(stated_role).and_then(|(_, role)| role);
        let follows_plan = parts.last().filter(|last| last.kind == PartKind::Plan && core.kind == PartKind::Card);
        let lead_in = &lines[start..core.start.max(start)];
        let role = match follows_plan.and_then(|plan| plan.role) {
            Some(of_plan) => titled_role(lead_in, true).unwrap_or(of_plan).into(),
            None => titled_role(lead_in, false).or(titled_role(&own[..own.len().min(3)], false)),
        };
        let is_alone = cores.len() == 1 && synthesis.is_none();
        let span = if is_alone { source.whole() } else { extent(&page, own) };
        parts.push(Part {
            kind: core.kind,
            document: Document { source: Arc::clone(source), span },
            role: stated.or(role),
        });
    }
    for at in 1..parts.len() {
        if parts[at - 1].kind == PartKind::Plan && parts[at].kind == PartKind::Card {
            parts[at - 1].role = parts[at - 1].role.or(parts[at].role);
        }
    }
    parts.extend(synthesis.map(|start| {
        let span = if cores.is_empty() { source.whole() } else { extent(&page, &lines[start..]) };
        Part { kind: PartKind::Synthesis, document: Document { source: Arc::clone(source), span }, role: None }
    }));
    parts
}

/// The span of `lines`, less the thematic breaks that part them from what follows.
fn extent(page: &Page<'_>, lines: &[Line<'_>]) -> Span {
    let kept = lines.iter().rposition(|line| line.kind != LineKind::Rule).map_or(0, |last| last + 1);
    page.extent(&lines[..kept]).unwrap_or_default()
}

fn cores(lines: &[Line<'_>]) -> Vec<Core> {
    let sections = titled_sections(lines);
    let mut cores: Vec<Core> = Vec::new();
    let mut scanned = 0;
    // The next card has stated its role. Its prose may come first, with headings that are not the last card's.
    let mut is_past_card = false;
    for section in sections.iter().filter(|section| is_sure(section)).map(Some).chain([None]) {
        let upto = section.map_or(lines.len(), |section| section.at);
        if let Some(plan) = cores.last_mut().filter(|core| core.kind == PartKind::Plan && !core.complete)
            && let Some(tag) = (scanned..upto).find_map(|at| is_tag(lines, at))
        {
            (plan.end, plan.complete) = (tag.end, true);
        }
        is_past_card |= cores.last().is_some_and(|core| core.kind == PartKind::Card && core.complete)
            && lines[scanned..upto].iter().any(|line| stated_role(line).is_some());
        scanned = upto;
        let Some(section) = section else { break };
        let kind = if section.kind.is_of_plan() { PartKind::Plan } else { PartKind::Card };
        let has_scores = section.kind == SectionKind::Scores;
        let opens = matches!(
            section.kind,
            SectionKind::Paraphrase | SectionKind::Plan | SectionKind::Dissent | SectionKind::Scores
        );
        is_past_card &= !opens;
        match cores.last_mut() {
            _ if is_past_card => {}
            Some(last) if last.kind == kind && !(last.complete && opens && is_new_part(lines, *last, section)) => {
                (last.end, last.complete) = (section.at + 1, last.complete || has_scores);
            }
            _ if opens => cores.push(Core { kind, start: section.at, end: section.at + 1, complete: has_scores }),
            _ => {}
        }
    }
    // A paraphrase with no plan under it, or a dissent with no scores, is part of something else.
    let holds_plan = |core: &Core| {
        let within =
            &sections[sections.partition_point(|s| s.at < core.start)..sections.partition_point(|s| s.at < core.end)];
        within.iter().any(|section| section.kind == SectionKind::Plan)
    };
    cores.retain(|core| if core.kind == PartKind::Plan { core.complete || holds_plan(core) } else { core.complete });
    cores
}

fn is_sure(section: &Section<'_>) -> bool {
    let is_exact = section.title_match <= TitleMatch::Exact;
    match section.kind {
        SectionKind::Scores | SectionKind::Plan => section.kind.has_content_in(section.lines),
        SectionKind::Paraphrase => is_exact || section.kind.has_content_in(section.lines),
        _ => is_exact,
    }
}

/// After a card's scores, more scores are the next card's only if another seat is named between.
fn is_new_part(lines: &[Line<'_>], last: Core, section: &Section<'_>) -> bool {
    let between = &lines[last.end.min(section.at)..section.at];
    let names_seat = |line: &Line<'_>| {
        let is_titled = || seat_heading(line).is_some_and(|(explicit, _)| explicit || line.level() <= Some(2));
        stated_role(line).is_some() || (section.title_match <= TitleMatch::Affixed && is_titled())
    };
    last.kind == PartKind::Plan || between.iter().any(names_seat)
}

/// For a heading that names a seat or a phase: whether it says "seat" or "phase", and the seat.
fn seat_heading(line: &Line<'_>) -> Option<(bool, Option<Role>)> {
    let title =
        Some(line.text()).filter(|title| line.level().is_some() && title.len() < 160 && !has_leading_id(title))?;
    let explicit = ["seat", "phase", "phase1", "phase2", "reviewer"].iter().any(|word| has_words(title, word));
    let role = role_named_in(title);
    (explicit || role.is_some()).then_some((explicit, role))
}

/// The seat that the headings above a core name: the nearest that says "seat", else the first.
fn titled_role(lead_in: &[Line<'_>], explicit_only: bool) -> Option<Role> {
    let named =
        || lead_in.iter().filter_map(|line| Some((line, seat_heading(line)?))).filter(|(_, (_, role))| role.is_some());
    let says_seat = named().rfind(|(line, _)| has_words(line.text(), "seat"));
    let first =
        || named().find(|(line, (explicit, _))| !explicit_only || (*explicit && std::ptr::eq(*line, &lead_in[0])));
    says_seat.or_else(first)?.1.1
}

/// The line at which the text between two cores starts to belong to the second.
fn boundary(lines: &[Line<'_>], before: Core, next: Core) -> usize {
    let from = before.end.min(next.start);
    if before.kind == PartKind::Plan && before.complete {
        return from;
    }
    let role_line = || (from..next.start).rfind(|at| stated_role(&lines[*at]).is_some());
    seat_heading_in(lines, from..next.start).or_else(role_line).unwrap_or(next.start)
}

/// The heading in `gap` that most surely opens a seat: one that says "seat", then the highest, then
/// the last.
fn seat_heading_in(lines: &[Line<'_>], gap: std::ops::Range<usize>) -> Option<usize> {
    let doubt = |at: usize| {
        let (explicit, _) = seat_heading(&lines[at])?;
        Some(((!has_words(lines[at].text(), "seat"), lines[at].level(), !explicit), at))
    };
    gap.rev().filter_map(doubt).min_by_key(|(doubt, _)| *doubt).map(|(_, at)| at)
}

/// A synthesis follows the last seat. It is known by its heading, or by its stated lines.
fn synthesis_start(lines: &[Line<'_>], cores: &[Core]) -> Option<usize> {
    let is_seat = |core: &&Core| {
        core.kind == PartKind::Plan
            || SectionKind::titled(&lines[core.start]).is_some_and(|(_, title_match)| title_match <= TitleMatch::Exact)
    };
    let from = cores.iter().rfind(is_seat).map_or(0, |core| core.start);
    let stated =
        lines[from..].iter().position(|line| Field::parse(line.raw, "fired_conditions").is_some()).map(|at| from + at);
    let is_title = |at: &usize| {
        let (line, title) = (&lines[*at], lines[*at].text());
        let names_it = ["synthesis", "synthesizer", "synthesiser"].iter().any(|word| has_words(title, word));
        let is_sure = || {
            stated.is_some() || line.level() == Some(1) || has_words(title, "editorial") || has_words(title, "panel")
        };
        line.level().is_some_and(|level| level <= 2) && names_it && is_sure()
    };
    let titled = (from..stated.unwrap_or(lines.len())).filter(is_title).min_by_key(|at| lines[*at].level());
    match cores.iter().find(is_seat) {
        Some(_) => titled,
        None => titled.or(stated).map(|_| 0),
    }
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

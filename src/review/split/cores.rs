//! The core of each plan and card in a file: the sections that cannot be mistaken.

use super::PartKind;
use super::headings::seat_heading;
use crate::review::card::stated_role;
use crate::review::outline::{Section, SectionKind, TitleMatch, by_content, titled_sections};
use crate::review::plan::is_tag;
use crate::text::Line;

/// The lines that surely belong to one plan or card.
#[derive(Debug, Clone, Copy)]
pub struct Core {
    pub kind: PartKind,
    pub start: usize,
    /// The line after its tag, or after the last of its section headings.
    pub end: usize,
    /// The line after the last of its sections.
    pub content_end: usize,
    /// A plan whose tag has been seen, or a card whose scores have.
    pub complete: bool,
    /// One of its headings has the protocol's own words.
    pub is_exact: bool,
}

impl Core {
    /// A file that is one plan or card from end to end.
    pub fn whole(kind: PartKind) -> Self {
        Self { kind, start: 0, end: 0, content_end: 0, complete: true, is_exact: false }
    }

    fn at(section: &Section<'_>) -> Self {
        Self {
            kind: if section.kind.is_of_plan() { PartKind::Plan } else { PartKind::Card },
            start: section.at,
            end: section.at + 1,
            content_end: section.end(),
            complete: section.kind == SectionKind::Scores,
            is_exact: section.title_match <= TitleMatch::Exact,
        }
    }

    fn extend(&mut self, more: Self) {
        (self.end, self.content_end) = (more.end, more.content_end);
        self.complete |= more.complete;
        self.is_exact |= more.is_exact;
    }
}

pub fn cores(lines: &[Line<'_>]) -> Vec<Core> {
    let sections = sure_sections(lines);
    let mut cores: Vec<Core> = Vec::new();
    let mut scanned = 0;
    // The next card has stated its role. Its prose may come first, with headings that are not the last card's.
    let mut is_past_card = false;
    for section in sections.iter().map(Some).chain([None]) {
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
        let (core, opens) = (Core::at(section), section.kind <= SectionKind::Scores);
        is_past_card &= !opens;
        let continues =
            |last: Core| last.kind == core.kind && !(last.complete && opens && is_new_part(lines, last, section));
        match cores.last_mut() {
            _ if is_past_card => {}
            Some(last) if continues(*last) => last.extend(core),
            _ if opens => cores.push(core),
            _ => {}
        }
    }
    // A paraphrase with no plan under it, or a dissent with no scores, is part of something else.
    let holds_plan = |core: &Core| {
        let before = |line| sections.partition_point(|section| section.at < line);
        sections[before(core.start)..before(core.end)].iter().any(|section| section.kind == SectionKind::Plan)
    };
    cores.retain(|core| core.complete || (core.kind == PartKind::Plan && holds_plan(core)));
    cores
}

/// In order: the sections whose title or content leaves no doubt, and the plans under any heading.
fn sure_sections<'a>(lines: &'a [Line<'a>]) -> Vec<Section<'a>> {
    let titled = titled_sections(lines);
    let is_exact = |section: &Section<'_>| section.title_match <= TitleMatch::Exact;
    let is_sure = |(at, section): &(usize, &Section<'a>)| match section.kind {
        // Scores that cannot be read are still a card's, if the protocol's next section follows.
        SectionKind::Scores => {
            let leads_card = |next: &Section<'_>| is_exact(next) && next.kind == SectionKind::Checks;
            section.kind.has_content_in(section.lines)
                || (is_exact(section) && titled.get(at + 1).is_some_and(leads_card))
        }
        SectionKind::Plan => section.kind.has_content_in(section.lines),
        SectionKind::Paraphrase => is_exact(section) || section.kind.has_content_in(section.lines),
        _ => is_exact(section),
    };
    let mut sections: Vec<Section<'a>> = titled.iter().enumerate().filter(is_sure).map(|(_, s)| *s).collect();
    // Under another heading, a plan is told from a review that cites one by its tag, or by its place.
    let is_signed = |plan: &Section<'a>| (plan.at..=plan.end()).any(|at| is_tag(lines, at).is_some());
    let is_outside_cards = |plan: &Section<'a>| {
        let before = sections[..sections.partition_point(|section| section.at <= plan.at)].last();
        before.is_none_or(|before| before.kind == SectionKind::Paraphrase || before.kind > SectionKind::Body)
    };
    let untitled: Vec<Section<'a>> =
        by_content(SectionKind::Plan, lines).filter(|plan| is_signed(plan) || is_outside_cards(plan)).collect();
    sections.extend(untitled);
    sections.sort_by_key(|section| section.at);
    sections.dedup_by_key(|section| section.at);
    sections
}

/// After a card's scores, more scores are the next card's only if another seat is named between.
fn is_new_part(lines: &[Line<'_>], last: Core, section: &Section<'_>) -> bool {
    let names_seat = |line: &Line<'_>| {
        let is_titled = || seat_heading(line).is_some_and(|heading| heading.is_explicit || line.level() <= Some(2));
        stated_role(line).is_some() || (section.title_match <= TitleMatch::Affixed && is_titled())
    };
    last.kind == PartKind::Plan || lines[last.end.min(section.at)..section.at].iter().any(names_seat)
}

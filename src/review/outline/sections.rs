//! Which headings open the protocol's sections, and where each section ends.

use super::{Entry, Kind, Rank, entries, is_id_led};
use crate::text::Line;

#[derive(Debug, Clone, Copy)]
pub struct Section<'a> {
    pub kind: Kind,
    pub rank: Rank,
    pub head: &'a Line<'a>,
    /// The head's index among the page's lines.
    pub at: usize,
    pub lines: &'a [Line<'a>],
}

impl Section<'_> {
    /// The index of the first line after the section.
    pub fn end(&self) -> usize {
        self.at + 1 + self.lines.len()
    }
}

/// The sections of one document, in order. Any other heading is the writer's own.
#[derive(Debug)]
pub struct Outline<'a> {
    pub sections: Vec<Section<'a>>,
}

impl<'a> Outline<'a> {
    pub fn of(lines: &'a [Line<'a>]) -> Self {
        let titled = candidates(lines);
        let mut sections = Vec::new();
        for kind in Kind::ALL {
            let chosen = choose(kind, &titled);
            let renamed = chosen.is_empty() && matches!(kind, Kind::Scores | Kind::Checks | Kind::Plan);
            sections.extend(if renamed { unnamed(kind, lines, &sections, &titled) } else { chosen });
        }
        sections.sort_by_key(|section| section.at);
        sections.dedup_by_key(|section| section.at);
        let stops: Vec<usize> = sections.iter().skip(1).map(|next| next.at).chain([lines.len()]).collect();
        for (section, stop) in sections.iter_mut().zip(stops) {
            let rest = &lines[section.at + 1..stop];
            section.lines = if section.kind == Kind::Body { rest } else { until_peer(section.head, rest) };
        }
        Self { sections }
    }

    pub fn all(&self, kind: Kind) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().filter(move |section| section.kind == kind)
    }

    pub fn first(&self, kind: Kind) -> Option<&Section<'a>> {
        self.all(kind).next()
    }

    pub fn entries<const LETTER: char>(&self, kind: Kind) -> impl Iterator<Item = Entry<'a, LETTER>> {
        self.all(kind).flat_map(|section| entries(section.lines))
    }

    /// The lines that are in none of the sections that `excluded` picks.
    pub fn outside(
        &self,
        lines: &'a [Line<'a>],
        excluded: impl Fn(Kind) -> bool,
    ) -> impl Iterator<Item = &'a Line<'a>> {
        let mut runs = Vec::new();
        let mut from = 0;
        for section in &self.sections {
            runs.push(from..section.at);
            from = if excluded(section.kind) { section.end() } else { section.at + 1 };
        }
        runs.push(from..lines.len());
        runs.into_iter().flat_map(move |run| &lines[run])
    }
}

/// Every heading whose words suggest a section, with the lines that it would have.
pub fn candidates<'a>(lines: &'a [Line<'a>]) -> Vec<Section<'a>> {
    let titled = |(at, head): (usize, &'a Line<'a>)| {
        let (kind, rank) = Kind::titled(head).filter(|_| !is_id_led(head.text()))?;
        Some(Section { kind, rank, head, at, lines: &[] })
    };
    let mut found: Vec<Section<'a>> = lines.iter().enumerate().filter_map(titled).collect();
    let mut stop = lines.len();
    for section in found.iter_mut().rev() {
        section.lines = until_peer(section.head, &lines[section.at + 1..stop]);
        if section.rank <= Rank::Affixed {
            stop = section.at;
        }
    }
    found
}

/// The lines up to the next heading of `head`'s level or above that does not open an entry.
fn until_peer<'a>(head: &Line<'_>, lines: &'a [Line<'a>]) -> &'a [Line<'a>] {
    let level = head.level().unwrap_or(2);
    let ends = |line: &Line<'_>| line.level().is_some_and(|other| other <= level) && !is_id_led(line.text());
    &lines[..lines.iter().position(ends).unwrap_or(lines.len())]
}

/// The closest headings that hold what the section is for. So a canonical heading beats a loose
/// one, and a rubric of numbers under "Dimension Scores" loses to the real scores.
fn choose<'a>(kind: Kind, titled: &[Section<'a>]) -> Vec<Section<'a>> {
    let mut of_kind: Vec<Section<'a>> = titled.iter().filter(|section| section.kind == kind).copied().collect();
    let closest = of_kind.iter().map(|section| section.rank).min().unwrap_or(Rank::Unnamed);
    if let [only] = of_kind[..]
        && only.rank == Rank::Canonical
        && kind != Kind::Scores
    {
        return of_kind;
    }
    if closest <= Rank::Exact && kind != Kind::Scores {
        of_kind.retain(|section| section.rank <= Rank::Affixed);
    }
    let held: Vec<bool> = of_kind.iter().map(|section| kind.is_held_by(section.lines)).collect();
    let best = of_kind.iter().zip(&held).filter(|(_, held)| **held).map(|(section, _)| section.rank).min();
    let keep = |(section, held): &(Section<'a>, bool)| match best {
        Some(best) if *held => {
            section.rank == best || (section.rank <= Rank::Affixed && kind.is_stated_by(section.lines))
        }
        Some(_) => section.rank == Rank::Canonical && kind != Kind::Scores,
        None => {
            section.rank == closest
                && (closest <= Rank::Exact || (closest == Rank::Affixed && section.head.level() <= Some(2)))
        }
    };
    of_kind.into_iter().zip(held).filter(keep).map(|(section, _)| section).collect()
}

/// The first heading of any words that has this section's entries right under it.
fn unnamed<'a>(kind: Kind, lines: &'a [Line<'a>], taken: &[Section<'a>], titled: &[Section<'a>]) -> Vec<Section<'a>> {
    let is_head = |line: &Line<'_>| line.level().is_some() && !is_id_led(line.text());
    let is_in = |sections: &[Section<'a>], at: usize, worst: Rank| {
        sections.binary_search_by_key(&at, |section| section.at).is_ok_and(|found| sections[found].rank <= worst)
    };
    let mut taken = taken.to_vec();
    taken.sort_by_key(|section| section.at);
    let mut at = 0;
    for run in lines.chunk_by(|_, next| !is_head(next)) {
        let (head, under) = (&run[0], &run[1..]);
        let is_free = is_head(head) && !is_in(&taken, at, Rank::Unnamed) && !is_in(titled, at, Rank::Exact);
        let has_entries = || kind != Kind::Plan || !entries::<'D'>(under).is_empty();
        if is_free && has_entries() && kind.is_held_by(under) {
            return vec![Section { kind, rank: Rank::Unnamed, head, at, lines: under }];
        }
        at += run.len();
    }
    Vec::new()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Document, Page, Source};

    fn outline(text: &str) -> Vec<(Kind, Rank, usize)> {
        let document = Document::whole(Source::new("f", text));
        let page = Page::new(&document);
        Outline::of(&page.lines)
            .sections
            .iter()
            .map(|section| (section.kind, section.rank, section.lines.len()))
            .collect()
    }

    #[test]
    fn a_body_keeps_its_own_headings_and_decoys() {
        let card = "## Dimension Scores\n### D1\nscore: pass\n## Review Body\n# Report\n## Dimension Scores\n\
                    | Rigour | 80 |\n### Decision\nAccept.\n## Editorial Decision\nx";
        let wanted = [(Kind::Scores, 2), (Kind::Body, 5), (Kind::Decision, 1)];
        assert_eq!(outline(card), wanted.map(|(kind, lines)| (kind, Rank::Canonical, lines)));
    }

    #[test]
    fn a_renamed_section_is_known_by_its_ids() {
        let card = "## 评分\n- D1: pass\n## Failure Conditions\n- F1: not fired\n**Review Body**\nx";
        assert_eq!(
            outline(card),
            [(Kind::Scores, Rank::Unnamed, 1), (Kind::Checks, Rank::Short, 1), (Kind::Body, Rank::Exact, 1)]
        );
    }
}

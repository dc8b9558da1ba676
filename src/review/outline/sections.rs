//! Which headings open the protocol's sections, and where each section ends.

use super::{Entry, SectionKind, TitleMatch, entries, has_leading_id};
use crate::text::Line;

#[derive(Debug, Clone, Copy)]
pub struct Section<'a> {
    pub kind: SectionKind,
    pub title_match: TitleMatch,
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

    fn has_content(&self) -> bool {
        self.kind.has_content_in(self.lines)
    }
}

/// The sections of one document, in order. Any other heading is the writer's own.
#[derive(Debug)]
pub struct Outline<'a> {
    pub sections: Vec<Section<'a>>,
}

impl<'a> Outline<'a> {
    pub fn of(lines: &'a [Line<'a>]) -> Self {
        let titled = titled_sections(lines);
        let mut sections = Vec::new();
        for kind in SectionKind::ALL {
            let chosen = choose(kind, &titled);
            // A rubric of numbers may have the title, while the scores stand under another.
            let has_ids = |section: &Section<'a>| !entries::<'D'>(section.lines).is_empty();
            let is_missing = match kind {
                SectionKind::Scores => !chosen.iter().any(has_ids),
                SectionKind::Checks | SectionKind::Plan => chosen.is_empty(),
                _ => false,
            };
            let is_free = |section: &Section<'a>| {
                let is_titled = |other: &Section<'a>| other.at == section.at && other.title_match <= TitleMatch::Exact;
                let at = titled.partition_point(|other| other.at < section.at);
                !titled.get(at).is_some_and(is_titled)
                    && !sections.iter().any(|other: &Section<'a>| other.at == section.at)
            };
            let untitled = || under_headings(kind, lines).filter(is_free).find(Section::has_content);
            match is_missing.then(untitled).flatten() {
                Some(section) => sections.push(section),
                None => sections.extend(chosen),
            }
        }
        sections.sort_by_key(|section| section.at);
        sections.dedup_by_key(|section| section.at);
        let stops: Vec<usize> = sections.iter().skip(1).map(|next| next.at).chain([lines.len()]).collect();
        for (section, stop) in sections.iter_mut().zip(stops) {
            let rest = &lines[section.at + 1..stop];
            section.lines = if section.kind == SectionKind::Body { rest } else { until_peer(section.head, rest) };
        }
        Self { sections }
    }

    /// The same for the lines of a plan, whose paraphrase may have any title if it stands right above the plan.
    pub fn of_plan(lines: &'a [Line<'a>]) -> Self {
        let mut outline = Self::of(lines);
        if let (None, Some(plan)) = (outline.first(SectionKind::Paraphrase), outline.first(SectionKind::Plan)) {
            let is_peer = |section: &Section<'a>| section.head.level() >= plan.head.level().min(Some(2));
            let above = by_content(SectionKind::Paraphrase, &lines[..plan.at]).filter(is_peer).last();
            outline.sections.extend(above);
            outline.sections.sort_by_key(|section| section.at);
        }
        outline
    }

    pub fn all(&self, kind: SectionKind) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().filter(move |section| section.kind == kind)
    }

    pub fn first(&self, kind: SectionKind) -> Option<&Section<'a>> {
        self.all(kind).next()
    }

    pub fn entries<const LETTER: char>(&self, kind: SectionKind) -> impl Iterator<Item = Entry<'a, LETTER>> {
        self.all(kind).flat_map(|section| entries(section.lines))
    }

    /// The lines that are in none of the sections that `excluded` picks.
    pub fn outside(
        &self,
        lines: &'a [Line<'a>],
        excluded: impl Fn(SectionKind) -> bool,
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
pub fn titled_sections<'a>(lines: &'a [Line<'a>]) -> Vec<Section<'a>> {
    let titled = |(at, head): (usize, &'a Line<'a>)| {
        let (kind, title_match) = (!has_leading_id(head.text())).then(|| SectionKind::titled(head))??;
        Some(Section { kind, title_match, head, at, lines: &[] })
    };
    let mut found: Vec<Section<'a>> = lines.iter().enumerate().filter_map(titled).collect();
    let mut stop = lines.len();
    for section in found.iter_mut().rev() {
        section.lines = until_peer(section.head, &lines[section.at + 1..stop]);
        if section.title_match <= TitleMatch::Affixed {
            stop = section.at;
        }
    }
    found
}

/// The lines up to the next heading of `head`'s level or above that does not open an entry.
fn until_peer<'a>(head: &Line<'_>, lines: &'a [Line<'a>]) -> &'a [Line<'a>] {
    let level = head.level().unwrap_or(2);
    let ends = |line: &Line<'_>| line.level().is_some_and(|other| other <= level) && !has_leading_id(line.text());
    &lines[..lines.iter().position(ends).unwrap_or(lines.len())]
}

/// The closest headings that hold what the section is for. So a canonical heading beats a loose
/// one, and a rubric of numbers under "Dimension Scores" loses to the real scores.
fn choose<'a>(kind: SectionKind, titled: &[Section<'a>]) -> Vec<Section<'a>> {
    let mut of_kind: Vec<Section<'a>> = titled.iter().filter(|section| section.kind == kind).copied().collect();
    let closest = of_kind.iter().map(|section| section.title_match).min().unwrap_or(TitleMatch::ByContent);
    if let [only] = of_kind[..]
        && only.title_match == TitleMatch::Canonical
    {
        return of_kind;
    }
    if closest <= TitleMatch::Exact && kind != SectionKind::Scores {
        of_kind.retain(|section| section.title_match <= TitleMatch::Affixed);
    }
    let held: Vec<bool> = of_kind.iter().map(Section::has_content).collect();
    let best = of_kind.iter().zip(&held).filter(|(_, held)| **held).map(|(section, _)| section.title_match).min();
    let keep = |(section, held): &(Section<'a>, bool)| match best {
        Some(best) if *held => {
            section.title_match == best
                || (section.title_match <= TitleMatch::Affixed && kind.has_canonical_line_in(section.lines))
        }
        Some(_) => section.title_match == TitleMatch::Canonical && kind != SectionKind::Scores,
        None => {
            section.title_match == closest
                && (closest <= TitleMatch::Exact || (closest == TitleMatch::Affixed && section.head.level() <= Some(2)))
        }
    };
    of_kind.into_iter().zip(held).filter(keep).map(|(section, _)| section).collect()
}

/// Each heading, whatever its words, that has the content of `kind` right under it.
pub fn by_content<'a>(kind: SectionKind, lines: &'a [Line<'a>]) -> impl Iterator<Item = Section<'a>> {
    under_headings(kind, lines).filter(Section::has_content)
}

/// Each heading with the lines right under it, taken for a section of `kind`.
fn under_headings<'a>(kind: SectionKind, lines: &'a [Line<'a>]) -> impl Iterator<Item = Section<'a>> {
    let is_head = |line: &Line<'_>| line.level().is_some() && !has_leading_id(line.text());
    let mut next = 0;
    lines.chunk_by(move |_, line| !is_head(line)).filter_map(move |run| {
        let (at, head, lines) = (next, &run[0], &run[1..]);
        next += run.len();
        is_head(head).then_some(Section { kind, title_match: TitleMatch::ByContent, head, at, lines })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Document, Page, Source};

    fn outline(text: &str) -> Vec<(SectionKind, TitleMatch, usize)> {
        let document = Document::whole(Source::new("f", text));
        let page = Page::new(&document);
        Outline::of(&page.lines)
            .sections
            .iter()
            .map(|section| (section.kind, section.title_match, section.lines.len()))
            .collect()
    }

    #[test]
    fn a_body_keeps_its_own_headings_and_decoys() {
        let card = "## Dimension Scores\n### D1\nscore: pass\n## Review Body\n# Report\n## Dimension Scores\n\
                    | Rigour | 80 |\n### Decision\nAccept.\n## Editorial Decision\nx";
        let wanted = [(SectionKind::Scores, 2), (SectionKind::Body, 5), (SectionKind::Decision, 1)];
        assert_eq!(outline(card), wanted.map(|(kind, lines)| (kind, TitleMatch::Canonical, lines)));
    }

    #[test]
    fn a_renamed_section_is_known_by_its_ids() {
        let card = "## 评分\n- D1: pass\n## Failure Conditions\n- F1: not fired\n**Review Body**\nx";
        assert_eq!(
            outline(card),
            [
                (SectionKind::Scores, TitleMatch::ByContent, 1),
                (SectionKind::Checks, TitleMatch::Short, 1),
                (SectionKind::Body, TitleMatch::Exact, 1)
            ]
        );
    }
}

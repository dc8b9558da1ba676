//! Finding the dissents in a section, however they are dressed. An id in passing prose is not one.

use super::leading_id;
use crate::contract::DimensionId;
use crate::text::markup::{item, open, plain, strip_words, trim, unlisted};
use crate::text::{Field, Line, LineKind, table};

pub const ID_KEY: &str = "dimension_id";
pub const RATIONALE_KEY: &str = "rationale";
const ID_KEYS: [&str; 4] = [ID_KEY, "dimension_ids", "dimension", "dimensions"];
/// More ids than any contract has.
const MOST_IDS: usize = 100;
/// An explanation that is just one of these says that there is no dissent.
const DENIALS: &[&str] = &["n/a", "na", "nil", "no", "none", "not applicable", "nothing", "unchanged"];
/// So does one that starts with these.
const DENYING_STARTS: &[&str] =
    &["no dissent", "no deviation", "no change", "nothing to", "i do not dissent", "not dissent"];

#[derive(Debug)]
pub struct Dissent<'a> {
    pub ids: Vec<DimensionId>,
    /// The first line names the ids.
    pub lines: &'a [Line<'a>],
    pub explanation: Explanation,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Explanation {
    Missing,
    /// "None", "No dissent."
    Denial,
    Given,
}

pub fn dissents<'a>(lines: &'a [Line<'a>]) -> Vec<Dissent<'a>> {
    let mut opens: Vec<(usize, Vec<DimensionId>)> = Vec::new();
    for at in 0..lines.len() {
        let ids = ids_at(lines, at);
        // A subheading and the field under it are one entry.
        let repeats_heading =
            opens.last().is_some_and(|(start, last)| *last == ids && id_field(&lines[*start]).is_none());
        if !ids.is_empty() && !repeats_heading {
            opens.push((at, ids));
        }
    }
    let ends: Vec<usize> = opens.iter().skip(1).map(|(at, _)| *at).chain([lines.len()]).collect();
    let dissent = |((start, ids), end): ((usize, Vec<DimensionId>), usize)| Dissent {
        ids,
        lines: &lines[start..end],
        explanation: explanation(&lines[start..end]),
    };
    opens.into_iter().zip(ends).map(dissent).collect()
}

/// The line without the marks of a quote or a task list.
pub fn undressed<'a>(line: &Line<'a>) -> &'a str {
    let text = match line.kind {
        LineKind::Quote => trim(line.raw.trim_start_matches(['>', ' '])),
        LineKind::Text | LineKind::Heading(_) => line.text(),
        _ => "",
    };
    ["[ ]", "[x]", "[X]"].into_iter().find_map(|tick| item(text)?.strip_prefix(tick)).map_or(text, trim)
}

fn id_field<'a>(line: &Line<'a>) -> Option<Field<'a>> {
    Field::parse_any(undressed(line), &ID_KEYS, |key| key).map(|(_, field)| field)
}

/// The dimensions on which line `at` opens a dissent.
fn ids_at(lines: &[Line<'_>], at: usize) -> Vec<DimensionId> {
    let (line, text) = (&lines[at], undressed(&lines[at]));
    let is_subheading = line.level().is_some()
        || text.starts_with('#')
        || (text.starts_with("**") && plain(text).len() + 4 == text.len() && !plain(text).contains("**"));
    let is_task = line.kind == LineKind::Text && text.len() < unlisted(line.raw).len();
    match id_field(line) {
        Some(field) if field.value.is_empty() => {
            let listed = lines[at + 1..].iter().map_while(|line| leading_id(item(undressed(line))?));
            listed.map(|(id, _)| id).take(MOST_IDS).collect()
        }
        Some(field) => ids_in(field.value),
        None if text.starts_with('|') => {
            table::cells(text).take(2).map(ids_in).find(|ids| !ids.is_empty()).unwrap_or_default()
        }
        None if is_subheading || is_task => {
            let title = open(text.trim_start_matches('#'));
            ids_in(
                ["dissent on", "dissent"]
                    .into_iter()
                    .find_map(|lead| strip_words(title, lead))
                    .map_or(title, |rest| rest.trim_start_matches([':', '—', ' '])),
            )
        }
        None => Vec::new(),
    }
}

/// The ids of a list such as `D1 (rigour), D3 and D4`, which ends where an explanation begins.
fn ids_in(text: &str) -> Vec<DimensionId> {
    let mut ids: Vec<DimensionId> = Vec::new();
    let (mut depth, mut words_since_id, mut is_joined) = (0_usize, 0, true);
    for piece in text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_') {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric()).trim_start_matches('_');
        match DimensionId::parse(word) {
            _ if depth > 0 && !ids.is_empty() => {}
            Some(id) if is_joined || words_since_id == 0 => {
                ids.extend((!ids.contains(&id)).then_some(id));
                (words_since_id, is_joined) = (0, false);
            }
            _ if matches!(word, "and" | "also") => is_joined = true,
            _ if word.is_empty() || word.eq_ignore_ascii_case("dimension") => {}
            // A dimension's name has a few words. More are a sentence.
            _ if ids.is_empty() || words_since_id == 4 || ids.len() == MOST_IDS => break,
            _ => (words_since_id, is_joined) = (words_since_id + 1, false),
        }
        depth = (depth + usize::from(piece.ends_with('('))).saturating_sub(usize::from(piece.ends_with(')')));
        is_joined |= depth == 0 && piece.ends_with([',', ';', '&', '/', '+', '、', '，']);
    }
    ids
}

fn explanation(lines: &[Line<'_>]) -> Explanation {
    let mut texts = lines.iter().enumerate().filter_map(|(at, line)| {
        let text = undressed(line);
        match Field::parse(text, RATIONALE_KEY) {
            Some(field) => Some(field.value),
            None if text.starts_with('|') && id_field(line).is_none() => {
                table::cells(text).skip(1).last().filter(|_| at == 0)
            }
            // The line that names the ids may go on to explain.
            None if at == 0 || id_field(line).is_some() => text.split_whitespace().nth(6).map(|_| text),
            None if item(text).is_some_and(|item| DimensionId::parse(plain(item)).is_some()) => None,
            None => Some(text)
                .filter(|text| line.level().is_none() && !text.starts_with("contract_role") && !text.starts_with('<')),
        }
    });
    match texts.find(|text| text.contains(char::is_alphanumeric)) {
        None => Explanation::Missing,
        Some(text) if is_denial(text) => Explanation::Denial,
        Some(_) => Explanation::Given,
    }
}

fn is_denial(text: &str) -> bool {
    let text = text.trim_matches(|c: char| !c.is_alphanumeric());
    let first_clause = text.split(['.', ',', ';', ':', '(', '—']).next().unwrap_or(text).trim_end();
    DENIALS.iter().any(|denial| first_clause.eq_ignore_ascii_case(denial))
        || DENYING_STARTS.iter().any(|start| strip_words(text, start).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Document, Page, Source};

    #[test]
    fn a_dissent_counts_however_it_is_dressed() {
        for (text, wanted) in [
            ("dimension_id: D1 (rigour), D3 (coherence)\nrationale: why", "1 3"),
            ("dimension_id: D1: methodology_rigor and D3\nwhy", "1 3"),
            ("dimension_id: [\"D1\", \"D3\"]\nwhy", "1 3"),
            ("dimension_id:\n- D1\n- D3\nrationale: why", "1 3"),
            ("dimension_id: D1 (not D3)\nwhy", "1"),
            ("dimension_id: D1 — my plan was wrong, unlike the one for D3", "1"),
            ("- [x] dimension_id: D1\n- [ ] rationale: why", "1"),
            ("> ### Dissent on D2\n> why", "2"),
            ("### D1\ndimension_id: D1\nrationale: why", "1"),
            ("| Id | Why |\n|---|---|\n| D1 | why |\n| D2 | N/A |", "1"),
            ("### D1\nNo dissent.\n### D2\n*None.*", ""),
            ("I kept to my plan on D1 and D3.", ""),
            ("```\ndimension_id: D1\nrationale: why\n```", ""),
        ] {
            let document = Document::whole(Source::new("f", format!("## Dissent\n{text}")));
            let page = Page::new(&document);
            let found = dissents(&page.lines[1..]).into_iter().filter(|found| found.explanation == Explanation::Given);
            let ids: Vec<String> = found.flat_map(|found| found.ids).map(|id| id.0.to_string()).collect();
            assert_eq!(ids.join(" "), wanted, "{text}");
        }
    }
}

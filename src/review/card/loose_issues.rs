//! The faults of a review that is held to no grammar, as in generation 1: its `W<n>` entries and its
//! tables of issues, or else its numbered faults. Nothing here can fail a card.

use super::issue::{Issue, split_title};
use super::labelled::labelled;
use crate::contract::Id;
use crate::review::outline::Reading;
use crate::review::{Severity, Value};
use crate::text::markup::{has_words, item, open, plain, unlisted};
use crate::text::{Document, Line, LineKind, Page, Span, table};

const FAULT_WORDS: &[&str] =
    &["comment", "concern", "critical", "fault", "flaw", "issue", "major", "minor", "problem", "shortcoming", "weak"];
/// A section with one of these words has lists that are not of faults.
const OTHER_WORDS: &[&str] = &[
    "alternative",
    "claim",
    "condition",
    "decision",
    "dissent",
    "missing",
    "observation",
    "question",
    "reading",
    "recommend",
    "reference",
    "score",
    "sound",
    "stakeholder",
    "strength",
    "summary",
    "surviv",
];
const SEVERITIES: [Severity; 3] = [Severity::Critical, Severity::Major, Severity::Minor];

/// What the nearest title above a line says of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Section {
    Faults(Option<Severity>),
    Unknown,
    Other,
}

impl Section {
    fn titled(title: &str) -> Self {
        let lower = title.to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| lower.contains(word));
        match (has(FAULT_WORDS), has(OTHER_WORDS)) {
            (_, true) => Self::Other,
            (true, false) => Self::Faults(SEVERITIES.into_iter().find(|known| has_words(title, known.canonical()))),
            (false, false) => Self::Unknown,
        }
    }

    fn severity(self) -> Option<Severity> {
        if let Self::Faults(severity) = self { severity } else { None }
    }
}

/// The line that opens a fault.
struct Opening<'a> {
    /// `None` if it has only a number.
    id: Option<Id<'W'>>,
    title: &'a str,
    rest: &'a str,
    /// It is a heading, or begins in bold.
    is_titled: bool,
}

pub fn read(document: &Document) -> Vec<Issue> {
    let page = Page::new(document);
    let (mut named, mut under_faults, mut elsewhere) = (Vec::new(), Vec::new(), Vec::new());
    let mut section = Section::Unknown;
    let mut rest = page.lines.as_slice();
    while let [line, after @ ..] = rest {
        rest = after;
        if let Some(opening) = opening(&page, line) {
            let length = after.iter().take_while(|next| continues(&page, line, next)).count();
            let lines;
            (lines, rest) = after.split_at(length);
            let issue = entry(&page, line, &opening, lines, section);
            match (opening.id, section) {
                (Some(_), _) => named.push(issue),
                (None, Section::Faults(_)) => under_faults.push(issue),
                (None, Section::Unknown) if opening.is_titled => elsewhere.push(issue),
                (None, _) => {}
            }
        } else if let Some(title) = section_title(line) {
            section = Section::titled(title);
        } else if let Some(severity) = section.severity() {
            named.extend(row(&page, line, severity));
        }
    }
    let mut issues = [named, under_faults, elsewhere].into_iter().find(|found| !found.is_empty()).unwrap_or_default();
    for (at, issue) in issues.iter_mut().enumerate().filter(|(_, issue)| issue.id.is_empty()) {
        issue.id = format!("W{}", at + 1);
    }
    issues
}

/// A heading, or a line of a few bold words.
fn section_title<'a>(line: &Line<'a>) -> Option<&'a str> {
    let is_bold = line.raw.starts_with("**") && split_title(line.raw).1.is_empty() && line.raw.len() < 60;
    (line.level().is_some() || is_bold).then(|| line.text())
}

fn opening<'a>(page: &Page<'_>, line: &Line<'a>) -> Option<Opening<'a>> {
    if !line.is_statement() || page.indent(line).range().len() > 1 {
        return None;
    }
    let text = unlisted(line.text());
    let (title, rest) = if line.level().is_some() { (plain(text), &text[text.len()..]) } else { split_title(text) };
    let is_titled = line.level().is_some() || text.starts_with("**");
    let is_separator = |c: char| c.is_whitespace() || ":：.)]—–-*".contains(c);
    let named = Id::<'W'>::strip(open(title.trim_start_matches('[')))
        .filter(|(_, after)| is_titled || after.trim_start().starts_with([':', '.', '—', '–', ')']));
    let (id, title) = match named {
        Some((id, after)) => (Some(id), after.trim_start_matches(is_separator).trim_end_matches(']')),
        None if is_numbered(line.text()) => (None, title),
        None if is_numbered(title) => (None, unlisted(title)),
        None => return None,
    };
    let (title, rest) = if title.is_empty() { split_title(rest) } else { (title, rest) };
    Some(Opening { id, title, rest, is_titled })
}

fn is_numbered(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && item(text).is_some()
}

/// Whether `next` belongs to the fault that `head` opens.
fn continues(page: &Page<'_>, head: &Line<'_>, next: &Line<'_>) -> bool {
    let is_indented = !page.indent(next).range().is_empty();
    match (head.level(), next.level()) {
        _ if next.kind == LineKind::Rule => false,
        (_, Some(_)) => false,
        (Some(_), None) => true,
        (None, None) if opening(page, next).is_some() => false,
        (None, None) if item(head.raw).is_some() => is_indented || !next.after_blank,
        // A bold opening that is no label of this fault starts something else.
        (None, None) => !next.after_blank || !next.raw.starts_with("**") || next.raw.contains("**:"),
    }
}

fn entry(page: &Page<'_>, head: &Line<'_>, opening: &Opening<'_>, lines: &[Line<'_>], section: Section) -> Issue {
    let span = page.span(head.raw).to(page.extent(lines).unwrap_or(page.span(head.raw)));
    let stated = labelled(lines, Severity::KEY).filter_map(|found| Reading::<Severity>::at_start(found.field.value));
    Issue {
        id: opening.id.map(|id| id.to_string()).unwrap_or_default(),
        title: opening.title.to_owned(),
        severity: stated.map(|reading| reading.value).min().or(section.severity()),
        span,
        body: Span::new(page.span(opening.rest).start, span.end),
    }
}

/// A row with an id, in a table under a severity. Its longest cell is the issue.
fn row(page: &Page<'_>, line: &Line<'_>, severity: Severity) -> Option<Issue> {
    let mut cells = table::cells(line.raw).filter(|_| line.is_text() && line.raw.starts_with('|'));
    let id = plain(cells.next()?);
    let is_id = id.len() < 10 && id.ends_with(|c: char| c.is_ascii_digit()) && !id.contains(' ');
    let cells = cells.filter(|cell| super::anchor::locator(cell).is_none());
    let (title, body) = split_title(cells.max_by_key(|cell| cell.len()).filter(|_| is_id)?);
    let prefix = match severity {
        _ if id.starts_with(char::is_alphabetic) => "",
        Severity::Critical => "C",
        Severity::Major => "M",
        Severity::Minor => "m",
    };
    let (span, body) = (page.span(line.raw), page.span(body));
    Some(Issue { id: format!("{prefix}{id}"), title: title.to_owned(), severity: Some(severity), span, body })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Source;

    #[test]
    fn faults_are_found_in_each_form_and_other_lists_are_not() {
        let cases = [
            (
                "### Strengths\n1. **Clear.** Yes.\n### Weaknesses\n1. **No control**: none.\n   - **Severity**: Major\n\
                 2. The sample is too small to tell. More.\n### Questions\n1. Why?",
                "W1 No control Some(Major), W2 The sample is too small to tell None",
            ),
            ("1. **[W3 — No control]** None.\n### Minor issues\n1. A typo.", "W3 No control None"),
            ("### W1: No control\n**Severity**: Critical\n1. First.", "W1 No control Some(Critical)"),
            (
                "## Review Body\n**1. No control.** None.\n\n### 2. Too small\nYes.",
                "W1 No control None, W2 Too small None",
            ),
            (
                "#### CRITICAL\n| # | Kind | Issue |\n|-|-|-|\n| 1 | Logic | Cause is assumed |\n\
                 #### MINOR\n| — | — | None |\n| 2 | Style | It is wordy |",
                "C1 Cause is assumed Some(Critical), m2 It is wordy Some(Minor)",
            ),
            ("## Review Body\nW1 is a wave.\n1. We read it.", ""),
        ];
        for (text, wanted) in cases {
            let issues = read(&Document::whole(Source::new("card.md", text)));
            let found = issues.iter().map(|issue| format!("{} {} {:?}", issue.id, issue.title, issue.severity));
            assert_eq!(crate::text::words::listed(found), wanted);
        }
    }
}

//! Generation 2: the two tables that end the devil's advocate's review.

use super::issue::split_title;
use super::weaknesses::ANCHOR_LABEL;
use super::{Issue, anchor};
use crate::review::Severity;
use crate::review::lint::Lint;
use crate::review::outline::Section;
use crate::text::markup::{is_words, plain};
use crate::text::words::brief;
use crate::text::{Level, Line, LineKind, Mask, Rule, Span, table};

pub static RULES: &[&Rule] = &[&MALFORMED_ISSUE_TABLE];

static MALFORMED_ISSUE_TABLE: Rule = Rule {
    name: "malformed-issue-table",
    level: Level::Format,
    why: "The devil's advocate's tables are not in the form that ARS collects. The review ends with a CRITICAL and \
          a MAJOR table, even if empty. Rows have both outer pipes and the header's columns, critical ids run from \
          C1, and the card has no comments and no other issue table.",
    wrong: "#### MAJOR\n| # | Issue | Evidence Anchor |\n|---|---|---|\n| M1 | No spread | table: Table 1",
    right: "#### MAJOR\n| # | Issue | Evidence Anchor |\n|---|---|---|\n| M1 | No spread | table: Table 1 |",
    advice: "Fix the line named. A pipe inside a cell is written `\\|`.",
    ars_tags: &["DA-CRITICAL-PARSE", "DA-MAJOR-PARSE", "DA-FINDING-GRAMMAR", "DA-TABLE-PARSE"],
};

pub fn read<'a>(lint: &mut Lint<'_>, body: &Section<'a>, quoted: &mut Vec<&'a str>) -> Vec<Issue> {
    let (page, lines) = (lint.page, body.lines);
    for comment in page.hidden(Mask::Comment) {
        lint.flag_span(&MALFORMED_ISSUE_TABLE, comment, "the devil's advocate's card may hold no HTML comment");
    }
    let starts = [Severity::Critical, Severity::Major].map(|severity| {
        let word = severity.to_string().to_uppercase();
        let heading = format!("#### {word}");
        let is_loose = |line: &Line<'_>| {
            line.level().is_some()
                && [&word, &format!("{word} issues")].iter().any(|title| is_words(line.text(), title))
        };
        let start = lines
            .iter()
            .rposition(|line| line.level().is_some() && line.raw == heading)
            .or_else(|| lines.iter().rposition(is_loose));
        match start.map(|at| lines[at].raw) {
            Some(raw) if raw == heading => {}
            Some(raw) => {
                lint.respell(&MALFORMED_ISSUE_TABLE, raw, &heading, format!("this heading should be `{heading}`"))
            }
            None => {
                _ = lint.flag(&MALFORMED_ISSUE_TABLE, body.head.raw, format!("the review has no `{heading}` table"))
            }
        }
        start.map(|at| (at, severity))
    });
    if let [Some((critical, _)), Some((major, _))] = starts
        && major < critical
    {
        lint.flag(&MALFORMED_ISSUE_TABLE, lines[major].raw, "`#### CRITICAL` must come before `#### MAJOR`");
    }
    let mut starts: Vec<(usize, Severity)> = starts.into_iter().flatten().collect();
    starts.sort();
    let before = &lines[..starts.first().map_or(0, |(at, _)| *at)];
    for header in before
        .iter()
        .filter(|line| line.is_text() && line.raw.starts_with('|') && column(line.raw, ANCHOR_LABEL).is_some())
    {
        lint.flag(
            &MALFORMED_ISSUE_TABLE,
            header.raw,
            "issues belong in the CRITICAL and MAJOR tables, and in no other",
        );
    }
    let ends = starts.iter().skip(1).map(|(at, _)| *at).chain([lines.len()]);
    starts
        .iter()
        .zip(ends)
        .flat_map(|(&(at, severity), end)| band(lint, &lines[at], &lines[at + 1..end], severity, quoted))
        .collect()
}

fn column(header: &str, title: &str) -> Option<usize> {
    table::cells(header).position(|cell| plain(cell).eq_ignore_ascii_case(title))
}

/// One heading and the table under it.
fn band<'a>(
    lint: &mut Lint<'_>,
    head: &Line<'a>,
    lines: &[Line<'a>],
    severity: Severity,
    quoted: &mut Vec<&'a str>,
) -> Vec<Issue> {
    let (rows, others): (Vec<&Line<'a>>, Vec<_>) =
        lines.iter().partition(|line| line.is_text() && line.raw.contains('|'));
    if let Some(stray) = others.iter().find(|line| line.kind != LineKind::Rule) {
        lint.flag(&MALFORMED_ISSUE_TABLE, stray.raw, format!("`{}` should hold one table and nothing else", head.raw));
    }
    let [header, divider, rows @ ..] = rows.as_slice() else {
        lint.flag(&MALFORMED_ISSUE_TABLE, head.raw, "this needs a table with a header, even if it has no rows");
        return Vec::new();
    };
    let (id_at, anchor_at) = (column(header.raw, "#"), column(header.raw, ANCHOR_LABEL));
    if id_at.is_none() || anchor_at.is_none() || !table::is_divider(divider.raw) {
        let message = format!("the table needs a header with the columns `#` and `{ANCHOR_LABEL}`");
        lint.flag(&MALFORMED_ISSUE_TABLE, header.raw, message);
    } else if table::cells(divider.raw).any(|cell| !cell.contains("---"))
        || table::cells(divider.raw).count() != table::cells(header.raw).count()
    {
        let rule = "|---".repeat(table::cells(header.raw).count()) + "|";
        lint.respell(&MALFORMED_ISSUE_TABLE, divider.raw, rule, "each column's rule needs three dashes");
    }
    let all = [&[*header, *divider], rows].concat();
    for pair in all.windows(2).filter(|pair| pair[1].after_blank) {
        let gap = Span::new(lint.span(pair[0].raw).end, lint.span(pair[1].raw).start);
        let is_blank = gap.of(&lint.page.document.source.text).trim().is_empty();
        let finding = lint.flag(&MALFORMED_ISSUE_TABLE, pair[1].raw, "a blank line above this row ends the table");
        if is_blank {
            finding.fix(gap, "\n");
        }
    }
    // The issues are there whatever their columns are called.
    let id_at = id_at.unwrap_or(0);
    let width = table::cells(header.raw).count();
    let title_at = column(header.raw, "Issue").or_else(|| (0..width).find(|at| *at != id_at && Some(*at) != anchor_at));
    outer_pipes(lint, header.raw);
    outer_pipes(lint, divider.raw);
    let mut issues = Vec::new();
    for row in rows {
        let cells: Vec<&str> = table::cells(row.raw).collect();
        let id = cells.get(id_at).map_or("", |cell| plain(cell));
        if cells.len() == width {
            outer_pipes(lint, row.raw);
            anchor_at.into_iter().for_each(|at| anchor::check(lint, cells[at], quoted));
        } else {
            lint.flag(
                &MALFORMED_ISSUE_TABLE,
                row.raw,
                format!("this row has {} cells, and the header has {width}", cells.len()),
            );
        }
        let due = format!("C{}", issues.len() + 1);
        if severity == Severity::Critical && cells.get(id_at) != Some(&due.as_str()) {
            lint.flag(&MALFORMED_ISSUE_TABLE, row.raw, format!("this row's id should be {due}, not \"{}\"", brief(id)));
        } else if id.is_empty() {
            lint.flag(&MALFORMED_ISSUE_TABLE, row.raw, "this row has no id");
        }
        // A row that says "none" in place of an issue is not one.
        if id.contains(|c: char| c.is_ascii_digit()) {
            let (title, body) = split_title(title_at.and_then(|at| cells.get(at)).unwrap_or(&row.raw));
            issues.push(Issue {
                id: brief(id),
                title: title.to_owned(),
                body: lint.span(body),
                severity: Some(severity),
                span: lint.span(row.raw),
            });
        }
    }
    issues
}

fn outer_pipes(lint: &mut Lint<'_>, row: &str) {
    let span = lint.span(row);
    if !row.starts_with('|') {
        lint.flag(&MALFORMED_ISSUE_TABLE, row, "this row lacks its opening `|`").fix(Span::at(span.start), "| ");
    }
    if !row.ends_with('|') || row.ends_with("\\|") {
        let last_cell = table::cells(row).last().unwrap_or(row);
        lint.flag(&MALFORMED_ISSUE_TABLE, last_cell, "this row lacks its closing `|`").fix(Span::at(span.end), " |");
    }
}

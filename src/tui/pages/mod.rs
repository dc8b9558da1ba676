//! The composed pages: each turns part of a round into a [`Content`] to be read.

mod contract;
mod explanation;
mod help;
mod issues;

pub use contract::contract;
pub use explanation::explanation;
pub use help::{all_keys, keys_now};
pub use issues::{fault, letter, revision};

use super::content::{Composer, Content};

use super::theme::{self, BOLD, DIM, KEY, PLAIN};
use crate::dispatch::Prompt;
use crate::round::{Attempt, AttemptId};
use crate::session::fix::Fix;
use crate::session::{Layout, Snapshot, audit};
use crate::summary::Verdict;
use crate::summary::diff::{self, Change};
use crate::summary::stats::Stats;
use crate::text::fold::one_line;
use crate::text::printable;
use crate::text::words::counted;

pub fn prompt(id: AttemptId, prompt: &Prompt) -> Content {
    let mut page = Composer::default();
    page.line(DIM, "Give this to a fresh conversation, then paste the answer here.");
    page.heading("System").put(PLAIN, &prompt.system).heading("User").put(PLAIN, &prompt.user);
    Content { is_markdown: true, ..page.finish(&format!("Prompt for {id}")) }
}

/// Two attempts word by word. Only what differs is painted.
pub fn comparison(earlier: &Attempt, later: &Attempt) -> Content {
    let title = format!("Phase {} · a{} → a{}", later.id.phase.number(), earlier.id.number, later.id.number);
    Composer::default().diff(earlier.document().text(), later.document().text()).finish(&title)
}

pub fn fixes(fix: &Fix) -> Content {
    let mut page = Composer::default();
    if fix.files.is_empty() {
        page.line(PLAIN, "There is nothing to fix.");
    } else {
        page.line(PLAIN, "Enter applies these fixes. No value changes, and the originals go under history/.");
    }
    for file in &fix.files {
        page.heading(format!("{}: {}", printable(&file.before.name), counted(file.fixed, "finding")));
        for (change, line, text) in diff::lines(&file.before.text, &file.after) {
            page.put(DIM, format!("{line:>4} ")).line(
                if change == Change::Same { DIM } else { theme::change(change) },
                format!("{} {text}", change.sign()),
            );
        }
    }
    if !fix.left.is_empty() {
        page.heading("Not fixed, because a person must decide");
    }
    for left in &fix.left {
        page.put(theme::level(left.level()), format!("{} {} ", theme::sign(left.level()), left.rule.name));
        page.put(DIM, format!("{}:{} ", printable(left.place.file()), left.place.line())).line(PLAIN, &left.message);
    }
    page.finish("Fix")
}

pub fn log(log: Option<&audit::Log>) -> Content {
    const TITLE: &str = "Audit log";
    let Some(log) = log else {
        return Content::message(
            TITLE,
            "This round has no audit.jsonl. One is begun by `new`, and by the first answer that is submitted.",
        );
    };
    let mut page = Composer::default();
    for entry in &log.entries {
        let style = match &entry.event {
            audit::Event::Attempt { verdict: audit::LintResult::Passed, .. } => PLAIN,
            audit::Event::Attempt { .. } | audit::Event::TransportFailure { .. } | audit::Event::Tag { .. } => {
                theme::tone(crate::summary::Tone::Bad)
            }
            audit::Event::Decision { .. } | audit::Event::Sign(_) => BOLD,
            audit::Event::Edit { .. } => theme::CHANGED,
            _ => PLAIN,
        };
        page.put(DIM, format!("{} ", one_line(&entry.at))).put(style, one_line(&entry.event.to_string()));
        page.line(DIM, entry.id.as_ref().map(|id| format!(" (act {})", one_line(id))).unwrap_or_default());
    }
    page.finish(TITLE)
}

pub fn files(snapshot: &Snapshot) -> Content {
    let mut page = Composer::default();
    page.line(
        DIM,
        match snapshot.layout {
            Layout::Canonical => "The files have the canonical names. No other file is an attempt.\n",
            Layout::Loose => "Each file was known by its content, and its seat by its name, title or contract_role.\n",
        },
    );
    for taken in &snapshot.files {
        let (place, source) = (&taken.place, &taken.place.source);
        let lines = format!("  lines {}–{}, {}", place.line(), source.line_of(place.span.end), source.encoding.name());
        page.put(KEY, format!("{:<21}", taken.purpose)).put(PLAIN, printable(place.file())).line(DIM, lines);
    }
    let caveats = Verdict::of(&snapshot.round).caveats;
    if !caveats.is_empty() {
        page.heading("Caveats");
    }
    caveats.iter().for_each(|caveat| _ = page.item(Some(caveat.tone), &caveat.full));
    page.finish("Which file was taken for what")
}

pub fn figures(stats: &Stats, width: u16) -> Content {
    let mut page = Composer::default();
    let charts = stats.charts();
    let bars = || charts.iter().flat_map(|chart| &chart.bars);
    let labels = bars().map(|bar| bar.label.len()).max().unwrap_or(0);
    let figures = bars().map(|bar| bar.figure().len() + bar.remark.len()).max().unwrap_or(0);
    let room = usize::from(width).saturating_sub(labels + figures + 5).min(30);
    for chart in &charts {
        page.heading(chart.title);
        for bar in &chart.bars {
            page.put(PLAIN, format!("{:<labels$} ", bar.label))
                .put(theme::tone(bar.tone), format!("{:<room$}", bar.drawn(room)));
            page.put(PLAIN, format!(" {} ", bar.figure())).line(theme::tone(bar.tone), bar.remark);
        }
    }
    page.finish("Figures")
}

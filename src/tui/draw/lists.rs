//! The panes that are lists: findings, single changes and rounds.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::paint::{self, Row};

use crate::summary::stats::RoundSummary;
use crate::summary::{CellView, Tone};
use crate::text::words::{counted, listed};
use crate::text::{Finding, Level};
use crate::tui::layout::inner;
use crate::tui::list::RoundList;
use crate::tui::round_view::{Hypothesis, Pane, RoundView};
use crate::tui::theme;

pub fn lint(view: &RoundView, buffer: &mut Buffer) {
    let (pane, focused, findings) = (view.areas.lint, view.focus == Pane::Lint, view.round().ranked_findings());
    let waived = findings.iter().filter(|listed| listed.is_waived()).count();
    let current = findings.iter().filter(|listed| listed.remark().is_empty()).map(|listed| listed.finding);
    let past = findings.iter().filter(|listed| listed.is_past()).count();
    let others = [(waived, "waived"), (past, "superseded")].into_iter().filter(|(count, _)| *count > 0);
    let title =
        others.fold(format!("Lint · {}", counts(current)), |title, (count, word)| format!("{title} · {count} {word}"));
    paint::title(buffer, pane, focused, title, &paint::position(pane, view.selected.finding, findings.len()));
    empty(buffer, pane, findings.len(), "Nothing to report.");
    paint::list(buffer, pane, findings.len(), Some(view.selected.finding), focused, |at| {
        let (listed, place) = (findings[at], &findings[at].finding.place);
        let file = match listed.attempt.filter(|_| pane.width < 120) {
            Some(attempt) => format!("{} {}", attempt.id.role.short(), attempt.id.phase.noun()),
            None => paint::shortened(place.file(), 28),
        };
        finding(listed.finding, &format!("{file}:{}", place.line()), listed.remark())
    });
}

/// `1 violation · 0 format · 2 notes`.
pub fn counts<'a>(findings: impl Iterator<Item = &'a Finding> + Clone) -> String {
    let [violations, format, notes] =
        Level::ALL.map(|level| findings.clone().filter(|finding| finding.level() == level).count());
    format!("{} · {format} format · {}", counted(violations, "violation"), counted(notes, "note"))
}

/// `remark` says why the finding does not bear on the round, if it does not.
pub fn finding(finding: &Finding, place: &str, remark: &str) -> Row {
    let (level, text) =
        if !remark.is_empty() { (theme::DIM, theme::DIM) } else { (theme::level(finding.level()), theme::PLAIN) };
    Row::of(level, format!("{} {} ", theme::sign(finding.level()), finding.rule.name))
        .and(theme::DIM, format!("{place}{remark} "))
        .and(text, &finding.message)
}

pub fn empty(buffer: &mut Buffer, pane: Rect, length: usize, text: &str) {
    for (index, line) in text.lines().enumerate().filter(|_| length == 0) {
        Row::of(theme::DIM, format!(" {line}")).draw(buffer, paint::row(inner(pane), index));
    }
}

pub fn flips(view: &RoundView, what_if: &Hypothesis, buffer: &mut Buffer) {
    let (pane, focused, result) = (view.areas.lint, view.focus == Pane::Lint, &what_if.result);
    let Some(contract) = view.round().contract() else { return };
    let partial = if result.all_flips_tried { "" } else { ", of those tried" };
    let title = format!("{} that would alter the decision{partial}", counted(result.flips.len(), "single change"));
    paint::title(buffer, pane, focused, title, &paint::position(pane, what_if.flip, result.flips.len()));
    empty(buffer, pane, result.flips.len(), "No one score, changed alone, gives another decision.");
    paint::list(buffer, pane, result.flips.len(), Some(what_if.flip), focused, |at| {
        let flip = result.flips[at];
        let from = result
            .matrix
            .get(flip.cell)
            .map_or(CellView::Abstained, |score| CellView::Scored { score, dissent: false });
        Row::default()
            .column(
                theme::PLAIN,
                format!("{} {}", contract.seats[flip.cell.seat], contract.dimensions[flip.cell.dimension].id),
                16,
            )
            .column(theme::PLAIN, format!("{} → {}", from.label(), flip.to), 15)
            .and(theme::DIM, "gives ")
            .and(theme::tone(Tone::of_decision(flip.decision)), flip.decision)
    });
}

pub fn rounds(list: &RoundList, buffer: &mut Buffer) {
    let (pane, focused) = (list.area, !list.figures_focused);
    let title =
        if list.filter.is_empty() { "Rounds".to_owned() } else { format!("Rounds matching \"{}\"", list.filter) };
    paint::title(buffer, pane, focused, title, &paint::position(pane, list.selected, list.shown.len()));
    let nothing = match (list.is_listed, list.rows.is_empty()) {
        (false, _) => "Looking for rounds…",
        (true, false) => "No round matches. Esc clears the filter.",
        (true, true) => {
            "There is no round here yet.\n\nPress enter to start one on a paper.\n\n\
             To look at examples first, run `paneldesk --demo`.\n\
             A round of your own is found by its contract.json, or by Markdown with a\n\
             seat's scoring plan or dimension scores."
        }
    };
    empty(buffer, pane, list.shown.len(), nothing);
    let names =
        list.rows.values().map(|row| row.name.width()).max().unwrap_or(0).min(usize::from(pane.width) * 11 / 20);
    paint::list(buffer, pane, list.shown.len(), Some(list.selected), focused, |at| {
        let Some(round) = list.rows.get(&list.shown[at]) else { return Row::default() };
        let row = Row::default().column(theme::PLAIN, paint::tail(&round.name, names), names).and(theme::PLAIN, "  ");
        let Some(RoundSummary { verdict, by_default, .. }) = &round.summary else { return row.and(theme::DIM, "…") };
        let caveats = listed(verdict.caveats.iter().map(|caveat| caveat.brief).chain(verdict.signed.map(|_| "signed")));
        let row = row.and(theme::tone(verdict.tone).patch(theme::BOLD), verdict.label);
        let caveats = if caveats.is_empty() { caveats } else { format!(" ({caveats})") };
        let row =
            row.and(theme::PLAIN, verdict.possible.as_ref().map_or(String::new(), |text| format!(", {};", text.brief)));
        let reason = format!(" {}", verdict.reason);
        // "By default" is part of the decision, so it comes before any caveat.
        if *by_default {
            row.and(theme::PLAIN, reason).and(theme::tone(Tone::Caution), caveats)
        } else {
            row.and(theme::tone(Tone::Caution), caveats).and(theme::DIM, reason)
        }
    });
}

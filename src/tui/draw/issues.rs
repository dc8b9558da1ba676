//! The list of faults.

use ratatui::buffer::Buffer;

use super::lists::empty;
use super::paint::{self, Row};
use crate::round::Judgement;
use crate::round::issues::Group;
use crate::summary::Tone;
use crate::summary::issues::{counts, severity_tone, severity_word, stale};
use crate::tui::round_view::{IssueList, IssueRow, Pane, RoundView};
use crate::tui::theme;

pub fn draw(view: &RoundView, buffer: &mut Buffer) {
    let (pane, focused, list) = (view.areas.issues, view.focus == Pane::Issues, &view.issues);
    if pane.is_empty() {
        return;
    }
    let title = match (list.within, list.hides_marked) {
        (Some(_), _) => "Issues at this passage · esc shows all".to_owned(),
        (None, true) => format!("{} and hidden", counts(&list.all)),
        (None, false) => counts(&list.all),
    };
    paint::title(buffer, pane, focused, title, &paint::position(pane, list.selected, list.len()));
    empty(buffer, pane, list.len(), "Every fault is marked.");
    paint::list(buffer, pane, list.len(), Some(list.selected), focused, |at| match list.row(at) {
        Some(IssueRow::Group(group)) => row(group, list),
        Some(IssueRow::Stale(marking)) => {
            Row::of(theme::tone(Tone::Caution), "stale    ").and(theme::DIM, stale(marking))
        }
        None => Row::default(),
    });
}

fn row(group: &Group, list: &IssueList) -> Row {
    let is_merging = group.members.iter().any(|member| Some(&member.id) == list.merging.as_ref());
    let (mark, style) = match group.mark() {
        _ if is_merging => ("merge…", theme::CHANGED),
        Some(Judgement::Dispute) => (Judgement::Dispute.participle(), theme::CHANGED),
        Some(mark) => (mark.participle(), theme::tone(Tone::Good)),
        None => ("·", theme::DIM),
    };
    let is_misquoted = group.members.iter().any(|member| member.misquotes);
    Row::default()
        .column(style, mark, 9)
        .column(severity_tone(group.severity()).map_or(theme::DIM, theme::tone), severity_word(group.severity()), 9)
        .column(theme::KEY, format!("×{}", group.roles().len()), 3)
        .and(theme::tone(Tone::Bad), if is_misquoted { "[excerpt not in the paper] " } else { "" })
        .and(theme::PLAIN, group.title())
}

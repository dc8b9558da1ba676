//! The issues tab, and the ways between a fault and the passages that it points at.

use super::issue_list::IssueRow;
use super::{Pane, RoundView, StatusLine, Tab};
use crate::review::Paper;
use crate::round::Judgement;
use crate::summary::Tone;
use crate::summary::issues::{severity_tone, stale};
use crate::text::Span;
use crate::tui::content::{Content, Sign};
use crate::tui::keys::Direction;
use crate::tui::{pages, theme};

impl RoundView {
    pub fn select_issue(&mut self, index: usize) {
        self.issues.selected = index;
        self.fill_issue_panes();
        let passage = self.issues.group().and_then(|group| group.passages().next()).map(|(_, span)| *span);
        self.issues.words.reveal(Span::default());
        self.issues.passage.reveal(passage.unwrap_or_default());
    }

    pub(super) fn fill_issue_panes(&mut self) {
        if self.tab != Tab::Issues {
            return;
        }
        let words = match self.issues.row(self.issues.selected) {
            Some(IssueRow::Group(group)) => pages::fault(group),
            Some(IssueRow::Stale(marking)) => {
                Content::message("A stale mark", &format!("{}\n\nc clears it.", stale(marking)))
            }
            None => Content::message("Seats", "Every fault is marked. H shows them again."),
        };
        let passage = match (&self.round().inputs.paper, self.issues.group()) {
            (None, _) => Content::message("Paper", "The round has no paper to look in."),
            (Some(paper), Some(group)) if group.passages().next().is_some() => {
                self.paper_content(paper, group.passages().map(|(_, span)| *span))
            }
            (_, Some(group)) if group.members.iter().any(|member| member.misquotes) => {
                Content::message("Paper", "The words that this fault quotes are not in the paper.")
            }
            (_, group) => Content::message("Paper", group.map_or("", |_| "This fault quotes no words of the paper.")),
        };
        self.issues.words.show(words);
        self.issues.passage.show(passage);
    }

    /// The paper, with a sign in its margin wherever a fault points.
    pub(super) fn paper_content(&self, paper: &Paper, lit: impl IntoIterator<Item = Span>) -> Content {
        let mut content = self.file_content(&paper.source.name);
        for group in &self.issues.all.groups {
            let is_open = matches!(group.mark(), None | Some(Judgement::Agree));
            let style = severity_tone(group.severity()).filter(|_| is_open).map_or(theme::DIM, theme::tone);
            let symbol = if is_open { "◆" } else { "◇" };
            content.signs.extend(group.passages().map(|(_, span)| Sign { offset: span.start, symbol, style }));
        }
        content.light(lit, theme::LIT);
        content
    }

    /// Leaves the list for the fault in the card that states it best, with the seat's plan beside it.
    pub(super) fn open_issue(&mut self) {
        let Some((role, span)) = self.issues.group().map(|group| (group.lead().role, group.lead().issue.span)) else {
            return;
        };
        self.show_tab(Tab::Round);
        self.phases.show_current();
        self.select_seat(self.round().seats.iter().position(|seat| seat.role == role).unwrap_or(0));
        self.phases.card.viewer.reveal(span);
        self.focus = Pane::Card;
    }

    pub fn toggle_marked(&mut self) {
        self.issues.refilter(|list| (list.hides_marked, list.within) = (!list.hides_marked, None));
        self.select_issue(self.issues.selected);
    }

    /// Shows the paper at the selected fault's passage, or at its next one if that has been seen.
    pub(super) fn open_passage(&mut self) -> Option<StatusLine> {
        let spans: Vec<Span> = self.issues.group()?.passages().map(|(_, span)| *span).collect();
        let seen = spans.iter().rposition(|span| Some(*span) == self.pages.passage);
        let Some(span) = spans.get(seen.map_or(0, |at| Direction::Next.step(at, spans.len()))) else {
            return Some((Tone::Caution, "this fault quotes no words that are in the paper".to_owned()));
        };
        self.show_tab(Tab::Paper);
        self.go_to_passage(*span);
        None
    }

    fn go_to_passage(&mut self, span: Span) {
        self.pages.passage = Some(span);
        self.fill_page();
        self.pages[Tab::Paper].reveal(span);
    }

    /// Every passage that a fault points at, in the paper's order.
    fn passages(&self) -> Vec<Span> {
        let mut spans: Vec<Span> =
            self.issues.all.members().flat_map(|member| &member.passages).map(|(_, span)| *span).collect();
        spans.sort();
        spans.dedup_by_key(|span| span.start);
        spans
    }

    /// The passage that was last gone to, while it is in sight.
    fn current_passage(&self) -> Option<Span> {
        self.pages.passage.filter(|span| self.pages[Tab::Paper].visible_span().contains(span.start))
    }

    pub fn step_passage(&mut self, direction: Direction) -> Option<StatusLine> {
        let (spans, top) = (self.passages(), self.pages[Tab::Paper].visible_span().start);
        let next = match (direction, self.current_passage()) {
            (Direction::Next, Some(current)) => spans.iter().find(|span| span.start >= current.end),
            (Direction::Next, None) => spans.iter().find(|span| span.start >= top),
            (Direction::Previous, current) => {
                spans.iter().rfind(|span| span.end <= current.map_or(top, |span| span.start))
            }
        };
        next.into_iter().for_each(|span| self.go_to_passage(*span));
        next.is_none().then(|| (Tone::Pending, "no fault points further that way".to_owned()))
    }

    /// Lists the faults that point at the paragraph of the lit passage, or else of the first one in sight.
    pub fn issues_of_passage(&mut self) -> Option<StatusLine> {
        let viewer = &self.pages[Tab::Paper];
        let (visible, source) = (viewer.visible_span(), &viewer.content.document.source);
        let in_sight = || self.passages().into_iter().find(|span| visible.contains(span.start));
        let Some(passage) = self.current_passage().or_else(in_sight) else {
            return Some((Tone::Pending, "no fault points at this page; ] goes to the next passage".to_owned()));
        };
        let lines = source.line_span(source.line_of(passage.start)).to(passage);
        self.issues.refilter(|list| list.within = Some(lines));
        let quotes_it = |index: &usize| matches!(self.issues.row(*index), Some(IssueRow::Group(group)) if group.passages().any(|(_, span)| span.start == passage.start));
        self.issues.selected = (0..self.issues.len()).find(quotes_it).unwrap_or(0);
        self.show_tab(Tab::Issues);
        self.issues.passage.reveal(passage);
        None
    }
}

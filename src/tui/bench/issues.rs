//! The panel's weaknesses and critical issues, and the way from a quotation to the paper.

use super::panes::Shown;
use super::{Bench, Pane, Remark, Tab};
use crate::review::Paper;
use crate::review::card::{Excerpt, Issue, Whereabouts};
use crate::round::Attempt;
use crate::summary::Tone;
use crate::text::words::{between_ellipses, brief};
use crate::text::{Document, Span};
use crate::tui::sheet::Sheet;
use crate::tui::theme;

#[derive(Debug, Clone, Copy)]
pub struct IssueRow<'a> {
    pub seat: usize,
    pub attempt: &'a Attempt,
    pub issue: &'a Issue,
    pub excerpts: &'a [Excerpt],
}

impl IssueRow<'_> {
    pub fn misquotes(&self) -> bool {
        self.excerpts.iter().any(|excerpt| excerpt.whereabouts == Whereabouts::Missing)
    }

    fn in_paper(&self, paper: &Paper) -> Vec<Span> {
        let found = |excerpt: &Excerpt| {
            if let Whereabouts::Found(letters) = excerpt.whereabouts { Some(paper.span_of(letters)) } else { None }
        };
        self.excerpts.iter().filter_map(found).take(8).collect()
    }
}

impl Bench {
    /// Worst first, then by seat.
    pub fn issues(&self) -> Vec<IssueRow<'_>> {
        let mut rows = Vec::new();
        for (seat, of_seat) in self.round().seats.iter().enumerate() {
            if let Some((attempt, card)) = of_seat.counted().rev().find_map(|attempt| Some((attempt, attempt.card()?)))
            {
                rows.extend(card.issues.iter().map(|issue| IssueRow {
                    seat,
                    attempt,
                    issue,
                    excerpts: card.excerpts_of(issue),
                }));
            }
        }
        rows.sort_by_key(|row| (row.issue.severity.is_none(), row.issue.severity));
        rows
    }

    pub(super) fn select_issue(&mut self, index: usize) {
        self.issue = index;
        self.fill_issue_panes();
        for (viewer, at) in self.issue_places().into_iter().enumerate() {
            self.viewers[viewer].reveal(at.unwrap_or_default());
        }
    }

    /// Where the selected issue is in its card, and where its first excerpt is in the paper.
    fn issue_places(&self) -> [Option<Span>; 2] {
        let row = self.issues().get(self.issue).copied();
        let excerpt =
            row.zip(self.round().inputs.paper.as_ref()).and_then(|(row, paper)| row.in_paper(paper).first().copied());
        [row.map(|row| row.issue.span), excerpt]
    }

    pub(super) fn fill_issue_panes(&mut self) {
        let Some(row) = self.issues().get(self.issue).copied() else { return };
        let mut card = self.attempt_sheet(row.attempt);
        card.light(
            row.excerpts
                .iter()
                .filter(|excerpt| excerpt.whereabouts != Whereabouts::Missing)
                .map(|excerpt| excerpt.span),
            theme::LIT,
        );
        let paper = match self.round().inputs.paper.as_ref().map(|paper| (paper, row.in_paper(paper))) {
            Some((paper, spans)) if !spans.is_empty() => {
                let mut sheet =
                    Sheet::file(&paper.source.name, Document::whole(paper.source.clone()), std::iter::empty());
                sheet.light(spans, theme::LIT);
                sheet
            }
            Some(_) if row.misquotes() => {
                Sheet::remark("Paper", "The words that this issue quotes are not in the paper.")
            }
            Some(_) => Sheet::remark("Paper", "This issue quotes no words of the paper."),
            None => Sheet::remark("Paper", "The round has no paper to look in."),
        };
        self.viewers[0].show(card);
        self.viewers[1].show(paper);
    }

    /// Leaves the list for the issue in its card, with the seat's plan beside it.
    pub(super) fn open_issue(&mut self) {
        let Some((seat, span)) = self.issues().get(self.issue).map(|row| (row.seat, row.issue.span)) else { return };
        self.show_tab(Tab::Round);
        self.select_seat(seat);
        self.viewers[1].reveal(span);
        self.focus = Pane::Right;
    }

    /// Shows the paper at the selected issue's excerpt, or beside the card's next quotation.
    pub fn open_excerpt(&mut self) -> Option<Remark> {
        let refuse = |reason: &str| Some((Tone::Caution, reason.to_owned()));
        let Some(paper) = self.round().inputs.paper.clone() else { return refuse("the round has no paper to look in") };
        if self.tab == Tab::Issues {
            let Some(span) = self.issue_places()[1] else {
                return refuse("this issue has no excerpt that is in the paper");
            };
            self.show_tab(Tab::Paper);
            self.pages[Tab::Paper as usize].sheet.light([span], theme::LIT);
            self.pages[Tab::Paper as usize].reveal(span);
            return None;
        }
        self.show_tab(Tab::Round);
        let Some(card) = self.attempt_in(1).and_then(Attempt::card) else {
            return refuse("there is no card here to quote from");
        };
        let visible = self.viewers[1].visible_span();
        let from = self.quotation.filter(|last| visible.contains(last.start)).map_or(visible.start, |last| last.end);
        let quotations = card.quotations();
        let Some(quote) = quotations.iter().find(|span| span.start >= from).or(quotations.first()).copied() else {
            return refuse("this card quotes nothing");
        };
        let words = quote.of(&card.document.source.text);
        let found = between_ellipses(words).max_by_key(|piece| piece.len()).and_then(|piece| paper.find(piece));
        let remark = found.is_none().then(|| (Tone::Caution, format!("not in the paper: \"{}\"", brief(words))));
        self.shown[0] = Shown::File(paper.source.name.clone(), found.unwrap_or_default());
        (self.quotation, self.focus, self.zoom) = (Some(quote), Pane::Right, false);
        self.fill_panes();
        self.viewers[1].sheet.light([quote], theme::LIT);
        self.viewers[1].reveal(quote);
        found.into_iter().for_each(|span| self.viewers[0].reveal(span));
        remark
    }
}

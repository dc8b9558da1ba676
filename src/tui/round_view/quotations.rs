//! From a card's quotations to the paper.

use super::panes::Shown;
use super::{Pane, RoundView, StatusLine, Tab};
use crate::round::{Attempt, Phase};
use crate::summary::Tone;
use crate::text::words::brief;
use crate::tui::theme;

impl RoundView {
    /// Shows the paper at the selected fault's passage, or beside the card's next quotation.
    pub fn open_excerpt(&mut self) -> Option<StatusLine> {
        let refuse = |reason: &str| Some((Tone::Caution, reason.to_owned()));
        let Some(paper) = self.round().inputs.paper.clone() else { return refuse("the round has no paper to look in") };
        if self.tab == Tab::Issues {
            return self.open_passage();
        }
        self.show_tab(Tab::Round);
        let Some(card) = self.attempt_in(Phase::Card).and_then(Attempt::card) else {
            return refuse("there is no card here to quote from");
        };
        let visible = self.phases.card.viewer.visible_span();
        let from =
            self.phases.quotation.filter(|last| visible.contains(last.start)).map_or(visible.start, |last| last.end);
        let quotations = card.quotations();
        let Some(quote) = quotations.iter().find(|span| span.start >= from).or(quotations.first()).copied() else {
            return refuse("this card quotes nothing");
        };
        let words = quote.of(&card.document.source.text);
        let found = paper.find(words);
        let remark = found.is_none().then(|| (Tone::Caution, format!("not in the paper: \"{}\"", brief(words))));
        self.phases.plan.shown = Shown::File(paper.source.name.clone(), found.unwrap_or_default());
        (self.phases.quotation, self.focus, self.zoom) = (Some(quote), Pane::Card, false);
        self.fill_panes();
        self.phases.card.viewer.content.light([quote], theme::LIT);
        self.phases.card.viewer.reveal(quote);
        found.into_iter().for_each(|span| self.phases.plan.viewer.reveal(span));
        remark
    }
}

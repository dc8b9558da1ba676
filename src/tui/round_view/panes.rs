//! What the two side-by-side viewers show.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::cells::Highlight;
use crate::dispatch::Progress;
use crate::summary::tries_left;
use crate::tui::content::Viewer;

use super::{Pane, RoundView, Tab};
use crate::round::{Attempt, AttemptId, Phase, Standing};
use crate::text::{Document, Place, Source, Span};
use crate::tui::content::Content;
use crate::tui::keys::Direction;
use crate::tui::pages;
use crate::tui::theme;

const HOW_TO_ANSWER: &str = "y  copy the prompt, then paste here\na  write the answer yourself\nr  call the model";

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Shown {
    /// The selected seat's attempt that counts for this pane's phase.
    #[default]
    Current,
    Attempt(AttemptId),
    /// An attempt against the one before it.
    Diff(AttemptId),
    /// Any file of the round by name, with a span lit.
    File(String, Span),
    /// The file that the selected finding is in.
    Finding,
}

impl Shown {
    pub fn is_stand_in(&self) -> bool {
        matches!(self, Self::Diff(_) | Self::File(..) | Self::Finding)
    }
}

#[derive(Debug, Default)]
pub struct PhasePane {
    pub shown: Shown,
    pub viewer: Viewer,
    /// The selected cell in it. Finding that means searching the whole card, so it is kept.
    pub highlight: Highlight,
}

#[derive(Debug, Default)]
pub struct PhasePanes {
    pub plan: PhasePane,
    pub card: PhasePane,
    /// The quotation in the card that was last looked up in the paper.
    pub(super) quotation: Option<Span>,
}

impl PhasePanes {
    pub(super) fn show_current(&mut self) {
        (self.plan.shown, self.card.shown) = Default::default();
    }

    pub(super) fn has_stand_in(&self) -> bool {
        self.plan.shown.is_stand_in() || self.card.shown.is_stand_in()
    }
}

impl Index<Phase> for PhasePanes {
    type Output = PhasePane;

    fn index(&self, phase: Phase) -> &PhasePane {
        if phase == Phase::Plan { &self.plan } else { &self.card }
    }
}

impl IndexMut<Phase> for PhasePanes {
    fn index_mut(&mut self, phase: Phase) -> &mut PhasePane {
        if phase == Phase::Plan { &mut self.plan } else { &mut self.card }
    }
}

impl RoundView {
    /// The attempt in one pane, if it shows one.
    pub fn attempt_in(&self, phase: Phase) -> Option<&Attempt> {
        let seat = self.seat()?;
        match &self.phases[phase].shown {
            Shown::Attempt(id) | Shown::Diff(id) => self.round().attempt(*id),
            Shown::File(..) | Shown::Finding => None,
            Shown::Current if phase == Phase::Plan => {
                seat.held_plan().or_else(|| seat.counted().rfind(|attempt| attempt.plan().is_some()))
            }
            Shown::Current => seat.counted().rfind(|attempt| attempt.card().is_some()),
        }
    }

    pub(super) fn fill_panes(&mut self) {
        [self.phases.plan.highlight, self.phases.card.highlight] = self.find_highlights();
        for phase in Phase::BOTH {
            if let Some(content) = self.streaming(phase) {
                let (end, viewer) = (Span::at(content.text().len()), &mut self.phases[phase].viewer);
                viewer.show(content);
                viewer.reveal(end);
                continue;
            }
            let (mut content, pane) = (self.content_in(phase), &mut self.phases[phase]);
            content.light(pane.highlight.at, theme::BOLD);
            content.light(pane.highlight.words.iter().copied(), theme::LIT);
            pane.viewer.show(content);
        }
    }

    /// The selected seat's answer for this phase, while it is coming in.
    fn streaming(&self, phase: Phase) -> Option<Content> {
        let call = self.calls.get(&self.seat()?.role).filter(|_| self.phases[phase].shown == Shown::Current)?;
        let (id, text) = match call {
            Progress::Receiving { id, tail, .. } if !tail.is_empty() => (id, tail.clone()),
            Progress::Calling { id } | Progress::Receiving { id, .. } | Progress::BackingOff { id, .. } => {
                (id, call.to_string())
            }
            Progress::Waiting | Progress::Stored { .. } | Progress::Failed { .. } => return None,
        };
        (id.phase == phase).then(|| {
            Content::message(&format!("Phase {} · {} a{} is coming in", phase.number(), id.role, id.number), &text)
        })
    }

    fn content_in(&self, phase: Phase) -> Content {
        let title = format!("Phase {}", phase.number());
        match (&self.phases[phase].shown, self.attempt_in(phase)) {
            (Shown::File(name, lit), _) => {
                let mut content = self.file_content(name);
                content.light([*lit], theme::LIT);
                content
            }
            (Shown::Finding, _) => match self.finding_place() {
                Some(place) if !place.source.text.is_empty() => self.source_content(place.source),
                place => self.file_content(place.as_ref().map_or("", Place::file)),
            },
            (Shown::Diff(_), Some(later)) if let Some(earlier) = self.neighbour(later.id, Direction::Previous) => {
                pages::comparison(earlier, later)
            }
            (_, Some(attempt)) => self.attempt_content(attempt),
            (_, None) => {
                let how = self.seat().and_then(|seat| seat.next.zip(tries_left(seat))).map(|(next, tries)| {
                    let due = if next.is_retry() { "retry of the plan" } else { next.phase.noun() };
                    format!("\n\nFor the {due}:\n{HOW_TO_ANSWER}\n\n{tries}")
                });
                // One pane says how: the plan's if it is empty, and else the card's.
                let how = how.filter(|_| phase == Phase::Plan || self.attempt_in(Phase::Plan).is_some());
                Content::message(&title, &format!("No {} yet.{}", phase.noun(), how.unwrap_or_default()))
            }
        }
    }

    pub(super) fn attempt_content(&self, attempt: &Attempt) -> Content {
        let id = attempt.id;
        let others = self
            .round()
            .seat(id.role)
            .map_or(0, |seat| seat.attempts.iter().filter(|other| other.id.phase == id.phase).count());
        let standing = match (attempt.standing, attempt.passes(self.round().strict)) {
            (Standing::Uncounted, _) => " not counted",
            (_, false) => " ✗",
            (Standing::Superseded, true) => " superseded",
            (Standing::Current, true) => "",
        };
        let of = if others > 1 { format!(" of {others}") } else { String::new() };
        let title = format!("Phase {} · {} a{}{of}{standing}", id.phase.number(), id.role, id.number);
        self.marked(Content::file(title, attempt.document().clone(), attempt.findings.iter()))
    }

    pub(super) fn file_content(&self, name: &str) -> Content {
        match self.source_named(name) {
            Some(source) => self.source_content(source),
            None => {
                let about = self.round().findings().filter(|listed| listed.finding.place.file() == name);
                Content::message(
                    name,
                    &about
                        .map(|listed| format!("{}\n\n{}\n\n", listed.finding.message, listed.finding.advice()))
                        .collect::<String>(),
                )
            }
        }
    }

    fn source_content(&self, source: Arc<Source>) -> Content {
        let findings = self.round().findings().map(|listed| listed.finding);
        self.marked(Content::file(source.name.clone(), Document::whole(source), findings))
    }

    fn finding_place(&self) -> Option<Place> {
        Some(self.round().ranked_findings().get(self.selected.finding)?.finding.place.clone())
    }

    fn marked(&self, content: Content) -> Content {
        Content { changed: self.changes.lines.get(content.document.name()).cloned().unwrap_or_default(), ..content }
    }

    fn source_named(&self, name: &str) -> Option<Arc<Source>> {
        let sources =
            self.snapshot.files.iter().map(|taken| &taken.place.source).chain(&self.round().inputs.contract_source);
        sources.into_iter().find(|source| source.name == name).cloned()
    }

    /// The file that an edit would open, and the place in it.
    pub fn selected_file(&self) -> Option<(Arc<Source>, usize)> {
        if self.tab == Tab::Contract && !self.pages.shows_json {
            return self.round().inputs.contract_source.clone().map(|source| (source, 0));
        }
        if let (Pane::Lint, None) = (self.focus, &self.hypothesis) {
            let place = self.finding_place()?;
            let source = Some(Arc::clone(&place.source)).filter(|source| !source.text.is_empty());
            return Some((source.or_else(|| self.source_named(place.file()))?, place.span.start));
        }
        if self.tab == Tab::Issues {
            return self.issues.group().map(|group| (Arc::clone(&group.lead().card), group.lead().issue.span.start));
        }
        let phase =
            if self.focus != Pane::Plan && self.phases.card.viewer.content.is_file { Phase::Card } else { Phase::Plan };
        let viewer = if self.focus == Pane::Page { &self.pages[self.tab] } else { &self.phases[phase].viewer };
        let visible = viewer.visible_span();
        let at = self.phases[phase]
            .highlight
            .at
            .map(|span| span.start)
            .filter(|at| self.tab == Tab::Round && visible.contains(*at));
        viewer.content.is_file.then(|| (Arc::clone(&viewer.content.document.source), at.unwrap_or(visible.start)))
    }
}

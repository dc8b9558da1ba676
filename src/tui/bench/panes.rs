//! What the two side-by-side viewers show, and how a selected cell ties them together.

use std::sync::Arc;

use super::{Bench, Pane, Remark, Tab};
use crate::contract::Score;
use crate::review::card::deviation;
use crate::round::{Attempt, AttemptId, Cell, Matrix, Phase, Standing, Tally};
use crate::summary::{Tone, next_step};
use crate::text::{Document, Source, Span, fold};
use crate::tui::keys::Way;
use crate::tui::pages;
use crate::tui::sheet::Sheet;
use crate::tui::theme;

const PHASES: [Phase; 2] = [Phase::Plan, Phase::Card];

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
}

impl Shown {
    pub fn is_stand_in(&self) -> bool {
        matches!(self, Self::Diff(_) | Self::File(..))
    }
}

/// The selected cell in one pane: where to look, and the words that tie it to the other pane.
#[derive(Debug, Default)]
pub struct Tie {
    pub at: Option<Span>,
    pub words: Vec<Span>,
}

impl Bench {
    pub fn select_cell(&mut self, cell: Cell) {
        if cell.seat != self.cell.seat || self.shown.iter().any(Shown::is_stand_in) {
            self.shown = Default::default();
        }
        self.cell = cell;
        self.fill_panes();
        for (side, tie) in self.ties().into_iter().enumerate() {
            let start = Span::at(self.viewers[side].sheet.document.span.start);
            self.viewers[side].reveal(tie.at.unwrap_or(start));
        }
    }

    /// Selects the seat whose turn it is: this one if it has a step left, else the next that has.
    pub fn select_due_seat(&mut self) {
        let seats = &self.round().seats;
        let mut ring = (0..seats.len()).map(|step| (self.cell.seat + step) % seats.len());
        let seat = ring.find(|seat| seats[*seat].next.is_some()).unwrap_or(self.cell.seat);
        self.shown = Default::default();
        self.select_seat(seat);
    }

    /// Keeps the dimension if the seat scores it, and otherwise takes the seat's first.
    pub(super) fn select_seat(&mut self, seat: usize) {
        let own: Vec<Cell> = self
            .contract()
            .iter()
            .flat_map(|contract| Matrix::open_cells(contract))
            .filter(|cell| cell.seat == seat)
            .collect();
        let same = Cell { seat, ..self.cell };
        self.select_cell(if own.contains(&same) { same } else { own.first().copied().unwrap_or(same) });
    }

    /// The cells that met the selected condition.
    pub fn lit_cells(&self) -> Vec<Cell> {
        let matrix = self.hypothesis.as_ref().map_or(&self.round().matrix, |what_if| &what_if.result.matrix);
        let cells = |contract: &Arc<crate::contract::Contract>| {
            Some(Tally::cells(contract, contract.conditions.get(self.condition)?, matrix))
        };
        self.round().contract().and_then(cells).unwrap_or_default()
    }

    /// The cell that best says why the round went as it did.
    pub(super) fn telling_cell(&self) -> Cell {
        let (round, lit) = (self.round(), self.lit_cells());
        let all = round.contract().into_iter().flat_map(|contract| Matrix::open_cells(contract));
        let candidates: Vec<Cell> = if lit.is_empty() { all.collect() } else { lit };
        candidates.into_iter().min_by_key(|cell| std::cmp::Reverse(round.matrix.get(*cell))).unwrap_or_default()
    }

    /// The attempt in one pane, if it shows one.
    pub fn attempt_in(&self, side: usize) -> Option<&Attempt> {
        let seat = self.seat()?;
        match &self.shown[side] {
            Shown::Attempt(id) | Shown::Diff(id) => self.round().attempt(*id),
            Shown::File(..) => None,
            Shown::Current if side == 0 => {
                seat.held_plan().or_else(|| seat.counted().rfind(|attempt| attempt.plan().is_some()))
            }
            Shown::Current => seat.counted().rfind(|attempt| attempt.card().is_some()),
        }
    }

    pub fn ties(&self) -> [Tie; 2] {
        let Some(id) =
            self.round().contract().and_then(|contract| contract.dimensions.get(self.cell.dimension)).map(|d| d.id)
        else {
            return Default::default();
        };
        let attempt = |side: usize| self.attempt_in(side).filter(|_| !self.shown[side].is_stand_in());
        let (plan, card) = (attempt(0).and_then(Attempt::plan), attempt(1).and_then(Attempt::card));
        let entry = card.and_then(|card| card.entry(id));
        let trigger =
            entry.and_then(|entry| plan?.trigger(id, entry.mark.score().filter(|score| *score > Score::Pass)?));
        let mut left = Tie {
            at: trigger.map(|trigger| trigger.span).or_else(|| Some(plan?.entry(id)?.heading)),
            words: Vec::new(),
        };
        let mut right = Tie { at: entry.map(|entry| entry.span), words: Vec::new() };
        if let (Some(plan), Some(card), Some(entry), Some(trigger)) = (plan, card, entry, trigger) {
            (left.words, right.words) = match &entry.quote {
                Some(quote) => {
                    let found = fold::locate(trigger.span.of(&plan.document.source.text), &quote.value);
                    found.map(|span| (vec![span.shifted(trigger.span.start)], vec![quote.span])).unwrap_or_default()
                }
                None if card.checks.is_empty() => Default::default(),
                None => deviation::ties(plan, trigger.span, card),
            };
        }
        [left, right]
    }

    pub(super) fn fill_panes(&mut self) {
        if self.tab == Tab::Issues {
            return self.fill_issue_panes();
        }
        for (side, tie) in self.ties().into_iter().enumerate() {
            let mut sheet = self.sheet_in(side);
            sheet.light(tie.at, theme::BOLD);
            sheet.light(tie.words, theme::LIT);
            self.viewers[side].show(sheet);
        }
    }

    fn sheet_in(&self, side: usize) -> Sheet {
        let title = format!("Phase {}", side + 1);
        match (&self.shown[side], self.attempt_in(side)) {
            (Shown::File(name, lit), _) => {
                let mut sheet = self.file_sheet(name);
                sheet.light([*lit], theme::LIT);
                sheet
            }
            (Shown::Diff(_), Some(later)) if let Some(earlier) = self.neighbour(later.id, Way::Previous) => {
                pages::comparison(earlier, later).0
            }
            (_, Some(attempt)) => self.attempt_sheet(attempt),
            (_, None) => {
                let seat = self.seat();
                let is_due = seat.and_then(|seat| seat.next).is_some_and(|next| next.phase == PHASES[side]);
                let step = seat.filter(|_| is_due).map(|seat| {
                    format!("\n\n{}: {}.\n\nPress y to copy the prompt, then paste the answer here.\nOr press a to write it, or r to call the agent.", seat.role, next_step(seat))
                });
                Sheet::remark(&title, &format!("No {} yet.{}", PHASES[side].noun(), step.unwrap_or_default()))
            }
        }
    }

    pub(super) fn attempt_sheet(&self, attempt: &Attempt) -> Sheet {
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
        self.marked(Sheet::file(title, attempt.document().clone(), attempt.findings.iter()))
    }

    pub(super) fn file_sheet(&self, name: &str) -> Sheet {
        match self.source_named(name) {
            Some(source) => self.marked(Sheet::file(
                name,
                Document::whole(source),
                self.round().findings().map(|listed| listed.finding),
            )),
            None => {
                let about = self.round().findings().filter(|listed| listed.finding.place.file() == name);
                Sheet::remark(
                    name,
                    &about
                        .map(|listed| format!("{}\n\n{}\n\n", listed.finding.message, listed.finding.rule.advice))
                        .collect::<String>(),
                )
            }
        }
    }

    fn marked(&self, sheet: Sheet) -> Sheet {
        Sheet { changed: self.changes.lines.get(sheet.document.name()).cloned().unwrap_or_default(), ..sheet }
    }

    fn source_named(&self, name: &str) -> Option<Arc<Source>> {
        let sources =
            self.snapshot.files.iter().map(|taken| &taken.place.source).chain(&self.round().inputs.contract_source);
        sources.into_iter().find(|source| source.name == name).cloned()
    }

    fn neighbour(&self, id: AttemptId, way: Way) -> Option<&Attempt> {
        let mut same_phase = self.round().seat(id.role)?.attempts.iter().filter(|other| other.id.phase == id.phase);
        match way {
            Way::Next => same_phase.find(|other| other.id.number > id.number),
            Way::Previous => same_phase.rfind(|other| other.id.number < id.number),
        }
    }

    /// The pane that a key about attempts means: the focused one, else one that has several.
    fn side_for_attempts(&self) -> usize {
        let has_several = |side| {
            self.attempt_in(side)
                .is_some_and(|a| [Way::Next, Way::Previous].iter().any(|way| self.neighbour(a.id, *way).is_some()))
        };
        usize::from(self.focus != Pane::Left && has_several(1) && (self.focus == Pane::Right || !has_several(0)))
    }

    pub fn step_attempt(&mut self, way: Way) -> Option<Remark> {
        self.show_tab(Tab::Round);
        let side = self.side_for_attempts();
        let Some(other) = self.attempt_in(side).and_then(|attempt| self.neighbour(attempt.id, way)) else {
            return Some((
                Tone::Pending,
                format!("there is no {} attempt", if way == Way::Next { "later" } else { "earlier" }),
            ));
        };
        let (id, held_to, fault) =
            (other.id, other.held_to, other.first_fault(self.round().strict).map(|fault| fault.place.span));
        if let Some(plan) = held_to {
            self.shown[0] = Shown::Attempt(plan);
        }
        self.shown[side] = Shown::Attempt(id);
        self.select_cell(self.cell);
        if let Some(span) = fault {
            self.viewers[side].reveal(span);
        }
        None
    }

    pub fn toggle_diff(&mut self) -> Option<Remark> {
        self.show_tab(Tab::Round);
        let side = self.side_for_attempts();
        if let Shown::Diff(id) = self.shown[side] {
            self.shown[side] = Shown::Attempt(id);
            self.select_cell(self.cell);
            return None;
        }
        let pair = self.attempt_in(side).and_then(|attempt| match self.neighbour(attempt.id, Way::Previous) {
            Some(earlier) => Some((earlier, attempt)),
            None => Some((attempt, self.neighbour(attempt.id, Way::Next)?)),
        });
        let Some((id, first)) = pair.map(|(earlier, later)| (later.id, pages::comparison(earlier, later).1)) else {
            return Some((Tone::Pending, "this seat has no second attempt to compare".to_owned()));
        };
        self.shown[side] = Shown::Diff(id);
        self.focus = [Pane::Left, Pane::Right][side];
        self.fill_panes();
        self.viewers[side].reveal(first.unwrap_or_default());
        first.is_none().then(|| (Tone::Pending, "the two attempts are the same".to_owned()))
    }

    /// The file that an edit would open, and the place in it.
    pub fn selected_file(&self) -> Option<(Arc<Source>, usize)> {
        if self.tab == Tab::Contract && !self.shows_json {
            return self.round().inputs.contract_source.clone().map(|source| (source, 0));
        }
        if let (Pane::Lint, None) = (self.focus, &self.hypothesis) {
            let place = self.round().ranked_findings().get(self.finding)?.finding.place.clone();
            return Some((self.source_named(place.file())?, place.span.start));
        }
        let side = usize::from(self.focus != Pane::Left && self.viewers[1].sheet.is_file);
        let viewer = if self.focus == Pane::Page { &self.pages[self.tab as usize] } else { &self.viewers[side] };
        let visible = viewer.visible_span();
        let at =
            self.ties()[side].at.map(|span| span.start).filter(|at| self.tab == Tab::Round && visible.contains(*at));
        viewer.sheet.is_file.then(|| (Arc::clone(&viewer.sheet.document.source), at.unwrap_or(visible.start)))
    }
}

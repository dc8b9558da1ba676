//! One round on the bench: what is selected, what each pane shows, and how keys move about in it.

mod areas;
mod attempts;
mod banners;
mod cells;
mod changes;
mod findings;
mod issues;
mod motion;
mod panes;
mod tabs;
mod what_if;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

pub use areas::{Areas, CELL_WIDTH, Grid};
pub use banners::Banner;
pub use tabs::Tab;
pub use what_if::Hypothesis;

use self::cells::Tie;
use self::changes::Changes;
use self::panes::Shown;
use super::event::Loaded;
use super::keys::Scope;
use super::sheet::Viewer;
use crate::contract::{Contract, Role};
use crate::dispatch::Progress;
use crate::round::{Cell, Round, Seat, State};
use crate::session::{Session, Snapshot};
use crate::summary::{Tone, Verdict};

/// Something to tell the user in the footer.
pub type Remark = (Tone, String);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    Matrix,
    Conditions,
    /// Phase 1, or whatever stands in its place.
    Left,
    /// Phase 2, or whatever stands in its place.
    Right,
    /// The findings, an explanation, or in what-if the changes that matter.
    Lint,
    Issues,
    /// The one viewer of a tab such as the paper.
    Page,
}

#[derive(Debug)]
pub struct Bench {
    pub session: Session,
    pub snapshot: Arc<Snapshot>,
    pub verdict: Verdict,
    loaded_at: Instant,
    pub areas: Areas,
    pub tab: Tab,
    pub focus: Pane,
    pub zoom: bool,
    pub cell: Cell,
    pub condition: usize,
    /// An index into the round's ranked findings.
    pub finding: usize,
    pub issue: usize,
    shown: [Shown; 2],
    /// Left and right.
    pub viewers: [Viewer; 2],
    /// The selected cell in each of them. Finding it means searching the whole card, so it is kept.
    pub ties: [Tie; 2],
    /// One for each tab, so that each keeps its place.
    pub pages: [Viewer; Tab::ALL.len()],
    shows_json: bool,
    /// The two viewers last showed an issue, and not the selected cell.
    viewers_lent: bool,
    /// The quotation in the card that was last looked up in the paper.
    quotation: Option<crate::text::Span>,
    /// The baseline of a contract, and what it can decide.
    analysis: (String, Vec<(Tone, String)>),
    pub explanation: Option<Viewer>,
    pub hypothesis: Option<Hypothesis>,
    pub changes: Changes,
    /// Each seat's latest news from the agent.
    pub calls: BTreeMap<Role, Progress>,
}

impl Bench {
    /// Opens on what matters most: the first violation, the seat whose turn it is, or a cell that decided.
    pub fn open(session: Session, loaded: Loaded) -> Self {
        let mut bench = Self {
            session,
            verdict: Verdict::of(&loaded.snapshot.round),
            snapshot: loaded.snapshot,
            loaded_at: loaded.at,
            areas: Areas::default(),
            tab: Tab::Round,
            focus: Pane::Matrix,
            zoom: false,
            cell: Cell::default(),
            condition: 0,
            finding: 0,
            issue: 0,
            shown: Default::default(),
            viewers: Default::default(),
            ties: Default::default(),
            pages: Default::default(),
            shows_json: false,
            viewers_lent: false,
            quotation: None,
            analysis: Default::default(),
            explanation: None,
            hypothesis: None,
            changes: Changes::default(),
            calls: BTreeMap::new(),
        };
        bench.condition = bench.round().outcome().and_then(|outcome| outcome.deciding).unwrap_or(0);
        match bench.round().state {
            State::Aborted | State::Invalid => bench.select_finding(0),
            State::InProgress => bench.select_due_seat(),
            State::Decided => bench.select_cell(bench.telling_cell()),
        }
        bench
    }

    /// Takes a newer reading of the round. Selection and scroll stay put.
    pub fn reload(&mut self, loaded: Loaded) -> Option<Remark> {
        if loaded.at < self.loaded_at {
            return None;
        }
        let old = std::mem::replace(&mut self.snapshot, loaded.snapshot);
        self.loaded_at = loaded.at;
        self.verdict = Verdict::of(self.round());
        let remark = self.changes.note(&old, &self.snapshot);
        if let Some(contract) = self.contract() {
            self.cell.seat = self.cell.seat.min(contract.seats.len().saturating_sub(1));
            self.cell.dimension = self.cell.dimension.min(contract.dimensions.len().saturating_sub(1));
            self.condition = self.condition.min(contract.conditions.len().saturating_sub(1));
        }
        self.issue = self.issue.min(self.issues().len().saturating_sub(1));
        self.follow_finding(&old.round);
        self.suppose();
        match (old.round.contract().is_some(), self.contract().is_some()) {
            (_, false) if self.tab == Tab::Round => self.select_finding(self.finding),
            (false, true) if self.tab == Tab::Round => {
                self.focus = Pane::Matrix;
                self.select_cell(self.cell);
            }
            _ => self.refresh(),
        }
        remark
    }

    pub fn analysed(&mut self, baseline: String, sentences: Vec<(Tone, String)>) {
        self.analysis = (baseline, sentences);
        self.refresh();
    }

    /// Makes every pane on screen show what the state says it should.
    fn refresh(&mut self) {
        self.fill_panes();
        self.fill_page();
    }

    pub fn round(&self) -> &Round {
        &self.snapshot.round
    }

    pub fn contract(&self) -> Option<Arc<Contract>> {
        self.round().contract().cloned()
    }

    pub fn seat(&self) -> Option<&Seat> {
        self.round().seats.get(self.cell.seat)
    }

    /// The viewer that scrolling and searching act on.
    pub fn viewer(&mut self) -> &mut Viewer {
        match (self.focus, &mut self.explanation) {
            (Pane::Lint, Some(explanation)) => explanation,
            (Pane::Page, _) => &mut self.pages[self.tab as usize],
            (Pane::Left, _) => &mut self.viewers[0],
            (_, _) => &mut self.viewers[1],
        }
    }

    pub fn scopes(&self) -> Vec<Scope> {
        let is_due =
            self.tab == Tab::Round && self.hypothesis.is_none() && self.seat().is_some_and(|seat| seat.next.is_some());
        let of_pane = match self.focus {
            Pane::Matrix => Scope::Matrix,
            Pane::Conditions => Scope::Conditions,
            Pane::Left | Pane::Right => Scope::Viewer,
            Pane::Page => Scope::Page,
            Pane::Lint if self.explanation.is_some() => Scope::Explanation,
            Pane::Lint if self.hypothesis.is_some() => Scope::Flips,
            Pane::Lint => Scope::Lint,
            Pane::Issues => Scope::Issues,
        };
        let scopes = [
            (self.hypothesis.is_some() && self.tab == Tab::Round).then_some(Scope::WhatIf),
            (self.tab == Tab::Contract).then_some(Scope::Contract),
            (is_due && self.round().state == State::InProgress).then_some(Scope::Due),
            Some(of_pane),
            self.has_fixable_finding().then_some(Scope::Fixable),
            Some(Scope::Round),
        ];
        scopes.into_iter().flatten().collect()
    }

    /// Undoes the innermost thing that is open. Returns whether there was one.
    pub fn back(&mut self) -> bool {
        if self.zoom {
            self.zoom = false;
        } else if self.tab != Tab::Round {
            self.show_tab(Tab::Round);
        } else if self.explanation.take().is_some() || self.hypothesis.take().is_some() {
            self.refresh();
        } else if self.shown.iter().any(Shown::is_stand_in) && self.contract().is_some() && self.focus != Pane::Lint {
            self.select_cell(self.cell);
        } else {
            return false;
        }
        true
    }
}

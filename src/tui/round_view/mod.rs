//! One round in the workbench: what is selected, what each pane shows, and how keys move about in it.

mod areas;
mod attempts;
mod banners;
mod cells;
mod changes;
mod findings;
mod issue_list;
mod issues;
mod motion;
mod panes;
mod quotations;
mod tabs;
mod what_if;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

pub use areas::{Areas, Grid};
pub use banners::Banner;
pub use issue_list::{IssueList, IssueRow};
pub use tabs::Tab;
pub use what_if::Hypothesis;

use self::changes::Changes;
use self::panes::PhasePanes;
use self::tabs::Pages;
use super::content::Viewer;
use super::event::Loaded;
use super::keys::Scope;
use crate::contract::{Contract, Role};
use crate::dispatch::Progress;
use crate::round::{Cell, Phase, Round, Seat, State};
use crate::session::{Session, Snapshot};
use crate::summary::{Tone, Verdict};

/// Something to tell the user in the footer.
pub type StatusLine = (Tone, String);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    Matrix,
    Conditions,
    /// Phase 1, or whatever stands in its place.
    Plan,
    /// Phase 2, or whatever stands in its place.
    Card,
    /// The findings, an explanation, or in what-if the changes that matter.
    Lint,
    Issues,
    /// What each seat says of the selected fault.
    Words,
    /// The paper where the selected fault points.
    Passage,
    /// The one viewer of a tab such as the paper.
    Page,
}

impl Pane {
    fn of(phase: Phase) -> Self {
        if phase == Phase::Plan { Self::Plan } else { Self::Card }
    }

    pub fn is_viewer(self) -> bool {
        matches!(self, Self::Plan | Self::Card | Self::Words | Self::Passage | Self::Page)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Selection {
    pub cell: Cell,
    pub condition: usize,
    /// An index into the round's ranked findings.
    pub finding: usize,
}

#[derive(Debug)]
pub struct RoundView {
    pub session: Session,
    pub snapshot: Arc<Snapshot>,
    pub verdict: Verdict,
    loaded_at: Instant,
    pub areas: Areas,
    pub tab: Tab,
    pub focus: Pane,
    pub zoom: bool,
    pub selected: Selection,
    pub phases: PhasePanes,
    pub pages: Pages,
    pub issues: IssueList,
    pub explanation: Option<Viewer>,
    pub hypothesis: Option<Hypothesis>,
    pub changes: Changes,
    /// Each seat's latest news from a run.
    pub calls: BTreeMap<Role, Progress>,
}

impl RoundView {
    /// Opens on what matters most: the first violation, the seat whose turn it is, or a cell that decided.
    pub fn open(session: Session, loaded: Loaded) -> Self {
        let mut view = Self {
            session,
            verdict: Verdict::of(&loaded.snapshot.round),
            snapshot: loaded.snapshot,
            loaded_at: loaded.at,
            areas: Areas::default(),
            tab: Tab::Round,
            focus: Pane::Matrix,
            zoom: false,
            selected: Selection::default(),
            phases: PhasePanes::default(),
            pages: Pages::new(loaded.comparison),
            issues: IssueList::new(loaded.issues),
            explanation: None,
            hypothesis: None,
            changes: Changes::default(),
            calls: BTreeMap::new(),
        };
        view.selected.condition = view.round().outcome().and_then(|outcome| outcome.deciding).unwrap_or(0);
        match view.round().state {
            State::Aborted | State::Invalid => view.select_finding(0),
            State::InProgress => view.select_due_seat(),
            State::Decided => view.select_cell(view.telling_cell()),
        }
        view
    }

    /// Takes a newer reading of the round. Selection and scroll stay put.
    pub fn reload(&mut self, loaded: Loaded) -> Option<StatusLine> {
        if loaded.at < self.loaded_at {
            return None;
        }
        let old = std::mem::replace(&mut self.snapshot, loaded.snapshot);
        self.loaded_at = loaded.at;
        self.verdict = Verdict::of(self.round());
        let remark = self.changes.note(&old, &self.snapshot);
        if let Some(contract) = self.contract() {
            self.selected.cell.seat = self.selected.cell.seat.min(contract.seats.len().saturating_sub(1));
            self.selected.cell.dimension =
                self.selected.cell.dimension.min(contract.dimensions.len().saturating_sub(1));
            self.selected.condition = self.selected.condition.min(contract.conditions.len().saturating_sub(1));
        }
        self.issues.replace(loaded.issues);
        self.pages.comparison = loaded.comparison;
        self.follow_finding(&old.round);
        self.suppose();
        match (old.round.contract().is_some(), self.contract().is_some()) {
            (_, false) if self.tab == Tab::Round => self.select_finding(self.selected.finding),
            (false, true) if self.tab == Tab::Round => {
                self.focus = Pane::Matrix;
                self.select_cell(self.selected.cell);
            }
            _ => self.refresh(),
        }
        remark
    }

    pub fn show_progress(&mut self, role: Role, progress: Progress) {
        self.calls.insert(role, progress);
        if self.seat().is_some_and(|seat| seat.role == role) {
            self.fill_panes();
        }
    }

    /// Returns each seat's last news.
    pub fn end_calls(&mut self) -> BTreeMap<Role, Progress> {
        let calls = std::mem::take(&mut self.calls);
        self.fill_panes();
        calls
    }

    pub fn analysed(&mut self, baseline: String, sentences: Vec<(Tone, String)>) {
        self.pages.analysis = (baseline, sentences);
        self.refresh();
    }

    /// Makes every pane on screen show what the state says it should.
    fn refresh(&mut self) {
        self.fill_panes();
        self.fill_issue_panes();
        self.fill_page();
    }

    pub fn round(&self) -> &Round {
        &self.snapshot.round
    }

    pub fn contract(&self) -> Option<Arc<Contract>> {
        self.round().contract().cloned()
    }

    pub fn seat(&self) -> Option<&Seat> {
        self.round().seats.get(self.selected.cell.seat)
    }

    /// The viewer that scrolling and searching act on.
    pub fn viewer(&mut self) -> &mut Viewer {
        match (self.focus, &mut self.explanation) {
            (Pane::Lint, Some(explanation)) => explanation,
            (Pane::Page, _) => &mut self.pages[self.tab],
            (Pane::Words | Pane::Issues, _) => &mut self.issues.words,
            (Pane::Passage, _) => &mut self.issues.passage,
            (Pane::Plan, _) => &mut self.phases.plan.viewer,
            (_, _) => &mut self.phases.card.viewer,
        }
    }

    pub fn scopes(&self) -> Vec<Scope> {
        let is_due =
            self.tab == Tab::Round && self.hypothesis.is_none() && self.seat().is_some_and(|seat| seat.next.is_some());
        let of_pane = match self.focus {
            Pane::Matrix => Scope::Matrix,
            Pane::Conditions => Scope::Conditions,
            Pane::Plan | Pane::Card => Scope::Viewer,
            Pane::Page | Pane::Words | Pane::Passage => Scope::Page,
            Pane::Lint if self.explanation.is_some() => Scope::Explanation,
            Pane::Lint if self.hypothesis.is_some() => Scope::Flips,
            Pane::Lint => Scope::Lint,
            Pane::Issues => Scope::IssueList,
        };
        let (round, is_at_round) = (self.round(), self.tab == Tab::Round && self.hypothesis.is_none());
        let has_issues = !self.issues.all.groups.is_empty();
        let at_issues = self.tab == Tab::Issues && has_issues;
        let is_judged = self.issues.all.groups.iter().all(|group| group.mark().is_some());
        let scopes = [
            (at_issues && self.issues.merging.is_some()).then_some(Scope::Merging),
            (round.signed.is_some() && (is_at_round || at_issues)).then_some(Scope::Signed),
            (round.signed.is_none() && round.outcome().is_some() && at_issues && is_judged).then_some(Scope::Signable),
            at_issues.then_some(Scope::Issues),
            (self.tab == Tab::Paper && has_issues).then_some(Scope::Paper),
            (self.hypothesis.is_some() && self.tab == Tab::Round).then_some(Scope::WhatIf),
            (self.tab == Tab::Contract).then_some(Scope::Contract),
            (is_due && self.round().state == State::InProgress).then_some(Scope::Due),
            Some(of_pane),
            self.has_fixable_finding().then_some(Scope::Fixable),
            (is_at_round && has_issues && round.outcome().is_some()).then_some(Scope::Decided),
            Some(Scope::Round),
        ];
        scopes.into_iter().flatten().collect()
    }

    /// Undoes the innermost thing that is open. Returns whether there was one.
    pub fn back(&mut self) -> bool {
        if self.zoom {
            self.zoom = false;
        } else if self.tab == Tab::Issues && self.issues.back() {
            self.select_issue(self.issues.selected);
        } else if self.tab != Tab::Round {
            self.show_tab(Tab::Round);
        } else if self.explanation.take().is_some() || self.hypothesis.take().is_some() {
            self.refresh();
        } else if self.phases.has_stand_in() && self.contract().is_some() && self.focus != Pane::Lint {
            self.select_cell(self.selected.cell);
        } else {
            return false;
        }
        true
    }
}

//! The list of faults: which are shown, and which is selected.

use std::sync::Arc;

use crate::round::Marking;
use crate::round::issues::{Group, Issues};
use crate::text::Span;
use crate::tui::content::Viewer;

#[derive(Debug, Clone, Copy)]
pub enum IssueRow<'a> {
    Group(&'a Group),
    Stale(&'a Marking),
}

#[derive(Debug)]
pub struct IssueList {
    pub all: Arc<Issues>,
    /// The groups that the filters let through, by index. The stale marks are listed after them.
    shown: Vec<usize>,
    pub selected: usize,
    pub hides_marked: bool,
    /// Only the faults that point into this part of the paper are shown.
    pub within: Option<Span>,
    /// A member of the group that is waiting to be merged with another.
    pub merging: Option<String>,
    pub words: Viewer,
    pub passage: Viewer,
}

impl IssueList {
    pub fn new(all: Arc<Issues>) -> Self {
        Self {
            shown: (0..all.groups.len()).collect(),
            all,
            selected: 0,
            hides_marked: false,
            within: None,
            merging: None,
            words: Viewer::default(),
            passage: Viewer::default(),
        }
    }

    /// How many rows are shown.
    pub fn len(&self) -> usize {
        self.shown.len() + if self.within.is_none() { self.all.stale.len() } else { 0 }
    }

    /// How many rows there are with no filter.
    pub fn total(&self) -> usize {
        self.all.groups.len() + self.all.stale.len()
    }

    pub fn row(&self, index: usize) -> Option<IssueRow<'_>> {
        match self.shown.get(index) {
            Some(at) => self.all.groups.get(*at).map(IssueRow::Group),
            None => self.all.stale.get(index - self.shown.len()).filter(|_| index < self.len()).map(IssueRow::Stale),
        }
    }

    pub fn group(&self) -> Option<&Group> {
        if let IssueRow::Group(group) = self.row(self.selected)? { Some(group) } else { None }
    }

    /// The id by which commands would name a row.
    pub fn member_at(&self, index: usize) -> Option<String> {
        match self.row(index)? {
            IssueRow::Group(group) => Some(group.lead().id.clone()),
            IssueRow::Stale(marking) => marking.issues.first().map(|issue| issue.member.clone()),
        }
    }

    pub fn index_of(&self, member: &str) -> Option<usize> {
        self.shown.iter().position(|at| self.all.groups[*at].members.iter().any(|one| one.id == member))
    }

    pub fn replace(&mut self, all: Arc<Issues>) {
        self.refilter(|list| list.all = all);
    }

    /// Applies `change`, and keeps the same fault selected if it is still shown.
    pub fn refilter(&mut self, change: impl FnOnce(&mut Self)) {
        let member = self.member_at(self.selected);
        change(self);
        let is_shown = |group: &Group| match self.within {
            Some(within) => group.passages().any(|(_, span)| within.contains(span.start)),
            None => !self.hides_marked || group.mark().is_none(),
        };
        self.shown = (0..self.all.groups.len()).filter(|at| is_shown(&self.all.groups[*at])).collect();
        let same = member.and_then(|member| self.index_of(&member));
        self.selected = same.unwrap_or(self.selected.min(self.len().saturating_sub(1)));
    }

    /// Ends a merge, or else the filter by passage. Returns whether there was either.
    pub fn back(&mut self) -> bool {
        if self.merging.take().is_some() {
            return true;
        }
        let was_filtered = self.within.is_some();
        self.refilter(|list| list.within = None);
        was_filtered
    }
}

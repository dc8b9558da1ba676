//! The tabs, and the single page that most of them show.

use super::{Bench, Pane};
use crate::text::Document;
use crate::tui::pages;
use crate::tui::sheet::Sheet;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Round,
    Contract,
    Paper,
    Issues,
    Synthesis,
    Log,
    Files,
}

impl Tab {
    pub const ALL: [Self; 7] =
        [Self::Round, Self::Contract, Self::Paper, Self::Issues, Self::Synthesis, Self::Log, Self::Files];

    /// Its key and its name, as the tab row shows them.
    pub fn label(self) -> String {
        let name = ["round", "contract", "paper", "issues", "synthesis", "log", "files"][self as usize];
        format!(" {} {name}", self as usize + 1)
    }

    /// The tab whose label is at column `x`.
    pub fn at(x: u16) -> Option<Self> {
        let mut end = 0;
        Self::ALL.into_iter().find(|tab| {
            end += tab.label().len();
            usize::from(x) < end
        })
    }
}

impl Bench {
    pub fn show_tab(&mut self, tab: Tab) {
        let left = std::mem::replace(&mut self.tab, tab);
        if left == tab {
            return;
        }
        self.zoom = false;
        self.focus = self.pane_order().first().copied().unwrap_or(Pane::Page);
        match tab {
            Tab::Issues => self.select_issue(self.issue),
            Tab::Round if self.contract().is_none() => self.select_finding(self.finding),
            // The list of issues borrows the two viewers.
            Tab::Round if !self.issues().is_empty() && self.viewers_lent => self.select_cell(self.cell),
            _ => {}
        }
        self.viewers_lent = tab == Tab::Issues || (self.viewers_lent && tab != Tab::Round);
        self.refresh();
    }

    pub fn toggle_json(&mut self) {
        self.shows_json = !self.shows_json;
        self.fill_page();
    }

    /// Whether a tab has anything in it.
    pub fn has(&self, tab: Tab) -> bool {
        let inputs = &self.round().inputs;
        match tab {
            Tab::Round | Tab::Files => true,
            Tab::Contract => inputs.contract_source.is_some(),
            Tab::Paper => inputs.paper.is_some(),
            Tab::Issues => !self.issues().is_empty(),
            Tab::Synthesis => inputs.synthesis.is_some(),
            Tab::Log => self.snapshot.log.is_some(),
        }
    }

    pub(super) fn fill_page(&mut self) {
        let (round, inputs) = (self.round(), &self.round().inputs);
        let sheet = match self.tab {
            Tab::Round => return,
            Tab::Contract => match (round.contract(), &inputs.contract_source) {
                (Some(contract), _) if !self.shows_json => {
                    let (baseline, sentences) = &self.analysis;
                    pages::contract(contract, round, if *baseline == contract.baseline { sentences } else { &[] })
                }
                (_, Some(source)) => self.file_sheet(&source.name),
                (_, None) => Sheet::remark("Contract", "There is no contract. Name one with --contract FILE."),
            },
            Tab::Paper => match &inputs.paper {
                Some(paper) => self.file_sheet(&paper.source.name),
                None => Sheet::remark(
                    "Paper",
                    "There is no paper. Put it in the folder as paper.md, or name it with --paper FILE.",
                ),
            },
            Tab::Issues => Sheet::remark("Issues", "No card lists a weakness or an issue. Only generation 2 cards do."),
            Tab::Synthesis => match &inputs.synthesis {
                Some(Document { source, span }) => Sheet {
                    document: Document { source: source.clone(), span: *span },
                    ..self.file_sheet(&source.name)
                },
                None => Sheet::remark(
                    "Synthesis",
                    "There is no stated synthesis. None is needed: paneldesk computes the decision.",
                ),
            },
            Tab::Log => pages::log(self.snapshot.log.as_ref()),
            Tab::Files => pages::files(&self.snapshot),
        };
        self.pages[self.tab as usize].show(sheet);
        if !self.pane_order().contains(&self.focus) {
            self.focus = self.pane_order().first().copied().unwrap_or(Pane::Page);
        }
    }
}

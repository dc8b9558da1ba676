//! The tabs, and the single page that most of them show.

use std::ops::{Index, IndexMut};

use super::{Pane, RoundView};
use crate::summary::{Tone, compare};
use crate::text::Document;
use crate::text::Span;
use crate::tui::content::Content;
use crate::tui::content::Viewer;
use crate::tui::pages;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Round,
    Contract,
    Paper,
    Issues,
    Synthesis,
    Log,
    Files,
    /// Only a round that was started from another has it.
    Compare,
}

/// The tabs that are one page. Each has its own viewer, so that it keeps its place.
#[derive(Debug, Default)]
pub struct Pages {
    viewers: [Viewer; Tab::ALL.len()],
    pub(super) shows_json: bool,
    /// The baseline of a contract, and what it can decide.
    pub(super) analysis: (String, Vec<(Tone, String)>),
    pub(super) comparison: Vec<compare::Section>,
    /// The passage of the paper that was last gone to.
    pub(super) passage: Option<Span>,
}

impl Pages {
    pub(super) fn new(comparison: Vec<compare::Section>) -> Self {
        Self { comparison, ..Self::default() }
    }
}

impl Index<Tab> for Pages {
    type Output = Viewer;

    fn index(&self, tab: Tab) -> &Viewer {
        &self.viewers[tab as usize]
    }
}

impl IndexMut<Tab> for Pages {
    fn index_mut(&mut self, tab: Tab) -> &mut Viewer {
        &mut self.viewers[tab as usize]
    }
}

impl Tab {
    pub const ALL: [Self; 8] = [
        Self::Round,
        Self::Contract,
        Self::Paper,
        Self::Issues,
        Self::Synthesis,
        Self::Log,
        Self::Files,
        Self::Compare,
    ];

    /// Its key and its name, as the tab row shows them.
    pub fn label(self) -> String {
        let name = ["round", "contract", "paper", "issues", "synthesis", "log", "files", "compare"][self as usize];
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

impl RoundView {
    pub fn show_tab(&mut self, tab: Tab) {
        if !self.offers(tab) || std::mem::replace(&mut self.tab, tab) == tab {
            return;
        }
        self.zoom = false;
        self.focus = self.pane_order().first().copied().unwrap_or(Pane::Page);
        match tab {
            Tab::Issues => self.select_issue(self.issues.selected),
            Tab::Round if self.contract().is_none() => self.select_finding(self.selected.finding),
            _ => {}
        }

        self.refresh();
    }

    pub fn toggle_json(&mut self) {
        self.pages.shows_json = !self.pages.shows_json;
        self.fill_page();
    }

    /// Whether a tab is in the row of tabs.
    pub fn offers(&self, tab: Tab) -> bool {
        tab != Tab::Compare || self.has(tab)
    }

    /// Whether a tab has anything in it.
    pub fn has(&self, tab: Tab) -> bool {
        let inputs = &self.round().inputs;
        match tab {
            Tab::Round | Tab::Files => true,
            Tab::Contract => inputs.contract_source.is_some(),
            Tab::Paper => inputs.paper.is_some(),
            Tab::Issues => self.issues.total() > 0,
            Tab::Compare => !self.pages.comparison.is_empty(),
            Tab::Synthesis => inputs.synthesis.is_some(),
            Tab::Log => self.snapshot.log.is_some(),
        }
    }

    pub(super) fn fill_page(&mut self) {
        let (round, inputs) = (self.round(), &self.round().inputs);
        let content = match self.tab {
            Tab::Round => return,
            Tab::Contract => match (round.contract(), &inputs.contract_source) {
                (Some(contract), _) if !self.pages.shows_json => {
                    let (baseline, sentences) = &self.pages.analysis;
                    pages::contract(contract, round, if *baseline == contract.baseline { sentences } else { &[] })
                }
                (_, Some(source)) => self.file_content(&source.name),
                (_, None) => Content::message("Contract", "There is no contract. Name one with --contract FILE."),
            },
            Tab::Paper => match &inputs.paper {
                Some(paper) => self.paper_content(paper, self.pages.passage),
                None => Content::message(
                    "Paper",
                    "There is no paper. Put it in the folder as paper.md, or name it with --paper FILE.",
                ),
            },
            Tab::Issues => {
                Content::message("Issues", "No card lists its faults, as `W1` entries, tables or a numbered list.")
            }
            Tab::Compare => pages::revision(&self.pages.comparison),
            Tab::Synthesis => match &inputs.synthesis {
                Some(Document { source, span }) => Content {
                    document: Document { source: source.clone(), span: *span },
                    ..self.file_content(&source.name)
                },
                None => Content::message(
                    "Synthesis",
                    "There is no synthesis. paneldesk computes the decision, and stores a synthesis when you sign it.",
                ),
            },
            Tab::Log => pages::log(self.snapshot.log.as_ref()),
            Tab::Files => pages::files(&self.snapshot),
        };
        self.pages[self.tab].show(content);
        if !self.pane_order().contains(&self.focus) {
            self.focus = self.pane_order().first().copied().unwrap_or(Pane::Page);
        }
    }
}

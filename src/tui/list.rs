//! The list of rounds.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ratatui::layout::Rect;

use super::content::Viewer;
use super::keys::Motion;
use super::layout::{beside, inner, item_at, size, take_top};
use super::pages;
use crate::summary::stats::{RoundSummary, Stats};
use crate::text::fold::case_in_place;

/// From this width the figures stand beside the list, and not under it.
const WIDE: u16 = 140;
const FIGURES_WIDTH: u16 = 62;

#[derive(Debug)]
pub struct Row {
    pub name: String,
    /// `None` until the round has been read.
    pub summary: Option<RoundSummary>,
}

#[derive(Debug, Default)]
pub struct RoundList {
    pub root: PathBuf,
    pub rows: BTreeMap<PathBuf, Row>,
    /// The folder has been searched, so an empty list means that it has no rounds.
    pub is_listed: bool,
    /// The rounds that the filter lets through.
    pub shown: Vec<PathBuf>,
    pub selected: usize,
    pub filter: String,
    pub area: Rect,
    pub figures: Viewer,
    pub figures_focused: bool,
    is_stale: bool,
}

impl RoundList {
    pub fn new(root: PathBuf) -> Self {
        Self { root, ..Self::default() }
    }

    pub fn set_rounds(&mut self, paths: Vec<PathBuf>) {
        let mut old = std::mem::take(&mut self.rows);
        for path in paths {
            let name = path.strip_prefix(&self.root).ok().filter(|name| *name != Path::new("")).unwrap_or(&path);
            let row =
                old.remove(&path).unwrap_or_else(|| Row { name: name.to_string_lossy().into_owned(), summary: None });
            self.rows.insert(path, row);
        }
        (self.is_listed, self.is_stale) = (true, true);
    }

    pub fn set_summary(&mut self, path: &Path, summary: RoundSummary) {
        if let Some(row) = self.rows.get_mut(path) {
            (row.summary, self.is_stale) = (Some(summary), true);
        }
    }

    /// The filter also looks at verdicts, but a round whose name matches is the likelier aim.
    pub fn set_filter(&mut self, filter: &str) {
        self.filter = case_in_place(filter);
        self.refilter(self.figures.pane.width);
        let is_named = |path: &PathBuf| self.rows.get(path).is_some_and(|row| self.lets_through(&row.name));
        if !self.selection().is_some_and(is_named) {
            self.selected = self.shown.iter().position(is_named).unwrap_or(self.selected);
        }
    }

    fn lets_through(&self, text: &str) -> bool {
        let text = case_in_place(text);
        self.filter.split_whitespace().all(|word| text.contains(word))
    }

    pub fn selection(&self) -> Option<&PathBuf> {
        self.shown.get(self.selected)
    }

    pub fn go(&mut self, motion: Motion) {
        if self.figures_focused {
            self.figures.go(motion);
        } else {
            self.selected = motion.apply(self.selected, self.shown.len(), inner(self.area).height);
        }
    }

    /// Selects the round on screen row `y`. Returns whether it was selected already.
    pub fn click(&mut self, y: u16) -> bool {
        item_at(self.area, y, self.selected, self.shown.len())
            .is_some_and(|index| std::mem::replace(&mut self.selected, index) == index)
    }

    /// Lays the list out, and brings it up to date once for however many changes have come.
    pub fn arrange(&mut self, mut body: Rect) {
        let figures;
        if self.rows.is_empty() {
            (self.area, figures) = (body, Rect::default());
        } else if body.width >= WIDE {
            [self.area, figures] = beside(body, body.width - FIGURES_WIDTH);
        } else {
            let most = if self.figures_focused { body.height / 5 } else { body.height * 2 / 3 };
            self.area = take_top(&mut body, (size(self.rows.len()).max(3) + 2).min(most));
            figures = body;
        }
        if std::mem::take(&mut self.is_stale) || figures.width != self.figures.pane.width {
            self.refilter(figures.width);
        }
        self.figures.place(figures);
    }

    fn refilter(&mut self, width: u16) {
        let selection = self.selection().cloned();
        let passes = |row: &Row| {
            let verdict =
                row.summary.as_ref().map(|summary| (summary.state == crate::round::State::Decided, &summary.verdict));
            let words = verdict.map(|(decided, verdict)| {
                format!("{} {} {}", if decided { "decided" } else { "" }, verdict.label, verdict.reason)
            });
            self.lets_through(&format!("{} {}", row.name, words.unwrap_or_default()))
        };
        let rows: Vec<(&PathBuf, &Row)> =
            self.rows.iter().filter(|(_, row)| self.filter.is_empty() || passes(row)).collect();
        let mut stats = Stats::default();
        rows.iter().filter_map(|(_, row)| row.summary.as_ref()).for_each(|summary| stats.add(summary));
        self.shown = rows.into_iter().map(|(path, _)| path.clone()).collect();
        let kept = self.shown.iter().position(|path| Some(path) == selection.as_ref());
        self.selected = kept.unwrap_or(self.selected.min(self.shown.len().saturating_sub(1)));
        self.figures.show(pages::figures(&stats, width));
    }
}

//! The round's panes on a screen of any size. A pane that is not shown is empty.

use ratatui::layout::{Position, Rect};

use super::{Pane, RoundView, Tab};
use crate::round::{Cell, Phase};
use crate::tui::layout::{beside, first_visible, inner, size, take_bottom, take_top};

/// A sign and a label of up to six columns.
const CELL_WIDTH: u16 = 7;
/// A dimension's name gets no more than this.
const WIDEST_CELL: u16 = 22;
/// From each width of the screen, what the conditions get of it.
const CONDITIONS_WIDTHS: [(u16, u16); 4] = [(200, 105), (150, 68), (100, 47), (0, 21)];
/// From this width, seats have their full names.
const WIDE: u16 = 130;
/// From this height, the dimensions' names are worth a row.
const ROOMY: u16 = 25;
/// From this width, the list of issues stands beside their words and not above them.
const THREE_COLUMNS: u16 = 180;
/// From this height, an explanation fits without hiding the scores.
const TALL: u16 = 34;

#[derive(Debug, Clone, Copy, Default)]
pub struct Areas {
    pub matrix: Rect,
    pub conditions: Rect,
    /// A line or two about the selected cell or condition.
    pub detail: Rect,
    pub plan: Rect,
    pub card: Rect,
    pub lint: Rect,
    pub issues: Rect,
    pub words: Rect,
    pub passage: Rect,
    pub page: Rect,
}

impl Areas {
    /// In the order that the tab key takes.
    pub fn panes(&self) -> [(Pane, Rect); 9] {
        [
            (Pane::Matrix, self.matrix),
            (Pane::Conditions, self.conditions),
            (Pane::Issues, self.issues),
            (Pane::Words, self.words),
            (Pane::Passage, self.passage),
            (Pane::Plan, self.plan),
            (Pane::Card, self.card),
            (Pane::Lint, self.lint),
            (Pane::Page, self.page),
        ]
    }

    pub fn pane_at(&self, position: Position) -> Option<Pane> {
        self.panes().into_iter().find(|(_, area)| area.contains(position)).map(|(pane, _)| pane)
    }

    fn only(pane: Pane, area: Rect) -> Self {
        let mut areas = Self::default();
        *match pane {
            Pane::Matrix => &mut areas.matrix,
            Pane::Conditions => &mut areas.conditions,
            Pane::Plan => &mut areas.plan,
            Pane::Card => &mut areas.card,
            Pane::Lint => &mut areas.lint,
            Pane::Issues => &mut areas.issues,
            Pane::Words => &mut areas.words,
            Pane::Passage => &mut areas.passage,
            Pane::Page => &mut areas.page,
        } = area;
        areas
    }
}

/// The geometry of the matrix, which drawing and clicking share.
#[derive(Debug, Clone, Copy)]
pub struct Grid {
    pub name_width: u16,
    /// The columns for the marks of each phase's attempts.
    pub mark_widths: [u16; 2],
    pub first: Cell,
    /// How many dimensions fit.
    pub columns: usize,
    pub column_width: u16,
    /// The row of the dimensions' names, which is empty where there is no room for it.
    pub names: Rect,
    /// The pane without that row.
    pub seats: Rect,
}

impl Grid {
    /// Where the first dimension starts, from the pane's left edge.
    pub fn lead(&self) -> u16 {
        2 + self.name_width + self.mark_widths[0] + self.mark_widths[1]
    }
}

impl RoundView {
    pub fn arrange(&mut self, body: Rect) {
        self.areas = if self.zoom { Areas::only(self.focus, body) } else { self.unzoomed(body) };
        self.phases.plan.viewer.place(self.areas.plan);
        self.phases.card.viewer.place(self.areas.card);
        self.issues.words.place(self.areas.words);
        self.issues.passage.place(self.areas.passage);
        self.pages[self.tab].place(self.areas.page);
        if let Some(explanation) = &mut self.explanation {
            explanation.place(self.areas.lint);
        }
    }

    /// The panes of this tab that can take the focus.
    pub(super) fn pane_order(&self) -> Vec<Pane> {
        let panes = self.unzoomed(Rect::new(0, 0, 200, 60)).panes();
        panes.into_iter().filter(|(_, area)| !area.is_empty()).map(|(pane, _)| pane).collect()
    }

    fn unzoomed(&self, mut body: Rect) -> Areas {
        let (mut areas, height) = (Areas::default(), body.height);
        match self.tab {
            Tab::Round => {}
            Tab::Issues if self.has(Tab::Issues) => {
                if body.width >= THREE_COLUMNS {
                    [areas.issues, body] = beside(body, body.width * 9 / 25);
                } else {
                    areas.issues = take_top(&mut body, (size(self.issues.total()) + 1).min(height * 2 / 5));
                }
                [areas.words, areas.passage] = beside(body, body.width * 11 / 20);
                return areas;
            }
            _ => return Areas::only(Pane::Page, body),
        }
        let items = self
            .hypothesis
            .as_ref()
            .map_or_else(|| self.round().findings().count(), |what_if| what_if.result.flips.len());
        let lint = if self.explanation.is_some() {
            (height * 3 / 5).min(14)
        } else {
            (size(items).max(1) + 1).min((height / 5).max(3))
        };
        areas.lint = take_bottom(&mut body, lint);
        let Some(contract) = self.contract() else {
            areas.card = body;
            return areas;
        };
        if self.explanation.is_none() || height >= TALL {
            let rows = size((contract.seats.len() + usize::from(height >= ROOMY)).max(contract.conditions.len())) + 1;
            let band = take_top(&mut body, rows.min(height * 2 / 5));
            let conditions =
                CONDITIONS_WIDTHS.iter().find(|(screen, _)| band.width >= *screen).map_or(0, |(_, width)| *width);
            let (lead, columns) = (self.grid(band).lead(), size(contract.dimensions.len()).clamp(5, 99));
            let least = (lead + CELL_WIDTH * columns).min(band.width.saturating_sub(CONDITIONS_WIDTHS[3].1 + 1));
            let spare = band.width.saturating_sub(conditions + 1).min(lead + WIDEST_CELL * columns);
            [areas.matrix, areas.conditions] = beside(band, if band.width < 100 { least } else { spare.max(least) });
            areas.detail = take_top(&mut body, if band.width < WIDE && height > 18 { 2 } else { 1 });
        }
        [areas.plan, areas.card] = beside(body, body.width / 2 - body.width / 25);
        areas
    }

    pub fn grid(&self, pane: Rect) -> Grid {
        let seats = &self.round().seats;
        let dimensions = self.round().contract().map_or(0, |contract| contract.dimensions.len());
        let marks = |phase| {
            seats.iter().map(|seat| seat.attempts.iter().filter(|attempt| attempt.id.phase == phase).count()).max()
        };
        let mark_widths = Phase::BOTH.map(|phase| size(marks(phase).unwrap_or(0)).clamp(2, 4) + 1);
        let screen = self.areas.panes().iter().map(|(_, area)| area.right()).max().unwrap_or(0).max(pane.right());
        let mut rest = pane;
        let has_names = usize::from(inner(pane).height) > seats.len();
        take_top(&mut rest, u16::from(has_names));
        let mut grid = Grid {
            name_width: if screen >= WIDE { 12 } else { 7 },
            mark_widths,
            first: Cell::default(),
            columns: 0,
            column_width: CELL_WIDTH,
            names: Rect { height: u16::from(has_names), ..rest },
            seats: rest,
        };
        let room = pane.width.saturating_sub(grid.lead());
        let columns = (room / CELL_WIDTH).max(1);
        grid.columns = usize::from(columns).min(dimensions);
        grid.column_width =
            (room / size(dimensions).max(1)).clamp(CELL_WIDTH, if has_names { WIDEST_CELL } else { CELL_WIDTH });
        grid.first = Cell {
            seat: first_visible(self.selected.cell.seat, seats.len(), inner(grid.seats).height),
            dimension: first_visible(self.selected.cell.dimension, dimensions, columns),
        };
        grid
    }
}

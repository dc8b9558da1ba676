//! Where things go on a screen of any size. A pane's first row is its title.

use ratatui::layout::Rect;

/// Takes up to `rows` from the top of `area`.
pub fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect { height: rows.min(area.height), ..*area };
    *area = Rect { y: taken.bottom(), height: area.height - taken.height, ..*area };
    taken
}

pub fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

/// Two panes side by side, the first `left` wide, with one column between them.
pub fn beside(area: Rect, left: u16) -> [Rect; 2] {
    let left = left.min(area.width);
    let start = left.saturating_add(1).min(area.width);
    [Rect { width: left, ..area }, Rect { x: area.x + start, width: area.width - start, ..area }]
}

/// A pane without its title.
pub fn inner(mut pane: Rect) -> Rect {
    take_top(&mut pane, 1);
    pane
}

/// The first of `length` items to show in `height` rows, so that `selected` is among them.
pub fn first_visible(selected: usize, length: usize, height: u16) -> usize {
    let height = usize::from(height);
    selected.saturating_sub(height / 2).min(length.saturating_sub(height))
}

/// The item of a list that is drawn on screen row `y`.
pub fn item_at(pane: Rect, y: u16, selected: usize, length: usize) -> Option<usize> {
    let area = inner(pane);
    Some(first_visible(selected, length, area.height) + usize::from(y.checked_sub(area.y)?))
        .filter(|item| *item < length)
}

/// A count of rows or columns as a screen dimension.
pub fn size(count: usize) -> u16 {
    u16::try_from(count).unwrap_or(u16::MAX).min(u16::MAX / 4)
}

/// The rows that every screen has.
#[derive(Debug, Clone, Copy, Default)]
pub struct Chrome {
    pub header: Rect,
    pub tabs: Rect,
    pub caveats: Rect,
    pub body: Rect,
    pub footer: Rect,
}

impl Chrome {
    pub fn of(mut screen: Rect, has_tabs: bool, caveats: usize) -> Self {
        let header = take_top(&mut screen, 1);
        let footer = take_bottom(&mut screen, 1);
        let caveats = take_top(&mut screen, size(caveats));
        let tabs = take_top(&mut screen, u16::from(has_tabs));
        Self { header, tabs, caveats, body: screen, footer }
    }
}

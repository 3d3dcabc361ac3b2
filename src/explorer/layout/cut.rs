//! Taking rows and columns off an area one after another, as a panel is written from its top.

use ratatui::layout::{Margin, Rect};

/// What a panel's border leaves.
pub fn inside(panel: Rect) -> Rect {
    panel.inner(Margin::new(1, 1))
}

/// Less a column at each side.
pub fn padded(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

pub fn cut_top(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    let top = Rect { height, ..*area };
    (area.y, area.height) = (area.y + height, area.height - height);
    top
}

pub fn cut_bottom(area: &mut Rect, rows: u16) -> Rect {
    let top = cut_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, top)
}

pub fn cut_left(area: &mut Rect, columns: u16) -> Rect {
    let width = columns.min(area.width);
    let left = Rect { width, ..*area };
    (area.x, area.width) = (area.x + width, area.width - width);
    left
}

pub fn cut_right(area: &mut Rect, columns: u16) -> Rect {
    let left = cut_left(area, area.width.saturating_sub(columns));
    std::mem::replace(area, left)
}

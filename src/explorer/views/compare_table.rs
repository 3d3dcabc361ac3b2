//! The table under the maps of the Compare view, with a column under each map.

use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{self, Table, Widget};

use super::widgets::{Canvas, fit_line};
use crate::explorer::layout::cut_left;

/// The most width that a cell uses.
pub const WIDEST: u16 = 40;

pub struct Row {
    pub label: Line<'static>,
    pub cells: Vec<Line<'static>>,
    /// Where there is no room for all rows, the highest go first.
    pub priority: u8,
}

pub fn most_needed(mut rows: Vec<Row>, room: usize) -> Vec<Row> {
    while rows.len() > room {
        let least_needed = (0..rows.len()).max_by_key(|&index| rows[index].priority);
        rows.remove(least_needed.unwrap_or(0));
    }
    rows
}

/// `area` is inside the panel's border; the widths are those of the panels above it.
pub fn draw(canvas: &mut Canvas, mut area: Rect, rows: &[Row], label_width: u16, width: u16) {
    cut_left(&mut area, 1);
    let (label_width, room) = (label_width - 2, width.saturating_sub(2));
    // In a very wide column the figures stay under the middle of their map.
    let margin = " ".repeat(usize::from(room.saturating_sub(WIDEST) / 2 + 1));
    let set = |row: &Row| {
        let cell = |cell| {
            let mut cell = fit_line(cell, room.into()).right_aligned();
            cell.push_span(margin.clone());
            cell
        };
        let label = fit_line(&row.label, label_width.into());
        widgets::Row::new(std::iter::once(label).chain(row.cells.iter().map(cell)))
    };
    let count = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let widths = (0..=count).map(|column| match column {
        0 => label_width,
        1 => width - 1,
        _ => width,
    });
    Table::new(rows.iter().map(set), widths)
        .column_spacing(0)
        .render(area, &mut canvas.buffer);
}

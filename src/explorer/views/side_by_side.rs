//! Sets the tables of [`crate::report::tables::side_by_side`] with a column under each design's map.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, cell_line, fit_line};
use crate::explorer::layout::{cut_left, cut_right};
use crate::explorer::theme::Theme;
use crate::report::measures::WELFARE;
use crate::report::table::{Content, Row, Table};

/// The most width that a cell uses.
const WIDEST: u16 = 40;

/// What an option changes goes from a short screen just after the rows of single fleets do.
const NOTE_PRIORITY: u8 = 6;

/// A line of the screen: a label, and a cell for each design.
pub struct Band {
    label: Line<'static>,
    cells: Vec<Line<'static>>,
    /// Where there is no room for all, the highest go first.
    pub priority: u8,
}

/// The widths of the panels above the table.
#[derive(Clone, Copy)]
pub struct Widths {
    pub label: u16,
    pub column: u16,
}

impl Band {
    /// Words on one design, across all columns.
    pub fn note(theme: Theme, name: &str, words: String) -> Self {
        let label = Line::from(vec![
            Span::styled(format!("{name}: "), theme.faint()),
            words.into(),
        ]);
        Self {
            label,
            cells: Vec::new(),
            priority: NOTE_PRIORITY,
        }
    }
}

pub fn bands(theme: Theme, table: &Table, widths: Widths) -> Vec<Band> {
    let room = widths.column.saturating_sub(2).into();
    table
        .rows
        .iter()
        .flat_map(|row| of_row(theme, row, room))
        .collect()
}

/// Each figure with its change, if that fits in every column. Otherwise the changes get a line of
/// their own in the most needed rows, and take the place of the figures in the rest.
fn of_row(theme: Theme, row: &Row, room: usize) -> Vec<Band> {
    let mut cells = row.cells.iter().map(|cell| cell_line(theme, cell));
    let (label, first) = (
        cells.next().unwrap_or_default(),
        cells.next().unwrap_or_default(),
    );
    let mut pairs = vec![(first, Line::default())];
    pairs.extend(std::iter::from_fn(|| Some((cells.next()?, cells.next()?))));
    let band = |label, cells| Band {
        label,
        cells,
        priority: row.priority,
    };

    let together = |least: usize| {
        let cell = |(figure, change): &(Line<'static>, Line<'static>)| match change.width() {
            0 => figure.clone(),
            width => {
                let gap = " ".repeat(1 + least.saturating_sub(width));
                Line::from([figure.spans.clone(), vec![gap.into()], change.spans.clone()].concat())
            }
        };
        let cells = Vec::from_iter(pairs.iter().map(cell));
        cells.iter().all(|it| it.width() <= room).then_some(cells)
    };
    if let Some(cells) = [8, 5, 0]
        .into_iter()
        .filter(|&it| it < 8 || room >= 19)
        .find_map(together)
    {
        return vec![band(label, cells)];
    }
    let (mut figures, mut changes): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
    if matches!(&row.cells[1].content, Content::Blank)
        && row
            .cells
            .get(2)
            .is_some_and(|it| matches!(it.content, Content::Text(_)))
    {
        // A zone's name gives way to its figure.
        let cell = |(name, change): (Line, Line<'static>)| {
            Line::from(
                [
                    fit_line(&name, room.saturating_sub(change.width() + 1)).spans,
                    vec![" ".into()],
                    change.spans,
                ]
                .concat(),
            )
        };
        return vec![band(
            label,
            figures.into_iter().zip(changes).map(cell).collect(),
        )];
    }
    if matches!(row.cells[1].content, Content::Value(measure, _) if measure == WELFARE) {
        // Its change has a row of its own in the table.
        return vec![band(label, figures)];
    }
    if row.priority == 0 {
        return vec![band(label, figures), band("  change".into(), changes)];
    }
    changes[0] = figures.swap_remove(0);
    vec![band(label, changes)]
}

/// `area` is inside the panel's border.
pub fn draw(canvas: &mut Canvas, area: Rect, bands: &[Band], widths: Widths) {
    let room = widths.column.saturating_sub(2);
    for (mut place, band) in area.rows().zip(bands) {
        cut_left(&mut place, 1);
        canvas.line(
            Rect {
                width: if band.cells.is_empty() {
                    place.width - 1
                } else {
                    widths.label - 2
                },
                ..place
            },
            band.label.clone(),
        );
        cut_left(&mut place, widths.label - 3);
        for cell in &band.cells {
            // In a very wide column the figures stay under the middle of their map.
            let mut column = cut_left(&mut place, widths.column);
            cut_right(&mut column, room.saturating_sub(WIDEST) / 2 + 1);
            canvas.line(column, fit_line(cell, room.into()).right_aligned());
        }
    }
}

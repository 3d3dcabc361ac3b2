//! Sets a table of [`crate::report::tables`] on the screen.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::Canvas;
use super::listing::{Column, Highlight, Listing};
use crate::explorer::layout::Window;
use crate::explorer::theme::Theme;
use crate::report::table::{Align, Bar, Cell, Content, Mark, Table, Tone};

const BAR_WIDTH: usize = 12;

/// Draws the head of the table, and the row of the cursor.
pub fn report_table(canvas: &mut Canvas, area: Rect, table: &Table, cursor: Option<usize>) {
    let theme = canvas.theme;
    let column = |(index, column): (usize, &crate::report::table::Column)| {
        let cells = || table.rows.iter().map(|row| &row.cells[index]);
        let lines = Vec::from_iter(cells().map(|it| cell_line(theme, it).to_string()));
        let own = match column.align {
            _ if cells().any(|it| it.bar().is_some()) => Column::label(BAR_WIDTH as u16),
            Align::Left if index == 0 => {
                Column::names(&column.text(), lines.iter().map(String::as_str))
            }
            _ => Column::figure(column.text(), 1),
        };
        own.priority(column.priority)
    };
    let listing = Listing {
        columns: table.columns.iter().enumerate().map(column).collect(),
        window: Window::head(table.rows.len(), area.height.saturating_sub(1), cursor),
        highlight: Highlight::Bold,
    };
    listing.draw(canvas, area, |row| {
        table.rows[row]
            .cells
            .iter()
            .map(|it| cell_line(theme, it))
            .collect()
    });
}

/// A limit's verdict has a mark, since colour may be missing.
pub fn cell_line(theme: Theme, cell: &Cell) -> Line<'static> {
    let (mark, style) = match cell.tone {
        Tone::Plain => ("", Style::new()),
        Tone::Same => ("", theme.faint()),
        Tone::Better => ("", theme.good()),
        Tone::Worse => ("", theme.bad()),
        Tone::Met => ("✓ ", theme.good()),
        Tone::Short => ("! ", theme.warning().bold()),
    };
    let mut line = match &cell.content {
        Content::Bar(bar) => return bar_line(theme, bar, style),
        Content::Range(ends) => {
            let [low, high] = [&ends[0], &ends[1]].map(|it| cell_line(theme, it).spans);
            Line::from([low, vec![" to ".into()], high].concat())
        }
        _ => Line::from(Span::styled(format!("{mark}{}", cell.text()), style)),
    };
    if mark.is_empty() && !cell.note.is_empty() {
        line.push_span(Span::styled(format!(" {}", cell.note), theme.faint()));
    }
    line
}

fn bar_line(theme: Theme, bar: &Bar, style: Style) -> Line<'static> {
    let at = |place: f64| ((place * BAR_WIDTH as f64) as usize).min(BAR_WIDTH - 1);
    let mut cells = vec![Span::styled("·", theme.faint()); BAR_WIDTH];
    (at(bar.from)..=at(bar.to)).for_each(|index| cells[index] = Span::styled("━", style));
    for &(place, mark) in &bar.marks {
        cells[at(place)] = match mark {
            Mark::Before => Span::styled("○", theme.faint()),
            Mark::After | Mark::Median => Span::styled("●", theme.accent()),
            Mark::Limit => Span::styled("┃", theme.warning()),
            Mark::Zero => Span::styled("│", theme.faint()),
        };
    }
    cells.into()
}

/// Drops the rows of the highest priority, the last of them first, until the rest fit.
pub fn most_needed<T>(mut rows: Vec<T>, room: usize, priority: impl Fn(&T) -> u8) -> Vec<T> {
    while rows.len() > room {
        let least_needed = (0..rows.len()).max_by_key(|&index| priority(&rows[index]));
        rows.remove(least_needed.unwrap_or(0));
    }
    rows
}

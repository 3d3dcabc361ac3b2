//! A ratatui table with a cursor. The widths are ours: a figure's column is as wide as its figures,
//! names give way to them, and less needed columns go whole when there is no room.

use std::cmp::Reverse;

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::text::Line;
use ratatui::widgets::{Row, Table, Widget};

use super::canvas::Canvas;
use super::fit::{fit_line, without_remark};
use crate::explorer::layout::{Window, cut_left, cut_top};
use crate::report::text;

/// Names are not cut shorter than this to make room for figures.
const SHORTEST_TEXT: u16 = 6;

pub struct Column {
    title: String,
    width: u16,
    kind: Kind,
    /// Where there is no room for all columns, the highest go first; 0 always stays.
    priority: u8,
    is_shown: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Set to the right.
    Figure,
    Label,
    /// Takes a share of the spare width.
    Text,
}

impl Column {
    pub fn label(width: u16) -> Self {
        Self {
            kind: Kind::Label,
            ..Self::figure("", width)
        }
    }

    /// `width` is the least; one that suits most figures keeps the columns still.
    pub fn figure(title: impl Into<String>, width: u16) -> Self {
        let title: String = title.into();
        // A heading of two words would run into the one before it.
        let gap = u16::from(title.contains(' '));
        Self {
            width: width.max(text::width(&title).min(16) as u16 + gap),
            title,
            kind: Kind::Figure,
            priority: 0,
            is_shown: true,
        }
    }

    pub fn text(title: impl Into<String>, width: u16) -> Self {
        Self {
            kind: Kind::Text,
            ..Self::figure(title, width)
        }
    }

    /// Wide enough for nearly all the names, before any optional column is shown.
    pub fn names<'a>(title: &str, names: impl Iterator<Item = &'a str>) -> Self {
        let mut widths: Vec<_> = names.map(|it| text::width(without_remark(it))).collect();
        widths.sort_unstable();
        let usual = widths.get(widths.len() * 19 / 20).copied().unwrap_or(0);
        Self::text(title, usual.min(30) as u16).only_if(widths.last() > Some(&0))
    }

    /// Optional columns go from the right.
    pub fn optional(self) -> Self {
        self.priority(1)
    }

    pub fn priority(self, priority: u8) -> Self {
        Self { priority, ..self }
    }

    pub fn only_if(mut self, is_shown: bool) -> Self {
        self.is_shown &= is_shown;
        self
    }
}

pub struct Listing {
    pub columns: Vec<Column>,
    pub window: Window,
    pub highlight: Highlight,
}

/// How the row at the cursor stands out.
#[derive(Clone, Copy)]
pub enum Highlight {
    /// In the list that the arrow keys move in.
    Bar,
    /// In the colour of the map's cursor, where it has none of its own.
    Cursor,
    Bold,
}

impl Listing {
    /// Draws the headings, if there are any, and the rows; `cells` gives a row's, for every column.
    pub fn draw<'a>(
        &self,
        canvas: &mut Canvas,
        mut area: Rect,
        cells: impl Fn(usize) -> Vec<Line<'a>>,
    ) {
        let rows: Vec<_> = self.window.rows.iter().map(|&row| cells(row)).collect();
        let widths = self.widths(&rows, area.width.saturating_sub(1));
        let set = |cells: &Vec<Line>| {
            let columns = self.columns.iter().zip(&widths).zip(cells);
            Row::new(columns.filter(|((_, width), _)| **width > 0).map(
                |((column, &width), cell)| {
                    let cell = fit_line(cell, width.into());
                    if column.kind == Kind::Figure {
                        cell.right_aligned()
                    } else {
                        cell
                    }
                },
            ))
        };
        let shown = widths.iter().copied().filter(|&width| width > 0);
        let mut table = Table::new(rows.iter().map(set), shown);
        let mut place = area;
        cut_left(&mut place, 1);
        if self.columns.iter().any(|column| !column.title.is_empty()) {
            let titles = self.columns.iter().map(|it| canvas.faint(&it.title).into());
            table = table.header(set(&titles.collect()));
            cut_top(&mut area, 1);
        }
        table.render(place.intersection(canvas.buffer.area), &mut canvas.buffer);
        let mut next = self.window.rows.first().copied();
        for (place, &index) in area.rows().zip(&self.window.rows) {
            if self.window.cursor == Some(index) {
                self.highlight_row(canvas, place);
            } else if next < Some(index) {
                canvas.mark(place.as_position(), '┊', canvas.theme.faint());
            }
            next = Some(index + 1);
        }
    }

    fn highlight_row(&self, canvas: &mut Canvas, place: Rect) {
        canvas.mark(place.as_position(), '▸', Style::new());
        for position in place.positions() {
            let cell = &mut canvas.buffer[position];
            cell.set_style(match self.highlight {
                Highlight::Bar => Style::reset().patch(canvas.theme.selected()),
                // Blanks are left as they are, which saves sending them.
                _ if cell.symbol() == " " => continue,
                Highlight::Cursor if cell.fg == Color::Reset => canvas.theme.cursor(),
                _ => Style::new().bold(),
            });
        }
    }

    /// Zero for a column that is left out.
    fn widths(&self, rows: &[Vec<Line>], room: u16) -> Vec<u16> {
        let wanted = |(index, column): (usize, &Column)| {
            let cells = rows.iter().filter_map(|row| row.get(index));
            let widest = cells.map(Line::width).max().unwrap_or(0).min(40) as u16;
            match column.kind {
                _ if !column.is_shown => 0,
                Kind::Figure => column.width.max(widest),
                Kind::Label | Kind::Text => column.width,
            }
        };
        let mut widths: Vec<u16> = self.columns.iter().enumerate().map(wanted).collect();
        let needed = |widths: &[u16]| widths.iter().map(|&it| it + u16::from(it > 0)).sum::<u16>();
        let backwards = || self.columns.iter().enumerate().rev();
        let optional = backwards().filter(|(_, column)| column.priority > 0);
        for (index, _) in optional.sorted_by_key(|(_, column)| Reverse(column.priority)) {
            if needed(&widths) > room {
                widths[index] = 0;
            }
        }
        for (index, _) in backwards().filter(|(_, column)| column.kind == Kind::Text) {
            let excess = needed(&widths).saturating_sub(room);
            widths[index] -= excess.min(widths[index].saturating_sub(SHORTEST_TEXT));
        }
        for (index, _) in backwards() {
            if needed(&widths) > room {
                widths[index] = 0;
            }
        }
        let spare = room.saturating_sub(needed(&widths));
        self.spread(&mut widths, spare);
        widths
    }

    fn spread(&self, widths: &mut [u16], mut spare: u16) {
        let shown = |index: &usize| widths[*index] > 0;
        let (texts, figures): (Vec<_>, Vec<_>) = ((0..widths.len()).filter(shown))
            .partition(|&index| self.columns[index].kind == Kind::Text);
        let padding = match texts.len() {
            0 => spare / figures.len().max(1) as u16,
            _ if usize::from(spare) < figures.len() => 0,
            _ => (spare / (3 * figures.len().max(1)) as u16).clamp(1, 3),
        };
        for index in figures.into_iter().filter(|&index| index > 0) {
            widths[index] += padding;
            spare -= padding;
        }
        for &index in &texts {
            widths[index] += spare / texts.len() as u16;
        }
    }
}

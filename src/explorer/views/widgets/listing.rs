//! A table with a cursor, whose less needed columns go when it is narrow.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::text::Line;

use super::Canvas;
use crate::explorer::layout::{Window, cut_left, cut_top};
use crate::report::text;

pub struct Column {
    title: String,
    width: u16,
    kind: Kind,
    is_optional: bool,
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

    pub fn figure(title: impl Into<String>, width: u16) -> Self {
        let title: String = title.into();
        // A heading of two words would run into the one before it.
        let gap = u16::from(title.contains(' '));
        Self {
            width: width.max(text::width(&title).min(16) as u16 + gap),
            title,
            kind: Kind::Figure,
            is_optional: false,
        }
    }

    pub fn text(title: impl Into<String>, least_width: u16) -> Self {
        Self {
            kind: Kind::Text,
            ..Self::figure(title, least_width)
        }
    }

    /// Optional columns go from the right.
    pub fn optional(mut self) -> Self {
        self.is_optional = true;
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
        let widths = self.widths(area.width.saturating_sub(1));
        if self.columns.iter().any(|column| !column.title.is_empty()) {
            let titles = self.columns.iter().map(|it| canvas.faint(&it.title).into());
            let titles = titles.collect();
            self.draw_row(canvas, cut_top(&mut area, 1), &widths, titles);
        }
        for (place, &index) in area.rows().zip(&self.window.rows) {
            self.draw_row(canvas, place, &widths, cells(index));
            if self.window.cursor == Some(index) {
                self.highlight_row(canvas, place);
            }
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

    fn draw_row(&self, canvas: &mut Canvas, mut place: Rect, widths: &[u16], cells: Vec<Line>) {
        let columns = self.columns.iter().zip(widths).zip(cells);
        for ((column, &width), cell) in columns.filter(|((_, width), _)| **width > 0) {
            cut_left(&mut place, 1);
            let cell = match column.kind {
                Kind::Figure => cell.right_aligned(),
                Kind::Label | Kind::Text => cell,
            };
            canvas.line(cut_left(&mut place, width), cell);
        }
    }

    /// Zero for a column that is left out.
    fn widths(&self, room: u16) -> Vec<u16> {
        let mut widths: Vec<u16> = self.columns.iter().map(|column| column.width).collect();
        let needed = |widths: &[u16]| widths.iter().map(|&it| it + u16::from(it > 0)).sum::<u16>();
        for (index, column) in self.columns.iter().enumerate().rev() {
            if column.is_optional && needed(&widths) > room {
                widths[index] = 0;
            }
        }
        let shown = |index: &usize| widths[*index] > 0;
        let (texts, figures): (Vec<_>, Vec<_>) = ((0..widths.len()).filter(shown))
            .partition(|&index| self.columns[index].kind == Kind::Text);
        let mut spare = room.saturating_sub(needed(&widths));
        let padding = match texts.len() {
            0 => spare / figures.len().max(1) as u16,
            _ => (spare / (3 * figures.len().max(1)) as u16).min(3),
        };
        for index in figures.into_iter().filter(|&index| index > 0) {
            widths[index] += padding;
            spare -= padding;
        }
        for &index in &texts {
            widths[index] += spare / texts.len() as u16;
        }
        widths
    }
}

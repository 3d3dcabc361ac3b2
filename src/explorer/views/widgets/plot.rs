//! A ratatui chart between axes of our own. Its axes space their labels evenly, whatever the values;
//! ours put round figures where they fall, and let a point be found again to be labelled.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::{self, Chart, Dataset, GraphType, Widget};

use super::axis::Axis;
use super::canvas::{Canvas, row};
use crate::explorer::layout::{cut_bottom, cut_left, cut_right};
use crate::report::text;

pub struct Plot {
    field: Rect,
    x: Axis,
    y: Axis,
}

impl Plot {
    /// Draws the axes and the grid.
    pub fn new(canvas: &mut Canvas, mut area: Rect, x: Axis, y: Axis) -> Self {
        let (faint, grid) = (canvas.theme.faint(), canvas.theme.grid());
        cut_right(&mut area, 1);
        let below = cut_bottom(&mut area, 2);
        let y = y.fitted(area.height);
        let longest = y.ticks().map(|(_, label)| label.len()).max();
        let labels = cut_left(&mut area, longest.unwrap_or(0) as u16 + 1);
        let spine = cut_left(&mut area, 1);
        let plot = Self {
            field: area,
            x: x.fitted(area.width),
            y,
        };
        spine.positions().for_each(|at| canvas.mark(at, '│', faint));
        canvas.mark(Position::new(spine.x, below.y), '╰', faint);
        (area.left()..area.right()).for_each(|x| canvas.mark((x, below.y).into(), '─', faint));
        // A line on every row would be no grid.
        let has_grid = 3 * plot.y.ticks().count() <= 2 * usize::from(area.height);
        for (value, label) in plot.y.ticks() {
            let y = plot.cell((0.0, value)).y;
            plot.row_of(value)
                .positions()
                .filter(|_| has_grid)
                .for_each(|at| canvas.mark(at, '┈', grid));
            canvas.mark((spine.x, y).into(), '┤', faint);
            let figure = format!("{label:>width$}", width = labels.width.into());
            canvas.line(row(labels, y - area.y), canvas.faint(figure));
        }
        let mut free = below.x;
        for (value, label) in plot.x.ticks() {
            let (x, width) = (plot.cell((value, 0.0)).x, label.len() as u16);
            (area.top()..area.bottom()).for_each(|y| canvas.mark((x, y).into(), '┊', grid));
            let start = (x.saturating_sub(width / 2)).min(below.right().saturating_sub(width));
            if start >= free {
                canvas.mark((x, below.y).into(), '┬', faint);
                canvas.line(Rect::new(start, below.y + 1, width, 1), canvas.faint(label));
                free = start + width + 1;
            }
        }
        plot
    }

    pub fn cell(&self, (x, y): (f64, f64)) -> Position {
        let Rect { width, height, .. } = self.field;
        let down = self.y.cell(self.y.low + (self.y.high - y), height);
        Position::new(self.field.x + self.x.cell(x, width), self.field.y + down)
    }

    pub fn point(&self, canvas: &mut Canvas, at: (f64, f64), glyph: char, style: Style) {
        if !self.field.is_empty() {
            canvas.mark(self.cell(at), glyph, style);
        }
    }

    pub fn scatter(&self, canvas: &mut Canvas, points: &[(f64, f64)], glyph: char, style: Style) {
        let dataset = Dataset::default().marker(Marker::Custom(glyph));
        self.draw(
            canvas,
            dataset
                .graph_type(GraphType::Scatter)
                .data(points)
                .style(style),
            [1.0; 2],
        );
    }

    /// Straight from each point's mark to the next.
    pub fn line(&self, canvas: &mut Canvas, points: &[(f64, f64)], style: Style) {
        let middle = |&(x, y): &(f64, f64)| {
            (
                self.x.middle(x, self.field.width),
                self.y.middle(y, self.field.height),
            )
        };
        let points = &Vec::from_iter(points.iter().map(middle));
        let (marker, dots) = if canvas.theme.ascii {
            (Marker::Custom('.'), [1.0; 2])
        } else {
            (Marker::Braille, [2.0, 4.0])
        };
        let dataset = Dataset::default().marker(marker);
        self.draw(
            canvas,
            dataset
                .graph_type(GraphType::Line)
                .data(points)
                .style(style),
            dots,
        );
    }

    /// A faint line across the chart.
    pub fn level(&self, canvas: &mut Canvas, y: f64) {
        let faint = canvas.theme.faint();
        self.row_of(y)
            .positions()
            .for_each(|at| canvas.mark(at, '─', faint));
    }

    /// Names a level on the last stretch of it that the data have left free.
    pub fn name_level(&self, canvas: &mut Canvas, y: f64, name: &str) {
        let (line, width) = (self.row_of(y), text::width(name) as u16 + 2);
        let starts = line.left()..line.right().saturating_sub(width);
        let mut places = starts.rev().map(|x| Rect { x, width, ..line });
        let is_free = |place: &Rect| {
            place
                .positions()
                .all(|at| canvas.buffer[at].symbol() == "─")
        };
        if let Some(place) = places.find(is_free).filter(|it| !it.is_empty()) {
            canvas.line(place, canvas.faint(format!(" {name} ")));
        }
    }

    fn row_of(&self, y: f64) -> Rect {
        row(self.field, self.cell((0.0, y)).y - self.field.y)
    }

    /// `dots` are those of the marker across and down a cell.
    fn draw(&self, canvas: &mut Canvas, dataset: Dataset, dots: [f64; 2]) {
        // The ends of an axis are the middles of its end cells, however fine the dots are.
        let bounds = |axis: &Axis, cells: u16, dots: f64| {
            let margin =
                (axis.high - axis.low) / f64::from(cells.max(2) - 1) * (dots - 1.0) / dots / 2.0;
            widgets::Axis::default().bounds([axis.low - margin, axis.high + margin])
        };
        let (x, y) = (
            bounds(&self.x, self.field.width, dots[0]),
            bounds(&self.y, self.field.height, dots[1]),
        );
        let mut layer = Buffer::empty(self.field);
        Chart::new(vec![dataset])
            .x_axis(x)
            .y_axis(y)
            .render(self.field, &mut layer);
        for at in self
            .field
            .positions()
            .filter(|&at| !" \u{2800}".contains(layer[at].symbol()))
        {
            canvas.buffer[at] = layer[at].clone();
        }
    }

    /// A line that holds each value until the next. Points come from left to right.
    pub fn steps(&self, canvas: &mut Canvas, points: &[(f64, f64)], style: Style) {
        let mut cells: Vec<Position> = points.iter().rev().map(|&at| self.cell(at)).collect();
        cells.dedup_by_key(|cell| cell.x);
        for pair in cells.windows(2).rev() {
            let (from, to) = (pair[1], pair[0]);
            (from.x + 1..=to.x).for_each(|x| canvas.mark((x, from.y).into(), '─', style));
            let (top, bottom) = (from.y.min(to.y), from.y.max(to.y));
            if top < bottom {
                (top..bottom).for_each(|y| canvas.mark((to.x, y).into(), '│', style));
                let corners = if to.y < from.y {
                    ['╭', '╯']
                } else {
                    ['╮', '╰']
                };
                canvas.mark((to.x, top).into(), corners[0], style);
                canvas.mark((to.x, bottom).into(), corners[1], style);
            }
        }
    }

    /// Writes right beside a point, on its row, unless another mark is so near that it might be meant.
    pub fn label(&self, canvas: &mut Canvas, point: (f64, f64), label: Span) {
        let (at, width) = (self.cell(point), text::width(&label.content).min(18) as u16);
        let is_blank = |it: Position| {
            let is_line = |c| {
                matches!(
                    c,
                    ' ' | '┈' | '┊' | '∘' | '.' | '─' | '\u{2800}'..='\u{28ff}'
                )
            };
            it == at || !self.field.contains(it) || canvas.buffer[it].symbol().chars().all(is_line)
        };
        let is_free = |place: &Rect| {
            let around = Rect::new(place.x.saturating_sub(2), place.y, width + 4, 1);
            self.field.intersection(*place) == *place && around.positions().all(is_blank)
        };
        let sides = [Some(at.x + 2), at.x.checked_sub(width + 1)]
            .into_iter()
            .flatten();
        if let Some(place) = sides.map(|x| Rect::new(x, at.y, width, 1)).find(is_free) {
            canvas.clear(place.outer(Margin::new(1, 0)).intersection(self.field));
            canvas.line(place, Line::from(label));
        }
    }
}

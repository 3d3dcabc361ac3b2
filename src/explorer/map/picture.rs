//! A city drawn from its raster, two square dots to a text cell.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::content::{Map, Pointer};
use super::paint::{Hue, Paint};
use super::viewport::Projection;
use crate::scenario::ZoneId;

/// A zone of more cells keeps its own paint under the cursor, and only its label is highlighted.
const LARGEST_HIGHLIGHT: usize = 40;

type Halves = [Option<ZoneId>; 2];

pub struct Picture<'a> {
    pub map: &'a Map<'a>,
    pub area: Rect,
    projection: Projection,
    cells: Vec<Halves>,
    highlighted: Option<Pointer>,
}

impl<'a> Picture<'a> {
    pub fn new(map: &'a Map, area: Rect) -> Self {
        let projection = map.viewport.projection(map.geometry, area);
        let halves = |at: Position| projection.halves(map.geometry, at.x - area.x, at.y - area.y);
        let cells: Vec<Halves> = area.positions().map(halves).collect();
        let is_small = |pointer: &Pointer| {
            let covered = cells.iter().filter(|it| it.contains(&Some(pointer.zone)));
            covered.count() <= LARGEST_HIGHLIGHT
        };
        Self {
            map,
            area,
            projection,
            highlighted: map.pointer.filter(is_small),
            cells,
        }
    }

    pub fn fill(&self, buffer: &mut Buffer) {
        for (position, &halves) in self.area.positions().zip(&self.cells) {
            self.fill_cell(halves, &mut buffer[position]);
        }
    }

    pub fn paint(&self, zone: ZoneId) -> Paint {
        let paint = self.map.paints[zone.index()];
        match self.highlighted.filter(|pointer| pointer.zone == zone) {
            Some(_) if self.map.theme.fills_maps() => Paint::new(paint.glyph, Hue::Cursor),
            Some(pointer) => Paint::new(pointer.mark(), Hue::Cursor),
            None => paint,
        }
    }

    pub fn halves(&self, x: u16, y: u16) -> Halves {
        if !self.area.contains(Position::new(x, y)) {
            return [None; 2];
        }
        let row = usize::from(y - self.area.y) * usize::from(self.area.width);
        self.cells[row + usize::from(x - self.area.x)]
    }

    /// The zone that a cell counts as; `None` for water.
    pub fn zone(&self, x: u16, y: u16) -> Option<ZoneId> {
        let [upper, lower] = self.halves(x, y);
        upper.or(lower)
    }

    /// Each cell with land, and its zone.
    pub fn land(&self) -> impl Iterator<Item = (Position, ZoneId)> {
        (self.area.positions()).filter_map(|at| Some((at, self.zone(at.x, at.y)?)))
    }

    /// Where a zone's label goes, if that is in view.
    pub fn anchor(&self, zone: ZoneId) -> Option<Position> {
        let (column, row) = self.projection.locate(self.map.geometry, zone)?;
        Some(Position::new(self.area.x + column, self.area.y + row))
    }

    fn fill_cell(&self, halves: Halves, cell: &mut Cell) {
        let theme = self.map.theme;
        let whole = |paint: Paint| (paint.mark(theme), paint.style(theme));
        let half = |glyph, paint: Paint| match (theme.fills_maps(), paint.glyph) {
            (true, _) => (glyph, Style::new().fg(paint.fill())),
            (false, '█') if !theme.ascii => (glyph, paint.ink(theme)),
            (false, _) => whole(paint),
        };
        let (glyph, style) = match halves.map(|zone| zone.map(|it| self.paint(it))) {
            [None, None] => return,
            [Some(upper), None] => half('▀', upper),
            [None, Some(lower)] => half('▄', lower),
            [Some(upper), Some(lower)] if upper == lower => whole(upper),
            [Some(upper), Some(lower)] => {
                // The more telling half is the block, so that the picture survives as plain text.
                let (glyph, front, back) = if upper.hue == Hue::Land || lower.hue == Hue::Cursor {
                    ('▄', lower, upper)
                } else {
                    ('▀', upper, lower)
                };
                match half(glyph, front) {
                    (glyph, style) if theme.fills_maps() => (glyph, style.bg(back.fill())),
                    _ if back.hue != Hue::Land => whole(front),
                    shaded => shaded,
                }
            }
        };
        cell.set_char(glyph).set_style(style);
    }
}

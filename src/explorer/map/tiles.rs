//! A grid scenario drawn as numbered boxes.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::content::Map;
use super::paint::Paint;
use super::viewport::Viewport;
use crate::scenario::{City, Grid, ZoneId};

const WIDEST: u16 = 18;

pub struct Tiles {
    grid: Grid,
    /// The north-western tile, with the gap to its right and below it.
    first: Rect,
    area: Rect,
}

impl Tiles {
    /// `None` unless the city is a grid whose every number fits. Zooming shows the geometry instead.
    pub fn fit(city: &City, viewport: Viewport, area: Rect) -> Option<Self> {
        let grid = city.grid.filter(|_| !viewport.is_zoomed())?;
        let (columns, rows) = (
            u16::try_from(grid.columns).ok()?,
            u16::try_from(grid.rows).ok()?,
        );
        let narrowest = city.zones().len().to_string().len() as u16 + 2;
        let room = (area.width + 1).checked_div(columns)?.min(WIDEST);
        // The last row and column need no gap after them.
        let height = (area.height + 1).checked_div(rows)?.min(room.div_ceil(2));
        let width = room.min(2 * height + 3);
        if width < narrowest || area.height < rows {
            return None;
        }
        let x = area.x + (area.width + 1 - width * columns) / 2;
        let y = area.y + area.height.saturating_sub(height * rows) / 2;
        Some(Self {
            grid,
            first: Rect::new(x, y, width, height),
            area,
        })
    }

    pub fn tile(&self, zone: ZoneId) -> Rect {
        let column = (zone.index() % self.grid.columns) as u16;
        let row = (zone.index() / self.grid.columns) as u16;
        let Rect { width, height, .. } = self.first;
        Rect::new(
            self.first.x + column * width,
            self.first.y + row * height,
            width - 1,
            height,
        )
    }

    pub fn draw(&self, map: &Map, buffer: &mut Buffer) -> Option<Position> {
        let mut pointed = None;
        for zone in map.city.zone_ids() {
            let paint = map.paints[zone.index()];

            let face = self.fill(map, zone, buffer);
            let row = face.y + face.height.saturating_sub(2).div_ceil(2);
            let mut label = map.city.zone(zone).id.clone();
            let is_outlined = map.outline.is_some_and(|area| area.contains(zone));
            if is_outlined && label.len() + 2 <= face.width.into() {
                label = format!("[{label}]");
            }
            let mut style = paint.label_style(map.theme);
            if row + 1 < face.bottom() {
                write(map.figure(zone), face, row + 1, style, buffer);
            }
            if let Some(pointer) = map.pointer.filter(|pointer| pointer.zone == zone) {
                let width = usize::from(face.width);
                label = format!(
                    "{:^width$}",
                    format!("{}{}", pointer.mark(), map.city.zone(zone).id)
                );
                style = Paint::CURSOR.label_style(map.theme);
                pointed = Some(Position::new(face.x + face.width / 2, row));
            }
            write(&label, face, row, style.bold(), buffer);
        }
        pointed
    }

    /// Paints a tile and returns the part of it that is filled from top to bottom.
    fn fill(&self, map: &Map, zone: ZoneId, buffer: &mut Buffer) -> Rect {
        let (tile, paint) = (self.tile(zone), map.paints[zone.index()]);
        let face = Rect {
            height: (tile.height - 1).max(1),
            ..tile
        };
        for position in tile.intersection(self.area).positions() {
            let cell = &mut buffer[position];
            if face.contains(position) {
                cell.set_char(paint.mark(map.theme))
                    .set_style(paint.style(map.theme));
            } else if map.theme.fills_maps() {
                cell.set_char('▀').set_fg(paint.fill());
            }
        }
        face
    }
}

fn write(text: &str, face: Rect, row: u16, style: Style, buffer: &mut Buffer) {
    if let Some(spare) = face.width.checked_sub(text.chars().count() as u16) {
        let x = face.x + spare.div_ceil(2);
        buffer.set_string(x, row, text, Style::reset().patch(style));
    }
}

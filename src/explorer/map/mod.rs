//! Draws a city's zones in text cells. It knows shapes and paints, and nothing of taxis.

mod content;
mod edges;
mod geometry;
mod labels;
mod paint;
mod picture;
mod tiles;
mod viewport;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use content::{Map, Pointer};
pub use geometry::{Direction, Geometry};
pub use paint::{Hue, Paint};
pub use viewport::Viewport;

use crate::scenario::{City, ZoneId};
use picture::Picture;
use tiles::Tiles;

impl Map<'_> {
    /// Draws the map and returns where the pointer is, if it is in view.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        if area.is_empty() {
            return None;
        }
        if let Some(tiles) = Tiles::fit(self.city, self.viewport, area) {
            return tiles.draw(self, buffer);
        }
        let picture = Picture::new(self, area);
        picture.fill(buffer);
        edges::draw_borders(&picture, buffer);
        edges::draw_outline(&picture, buffer);
        labels::draw(&picture, buffer)
    }

    /// How the outlined area is marked, for a legend.
    pub fn outline_sample(&self, area: Rect) -> &'static str {
        match Tiles::fit(self.city, self.viewport, area) {
            Some(_) => "[ ]",
            None => "━━",
        }
    }
}

/// The zone that a map drawn in `area` shows at `position`.
pub fn zone_at(
    city: &City,
    geometry: &Geometry,
    viewport: Viewport,
    area: Rect,
    position: Position,
) -> Option<ZoneId> {
    if !area.contains(position) {
        return None;
    }
    match Tiles::fit(city, viewport, area) {
        Some(tiles) => city.zone_ids().find(|&z| tiles.tile(z).contains(position)),
        None => {
            let projection = viewport.projection(geometry, area);
            let [upper, lower] =
                projection.halves(geometry, position.x - area.x, position.y - area.y);
            upper.or(lower)
        }
    }
}

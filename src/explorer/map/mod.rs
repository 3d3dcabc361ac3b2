//! Draws a city's zones in text cells. It knows shapes and paints, and nothing of taxis.

mod atlas;
mod paint;
mod raster;
mod tiles;
mod viewport;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use atlas::{Atlas, Direction};
pub use paint::{Hue, Paint};
pub use viewport::Viewport;

use super::theme::Theme;
use crate::scenario::{City, ZoneId};
use tiles::Tiles;

/// The zone under the cursor.
#[derive(Clone, Copy)]
pub struct Pointer {
    pub zone: ZoneId,
    /// Whether the zone is in the area being edited, which its mark shows.
    pub in_area: bool,
}

impl Pointer {
    fn mark(self) -> char {
        if self.in_area { '◆' } else { '◇' }
    }
}

pub struct Map<'a> {
    pub city: &'a City,
    pub atlas: &'a Atlas,
    pub viewport: Viewport,
    /// One for each zone.
    pub paints: &'a [Paint],
    /// A short figure for each zone, shown where there is room; may be empty.
    pub figures: &'a [String],
    pub pointer: Option<Pointer>,
    pub theme: Theme,
}

impl Map<'_> {
    /// Draws the map and returns where the pointer is, if it is in view.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        if area.is_empty() {
            return None;
        }
        match Tiles::fit(self.city, self.viewport, area) {
            Some(tiles) => tiles.draw(self, buffer),
            None => raster::draw(self, area, buffer),
        }
    }

    fn figure(&self, zone: ZoneId) -> &str {
        self.figures.get(zone.index()).map_or("", String::as_str)
    }
}

/// The zone that a map drawn in `area` shows at `position`.
pub fn zone_at(
    city: &City,
    atlas: &Atlas,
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
            let lens = viewport.lens(atlas, area);
            let [upper, lower] = lens.halves(atlas, position.x - area.x, position.y - area.y);
            upper.or(lower)
        }
    }
}

//! What a map is asked to show.

use super::geometry::Geometry;
use super::paint::Paint;
use super::viewport::Viewport;
use crate::explorer::theme::Theme;
use crate::scenario::{Area, City, ZoneId};

/// The zone under the cursor.
#[derive(Clone, Copy)]
pub struct Pointer {
    pub zone: ZoneId,
    /// Whether the zone is in the area being edited, which its mark shows.
    pub in_area: bool,
}

impl Pointer {
    pub(super) fn mark(self) -> char {
        if self.in_area { '◆' } else { '◇' }
    }
}

pub struct Map<'a> {
    pub city: &'a City,
    pub geometry: &'a Geometry,
    pub viewport: Viewport,
    /// One for each zone.
    pub paints: &'a [Paint],
    /// A short figure for each zone, shown where there is room; may be empty.
    pub figures: &'a [String],
    /// An area to outline, where the paints show something else.
    pub outline: Option<&'a Area>,
    pub pointer: Option<Pointer>,
    pub theme: Theme,
}

impl Map<'_> {
    pub(super) fn figure(&self, zone: ZoneId) -> &str {
        self.figures.get(zone.index()).map_or("", String::as_str)
    }
}

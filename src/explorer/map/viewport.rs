//! Zoom and pan: which part of the city a map shows.

use ratatui::layout::Rect;

use super::geometry::{Direction, Geometry};
use crate::scenario::ZoneId;

const ZOOM_STEP: f64 = 1.5;
/// Zooming stops once a cell of the raster is this many columns wide.
const CLOSEST: f64 = 4.0;
/// The share of the view that one pan moves it.
const PAN_STEP: f64 = 0.25;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Viewport {
    /// Zero shows the whole city.
    level: u8,
    /// In cells of the raster.
    centre: (f64, f64),
}

/// Maps the square dots of a screen area, two to a text cell, onto the raster.
pub struct Projection {
    corner: (f64, f64),
    cells_per_dot: f64,
    dots: (f64, f64),
}

impl Viewport {
    pub fn is_zoomed(self) -> bool {
        self.level > 0
    }

    pub fn magnification(self) -> f64 {
        ZOOM_STEP.powi(self.level.into())
    }

    pub fn zoom_in(&mut self, geometry: &Geometry, area: Rect, on: ZoneId) {
        if self.projection(geometry, area).cells_per_dot * CLOSEST > 1.0 {
            self.level += 1;
        }
        self.centre = geometry.anchor(on).unwrap_or(self.centre);
    }

    pub fn zoom_out(&mut self) {
        self.level = self.level.saturating_sub(1);
    }

    pub fn pan(&mut self, geometry: &Geometry, area: Rect, direction: Direction) {
        let projection = self.projection(geometry, area);
        let (east, south) = direction.step();
        self.centre = projection.on_raster(
            projection.dots.0 * (0.5 + east * PAN_STEP),
            projection.dots.1 * (0.5 + south * PAN_STEP),
        );
    }

    /// Centres on the zone if it is out of view. Moving no sooner keeps frames small.
    pub fn follow(&mut self, geometry: &Geometry, area: Rect, zone: ZoneId) {
        if self
            .projection(geometry, area)
            .locate(geometry, zone)
            .is_none()
        {
            self.centre = geometry.anchor(zone).unwrap_or(self.centre);
        }
    }

    pub fn projection(self, geometry: &Geometry, area: Rect) -> Projection {
        let (width, height) = geometry.size();
        let dots = (
            f64::from(area.width.max(1)),
            2.0 * f64::from(area.height.max(1)),
        );
        let cells_per_dot = (width / dots.0).max(height / dots.1) / self.magnification();
        let start = |centre: f64, whole: f64, dots: f64| {
            let spare = whole - dots * cells_per_dot;
            if spare <= 0.0 {
                spare / 2.0
            } else {
                (centre - dots * cells_per_dot / 2.0).clamp(0.0, spare)
            }
        };
        Projection {
            corner: (
                start(self.centre.0, width, dots.0),
                start(self.centre.1, height, dots.1),
            ),
            cells_per_dot,
            dots,
        }
    }
}

impl Projection {
    /// The zones in the upper and the lower half of a text cell.
    pub fn halves(&self, geometry: &Geometry, column: u16, row: u16) -> [Option<ZoneId>; 2] {
        [0.0, 1.0].map(|half| self.dot(geometry, column.into(), 2.0 * f64::from(row) + half))
    }

    /// The column and row of a zone's anchor, if it is in view.
    pub fn locate(&self, geometry: &Geometry, zone: ZoneId) -> Option<(u16, u16)> {
        let (x, y) = geometry.anchor(zone)?;
        let x = (x - self.corner.0) / self.cells_per_dot;
        let y = (y - self.corner.1) / self.cells_per_dot;
        let in_view = (0.0..self.dots.0).contains(&x) && (0.0..self.dots.1).contains(&y);
        in_view.then_some((x as u16, (y / 2.0) as u16))
    }

    fn on_raster(&self, x: f64, y: f64) -> (f64, f64) {
        (
            self.corner.0 + x * self.cells_per_dot,
            self.corner.1 + y * self.cells_per_dot,
        )
    }

    /// A dot that covers several cells shows the commonest of five samples, which smooths coasts.
    fn dot(&self, geometry: &Geometry, x: f64, y: f64) -> Option<ZoneId> {
        let sample = |(east, south): (f64, f64)| {
            let (x, y) = self.on_raster(x + east, y + south);
            geometry.zone_at(x, y)
        };
        if self.cells_per_dot < 1.5 {
            return sample((0.5, 0.5));
        }
        // The middle comes last, where it wins ties.
        let samples = [(0.2, 0.2), (0.8, 0.2), (0.2, 0.8), (0.8, 0.8), (0.5, 0.5)].map(sample);
        let votes = |zone: &ZoneId| samples.iter().filter(|&&s| s == Some(*zone)).count();
        let land = || samples.into_iter().flatten();
        land().max_by_key(votes).filter(|_| land().count() >= 2)
    }
}

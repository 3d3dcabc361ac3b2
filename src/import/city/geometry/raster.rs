//! Draws the zones in square cells, for the explorer's map.

use geo::{Coord, Rect};

use super::Locator;
use crate::scenario::{Raster, ZoneId};

/// Cells along the longer side: this many for each zone across, within the bounds below.
const CELLS_PER_ZONE: f64 = 13.0;
const SIDE: (f64, f64) = (128.0, 400.0);

/// A zone smaller than a cell still gets one near its centre, so that it can be seen and picked.
pub fn raster(locator: &Locator, frame: Rect, centres: &[Coord]) -> Raster {
    let side = (CELLS_PER_ZONE * (centres.len() as f64).sqrt()).clamp(SIDE.0, SIDE.1);
    let cell = frame.width().max(frame.height()) / side.floor();
    let cells_in = |length: f64| ((length / cell).round() as usize).max(1);
    let (columns, rows) = (cells_in(frame.width()), cells_in(frame.height()));
    let middle = |index: usize| Coord {
        x: frame.min().x + cell * ((index % columns) as f64 + 0.5),
        y: frame.max().y - cell * ((index / columns) as f64 + 0.5),
    };
    let mut cells: Vec<_> = (0..columns * rows)
        .map(|index| locator.zones_at(middle(index)).next())
        .collect();
    let mut counts = vec![0_usize; centres.len()];
    for zone in cells.iter().flatten() {
        counts[zone.index()] += 1;
    }
    for (zone, &centre) in centres.iter().enumerate() {
        if counts[zone] > 0 {
            continue;
        }
        let distance = |index| {
            let way = middle(index) - centre;
            (way.x * way.x + way.y * way.y, index)
        };
        let spare = |&index: &usize| cells[index].is_none_or(|owner| counts[owner.index()] > 1);
        let free = (0..cells.len()).filter(spare).map(distance);
        if let Some((_, index)) = free.min_by(|a, b| a.0.total_cmp(&b.0)) {
            if let Some(owner) = cells[index].replace(ZoneId::new(zone)) {
                counts[owner.index()] -= 1;
            }
            counts[zone] = 1;
        }
    }
    Raster { columns, cells }
}

//! Boundaries that give latitude before longitude.

use std::ops::RangeInclusive;

use geo::{BoundingRect, Coord, CoordsIter, LineString, MapCoordsInPlace};

use crate::formats::boundaries::Layer;
use crate::import::account::Account;

/// From Tierra del Fuego to the north of Norway.
const INHABITED: RangeInclusive<f64> = -56.0..=72.0;
/// Wider boundaries are no city in degrees, whichever axis comes first.
const WIDEST_DEGREES: f64 = 20.0;

/// The order of a point's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axes {
    /// Longitude or easting first, as the formats prescribe
    LonLat,
    /// Latitude or northing first
    LatLon,
}

/// Puts longitude first, and returns whether the other order could be meant as well.
pub fn settle(
    layer: &mut Layer,
    given: Option<Axes>,
    crs: Option<&str>,
    account: &mut Account,
) -> bool {
    let is_projected = layer
        .crs(crs, &mut Vec::new())
        .is_ok_and(|crs| crs.is_projected());
    let points = layer
        .records
        .iter()
        .flat_map(|record| record.outline.coords_iter());
    let frame = points.collect::<LineString>().bounding_rect();
    let Coord { x, y } = frame.map_or(Coord::zero(), |frame| frame.center());
    let could_be_latitude_first = !is_projected
        && frame.is_some_and(|frame| frame.width().max(frame.height()) < WIDEST_DEGREES)
        && INHABITED.contains(&x)
        && y.abs() <= 180.0;
    match given {
        Some(Axes::LonLat) => return false,
        Some(Axes::LatLon) => {}
        None if could_be_latitude_first && !INHABITED.contains(&y) => account.warn(
            format!("the boundaries lie at latitude {y:.1}, where no city is, so their latitudes and longitudes were swapped"),
            "--zone-axes lat-lon confirms that, and --zone-axes lon-lat takes them as written",
        ),
        None => return could_be_latitude_first,
    }
    for record in &mut layer.records {
        (record.outline).map_coords_in_place(|Coord { x, y }| Coord { x: y, y: x });
    }
    false
}

//! Rings of points, made into polygons.

use geo::{Area, Contains, Coord, LineString, MultiPolygon, Polygon};

/// A position with fewer than two numbers is no number, and is refused with the layer's others.
pub fn point(position: &[f64]) -> Coord {
    match *position {
        [x, y, ..] => Coord { x, y },
        _ => Coord::from((f64::NAN, f64::NAN)),
    }
}

/// The first ring is the outline, and the others are its holes.
pub fn with_holes(rings: impl IntoIterator<Item = LineString>) -> Polygon {
    let mut rings = rings.into_iter();
    let outer = rings.next().unwrap_or_else(LineString::empty);
    Polygon::new(outer, rings.collect())
}

/// Tells holes from islands by what lies in what, since many files wind their rings wrongly.
pub fn nested(rings: impl IntoIterator<Item = LineString>) -> MultiPolygon {
    let filled = |ring| {
        let filled = Polygon::new(ring, Vec::new());
        (filled.unsigned_area(), filled)
    };
    let mut rings: Vec<_> = rings.into_iter().map(filled).collect();
    rings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut polygons: Vec<Polygon> = Vec::new();
    for (area, ring) in rings {
        let around = |polygon: &&mut Polygon| area.is_finite() && lies_in(&ring, polygon);
        match polygons.iter_mut().find(around) {
            Some(polygon) => polygon.interiors_push(ring.into_inner().0),
            None => polygons.push(ring),
        }
    }
    MultiPolygon(polygons)
}

/// Rings may touch at a corner, so a few of the corners vote.
fn lies_in(ring: &Polygon, polygon: &Polygon) -> bool {
    let corners = &ring.exterior().0;
    let voters = corners.iter().skip(1).step_by(corners.len() / 5 + 1);
    2 * voters.clone().filter(|c| polygon.contains(*c)).count() > voters.count()
}

//! Each zone as an SVG path: from its boundary where that is known, else from the scenario's map.

use std::collections::BTreeMap;
use std::fmt::Write;

use geo::{
    BoundingRect, Centroid, Coord, CoordsIter, LineString, MapCoords, MultiPolygon, Polygon, Rect,
    Simplify,
};

use crate::formats::city::Outlines;
use crate::report::layout;
use crate::scenario::{City, Raster};

/// The longer side of a map, in its own units.
pub const SIDE: f64 = 1000.0;
/// Outlines are drawn to within this, which keeps a report small.
const PRECISION: f64 = 0.3;

pub struct Shapes {
    pub width: f64,
    pub height: f64,
    /// One for each zone; `None` for one that is not on the map.
    pub zones: Vec<Option<Shape>>,
    /// Where the map is to scale.
    pub km_per_unit: Option<f64>,
}

pub struct Shape {
    pub path: String,
    pub centre: Coord,
}

impl Shapes {
    pub fn of(city: &City, outlines: Option<&Outlines>) -> Self {
        match outlines {
            Some(outlines) => Self::fitted(&outlines.flat, true),
            None => Self::fitted(&traced(&layout(city), city.zones().len()), false),
        }
    }

    fn fitted(outlines: &[MultiPolygon], in_km: bool) -> Self {
        let points: LineString = outlines.iter().flat_map(CoordsIter::coords_iter).collect();
        let frame = points
            .bounding_rect()
            .unwrap_or(Rect::new((0.0, 0.0), (1.0, 1.0)));
        let scale = SIDE / frame.width().max(frame.height());
        let on_page = |point: Coord| Coord {
            x: (point.x - frame.min().x) * scale,
            y: (frame.max().y - point.y) * scale,
        };
        Self {
            width: (frame.width() * scale).ceil(),
            height: (frame.height() * scale).ceil(),
            zones: outlines
                .iter()
                .map(|outline| Shape::of(&outline.map_coords(on_page)))
                .collect(),
            km_per_unit: in_km.then(|| 1.0 / scale),
        }
    }
}

impl Shape {
    fn of(outline: &MultiPolygon) -> Option<Self> {
        let centre = outline.centroid()?;
        let mut path = String::new();
        for ring in outline
            .iter()
            .flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()))
        {
            let simple = Some(ring.simplify(PRECISION)).filter(|simple| simple.0.len() > 3);
            // Specks are left out, unless the zone has nothing else.
            let Some(ring) = simple.or_else(|| path.is_empty().then(|| ring.clone())) else {
                continue;
            };
            for (index, point) in ring.coords().skip(1).enumerate() {
                let _ = write!(
                    path,
                    "{}{:.1} {:.1}",
                    if index == 0 { 'M' } else { ' ' },
                    point.x,
                    point.y
                );
            }
            path.push('z');
        }
        Some(Self {
            path,
            centre: centre.0,
        })
    }
}

type Corner = (i32, i32);

/// The outline of each zone's cells. Every ring is a polygon of its own, so holes need the even-odd rule.
fn traced(raster: &Raster, zones: usize) -> Vec<MultiPolygon> {
    let columns = raster.columns as i32;
    let at = |column: i32, row: i32| {
        let index =
            ((0..columns).contains(&column) && row >= 0).then(|| (row * columns + column) as usize);
        *raster.cells.get(index?)?
    };
    let mut edges = vec![BTreeMap::<Corner, Vec<Corner>>::new(); zones];
    for index in 0..raster.cells.len() as i32 {
        let (x, y) = (index % columns, index / columns);
        let Some(zone) = at(x, y) else { continue };
        let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)];
        let beyond = [at(x, y - 1), at(x + 1, y), at(x, y + 1), at(x - 1, y)];
        for (side, _) in corners
            .windows(2)
            .zip(beyond)
            .filter(|(_, other)| *other != Some(zone))
        {
            edges[zone.index()]
                .entry(side[0])
                .or_default()
                .push(side[1]);
        }
    }
    edges.into_iter().map(rings).collect()
}

fn rings(mut edges: BTreeMap<Corner, Vec<Corner>>) -> MultiPolygon {
    let mut rings = Vec::new();
    for start in edges.keys().copied().collect::<Vec<_>>() {
        let mut ring = vec![start];
        while let Some(next) = edges.get_mut(&ring[ring.len() - 1]).and_then(Vec::pop) {
            ring.push(next);
        }
        if ring.len() > 1 {
            let north_up = ring.into_iter().map(|(x, y)| (f64::from(x), -f64::from(y)));
            rings.push(Polygon::new(north_up.collect(), Vec::new()));
        }
    }
    MultiPolygon(rings)
}

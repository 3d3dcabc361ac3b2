//! Zones, groups and areas as SVG paths: from boundaries where they are known, else from the
//! scenario's map.

use std::fmt::Write;

use geo::orient::Direction;
use geo::{
    Area as _, BoundingRect, Buffer, Coord, CoordsIter, LineString, MapCoords, MultiPolygon,
    Orient, Rect, Simplify, unary_union,
};

use super::labels::{self, Label};
use super::trace::Tracer;
use crate::import::city::Outlines;
use crate::report::{MapBasis, layout, number};
use crate::scenario::{Area, City, ZoneId};

/// The longer side of a map, in its own units.
pub const SIDE: f64 = 1000.0;
/// Room below a map for its scale or its caveat.
pub const FOOT: f64 = 50.0;
/// Outlines are drawn to within this, which keeps a brief small.
const PRECISION: f64 = 0.3;
/// Published boundaries leave slivers between neighbours; narrower ones than twice this are closed.
const SLIVER: f64 = 1.0;
/// With more zones than this their ids would hide the map, and likewise groups' names.
const MOST_LABELS: usize = 40;
/// A map with more than this share of its cells in the wrong zone, by area, is not to scale.
const MOST_DISTORTION: f64 = 0.1;

/// What all the maps of one city share.
pub struct Shapes {
    pub width: f64,
    pub height: f64,
    /// One for each zone; empty for one that is not on the map.
    pub zones: Vec<String>,
    pub group_borders: String,
    pub labels: Vec<Label>,
    pub scale: Option<ScaleBar>,
    /// What the map says of itself if it is invented.
    pub caveat: Option<&'static str>,
    source: Source,
    frame: Rect,
}

enum Source {
    /// In kilometres.
    Boundaries(Vec<MultiPolygon>),
    Cells(Tracer),
}

pub struct ScaleBar {
    pub length: f64,
    pub label: String,
}

impl Shapes {
    pub fn of(city: &City, outlines: Option<&Outlines>) -> Self {
        let basis = outlines.is_none().then(|| MapBasis::of(city));
        let (source, zones, km_per_unit) = match outlines {
            Some(outlines) => (
                Source::Boundaries(outlines.flat.clone()),
                outlines.flat.clone(),
                Some(1.0),
            ),
            None => {
                let tracer = Tracer::new(layout(city), basis != Some(MapBasis::Grid));
                let zones = tracer.outlines(city.zones().len(), |zone| Some(zone.index()));
                let km = km_per_cell(city, &tracer).filter(|_| basis == Some(MapBasis::OwnMap));
                (Source::Cells(tracer), zones, km)
            }
        };
        let points: LineString = zones.iter().flat_map(CoordsIter::coords_iter).collect();
        let frame = points
            .bounding_rect()
            .unwrap_or(Rect::new((0.0, 0.0), (1.0, 1.0)));
        let scale = scale(frame);
        let zones: Vec<_> = zones.iter().map(|zone| on_page(frame, zone)).collect();
        let mut shapes = Self {
            width: (frame.width() * scale).ceil(),
            height: (frame.height() * scale).ceil(),
            zones: zones.iter().map(path).collect(),
            group_borders: String::new(),
            labels: Vec::new(),
            scale: km_per_unit.and_then(|km| ScaleBar::fitting(km / scale)),
            caveat: basis.and_then(MapBasis::caveat),
            source,
            frame,
        };
        let groups = shapes.merged(city.groups().len(), |zone| {
            Some(city.group_of(zone)?.index())
        });
        shapes.group_borders = groups.iter().map(path).collect();
        let named: Vec<_> = if groups.is_empty() {
            city.zones()
                .iter()
                .map(|zone| zone.id.as_str())
                .zip(&zones)
                .collect()
        } else {
            city.groups()
                .iter()
                .map(|group| group.name.as_str())
                .zip(&groups)
                .collect()
        };
        let named: Vec<_> = named
            .into_iter()
            .filter(|(_, shape)| !shape.0.is_empty())
            .collect();
        if named.len() <= MOST_LABELS {
            shapes.labels = labels::place(&named, shapes.width, shapes.height);
        }
        shapes
    }

    /// The path around an area.
    pub fn edge_of(&self, area: &Area) -> String {
        self.merged(1, |zone| area.contains(zone).then_some(0))
            .iter()
            .map(path)
            .collect()
    }

    /// The outline on the page of each of `sets` sets of zones.
    fn merged(&self, sets: usize, set_of: impl Fn(ZoneId) -> Option<usize>) -> Vec<MultiPolygon> {
        let on_page = |outline: &MultiPolygon| on_page(self.frame, outline);
        match &self.source {
            Source::Cells(tracer) => tracer.outlines(sets, set_of).iter().map(on_page).collect(),
            Source::Boundaries(zones) => {
                let merge = |set: usize| {
                    let members = (zones.iter().enumerate())
                        .filter(|&(zone, _)| set_of(ZoneId::new(zone)) == Some(set));
                    let members: Vec<_> = members
                        .map(|(_, zone)| on_page(zone).orient(Direction::Default))
                        .collect();
                    unary_union(&members)
                        .simplify(PRECISION)
                        .buffer(SLIVER)
                        .buffer(-SLIVER)
                };
                (0..sets).map(merge).collect()
            }
        }
    }
}

impl ScaleBar {
    /// A round length of up to a quarter of the map.
    fn fitting(km_per_unit: f64) -> Option<Self> {
        let most_km = km_per_unit * SIDE / 4.0;
        let tens = 10_f64.powf(most_km.log10().floor());
        let km = [5.0, 2.0, 1.0]
            .map(|times| times * tens)
            .into_iter()
            .find(|&km| km <= most_km)?;
        Some(Self {
            length: (km / km_per_unit).round(),
            label: format!("{} km", number::plain(km)),
        })
    }
}

/// From the zones' areas; `None` if the map does not show them in proportion.
fn km_per_cell(city: &City, tracer: &Tracer) -> Option<f64> {
    let mut cells = vec![0.0; city.zones().len()];
    tracer.cells().for_each(|zone| cells[zone.index()] += 1.0);
    let drawn = || (cells.iter().zip(city.zones())).filter(|(cells, _)| **cells > 0.0);
    let km2: f64 = drawn().map(|(_, zone)| zone.area_km2).sum();
    let all: f64 = cells.iter().sum();
    let distortion: f64 = drawn()
        .map(|(cells, zone)| (cells / all - zone.area_km2 / km2).abs() / 2.0)
        .sum();
    (km2 > 0.0 && distortion <= MOST_DISTORTION).then(|| (km2 / all).sqrt())
}

fn scale(frame: Rect) -> f64 {
    SIDE / frame.width().max(frame.height())
}

fn on_page(frame: Rect, outline: &MultiPolygon) -> MultiPolygon {
    outline.map_coords(|point| Coord {
        x: (point.x - frame.min().x) * scale(frame),
        y: (frame.max().y - point.y) * scale(frame),
    })
}

fn path(outline: &MultiPolygon) -> String {
    let mut polygons: Vec<_> = outline.iter().collect();
    polygons.sort_by(|a, b| b.unsigned_area().total_cmp(&a.unsigned_area()));
    let mut path = String::new();
    for ring in (polygons.into_iter())
        .flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()))
    {
        let simple = Some(ring.simplify(PRECISION)).filter(|simple| simple.0.len() > 3);
        // Specks are left out, unless there is nothing else.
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
    path
}

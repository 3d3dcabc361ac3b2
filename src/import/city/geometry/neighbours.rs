//! Which zones share a border.
//!
//! Published outlines seldom meet exactly, so each one is walked in short steps, noting which
//! other zones are close by. Zones that only meet at a corner are not neighbours.

use std::collections::{BTreeMap, BTreeSet};

use geo::{Area, Coord, Line, LinesIter, MultiPolygon};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line as Segment};

use super::Locator;
use crate::formats::number::median;
use crate::scenario::ZoneId;

/// Gaps that count as touching. The wider ones are for outlines that stop short of the streets.
const GAPS_KM: [f64; 3] = [0.015, 0.05, 0.15];
/// A gap never counts beyond this share of a typical zone's width.
const MAX_GAP_SHARE: f64 = 0.1;
const MAX_STEPS_PER_ZONE: f64 = 2000.0;

type Edges = RTree<GeomWithData<Segment<[f64; 2]>, ZoneId>>;

/// Each pair once, the earlier zone first. Outlines are in kilometres.
pub fn neighbours(outlines: &[MultiPolygon], locator: &Locator) -> BTreeSet<(ZoneId, ZoneId)> {
    let edges = edge_index(outlines);
    let typical_km2 = median(outlines.iter().map(Area::unsigned_area)).unwrap_or_default();
    let widest_gap = MAX_GAP_SHARE * typical_km2.sqrt();
    let mut pairs = BTreeSet::new();
    for gap in GAPS_KM.map(|gap| gap.min(widest_gap)) {
        let pairs_of = |(index, outline)| {
            let zone = ZoneId::new(index);
            (bordering(outline, gap, &edges, locator).filter(move |&other| other != zone))
                .map(move |other| (zone.min(other), zone.max(other)))
        };
        pairs = (outlines.par_iter().enumerate().flat_map_iter(pairs_of)).collect();
        // With fewer pairs the zones cannot all be joined, which in most of a city they are.
        if 4 * pairs.len() >= 3 * (outlines.len() - 1) {
            break;
        }
    }
    pairs
}

fn edge_index(outlines: &[MultiPolygon]) -> Edges {
    let edges = outlines.iter().enumerate().flat_map(|(zone, outline)| {
        (outline.lines_iter().filter(|edge| length(edge) > 0.0)).map(move |edge| {
            let segment = Segment::new(edge.start.into(), edge.end.into());
            GeomWithData::new(segment, ZoneId::new(zone))
        })
    });
    RTree::bulk_load(edges.collect())
}

fn bordering(
    outline: &MultiPolygon,
    gap: f64,
    edges: &Edges,
    locator: &Locator,
) -> impl Iterator<Item = ZoneId> + use<> {
    let perimeter: f64 = outline.lines_iter().map(|edge| length(&edge)).sum();
    let step = gap.max(perimeter / MAX_STEPS_PER_ZONE);
    let mut shared = BTreeMap::<ZoneId, f64>::new();
    let mut near = Vec::new();
    for point in walk(outline, step) {
        let close = edges.locate_within_distance(point.into(), gap * gap);
        near.extend(close.map(|edge| edge.data).chain(locator.zones_at(point)));
        near.sort_unstable();
        near.dedup();
        for zone in near.drain(..) {
            *shared.entry(zone).or_default() += step;
        }
    }
    // A shared corner is within the gap for one gap's length on either side, give or take a step.
    let corner = 2.0 * gap + 1.5 * step;
    (shared.into_iter()).filter_map(move |(zone, length)| (length > corner).then_some(zone))
}

fn walk(outline: &MultiPolygon, step: f64) -> Vec<Coord> {
    let mut points = Vec::new();
    let mut ahead = step / 2.0;
    for edge in outline.lines_iter() {
        let length = length(&edge);
        while ahead < length {
            points.push(edge.start + edge.delta() * (ahead / length));
            ahead += step;
        }
        ahead -= length;
    }
    points
}

fn length(edge: &Line) -> f64 {
    edge.dx().hypot(edge.dy())
}

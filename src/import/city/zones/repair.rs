//! Outlines that cross themselves or each other, whose areas would be wrong.

use geo::bool_ops::FillRule;
use geo::{Area, BooleanOps, BoundingRect, LineString, MultiPolygon, Polygon, unary_union};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use crate::formats::message::{listed, quoted};
use crate::formats::significant;
use crate::import::account::Account;

/// Published outlines have small loops and slivers; under these shares of a zone they do no harm.
const HARMLESS_CROSSING: f64 = 0.005;
const HARMLESS_OVERLAP: f64 = 0.02;

/// One outline from a zone's records, and whether any of them crossed or covered itself.
pub fn joined(records: Vec<MultiPolygon>) -> (MultiPolygon, bool) {
    let (count, mut was_crossed, mut parts) = (records.len(), false, Vec::new());
    for record in records {
        let mended = untangled(&record);
        was_crossed |= mended.is_some();
        parts.extend(mended.unwrap_or(record));
    }
    match count {
        1 => (MultiPolygon(parts), was_crossed),
        _ => (unary_union(&parts), was_crossed),
    }
}

/// The land inside an outline, where that is not what its rings add up to.
fn untangled(outline: &MultiPolygon) -> Option<MultiPolygon> {
    let nothing = MultiPolygon::empty();
    let differs = |land: &MultiPolygon| {
        (land.unsigned_area() - outline.unsigned_area()).abs()
            > HARMLESS_CROSSING * land.unsigned_area()
    };
    Some(outline.union(&nothing)).filter(differs)?;
    let inside = |ring: &LineString| {
        Polygon::new(ring.clone(), Vec::new()).union_with_fill_rule(&nothing, FillRule::NonZero)
    };
    // A "hole" that lies outside its polygon is an island.
    let land = |polygon: &Polygon| {
        (polygon.interiors().iter()).fold(inside(polygon.exterior()), |land, ring| {
            land.xor(&inside(ring))
        })
    };
    Some(unary_union(&Vec::from_iter(outline.iter().flat_map(land)))).filter(differs)
}

/// Leaves land that two zones share to the smaller, which gets the trips there too. `flat` is in
/// kilometres, and `standard` holds the same outlines in any other system.
pub fn cut_overlaps(
    ids: &[&str],
    flat: &mut [MultiPolygon],
    standard: &mut [MultiPolygon],
    account: &mut Account,
) {
    let overlaps = overlaps(flat);
    let mut covered = Vec::new();
    for same_larger in overlaps.chunk_by(|a, b| a.larger == b.larger) {
        let larger = same_larger[0].larger;
        let rest = |all: &[MultiPolygon]| {
            (same_larger.iter()).fold(all[larger].clone(), |rest, overlap| {
                rest.difference(&all[overlap.smaller])
            })
        };
        let flat_rest = rest(flat);
        if flat_rest.unsigned_area() > HARMLESS_OVERLAP * flat[larger].unsigned_area() {
            (flat[larger], standard[larger]) = (flat_rest, rest(standard));
        } else {
            covered.push(quoted(ids[larger]));
        }
    }
    if overlaps.is_empty() {
        return;
    }
    let pairs = listed(overlaps.iter().map(
        |Overlap {
             larger,
             smaller,
             km2,
         }| {
            format!(
                "{} and {} ({} km2)",
                quoted(ids[*larger]),
                quoted(ids[*smaller]),
                significant(*km2, 2)
            )
        },
    ));
    match covered.is_empty() {
        true => account.warn(
            format!("zones overlap: {pairs}; the land that they share went to the smaller"),
            "if that is wrong, mend the outlines in a GIS",
        ),
        false => account.warn(
            format!(
                "zones overlap: {pairs}; others cover all of {}, whose land so counts twice",
                listed(covered)
            ),
            "remove copies and outlines of larger areas from the boundaries",
        ),
    }
}

struct Overlap {
    larger: usize,
    smaller: usize,
    km2: f64,
}

/// In the order of the larger zones.
fn overlaps(flat: &[MultiPolygon]) -> Vec<Overlap> {
    let areas: Vec<_> = flat.iter().map(Area::unsigned_area).collect();
    let frame = |(zone, outline): (usize, &MultiPolygon)| {
        let frame = outline.bounding_rect()?;
        let corners: [[f64; 2]; 2] = [frame.min().into(), frame.max().into()];
        Some(GeomWithData::new(
            Rectangle::from_corners(corners[0], corners[1]),
            zone,
        ))
    };
    let frames: Vec<_> = flat.iter().enumerate().filter_map(frame).collect();
    let index = RTree::bulk_load(frames.clone());
    let overlaps_of = |frame: &GeomWithData<Rectangle<[f64; 2]>, usize>| {
        let (larger, own) = (frame.data, frame.envelope());
        let could_matter = |other: &&GeomWithData<Rectangle<[f64; 2]>, usize>| {
            let shared = rstar::Envelope::intersection_area(&own, &other.envelope());
            (areas[other.data], other.data) < (areas[larger], larger)
                && shared > HARMLESS_OVERLAP * areas[other.data]
        };
        let mut near: Vec<_> = index
            .locate_in_envelope_intersecting(own)
            .filter(could_matter)
            .map(|other| other.data)
            .collect();
        near.sort_unstable();
        let overlap = |smaller: usize| {
            let km2 = flat[larger].intersection(&flat[smaller]).unsigned_area();
            (km2 > HARMLESS_OVERLAP * areas[smaller]).then_some(Overlap {
                larger,
                smaller,
                km2,
            })
        };
        Vec::from_iter(near.into_iter().filter_map(overlap))
    };
    frames.par_iter().flat_map_iter(overlaps_of).collect()
}

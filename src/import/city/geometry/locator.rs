//! Finds the zone that a point lies in, fast enough for tens of millions of points.

use geo::{Area, Coord, Line, LinesIter, MultiPolygon};

use crate::scenario::ZoneId;

const MAX_STRIPS: f64 = 8192.0;

/// Cuts the map into east-west strips, so that a ray from a point meets only its strip's edges.
pub struct Locator {
    south: f64,
    strips_per_unit: f64,
    strips: Vec<Vec<Slice>>,
}

/// The edges that one zone has in one strip.
struct Slice {
    zone: ZoneId,
    west: f64,
    east: f64,
    edges: Vec<Line>,
}

impl Locator {
    pub fn new(outlines: &[MultiPolygon]) -> Self {
        let edges = || outlines.iter().flat_map(LinesIter::lines_iter);
        let south = edges().map(|edge| edge.start.y).fold(f64::MAX, f64::min);
        let north = edges().map(|edge| edge.start.y).fold(f64::MIN, f64::max);
        let height = (north - south).max(f64::EPSILON);
        // As many strips as keep the copies of each edge to about three.
        let spanned: f64 = edges().map(|edge| edge.dy().abs() / height).sum();
        let count = (2.0 * edges().count() as f64 / spanned.max(1.0)).clamp(1.0, MAX_STRIPS);
        let mut locator = Self {
            south,
            strips_per_unit: count.floor() / height,
            strips: (0..=count as usize).map(|_| Vec::new()).collect(),
        };
        let mut by_size: Vec<_> = (outlines.iter().map(Area::unsigned_area).enumerate()).collect();
        by_size.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (zone, _) in by_size {
            for edge in outlines[zone].lines_iter() {
                locator.insert(ZoneId::new(zone), edge);
            }
        }
        locator
    }

    fn insert(&mut self, zone: ZoneId, edge: Line) {
        let ends = [edge.start.y, edge.end.y].map(|y| self.strip(y).min(self.strips.len() - 1));
        for strip in &mut self.strips[ends[0].min(ends[1])..=ends[0].max(ends[1])] {
            if strip.last().is_none_or(|slice| slice.zone != zone) {
                strip.push(Slice {
                    zone,
                    west: f64::MAX,
                    east: f64::MIN,
                    edges: Vec::new(),
                });
            }
            if let Some(slice) = strip.last_mut() {
                slice.west = slice.west.min(edge.start.x).min(edge.end.x);
                slice.east = slice.east.max(edge.start.x).max(edge.end.x);
                slice.edges.push(edge);
            }
        }
    }

    fn strip(&self, y: f64) -> usize {
        ((y - self.south) * self.strips_per_unit) as usize
    }

    /// Where zones overlap, the smallest comes first.
    pub fn zones_at(&self, point: Coord) -> impl Iterator<Item = ZoneId> {
        (self.strips.get(self.strip(point.y)).into_iter().flatten())
            .filter(move |slice| slice.holds(point))
            .map(|slice| slice.zone)
    }
}

impl Slice {
    fn holds(&self, point: Coord) -> bool {
        let crosses = |edge: &&Line| {
            (edge.start.y > point.y) != (edge.end.y > point.y)
                && point.x < edge.start.x + (point.y - edge.start.y) * edge.dx() / edge.dy()
        };
        (self.west..=self.east).contains(&point.x)
            && self.edges.iter().filter(crosses).count() % 2 == 1
    }
}

//! Outlines of a raster's cells, with their steps smoothed.

use std::collections::{BTreeMap, HashMap};

use geo::{Coord, MultiPolygon, Polygon};

use crate::scenario::{Raster, ZoneId};

/// Column and row.
type Corner = (i32, i32);

const STEPS: [Corner; 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
/// A bend between two straight runs of this many cells is a real corner, and stays sharp.
const STRAIGHT_RUN: i32 = 3;
const SMOOTHING_PASSES: usize = 3;
/// In cells. Further, and a zone of one cell would vanish.
const MOST_SHIFT: f64 = 0.36;

pub struct Tracer {
    raster: Raster,
    /// Corners are moved once for all outlines, so that neighbours' borders stay together.
    moved: HashMap<Corner, Coord>,
}

impl Tracer {
    /// `smooth` is for cells that stand for shapes, and not for a grid's.
    pub fn new(raster: Raster, smooth: bool) -> Self {
        let mut tracer = Self {
            raster,
            moved: HashMap::new(),
        };
        if smooth {
            tracer.smooth();
        }
        tracer
    }

    pub fn cells(&self) -> impl Iterator<Item = ZoneId> {
        self.raster.cells.iter().flatten().copied()
    }

    /// The outline of each of `sets` sets of zones, north up. Every ring is a polygon of its own,
    /// so holes need the even-odd rule.
    pub fn outlines(
        &self,
        sets: usize,
        set_of: impl Fn(ZoneId) -> Option<usize>,
    ) -> Vec<MultiPolygon> {
        let set_at = |x, y| self.at(x, y).and_then(&set_of);
        let mut edges = vec![BTreeMap::<Corner, Vec<Corner>>::new(); sets];
        let columns = self.raster.columns as i32;
        for index in 0..self.raster.cells.len() as i32 {
            let (x, y) = (index % columns, index / columns);
            let Some(set) = set_at(x, y) else { continue };
            let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)];
            let beyond = [
                set_at(x, y - 1),
                set_at(x + 1, y),
                set_at(x, y + 1),
                set_at(x - 1, y),
            ];
            for (side, _) in
                (corners.windows(2).zip(beyond)).filter(|(_, other)| *other != Some(set))
            {
                edges[set].entry(side[0]).or_default().push(side[1]);
            }
        }
        edges.into_iter().map(|edges| self.rings(edges)).collect()
    }

    fn rings(&self, mut edges: BTreeMap<Corner, Vec<Corner>>) -> MultiPolygon {
        let mut rings = Vec::new();
        for start in edges.keys().copied().collect::<Vec<_>>() {
            let mut ring = vec![start];
            while let Some(next) = edges.get_mut(&ring[ring.len() - 1]).and_then(Vec::pop) {
                ring.push(next);
            }
            if ring.len() > 1 {
                let north_up = ring
                    .into_iter()
                    .map(|corner| self.place(corner))
                    .map(|at| (at.x, -at.y));
                rings.push(Polygon::new(north_up.collect(), Vec::new()));
            }
        }
        MultiPolygon(rings)
    }

    fn at(&self, column: i32, row: i32) -> Option<ZoneId> {
        let columns = self.raster.columns as i32;
        let index =
            ((0..columns).contains(&column) && row >= 0).then(|| (row * columns + column) as usize);
        *self.raster.cells.get(index?)?
    }

    fn place(&self, corner: Corner) -> Coord {
        self.moved
            .get(&corner)
            .copied()
            .unwrap_or_else(|| unmoved(corner))
    }

    /// Whether a border runs one step from the corner.
    fn has_border(&self, (x, y): Corner, (east, south): Corner) -> bool {
        let (x, y) = (x + east.min(0), y + south.min(0));
        self.at(x, y) != self.at(x - south.abs(), y - east.abs())
    }

    /// The corners on either side of one that lies on a single border, unless it is to stay sharp.
    fn neighbours_on_border(&self, (x, y): Corner) -> Option<[Corner; 2]> {
        let steps: Vec<_> = STEPS
            .into_iter()
            .filter(|&step| self.has_border((x, y), step))
            .collect();
        let steps: [Corner; 2] = steps.try_into().ok()?;
        let runs_straight = |(east, south): Corner| {
            (1..STRAIGHT_RUN)
                .all(|far| self.has_border((x + far * east, y + far * south), (east, south)))
        };
        (!steps.into_iter().all(runs_straight))
            .then(|| steps.map(|(east, south)| (x + east, y + south)))
    }

    fn smooth(&mut self) {
        let columns = self.raster.columns as i32;
        let rows = self.raster.cells.len() as i32 / columns.max(1);
        let corners = (0..=rows).flat_map(|y| (0..=columns).map(move |x| (x, y)));
        let free: Vec<_> = corners
            .filter_map(|corner| Some((corner, self.neighbours_on_border(corner)?)))
            .collect();
        for _ in 0..SMOOTHING_PASSES {
            let moved = free.iter().map(|&(corner, [before, after])| {
                let mean =
                    (self.place(before) + self.place(after)) / 4.0 + self.place(corner) / 2.0;
                let shift = mean - unmoved(corner);
                let [x, y] = [shift.x, shift.y].map(|shift| shift.clamp(-MOST_SHIFT, MOST_SHIFT));
                (corner, unmoved(corner) + Coord { x, y })
            });
            self.moved = moved.collect();
        }
    }
}

fn unmoved((x, y): Corner) -> Coord {
    Coord {
        x: x.into(),
        y: y.into(),
    }
}

#[cfg(test)]
mod tests {
    use geo::Area;

    use super::*;

    #[test]
    fn smoothed_neighbours_leave_no_gap_and_do_not_overlap() {
        let zone = |index: usize| Some(ZoneId::new(usize::from(index % 8 > 2 + index / 16)));
        let tracer = Tracer::new(
            Raster {
                columns: 8,
                cells: (0..64).map(zone).collect(),
            },
            true,
        );
        let parts = tracer.outlines(2, |zone| Some(zone.index()));
        let whole = tracer.outlines(1, |_| Some(0));
        assert!(
            tracer
                .moved
                .iter()
                .any(|(&corner, &at)| at != unmoved(corner))
        );
        let sum: f64 = parts.iter().map(Area::unsigned_area).sum();
        assert!((sum - whole[0].unsigned_area()).abs() < 1e-9);
    }
}

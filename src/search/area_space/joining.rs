//! Makes an area one piece, by the cheapest ways between its pieces.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::AreaSpace;
use crate::scenario::{Area, City, ZoneId};

/// What it costs to take a zone in only to pass through it, at least 1; `None` where no way may.
pub type Tolls<'a> = &'a dyn Fn(ZoneId) -> Option<u32>;

/// For each zone, the cost of the cheapest way from an area, and the zone before it on that way.
pub struct Ways(Vec<Option<(u32, ZoneId)>>);

impl AreaSpace {
    /// The cheapest ways from the area to the zones outside it.
    pub fn ways_from(&self, area: &Area, tolls: Tolls) -> Ways {
        self.ways(area, tolls, City::successors)
    }

    /// The area with the unit and the way to it.
    pub fn reaching(&self, area: &Area, unit: ZoneId, ways: &Ways) -> Area {
        let mut area = area.clone();
        self.add_way(&mut area, unit, ways);
        self.grown(&area, &[unit])
    }

    /// Joins the pieces to the main one, out and back. A piece that cannot be joined, or has only
    /// junctions, is left out.
    pub(super) fn joined(&self, mut area: Area, tolls: Tolls) -> Area {
        if area.is_one_piece(&self.city) {
            return area;
        }
        let Some(main) = self.main_piece(&area) else {
            return area;
        };
        let outward = self.ways(&main, tolls, City::successors);
        let homeward = self.ways(&main, tolls, City::predecessors);
        let wanted = |zone: ZoneId| self.is_unit(zone) || self.required.contains(&zone);
        for piece in area.pieces(&self.city) {
            let cost =
                |zone: ZoneId| Some(outward.0[zone.index()]?.0 + homeward.0[zone.index()]?.0);
            let nearest = (piece.iter().filter(|zone| !main.contains(*zone)))
                .filter_map(|zone| Some((cost(zone)?, zone)))
                .min();
            if let Some((_, entry)) = nearest.filter(|_| piece.iter().any(wanted)) {
                self.add_way(&mut area, entry, &outward);
                self.add_way(&mut area, entry, &homeward);
            }
        }
        let mut pieces = area.pieces(&self.city).into_iter();
        let joined = pieces.find(|piece| main.iter().all(|zone| piece.contains(zone)));
        joined.unwrap_or(main)
    }

    /// The piece with the most required zones, and then the most units.
    pub(super) fn main_piece(&self, area: &Area) -> Option<Area> {
        let pieces = area.pieces(&self.city).into_iter().rev();
        pieces.max_by_key(|piece| {
            let required = self.required.iter().filter(|&&zone| piece.contains(zone));
            let units = piece.iter().filter(|&zone| self.is_unit(zone));
            (required.count(), units.count())
        })
    }

    fn add_way(&self, area: &mut Area, mut zone: ZoneId, ways: &Ways) {
        while let Some((1.., before)) = ways.0[zone.index()] {
            self.insert(area, zone);
            zone = before;
        }
    }

    /// A toll is paid on entering a zone, so the first way to reach it is the cheapest.
    fn ways(&self, from: &Area, tolls: Tolls, next: impl Fn(&City, ZoneId) -> &[ZoneId]) -> Ways {
        let mut ways = vec![None; self.city.zones().len()];
        let mut open = BinaryHeap::new();
        let mut reached = 0..;
        for zone in from.iter() {
            ways[zone.index()] = Some((0, zone));
            open.push(Reverse((0, reached.next(), zone)));
        }
        while let Some(Reverse((cost, _, zone))) = open.pop() {
            for &other in next(&self.city, zone) {
                let is_new = ways[other.index()].is_none() && self.allowed.contains(other);
                if let Some(toll) = is_new.then(|| tolls(other)).flatten() {
                    ways[other.index()] = Some((cost + toll, zone));
                    if self.city.zone(other).through {
                        open.push(Reverse((cost + toll, reached.next(), other)));
                    }
                }
            }
        }
        Ways(ways)
    }
}

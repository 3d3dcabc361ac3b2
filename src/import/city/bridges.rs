//! Finds the bridges and tunnels that boundaries do not show, by the rides that must have used them.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};

use geo::{Distance, Euclidean};
use itertools::Itertools;

use super::geometry::Locator;
use super::roads::{Pair, road_km};
use super::trips::{Speeds, Timed};
use super::zones::Zoning;
use crate::scenario::ZoneId;

/// Fewer rides than this may all have a wrong clock or a wrong zone.
const FEWEST_RIDES: f64 = 20.0;
/// Rides that take under this share of the time that the roads allow had another way.
const QUICKER: f64 = 0.6;
/// A way round that is shorter than so many times the direct one is no sign of a missing link.
const LEAST_DETOUR: f64 = 1.5;
/// Few bridges or tunnels in a city are longer.
const WIDEST_KM: f64 = 3.0;
/// Zones with less than this between them are neighbours already.
const NARROWEST_KM: f64 = 0.015;

pub struct Bridge {
    pub pair: Pair,
    pub timed: Timed,
    /// What the roads allowed without it.
    pub hours_round: f64,
}

/// Each zone's neighbours, with the hours and kilometres to them.
struct Roads(Vec<Vec<(ZoneId, f64, f64)>>);

/// The nearest pairs are tried first, as each that is added explains the rides of many pairs.
pub fn missing(
    zoning: &Zoning,
    locator: &Locator,
    pairs: &BTreeSet<Pair>,
    speeds: &Speeds,
) -> Vec<Bridge> {
    let mut roads = Roads(vec![Vec::new(); zoning.zones.len()]);
    let add = |roads: &mut Roads, (a, b): Pair| {
        let km = road_km(zoning, a, b);
        let hours = [a, b]
            .map(|it| speeds.zone_kmh(it).map_or(0.0, |kmh| km / 2.0 / kmh))
            .iter()
            .sum();
        roads.0[a.index()].push((b, hours, km));
        roads.0[b.index()].push((a, hours, km));
    };
    pairs.iter().for_each(|&pair| add(&mut roads, pair));
    let is_unexplained = |(a, b): Pair, timed: Timed, (hours, km): (f64, f64)| {
        timed.hours < QUICKER * hours && km > LEAST_DETOUR * road_km(zoning, a, b)
    };

    let mut from = HashMap::new();
    let mut suspects = Vec::new();
    for (pair, timed) in speeds
        .pairs()
        .filter(|(_, timed)| timed.rides >= FEWEST_RIDES)
    {
        let way = from
            .entry(pair.0)
            .or_insert_with(|| roads.quickest_from(pair.0))[pair.1.index()];
        if is_unexplained(pair, timed, way) && crosses_water(zoning, locator, pair) {
            let water =
                Euclidean.distance(&zoning.flat[pair.0.index()], &zoning.flat[pair.1.index()]);
            suspects.extend((water <= WIDEST_KM).then_some((pair, timed)));
        }
    }
    let mut bridges = Vec::new();
    let length = |&((a, b), _): &(Pair, Timed)| (road_km(zoning, a, b).to_bits(), a, b);
    for (pair, timed) in suspects.into_iter().sorted_by_key(length) {
        let way = roads.quickest_from(pair.0)[pair.1.index()];
        if is_unexplained(pair, timed, way) {
            add(&mut roads, pair);
            bridges.push(Bridge {
                pair,
                timed,
                hours_round: way.0,
            });
        }
    }
    bridges
}

/// Whether the line between the two centres leaves all zones. Over land, quick rides are only a fast road.
fn crosses_water(zoning: &Zoning, locator: &Locator, (a, b): Pair) -> bool {
    let (start, way) = (
        zoning.centres[a.index()],
        zoning.centres[b.index()] - zoning.centres[a.index()],
    );
    let steps = (way.x.hypot(way.y) / NARROWEST_KM).ceil();
    (0..steps as usize).any(|step| {
        locator
            .zones_at(start + way * (step as f64 / steps))
            .next()
            .is_none()
    })
}

impl Roads {
    /// The hours and kilometres to each zone. The bits of positive floats are in their own order.
    fn quickest_from(&self, start: ZoneId) -> Vec<(f64, f64)> {
        let mut best = vec![(f64::INFINITY, 0.0); self.0.len()];
        best[start.index()].0 = 0.0;
        let mut open = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((_, zone))) = open.pop() {
            let (hours, km) = best[zone.index()];
            for &(next, more_hours, more_km) in &self.0[zone.index()] {
                if hours + more_hours < best[next.index()].0 {
                    best[next.index()] = (hours + more_hours, km + more_km);
                    open.push(Reverse(((hours + more_hours).to_bits(), next)));
                }
            }
        }
        best
    }
}

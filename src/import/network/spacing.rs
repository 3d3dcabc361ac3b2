//! Estimates the land round each zone of a network, which its files do not give.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::formats::number::median;
use crate::scenario::Link;

/// A road's length over the straight line between its ends.
const DETOUR: f64 = 1.25;
/// A zone's spacing is its mean distance to this many of the nearest.
const NEIGHBOURS: usize = 4;
const LONE_ZONE_KM2: f64 = 1.0;

/// The square of each zone's spacing along the roads, in km²; zero for a junction.
pub fn areas(links: &[Link], has_trips: &[bool]) -> Vec<f64> {
    let nearest = nearest_zones(links, has_trips);
    // Two zones are neighbours where a link joins the nodes that each is nearest to.
    let mut distances = vec![BTreeMap::new(); has_trips.len()];
    for link in links {
        if let (Some((a, to_a)), Some((b, to_b))) =
            (nearest[link.from.index()], nearest[link.to.index()])
        {
            let km = to_a + link.length_km + to_b;
            for (zone, other) in [(a, b), (b, a)].into_iter().filter(|_| a != b && km > 0.0) {
                let known = distances[zone].entry(other).or_insert(km);
                *known = km.min(*known);
            }
        }
    }
    let areas: Vec<_> = distances
        .into_iter()
        .map(|others| area_within(others.into_values().collect()))
        .collect();
    let typical = median(areas.iter().flatten().copied()).unwrap_or(LONE_ZONE_KM2);
    // A remote gateway stands for land outside the network, and twin zones for more than their gap.
    let area = |area: Option<f64>| {
        area.unwrap_or(typical)
            .clamp(typical / 25.0, typical * 25.0)
    };
    (areas.into_iter().zip(has_trips))
        .map(|(estimate, &has_trips)| if has_trips { area(estimate) } else { 0.0 })
        .collect()
}

fn area_within(mut distances: Vec<f64>) -> Option<f64> {
    distances.sort_by(f64::total_cmp);
    distances.truncate(NEIGHBOURS);
    let spacing = distances.iter().sum::<f64>() / distances.len() as f64 / DETOUR;
    (!distances.is_empty()).then_some(spacing * spacing)
}

/// For each node, the nearest zone and how far it is, along links in either direction.
fn nearest_zones(links: &[Link], has_trips: &[bool]) -> Vec<Option<(usize, f64)>> {
    let mut roads = vec![Vec::new(); has_trips.len()];
    for link in links {
        roads[link.from.index()].push((link.to.index(), link.length_km));
        roads[link.to.index()].push((link.from.index(), link.length_km));
    }
    let mut nearest = vec![None; has_trips.len()];
    // The bits of distances, which are never negative, sort as the distances do.
    let zones = (0..has_trips.len()).filter(|&node| has_trips[node]);
    let mut open: BinaryHeap<_> = zones.map(|zone| Reverse((0, zone, zone))).collect();
    while let Some(Reverse((bits, node, zone))) = open.pop() {
        if nearest[node].is_none() {
            let km = f64::from_bits(bits);
            nearest[node] = Some((zone, km));
            let onward = roads[node].iter().filter(|&&(next, _)| !has_trips[next]);
            open.extend(
                onward.map(|&(next, length)| Reverse(((km + length).to_bits(), next, zone))),
            );
        }
    }
    nearest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::ZoneId;

    #[test]
    fn zones_five_km_apart_by_road_get_sixteen_km2_and_junctions_none() {
        let link = |from, to| Link {
            from: ZoneId::new(from),
            to: ZoneId::new(to),
            length_km: 2.5,
            time_h: 0.1,
            capacity: 1.0,
            alpha: 0.0,
            power: 0.0,
        };
        let links = [link(0, 1), link(1, 2), link(3, 2), link(3, 4)];
        let areas = areas(&links, &[true, false, true, false, true]);
        assert_eq!(areas, [16.0, 0.0, 16.0, 0.0, 16.0]);
    }
}

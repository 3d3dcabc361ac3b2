//! The zones that would make an area whole.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Area, City, ZoneId};

/// The zones that make an area whole: each piece in turn is joined to the largest, out and back,
/// through the fewest new zones and then the fewest kilometres. `None` if no roads do that.
pub fn joining_zones(area: &Area, city: &City) -> Option<Vec<ZoneId>> {
    let mut roads = [(); 2].map(|()| vec![Vec::new(); city.zones().len()]);
    for link in city.links() {
        let metres = (1e3 * link.length_km).min(1e12) as u64;
        roads[0][link.from.index()].push((link.to, metres));
        roads[1][link.to.index()].push((link.from, metres));
    }
    let [outward, homeward] = &roads;
    let mut joined = area.clone();
    loop {
        let pieces = joined.pieces(city);
        let [main, _, ..] = &pieces[..] else {
            return Some(joined.iter().filter(|&it| !area.contains(it)).collect());
        };
        if let Some(zone) = meeting_place(&joined, &pieces, city) {
            joined.insert(zone);
            continue;
        }
        let is_apart = |zone| joined.contains(zone) && !main.contains(zone);
        let out = shortest_way(main, &joined, outward, city, is_apart)?;
        out.iter().for_each(|&zone| joined.insert(zone));
        let back = shortest_way(main, &joined, homeward, city, |zone| zone == out[0])?;
        back.into_iter().for_each(|zone| joined.insert(zone));
    }
}

/// The zone that joins the most pieces at once, if that is three or more.
fn meeting_place(area: &Area, pieces: &[Area], city: &City) -> Option<ZoneId> {
    let pieces_met = |zone: ZoneId| {
        let touches = |piece: &Area, zones: &[ZoneId]| zones.iter().any(|&it| piece.contains(it));
        let is_met = |piece: &&Area| {
            touches(piece, city.successors(zone)) && touches(piece, city.predecessors(zone))
        };
        pieces.iter().filter(is_met).count()
    };
    let passable = area
        .neighbours(city)
        .into_iter()
        .filter(|&zone| city.zone(zone).through);
    let (count, zone) = passable.map(|zone| (pieces_met(zone), zone)).max()?;
    (count >= 3).then_some(zone)
}

/// The zones on the way from `start` to the nearest goal, which comes first. Those of `area` are free.
fn shortest_way(
    start: &Area,
    area: &Area,
    roads: &[Vec<(ZoneId, u64)>],
    city: &City,
    is_goal: impl Fn(ZoneId) -> bool,
) -> Option<Vec<ZoneId>> {
    let mut before: Vec<Option<ZoneId>> = vec![None; roads.len()];
    let mut open: BinaryHeap<_> = start.iter().map(|it| Reverse((0, 0, it, it))).collect();
    while let Some(Reverse((added, metres, zone, from))) = open.pop() {
        if before[zone.index()].is_some() {
            continue;
        }
        before[zone.index()] = Some(from);
        if is_goal(zone) {
            let back = |zone: &ZoneId| before[zone.index()].filter(|from| from != zone);
            return Some(std::iter::successors(Some(zone), back).collect());
        }
        for &(next, length) in &roads[zone.index()] {
            let is_new = !area.contains(next);
            if !is_new || city.zone(next).through {
                open.push(Reverse((
                    added + u32::from(is_new),
                    metres + length,
                    next,
                    zone,
                )));
            }
        }
    }
    None
}

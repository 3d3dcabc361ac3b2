//! The links of an imported city: between neighbours, across water, and inside each zone.

use std::collections::BTreeSet;
use std::path::Path;

use serde::Serialize;

use super::bridges::{self, Bridge};
use super::geometry::{Crossing, Locator, neighbours, shortest_crossings};
use super::loads::{loads, slowing};
use super::trips::Speeds;
use super::zones::Zoning;
use crate::formats::InputError;
use crate::formats::message::{counted, quoted};
use crate::formats::number::rounded;
use crate::formats::table::{DESTINATION, ORIGIN, Table};
use crate::scenario::{Link, Trips, ZoneId};

/// Roads are this much longer than the straight line.
pub const DETOUR: f64 = 1.25;
/// A trip inside a zone covers this share of the root of its area, up to the longest below.
const INSIDE_SHARE: f64 = 0.65;
const LONGEST_INSIDE_KM: f64 = 4.0;
/// For zones that share a centre, as a ring and its middle do.
const SHORTEST_SHARE_OF_INSIDE: f64 = 0.5;
pub const USUAL_KMH: f64 = 30.0;
pub const LEAST_CAPACITY: f64 = 1800.0;

pub type Pair = (ZoneId, ZoneId);

/// A link between zones that share no border.
#[derive(Clone, Debug, Serialize)]
pub struct AddedLink {
    pub from: String,
    pub to: String,
    /// The width of the water; `None` for any link but an island's shortest crossing.
    pub crossing_km: Option<f64>,
    #[serde(skip)]
    pub about: String,
}

/// The pairs of zones to link both ways, and those among them that are not neighbours.
pub fn pairs(
    zoning: &Zoning,
    locator: &Locator,
    named: &[Pair],
    speeds: &Speeds,
) -> (BTreeSet<Pair>, Vec<AddedLink>) {
    let mut pairs = neighbours(&zoning.flat, locator);
    let mut added = Vec::new();
    let mut add =
        |pairs: &mut BTreeSet<Pair>, (a, b): Pair, crossing_km: Option<f64>, why: String| {
            if pairs.insert((a.min(b), a.max(b))) {
                let [from, to] = [a, b].map(|zone| &zoning.zones[zone.index()]);
                let [start, end] =
                    [from, to].map(|zone| format!("{} {}", zone.id, zone.name).trim().to_owned());
                added.push(AddedLink {
                    from: from.id.clone(),
                    to: to.id.clone(),
                    crossing_km,
                    about: format!("{start} - {end} ({why})"),
                });
            }
        };
    for &pair in named {
        add(&mut pairs, pair, None, "as named".into());
    }
    for Crossing { island, shore, km } in shortest_crossings(&zoning.flat, pairs.iter().copied()) {
        add(
            &mut pairs,
            (island, shore),
            Some(rounded(km)),
            format!("an island's shortest crossing, {km:.2} km"),
        );
    }
    for Bridge {
        pair,
        timed,
        hours_round,
    } in bridges::missing(zoning, locator, &pairs, speeds)
    {
        let (rides, [took, round]) = (
            counted(timed.rides as usize, "ride"),
            [timed.hours, hours_round].map(|it| 60.0 * it),
        );
        add(
            &mut pairs,
            pair,
            None,
            format!(
                "a bridge or tunnel must be missing: {rides} took {took:.0} minutes, and the way round takes {round:.0}"
            ),
        );
    }
    (pairs, added)
}

/// Two ids or names with a comma, colon or dash between them; a name may hold these too.
pub fn named_link(zoning: &Zoning, text: &str) -> Result<Pair, InputError> {
    let mut splits = text
        .match_indices([',', ':', '-'])
        .map(|(at, _)| (&text[..at], &text[at + 1..]));
    splits
        .find_map(|(from, to)| pair_named(zoning, from, to))
        .ok_or_else(|| {
            InputError::new(format!(
                "--link {} does not name two different zones; write their ids as in --link {}",
                quoted(text),
                zoning
                    .zones
                    .iter()
                    .take(2)
                    .map(|zone| zone.id.as_str())
                    .collect::<Vec<_>>()
                    .join(",")
            ))
        })
}

pub fn links_in_file(zoning: &Zoning, path: &Path) -> Result<Vec<Pair>, InputError> {
    let mut table = Table::open(path, None, &[&ORIGIN, &DESTINATION])?;
    let (from, to) = (table.require(&ORIGIN)?, table.require(&DESTINATION)?);
    let mut pairs = Vec::new();
    while let Some(row) = table.next_row()? {
        let (from, to) = (row.text(from), row.text(to));
        let wrong = || {
            row.error(format!(
                "{} and {} are not two different zones of the boundaries",
                quoted(from),
                quoted(to)
            ))
        };
        pairs.push(pair_named(zoning, from, to).ok_or_else(wrong)?);
    }
    Ok(pairs)
}

fn pair_named(zoning: &Zoning, from: &str, to: &str) -> Option<Pair> {
    let zone = |text: &str| zoning.lookup.named(text.trim()).ok();
    zone(from).zip(zone(to)).filter(|(from, to)| from != to)
}

pub fn road_km(zoning: &Zoning, from: ZoneId, to: ZoneId) -> f64 {
    let inside = |zone: ZoneId| {
        (INSIDE_SHARE * zoning.zones[zone.index()].area_km2.sqrt()).min(LONGEST_INSIDE_KM)
    };
    if from == to {
        return inside(from);
    }
    let way = zoning.centres[to.index()] - zoning.centres[from.index()];
    (DETOUR * way.x.hypot(way.y)).max(SHORTEST_SHARE_OF_INSIDE * inside(from).max(inside(to)))
}

/// `kmh` is one speed for the whole city, in place of those measured. `periods` holds each
/// period's share of the day, and its trips.
pub fn links(
    zoning: &Zoning,
    pairs: &BTreeSet<Pair>,
    speeds: &Speeds,
    kmh: Option<f64>,
    periods: &[(f64, &[Trips])],
) -> Vec<Link> {
    let inside = (0..zoning.zones.len())
        .map(ZoneId::new)
        .map(|zone| (zone, zone));
    let both_ways = pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
    let pace = |zone| 1.0 / kmh.or(speeds.zone_kmh(zone)).unwrap_or(USUAL_KMH);
    let link = |(from, to): Pair| {
        let length_km = road_km(zoning, from, to);
        Link {
            from,
            to,
            length_km: rounded(length_km),
            time_h: length_km * (pace(from) + pace(to)) / 2.0,
            capacity: LEAST_CAPACITY,
            alpha: Link::DEFAULT_ALPHA,
            power: Link::DEFAULT_POWER,
        }
    };
    let mut links: Vec<_> = inside.chain(both_ways).map(link).collect();
    links.sort_by_key(|link| (link.from, link.to));
    let loads: Vec<_> = (periods.iter())
        .map(|&(share, trips)| (share, loads(&links, zoning.zones.len(), trips)))
        .collect();
    for (index, link) in links.iter_mut().enumerate() {
        let most = loads
            .iter()
            .map(|(_, loads)| loads[index])
            .fold(0.0, f64::max);
        let mean = loads
            .iter()
            .map(|(share, loads)| share * loads[index])
            .sum();
        link.capacity = link.capacity.max((most / 100.0).ceil() * 100.0);
        // The speeds are those of traffic, and the model adds the delay of this load again.
        link.time_h = rounded(link.time_h / slowing(link, mean));
    }
    links
}

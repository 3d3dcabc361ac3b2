//! Zones, areas and designs in words, safe for a terminal.

use super::number;
use super::text::safe;
use crate::scenario::{Area, City, Design, Scenario, ZoneId};

/// `41 Hyde Park`, or the id alone for a zone without a name of its own.
pub fn zone(city: &City, zone: ZoneId) -> String {
    let zone = city.zone(zone);
    if zone.name.is_empty() || zone.name == zone.id {
        safe(&zone.id).into_owned()
    } else {
        format!("{} {}", safe(&zone.id), safe(&zone.name))
    }
}

/// Ids with runs of three or more shortened: `2, 5-7, 10, 11`.
pub fn zone_ids(city: &City, zones: impl IntoIterator<Item = ZoneId>) -> String {
    ids(zones.into_iter().map(|zone| &*city.zone(zone).id))
}

/// As [`zone_ids`], for ids that are text already.
pub fn ids<'a>(ids: impl Iterator<Item = &'a str>) -> String {
    let ids: Vec<_> = ids.collect();
    let follows = |a: &&str, b: &&str| {
        a.parse::<u32>()
            .is_ok_and(|a| (a as u64 + 1).to_string() == *b)
    };
    let runs = ids.chunk_by(follows).map(|run| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => run.join(", "),
    });
    safe(&runs.collect::<Vec<_>>().join(", ")).into_owned()
}

/// `all 16 zones`, `zones 2, 5-7`, or `23 zones` when the list would pass `cells`.
pub fn area(city: &City, area: &Area, cells: usize) -> String {
    let ids = zone_ids(city, area.iter());
    match area.len() {
        1 => format!("zone {ids}"),
        _ if area.is_whole_city() => format!("all {}", number::counted(area.len(), "zone")),
        _ if super::text::width(&ids) <= cells => format!("zones {ids}"),
        zones => number::counted(zones, "zone"),
    }
}

/// `A: zones 2, 5-7; B: all 16 zones`, with each list held to `cells`.
pub fn design(scenario: &Scenario, design: &Design, cells: usize) -> String {
    let each = design.areas().map(|(fleet, zones)| {
        let name = safe(&scenario.fleet(fleet).name);
        format!("{name}: {}", area(&scenario.city, zones, cells))
    });
    let text = each.collect::<Vec<_>>().join("; ");
    if text.is_empty() {
        "no restricted fleet".to_owned()
    } else {
        text
    }
}

//! The one edit that there is: adding a zone to a fleet's area, or removing it.

use crate::scenario::{Area, City, Design, FleetId, ZoneId};

/// Why an edit would leave the area in pieces.
pub enum Refusal {
    /// The zone lacks a link from the area, or one to it.
    Apart,
    /// The zones that the largest piece would lose touch with.
    CutsOff(Vec<ZoneId>),
}

/// A first zone brings the fleet into the market, and removing the last takes it out.
pub fn toggle(
    design: &Design,
    fleet: FleetId,
    zone: ZoneId,
    city: &City,
) -> Result<Design, Refusal> {
    let area = match design.area(fleet) {
        Some(area) => area.toggled(zone),
        None => Area::of(city, [zone]),
    };
    if area.is_empty() {
        Ok(design.without(fleet))
    } else if area.is_one_piece(city) {
        Ok(design.with_area(fleet, area))
    } else if area.contains(zone) {
        Err(Refusal::Apart)
    } else {
        let pieces = area.pieces(city);
        let smaller = pieces.iter().skip(1);
        Err(Refusal::CutsOff(smaller.flat_map(Area::iter).collect()))
    }
}

/// A zone that can be toggled: the busiest one next to the area, or else the busiest that can go.
pub fn inviting_zone(
    design: &Design,
    fleet: Option<FleetId>,
    scenario: &crate::scenario::Scenario,
) -> ZoneId {
    let (city, demand) = (&scenario.city, scenario.demand());
    let area = fleet.and_then(|fleet| design.area(fleet));
    let mut zones = area.map(|area| area.neighbours(city)).unwrap_or_default();
    if zones.is_empty() {
        zones.extend(city.zone_ids());
    }
    zones.sort_by(|&a, &b| demand.trips_from(b).total_cmp(&demand.trips_from(a)));
    let allowed = |&zone: &ZoneId| fleet.is_none_or(|f| toggle(design, f, zone, city).is_ok());
    zones.into_iter().find(allowed).unwrap_or(ZoneId::new(0))
}

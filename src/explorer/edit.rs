//! The drawing tools, as changes to a set of zones.

pub use crate::scenario::joining_zones;
use crate::scenario::{Area, City, Design, FleetId, Scenario, ZoneId};

/// The zones on the area's edge: those with a road to or from a zone outside it.
pub fn rim(area: &Area, city: &City) -> Vec<ZoneId> {
    let leads_out = |zone: &ZoneId| {
        let mut linked = city
            .successors(*zone)
            .iter()
            .chain(city.predecessors(*zone));
        linked.any(|&other| !area.contains(other))
    };
    area.iter().filter(leads_out).collect()
}

/// Where the cursor starts: the busiest zone next to the area, or else the busiest that can go.
pub fn first_cursor(design: &Design, fleet: Option<FleetId>, scenario: &Scenario) -> ZoneId {
    let (city, demand) = (&scenario.city, scenario.demand());
    let area = fleet.and_then(|fleet| design.area(fleet));
    let mut zones = area.map(|area| area.neighbours(city)).unwrap_or_default();
    if zones.is_empty() {
        zones.extend(city.zone_ids());
    }
    zones.sort_by(|&a, &b| demand.trips_from(b).total_cmp(&demand.trips_from(a)));
    let stays_whole =
        |&zone: &ZoneId| fleet.is_none_or(|it| design.toggled(it, zone, city).is_some());
    (zones.iter().copied().find(stays_whole)).unwrap_or(zones[0])
}

//! When a wait is no figure, because it stands at the street market's cap.

use crate::equilibrium::{Equilibrium, ZoneResult};
use crate::scenario::Scenario;

/// A wait within this share of the cap is the cap: a few riders who book, or a quiet period, would
/// else turn "over an hour" into 59.9 minutes.
const AT_THE_CAP: f64 = 0.01;

pub fn is_capped(scenario: &Scenario, hours: f64) -> bool {
    scenario.market().caps_waits && hours >= (1.0 - AT_THE_CAP) * scenario.unserved_wait_h
}

/// Trips start in the zone, and it has no taxi or a capped wait.
pub fn is_unserved(scenario: &Scenario, zone: &ZoneResult) -> bool {
    zone.is_unserved()
        || zone
            .mean_wait_h
            .is_some_and(|hours| is_capped(scenario, hours))
}

pub fn unserved_zones(scenario: &Scenario, result: &Equilibrium) -> usize {
    result
        .zones
        .iter()
        .filter(|zone| is_unserved(scenario, zone))
        .count()
}

//! What a scenario's tables add up to.

use crate::scenario::{Period, Scenario};

pub fn trips_per_hour(scenario: &Scenario) -> f64 {
    let trips = scenario.demand().pairs().iter().map(|trips| trips.per_hour);
    trips.sum::<f64>() * scenario.demand_scale
}

pub fn trips_in(period: &Period, scenario: &Scenario) -> f64 {
    period
        .demand()
        .pairs()
        .iter()
        .map(|trips| trips.per_hour)
        .sum::<f64>()
        * scenario.demand_scale
}

pub fn observed_in(period: &Period) -> Option<f64> {
    period
        .observed_pickups
        .as_ref()
        .map(|zones| zones.iter().sum())
}

#[derive(serde::Serialize)]
pub struct Totals {
    pub zones: usize,
    pub zones_with_trips: usize,
    pub area_km2: f64,
    pub links: usize,
    pub link_km: f64,
    pub pairs: usize,
    pub trips_per_hour: f64,
}

impl Totals {
    pub fn of(scenario: &Scenario) -> Self {
        let city = &scenario.city;
        Self {
            zones: city.zones().len(),
            zones_with_trips: city
                .zone_ids()
                .filter(|&zone| !city.is_junction(zone))
                .count(),
            area_km2: city.zones().iter().map(|zone| zone.area_km2).sum(),
            links: city.links().len(),
            link_km: city.links().iter().map(|link| link.length_km).sum(),
            pairs: scenario.demand().pairs().len(),
            trips_per_hour: trips_per_hour(scenario),
        }
    }
}

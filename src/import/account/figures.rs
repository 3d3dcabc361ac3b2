//! The few figures by which a planner can tell whether an import is their city.

use serde::Serialize;

use super::travel::Travel;
use crate::scenario::Scenario;

const BUSIEST_LISTED: usize = 3;

/// Of the mean hour, where the scenario has periods.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Figures {
    /// Those with land; a network's other nodes are junctions.
    pub zones: usize,
    pub junctions: usize,
    pub area_km2: f64,
    pub trips_per_hour: f64,
    /// Of the trips between zones, on the loaded roads.
    pub mean_speed_kmh: Option<f64>,
    pub busiest_zones: Vec<BusyZone>,
    #[serde(skip)]
    pub(super) travel: Travel,
}

#[derive(Clone, Debug, Serialize)]
pub struct BusyZone {
    pub id: String,
    pub name: String,
    /// Trips that start there.
    pub trips_per_hour: f64,
}

impl Figures {
    pub(super) fn of(scenario: &Scenario) -> Self {
        let (city, demand) = (&scenario.city, scenario.demand());
        let travel = Travel::on_roads_of(city, demand);
        let mut busiest: Vec<_> = city
            .zone_ids()
            .filter(|&zone| demand.trips_from(zone) > 0.0)
            .collect();
        busiest.sort_by(|&a, &b| demand.trips_from(b).total_cmp(&demand.trips_from(a)));
        let busy = |&zone| BusyZone {
            id: city.zone(zone).id.clone(),
            name: city.zone(zone).name.clone(),
            trips_per_hour: demand.trips_from(zone),
        };
        let zones = city
            .zones()
            .iter()
            .filter(|zone| zone.area_km2 > 0.0)
            .count();
        Self {
            zones,
            junctions: city.zones().len() - zones,
            area_km2: city.zones().iter().map(|zone| zone.area_km2).sum(),
            trips_per_hour: travel.trips,
            mean_speed_kmh: Some(travel.km / travel.hours).filter(|kmh| kmh.is_finite()),
            busiest_zones: busiest.iter().take(BUSIEST_LISTED).map(busy).collect(),
            travel,
        }
    }
}

impl BusyZone {
    pub fn label(&self) -> String {
        match self.name.as_str() {
            "" if self.id.contains(char::is_lowercase) => self.id.clone(),
            "" => format!("zone {}", self.id),
            name => name.to_owned(),
        }
    }
}

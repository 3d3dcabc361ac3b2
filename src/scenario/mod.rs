//! The validated city: zones, links, demand, fleets and designs.

mod area;
mod city;
mod design;
mod fleet;
mod ids;
pub mod limits;

use std::sync::Arc;

pub use area::Area;
pub use city::{City, Grid, Link, Raster, Trips, Zone};
pub use design::Design;
pub use fleet::{Fare, Fleet, Rule, RunningCost};
pub use ids::{FleetId, ZoneId};

/// A city with its fleets and its travellers' behaviour. Cloning shares the city's tables.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub name: String,
    pub about: String,
    pub credit: String,
    pub currency: String,
    pub city: Arc<City>,
    /// Multiplies every figure in [`City::demand`].
    pub demand_scale: f64,
    /// Customer wait times standing taxis per km², in hours [22].
    pub matching: f64,
    /// The wait at which a zone with no taxi counts in the wait gap.
    pub unserved_wait_h: f64,
    pub travellers: Travellers,
    pub fleets: Vec<Fleet>,
    /// The first is the default.
    pub designs: Vec<NamedDesign>,
}

/// How travellers value time and choose a mode [5]-[10].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Travellers {
    pub value_of_time: f64,
    pub value_of_waiting: f64,
    pub other_cost_per_km: f64,
    pub mode_dispersion: f64,
    pub type_dispersion: f64,
    pub taxi_penalty: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedDesign {
    pub name: String,
    pub design: Design,
}

impl Scenario {
    pub fn fleet(&self, fleet: FleetId) -> &Fleet {
        &self.fleets[fleet.index()]
    }

    pub fn fleet_ids(&self) -> impl Iterator<Item = FleetId> + use<> {
        (0..self.fleets.len()).map(FleetId::new)
    }

    pub fn fleet_named(&self, name: &str) -> Option<FleetId> {
        self.fleet_ids().find(|&id| self.fleet(id).name == name)
    }

    /// The fleets that need a service area, in the scenario's order.
    pub fn restricted_fleets(&self) -> impl Iterator<Item = FleetId> {
        self.fleet_ids()
            .filter(|&id| self.fleet(id).rule.is_restricted())
    }
}

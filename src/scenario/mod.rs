//! The validated city: zones, links, demand, fleets and designs.

mod area;
mod city;
mod demand;
mod design;
mod error;
mod fact;
mod fleet;
mod ids;
mod joining;
pub mod limits;
mod market;
pub mod message;
pub mod parameters;
mod period;
mod proposal;
mod rider_class;
mod segment;
mod territory;

use std::sync::Arc;

pub use area::Area;
pub use city::{City, Grid, Link, Raster, Zone};
pub use demand::{Demand, DemandOrigin, Trips};
pub use design::Design;
pub use error::InputError;
pub use fact::{Claim, Fact, FactMeasure};
pub use fleet::{Drivers, Fare, Fleet, Rule, RunningCost};
pub use ids::{ClassId, FleetId, GroupId, ZoneId};
pub use joining::joining_zones;
pub use market::{MarketKind, MarketProperties, VacantSearch};
use message::{did_you_mean, quoted};
pub use period::{OnDuty, Period, Periods, ZoneConstants};
pub use proposal::{Proposal, Reload};
pub use rider_class::{Habits, OTHERS, RiderClass, Share};
pub use segment::{NO_GROUPS, Segment};
pub use territory::{SHORTEST_MOVE_H, Territory};

/// A city with its fleets and its travellers' behaviour. Cloning shares the city's tables.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub name: String,
    pub about: String,
    pub credit: String,
    pub currency: String,
    pub city: Arc<City>,
    pub periods: Periods,
    pub demand_origin: DemandOrigin,
    pub market: MarketKind,
    /// It counts only in the street market.
    pub vacant_search: VacantSearch,
    /// Multiplies all trips.
    pub demand_scale: f64,
    /// Customer wait times standing taxis per km², in hours [22].
    pub matching: f64,
    /// How the street market's wait grows with the land for each taxi: 1 hailed, 0.5 booked.
    pub matching_power: f64,
    /// What a booked ride waits however many taxis there are. Only cruising has it, and the shape.
    pub wait_floor_h: f64,
    /// A wait is Erlang, and this whole number is its shape.
    pub wait_shape: f64,
    /// A trip is covered if a taxi would come within this.
    pub target_wait_h: f64,
    /// The wait at which a zone with no taxi counts in the wait gap, and the street market's cap.
    pub unserved_wait_h: f64,
    pub travellers: Travellers,
    /// Empty unless taxis cruise.
    pub rider_classes: Vec<RiderClass>,
    pub fleets: Vec<Fleet>,
    /// The first is the default.
    pub designs: Vec<NamedDesign>,
    /// Designs with settings of their own.
    pub options: Vec<Proposal>,
    /// What held when the periods' pick-ups were observed.
    pub observed: Option<Observation>,
    /// Each parameter's key and value when the zone constants were fitted; empty without constants.
    pub fitted_with: Vec<(String, String)>,
    pub uncertainty: Vec<Uncertainty>,
    pub facts: Vec<Fact>,
    /// `None` for a scenario that was not read from a file.
    pub reload: Option<Reload>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Observation {
    /// The design in force then; without one, the scenario's default.
    pub design: Option<NamedDesign>,
    /// Each a `KEY=VALUE`.
    pub settings: Vec<String>,
    /// The names of the fleets whose pick-ups were counted; empty for all.
    pub fleets: Vec<String>,
}

/// The range in which a parameter is believed to lie.
#[derive(Clone, Debug, PartialEq)]
pub struct Uncertainty {
    pub key: String,
    pub low: f64,
    pub high: f64,
}

/// How travellers value time and choose a mode [5]-[10].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
    pub const DEFAULT_MATCHING_POWER: f64 = 1.0;
    pub const DEFAULT_TARGET_WAIT_H: f64 = 1.0 / 6.0;
    pub const DEFAULT_UNSERVED_WAIT_H: f64 = 1.0;

    /// A nameless scenario in the paper's market, without designs and with every default.
    pub fn new(
        city: Arc<City>,
        periods: Periods,
        matching: f64,
        travellers: Travellers,
        fleets: Vec<Fleet>,
    ) -> Self {
        Self {
            name: String::new(),
            about: String::new(),
            credit: String::new(),
            currency: String::new(),
            city,
            periods,
            demand_origin: DemandOrigin::default(),
            market: MarketKind::default(),
            vacant_search: VacantSearch::default(),
            wait_floor_h: 0.0,
            wait_shape: 1.0,
            rider_classes: Vec::new(),
            facts: Vec::new(),
            demand_scale: 1.0,
            matching,
            matching_power: Self::DEFAULT_MATCHING_POWER,
            target_wait_h: Self::DEFAULT_TARGET_WAIT_H,
            unserved_wait_h: Self::DEFAULT_UNSERVED_WAIT_H,
            travellers,
            fleets,
            designs: Vec::new(),
            options: Vec::new(),
            observed: None,
            fitted_with: Vec::new(),
            uncertainty: Vec::new(),
            reload: None,
        }
    }

    /// How its market behaves.
    pub fn market(&self) -> MarketProperties {
        self.market.properties(self.vacant_search)
    }

    /// The noise in the choices of a fleet's cruising drivers, in money an hour.
    pub fn wander(&self, fleet: FleetId) -> f64 {
        self.fleet(fleet)
            .wander
            .unwrap_or(self.travellers.value_of_time)
    }

    /// The `search_dispersion` of a fleet that was written for cruising, and so states none.
    pub fn usual_search_dispersion(&self) -> f64 {
        6.0 / self.travellers.value_of_time
    }

    /// Whether a fleet's pick-ups are among those observed.
    pub fn was_counted(&self, fleet: FleetId) -> bool {
        let counted = self.observed.as_ref().map_or(&[][..], |it| &it.fleets);
        counted.is_empty() || counted.contains(&self.fleet(fleet).name)
    }

    /// The trips of the mean hour, before `demand_scale`.
    pub fn demand(&self) -> &Demand {
        self.periods.mean_demand()
    }

    /// The scenario with just one of its periods, by position.
    #[must_use]
    pub fn only_period(&self, period: usize) -> Self {
        Self {
            periods: Periods::new(vec![self.periods[period].clone()]),
            ..self.clone()
        }
    }

    /// A fleet's licences on duty in the mean hour.
    pub fn on_duty(&self, fleet: FleetId) -> f64 {
        let fleet = self.fleet(fleet);
        let shares = self
            .periods
            .iter()
            .map(|period| period.on_duty.of(&fleet.name));
        let weighted = shares
            .zip(self.periods.weights())
            .map(|(share, weight)| share * weight);
        fleet.size * weighted.sum::<f64>()
    }

    pub fn fleet(&self, fleet: FleetId) -> &Fleet {
        &self.fleets[fleet.index()]
    }

    pub fn fleet_ids(&self) -> impl Iterator<Item = FleetId> + use<> {
        (0..self.fleets.len()).map(FleetId::new)
    }

    pub fn fleet_named(&self, name: &str) -> Option<FleetId> {
        self.fleet_ids().find(|&id| self.fleet(id).name == name)
    }

    /// As [`Self::fleet_named`], for a name that a user typed.
    pub fn find_fleet(&self, typed: &str) -> Result<FleetId, InputError> {
        let typed = typed.trim();
        self.fleet_named(typed).ok_or_else(|| {
            let hint = did_you_mean(typed, self.fleets.iter().map(|fleet| &*fleet.name));
            InputError::new(format!("there is no fleet {}; {hint}", quoted(typed)))
        })
    }

    /// The fleets that need a service area, in the scenario's order.
    pub fn restricted_fleets(&self) -> impl Iterator<Item = FleetId> {
        self.fleet_ids()
            .filter(|&id| self.fleet(id).rule.is_restricted())
    }
}

//! The parts of a day. Each is an equilibrium of its own, on the same roads and under one design.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::{Demand, Trips};

#[derive(Clone, Debug)]
pub struct Period {
    /// Empty in a scenario that has `demand` in place of `periods`.
    pub name: String,
    pub on_duty: OnDuty,
    /// One for each zone of the city.
    pub constants: Option<Arc<[ZoneConstants]>>,
    /// Pick-ups an hour by all fleets, for each zone of the city.
    pub observed_pickups: Option<Arc<[f64]>>,
    hours: f64,
    demand: Arc<Demand>,
}

/// Money per ride that stands for what the street market lacks: tourists, ranks, habit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ZoneConstants {
    /// Added to the price of a taxi from the zone.
    pub rider: f64,
    /// Added to what a driver expects to gain there.
    pub driver: f64,
}

/// The share of each fleet's size that is on the road.
#[derive(Clone, Debug, PartialEq)]
pub struct OnDuty {
    /// For the fleets that `by_fleet` does not name.
    pub share: f64,
    pub by_fleet: BTreeMap<String, f64>,
}

impl OnDuty {
    pub fn all(share: f64) -> Self {
        Self {
            share,
            by_fleet: BTreeMap::new(),
        }
    }

    pub fn of(&self, fleet: &str) -> f64 {
        self.by_fleet.get(fleet).copied().unwrap_or(self.share)
    }
}

impl Period {
    /// With every taxi on duty, and nothing observed or fitted.
    pub fn new(name: impl Into<String>, hours: f64, demand: impl Into<Arc<Demand>>) -> Self {
        Self {
            name: name.into(),
            on_duty: OnDuty::all(1.0),
            constants: None,
            observed_pickups: None,
            hours,
            demand: demand.into(),
        }
    }

    pub fn hours(&self) -> f64 {
        self.hours
    }

    pub fn demand(&self) -> &Demand {
        &self.demand
    }
}

/// One period or more, read as a slice.
#[derive(Clone, Debug)]
pub struct Periods {
    list: Vec<Period>,
    mean_demand: Arc<Demand>,
}

impl Periods {
    /// There must be a period, and each must have hours.
    pub fn new(list: Vec<Period>) -> Self {
        let mean_demand = match list.as_slice() {
            [only] => Arc::clone(&only.demand),
            _ => Arc::new(mean_demand(&list)),
        };
        Self { list, mean_demand }
    }

    /// A steady hour: the one unnamed period of a scenario without periods.
    pub fn steady(demand: impl Into<Arc<Demand>>) -> Self {
        Self::new(vec![Period::new("", 1.0, demand)])
    }

    /// Whether these are periods that the scenario names, and not a steady hour.
    pub fn are_named(&self) -> bool {
        !self.list[0].name.is_empty()
    }

    /// Each period's share of the day.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        weights(&self.list)
    }

    /// The mean hour's trips, weighted by the periods' hours.
    pub fn mean_demand(&self) -> &Demand {
        &self.mean_demand
    }
}

fn weights(periods: &[Period]) -> impl Iterator<Item = f64> {
    let day: f64 = periods.iter().map(Period::hours).sum();
    periods.iter().map(move |period| period.hours / day)
}

fn mean_demand(periods: &[Period]) -> Demand {
    let weighted = (periods.iter().zip(weights(periods))).flat_map(|(period, weight)| {
        period.demand.pairs().iter().map(move |trips| Trips {
            per_hour: weight * trips.per_hour,
            ..*trips
        })
    });
    Demand::new(periods[0].demand.zones(), weighted.collect())
}

impl Deref for Periods {
    type Target = [Period];

    fn deref(&self) -> &[Period] {
        &self.list
    }
}

impl DerefMut for Periods {
    fn deref_mut(&mut self) -> &mut [Period] {
        &mut self.list
    }
}

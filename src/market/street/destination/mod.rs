//! The vacant search in which a freed taxi draws a zone and drives there. Every zone that a fleet
//! works keeps some of its taxis, so nothing closes.

mod arclength;
mod bounds;
mod fit;
mod interface;
mod jacobian;
mod relaxation;
mod search;
mod settle;
mod step;
#[cfg(test)]
mod tests;

pub use fit::PICKUP_SHARES;

use super::riders::{self, Riders};
use crate::market::price::Price;
use crate::market::{Conditions, OriginInput};
use crate::numeric::{Fallbacks, Padded};
use crate::scenario::Fleet;

pub struct DestinationMarket {
    riders: Riders<Target>,
    /// One for each fleet of the scenario, in the market or not.
    supplies: Vec<Supply>,
    fallbacks: Fallbacks,
}

type Origin = riders::Origin<Target>;
type Stand = riders::Stand<Target>;

/// A stand as the drivers who may head for it see it.
struct Target {
    /// Its part of its fleet's pick-ups.
    pickup_share: f64,
    /// What the wait for a rider takes off its utility, and the elasticity of that to the wait.
    queue: f64,
    queue_slope: f64,
    utility: f64,
    /// The chance that a taxi freed in each zone heads here, over `chance_scale`. That is 1 unless
    /// the chances would underflow.
    chance: Padded,
    chance_scale: f64,
    /// For each of the fleet's trips, over the same scale: vacant arrivals, and their hours.
    arrivals: f64,
    vacant_hours: f64,
    /// The logarithm of vacant arrivals over pick-ups.
    imbalance: f64,
    /// Whether it has next to no taxis and would lose those too. It then counts as balanced.
    is_held: bool,
}

/// One fleet's side of the market.
struct Supply {
    fleet: Fleet,
    /// Scales all that draws its drivers; below 1 only on the way to a hard balance.
    sharpness: f64,
    stands: usize,
    ln_trips: f64,
    /// What an hour is worth to a driver.
    worth: f64,
    /// Means over its trips.
    ride_hours: f64,
    ride_km: f64,
    vacant_hours: f64,
    ln_standing: f64,
    /// The logarithm of all the hours that it uses.
    ln_hours: f64,
    /// The share of its trips that end in each zone.
    dropoffs: Padded,
}

impl DestinationMarket {
    pub fn new(conditions: Conditions, origins: Vec<OriginInput>) -> Self {
        let zones = conditions.zones;
        let supply = |fleet: &Fleet| Supply::new(fleet, zones);
        Self {
            supplies: conditions.fleets.iter().map(supply).collect(),
            riders: Riders::new(conditions, origins, || Target::new(zones)),
            fallbacks: Fallbacks::default(),
        }
    }

    fn stands(&self) -> impl Iterator<Item = &Stand> + Clone {
        self.riders.stands()
    }

    fn stands_mut(&mut self) -> impl Iterator<Item = &mut Stand> {
        self.riders.stands_mut()
    }

    fn width(&self) -> usize {
        Padded::length_for(self.riders.conditions.zones)
    }

    /// Keeps the stands that can carry somebody, and counts each fleet's.
    fn find_stands(&mut self) {
        self.riders.find_pools();
        for stand in self.riders.stands() {
            self.supplies[stand.fleet.index()].stands += 1;
        }
    }
}

impl Target {
    fn new(zones: usize) -> Self {
        Self {
            pickup_share: 0.0,
            queue: 0.0,
            queue_slope: 0.0,
            utility: 0.0,
            chance: Padded::zeros(zones),
            chance_scale: 1.0,
            arrivals: 0.0,
            vacant_hours: 0.0,
            imbalance: 0.0,
            is_held: false,
        }
    }
}

impl Supply {
    fn new(fleet: &Fleet, zones: usize) -> Self {
        Self {
            fleet: fleet.clone(),
            sharpness: 1.0,
            stands: 0,
            ln_trips: f64::NEG_INFINITY,
            worth: fleet.cost.per_hour,
            ride_hours: 0.0,
            ride_km: 0.0,
            vacant_hours: 0.0,
            ln_standing: f64::NEG_INFINITY,
            ln_hours: f64::NEG_INFINITY,
            dropoffs: Padded::zeros(zones),
        }
    }

    /// The utility of a unit of money to its drivers.
    fn dispersion(&self) -> f64 {
        self.sharpness * self.fleet.search_dispersion
    }

    /// A ride's fare less what its kilometres cost.
    fn takings(&self) -> Price {
        Price::of_takings(&self.fleet)
    }

    /// The logarithm of hours over size; zero for a fleet that works no zone.
    fn excess_hours(&self) -> f64 {
        if self.stands == 0 {
            return 0.0;
        }
        self.ln_hours - self.fleet.size.ln()
    }
}

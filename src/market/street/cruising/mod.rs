//! The vacant search in which a taxi moves from place to place, can be hailed all the while, and
//! has a driver who looks ahead.
//!
//! A fleet's unknowns are, in each place, the logarithm of its vacant taxis and the worth of being
//! vacant there, and the worth of an hour. Worths are in units of the fleet's `wander`, so the unit
//! of money has no bearing on the steps. All unknowns are solved for together.

mod drivers;
mod fit;
mod guess;
mod interface;
mod jacobian;
mod nearby;
mod settle;
mod step;
#[cfg(test)]
mod tests;
mod turns;

use std::sync::Arc;

use drivers::{Drivers, Rides};
pub use fit::PICKUP_SHARES;

use super::riders::{self, Riders};
use crate::market::{ClassInput, Conditions, CruisingInput, OriginInput, StandInput};
use crate::numeric::{Fallbacks, Padded, add_scaled, dot, softplus, vectorised};
use crate::road::Skim;

pub struct CruisingMarket {
    /// Their road costs are written here, and then shared with each class.
    origins: Vec<OriginInput>,
    /// The scenario's classes of rider, and then the others.
    classes: Vec<Class>,
    /// One for each fleet of the scenario, in the market or not.
    fleets: Vec<Drivers>,
    /// During a fit, the pick-ups to which the rider constants hold each origin.
    held: Option<fit::Held>,
    /// The hours that a taxi must be vacant for each ride; above 0 only on the way to a hard balance.
    delay: f64,
    /// How often it has had to come down from a delay, and whether that failed for want of vacant taxis.
    restarts: usize,
    is_overrun: bool,
    fallbacks: Fallbacks,
}

struct Class {
    riders: Riders<Rank>,
    shares: Vec<f64>,
    ln_suits: Vec<f64>,
}

/// What is kept at each stand.
#[derive(Default)]
struct Rank {
    /// The position of its place among its fleet's.
    place: usize,
    /// The share of its rides that the market's delay holds back.
    held_back: f64,
}

type Origin = riders::Origin<Rank>;

impl CruisingMarket {
    pub fn new(
        conditions: Conditions,
        mut origins: Vec<OriginInput>,
        input: CruisingInput,
    ) -> Self {
        let fleets = conditions.fleets.iter().zip(input.territories);
        let fleets = Vec::from_iter(
            fleets.map(|(fleet, territory)| Drivers::new(fleet, territory, conditions.zones)),
        );
        let ways_back = Vec::from_iter(fleets.iter().map(way_back));
        for origin in &mut origins {
            origin.stands.retain_mut(|stand| {
                let drivers = &fleets[stand.fleet.index()];
                stand.cruise = Arc::clone(&ways_back[stand.fleet.index()]);
                drivers
                    .place_of(origin.zone)
                    .is_some_and(|place| drivers.places[place].may_stay)
            });
        }
        let class = |class| Class::new(class, &conditions, &origins, &fleets);
        Self {
            classes: input.classes.into_iter().map(class).collect(),
            origins,
            fleets,
            held: None,
            delay: 0.0,
            restarts: 0,
            is_overrun: false,
            fallbacks: Fallbacks::default(),
        }
    }

    /// Keeps the stands that can carry somebody. The skims must be filled in.
    fn find_stands(&mut self) {
        self.classes
            .iter_mut()
            .for_each(|class| class.riders.find_pools());
        for (position, origin) in self.origins.iter_mut().enumerate() {
            let carries = |class: &Class, stand: &StandInput| {
                class.riders.origins[position].stand(stand.fleet).is_some()
            };
            origin
                .stands
                .retain(|stand| self.classes.iter().any(|class| carries(class, stand)));
        }
    }

    /// Works out the rides, the drivers' choices and all errors from the unknowns.
    fn evaluate(&mut self) {
        self.choose_modes();
        self.hold_pickups();
        self.hold_back_rides();

        self.count_rides();
        self.fleets.iter_mut().for_each(Drivers::choose);
    }

    fn choose_modes(&mut self) {
        for class in &mut self.classes {
            for stand in class.riders.stands_mut() {
                let fleet = stand.fleet.index();
                stand.ln_taxis =
                    self.fleets[fleet].places[stand.search.place].ln_taxis + class.ln_suits[fleet];
            }
            class.riders.choose_modes();
        }
    }

    /// With the delay `d`, a taxi finds a ride in `V / O + d` hours, so `O V / (V + d O)` are given.
    fn hold_back_rides(&mut self) {
        let ln_delay = self.delay.ln();
        for stand in self
            .classes
            .iter_mut()
            .flat_map(|class| class.riders.stands_mut())
        {
            let ln_given = if self.delay > 0.0 {
                -softplus(ln_delay + stand.ln_pickups - stand.ln_taxis)
            } else {
                0.0
            };
            stand.ln_pickups += ln_given;
            stand.search.held_back = -ln_given.exp_m1();
        }
    }

    /// Sums each fleet's rides over the classes.
    fn count_rides(&mut self) {
        for drivers in &mut self.fleets {
            drivers.dropoffs.fill(0.0);
            for place in &mut drivers.places {
                place.rides = Rides::default();
                drivers.worths[place.zone] = place.worth;
            }
        }
        for class in &self.classes {
            add_rides(&class.riders.origins, &mut self.fleets);
        }
    }
}

vectorised! {
    fn add_rides(origins: &[Origin], fleets: &mut [Drivers]) {
        for stand in origins.iter().flat_map(|origin| &origin.stands) {
            let (drivers, count) = (&mut fleets[stand.fleet.index()], stand.pickups());
            let place = &mut drivers.places[stand.search.place];
            // Rides inside a place neither come nor go. They are left out exactly, as they can dwarf the rest.
            let (before, from_here) = stand.destinations.split_at(place.zone);
            let from_elsewhere = drivers.dropoffs[place.zone];
            add_scaled(&mut drivers.dropoffs, count, &stand.destinations);
            drivers.dropoffs[place.zone] = from_elsewhere;
            place.rides.count += count;
            place.rides.leaving += count * match from_here[0] {
                inside @ ..0.9 => 1.0 - inside,
                _ => before.iter().chain(&from_here[1..]).sum(),
            };
            place.rides.hours += count * stand.ride_hours;
            place.rides.km += count * stand.ride_km;
            place.rides.onward += count * dot(&stand.destinations, &drivers.worths);
        }
    }
}

/// Riders take a taxi only to where it has a way back, which is from any of its fleet's places.
fn way_back(drivers: &Drivers) -> Arc<Skim> {
    let mut time = Padded::zeros(drivers.dropoffs.len());
    time.fill(Skim::NO_ROUTE);
    drivers
        .places
        .iter()
        .for_each(|place| time[place.zone] = 0.0);
    Arc::new(Skim {
        time,
        length: Padded::default(),
    })
}

impl Class {
    fn new(
        class: ClassInput,
        conditions: &Conditions,
        all: &[OriginInput],
        fleets: &[Drivers],
    ) -> Self {
        let own = |(origin, &share): (&OriginInput, &f64)| {
            let mut demand = Arc::clone(&origin.demand);
            if share != 1.0 {
                Arc::make_mut(&mut demand)
                    .iter_mut()
                    .for_each(|trips| *trips *= share);
            }
            let suitable = origin
                .stands
                .iter()
                .filter(|stand| class.suits[stand.fleet.index()] > 0.0);
            OriginInput {
                demand,
                other_cost: Arc::clone(&origin.other_cost),
                stands: suitable.cloned().collect(),
                ..*origin
            }
        };
        let conditions = Conditions {
            habits: class.habits,
            ..conditions.clone()
        };
        let mut riders = Riders::new(
            conditions,
            all.iter().zip(&class.shares).map(own).collect(),
            Rank::default,
        );
        for (origin, input) in riders.origins.iter_mut().zip(all) {
            for stand in &mut origin.stands {
                stand.search.place = fleets[stand.fleet.index()]
                    .place_of(input.zone)
                    .unwrap_or_default();
            }
        }
        Self {
            riders,
            shares: class.shares,
            ln_suits: class.suits.iter().map(|share| share.ln()).collect(),
        }
    }
}

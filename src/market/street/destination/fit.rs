//! Finds the zone constants under which the market gives back observed pick-ups.
//!
//! A zone's taxis stand in proportion to their takings, since drivers even out their earnings.
//! The rider constant then gives the pick-ups, and the driver constant brings the taxis back.

use super::{DestinationMarket, Origin, Supply};
use crate::market::{FitReport, Fitting, LEAST_STANDING_SHARE, Stop, worst};
use crate::numeric::{Anderson, Padded, exp, ln_sum_exp};

pub const PICKUP_SHARES: [f64; 2] = [0.001, 0.9];

/// A zone whose rides lose money still has taxis standing, as if it took this part of the mean.
const LEAST_TAKINGS: f64 = 0.02;
const MOST_ROUNDS: usize = 1500;
/// The largest change in a logarithm in one round.
const REACH: f64 = 2.0;

impl Fitting for DestinationMarket {
    fn fit(&mut self, observed: &[f64], _: &[bool], tolerance: f64, stop: Stop) -> FitReport {
        let targets = self.riders.targets(observed, PICKUP_SHARES);
        let mut mixer = Anderson::default();
        for round in 0..MOST_ROUNDS {
            self.riders.match_pickups(&targets, 0.1 * tolerance);
            self.search_for_riders();
            let (point, change) = self.wanted_changes();
            let error = worst(change.iter().copied());
            if error <= tolerance || error.is_infinite() || round + 1 == MOST_ROUNDS || stop() {
                break;
            }
            let next = mixer.next(point.clone(), change);
            self.move_to(
                (point.iter().zip(&*next))
                    .map(|(from, to)| from + (to - from).clamp(-REACH, REACH)),
            );
        }
        self.centre_driver_constants();
        FitReport {
            constants: self
                .riders
                .origins
                .iter()
                .map(|origin| origin.constants)
                .collect(),
            targets,
            standing_share: self.standing_share(),
        }
    }
}

impl DestinationMarket {
    /// The largest of the fleets' search dispersions, which turns a driver constant into a utility.
    fn largest_dispersion(&self) -> f64 {
        let working = self.supplies.iter().filter(|supply| supply.stands > 0);
        working
            .map(|supply| supply.fleet.search_dispersion)
            .fold(1e-12, f64::max)
    }

    fn standing_share(&self) -> f64 {
        let working = self.supplies.iter().filter(|supply| supply.stands > 0);
        let driving =
            |supply: &Supply| supply.ln_trips.exp() * (supply.ride_hours + supply.vacant_hours);
        1.0 - working.clone().map(driving).sum::<f64>()
            / working.map(|supply| supply.fleet.size).sum::<f64>()
    }

    /// The logarithm of each origin's standing taxis by the rule of equal earnings.
    fn ln_wanted_taxis(&self) -> Vec<f64> {
        let takings = |origin: &Origin| -> f64 {
            let stands = origin.stands.iter();
            stands
                .map(|stand| {
                    stand.ln_pickups.exp()
                        * self.supplies[stand.fleet.index()]
                            .takings()
                            .of(stand.ride_hours, stand.ride_km)
                })
                .sum()
        };
        let trips: f64 = self
            .supplies
            .iter()
            .map(|supply| supply.ln_trips.exp())
            .sum();
        let least = (LEAST_TAKINGS * self.riders.origins.iter().map(takings).sum::<f64>() / trips)
            .max(1e-100);
        let weights: Vec<f64> = (self.riders.origins.iter())
            .map(|origin| takings(origin).max(least * origin.ln_pickups().exp()))
            .collect();
        let working = self.supplies.iter().filter(|supply| supply.stands > 0);
        let standing = self.standing_share().max(LEAST_STANDING_SHARE)
            * working.map(|supply| supply.fleet.size).sum::<f64>();
        let per_weight = standing / weights.iter().sum::<f64>();
        weights
            .iter()
            .map(|weight| (per_weight * weight).ln())
            .collect()
    }

    /// The unknowns, each zone's stands and then its driver constant, and the change wanted in each.
    fn wanted_changes(&self) -> (Padded, Padded) {
        let count = self.stands().count() + self.riders.origins.len();
        let (mut point, mut change) = (Padded::zeros(count), Padded::zeros(count));
        let mut slots = point.iter_mut().zip(change.iter_mut());
        let dispersion = self.largest_dispersion();
        for (origin, ln_wanted) in self.riders.origins.iter().zip(self.ln_wanted_taxis()) {
            let ln_pickups = origin.ln_pickups();
            let arrivals = (origin.stands.iter())
                .map(|stand| stand.ln_pickups + stand.search.imbalance.clamp(-30.0, 30.0));
            let imbalance = ln_sum_exp(arrivals) - ln_pickups;
            // A fleet gains on its rivals here if more of its taxis come, or it has hours to spare.
            let gains = origin.stands.iter().map(|stand| {
                let excess_hours = self.supplies[stand.fleet.index()].excess_hours();
                stand.ln_taxis
                    + (stand.search.imbalance - imbalance - excess_hours).clamp(-REACH, REACH)
            });
            let ln_all = ln_sum_exp(gains.clone());
            for ((stand, gain), (point, change)) in origin.stands.iter().zip(gains).zip(&mut slots)
            {
                (*point, *change) = (stand.ln_taxis, gain - ln_all + ln_wanted - stand.ln_taxis);
            }
            if let Some((point, change)) = slots.next().filter(|_| !origin.stands.is_empty()) {
                (*point, *change) = (
                    dispersion * origin.constants.driver,
                    (-imbalance).clamp(-REACH, REACH),
                );
            }
        }
        (point, change)
    }

    fn move_to(&mut self, mut values: impl Iterator<Item = f64>) {
        let dispersion = self.largest_dispersion();
        for origin in &mut self.riders.origins {
            for (stand, value) in origin.stands.iter_mut().zip(&mut values) {
                stand.ln_taxis = value;
            }
            origin.constants.driver = values.next().unwrap_or(0.0) / dispersion;
        }
    }

    /// Only differences between zones matter, so their mean over pick-ups is made 0.
    fn centre_driver_constants(&mut self) {
        let ln_all = ln_sum_exp(self.stands().map(|stand| stand.ln_pickups));
        let parts = (self.riders.origins.iter())
            .map(|origin| exp(origin.ln_pickups() - ln_all) * origin.constants.driver);
        let mean: f64 = parts.sum();
        for origin in self
            .riders
            .origins
            .iter_mut()
            .filter(|origin| !origin.stands.is_empty())
        {
            origin.constants.driver -= mean;
        }
    }
}

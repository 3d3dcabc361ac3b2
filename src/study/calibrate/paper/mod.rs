//! The paper's market is fitted by `matching` and `taxi_penalty`, and tested on zones held out.

mod coordinates;
mod request;
mod simplex;

use std::sync::atomic::{AtomicUsize, Ordering};

use coordinates::Coordinates;
use serde::Serialize;
use simplex::Corner;

use super::misplaced::{demand_in_reach, misplaced, total};
use crate::equilibrium::{Cancel, Equilibrium, Solver};
use crate::scenario::parameters::Setting;
use crate::scenario::{Design, FleetId, InputError, Scenario};

/// With fewer zones than this, all are needed for the fit.
const FEWEST_TO_HOLD_OUT: usize = 12;
/// The share of the zones that is held out, unless another is asked for.
pub const USUAL_HOLD_OUT: f64 = 0.25;
/// A total that is 10% off costs about as much as 1% of pick-ups in the wrong zone.
const TOTAL_WEIGHT: f64 = 0.1;
/// Of values that fit equally well, those nearest to the scenario's own are preferred.
const DRIFT_WEIGHT: f64 = 1e-4;
const FIRST_STEP: f64 = 0.7;
const MOVES_A_VALUE: usize = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    /// Only scores the scenario as it is.
    Nothing,
    MatchingAndPenalty,
    DispersionsToo,
}

pub struct PaperTask {
    pub scenario: Scenario,
    /// The design in force when the pick-ups were observed.
    pub design: Design,
    pub design_name: String,
    /// The fleets whose pick-ups were observed.
    pub fleets: Vec<FleetId>,
    /// One for each zone.
    pub observed: Vec<f64>,
    /// False where only the zones' shares are known.
    pub is_per_hour: bool,
    /// Whether the observed total is per hour and should be matched, as well as its shares.
    pub fits_total: bool,
    pub freedom: Freedom,
    /// The share of the zones to leave out of the fit.
    pub hold_out: f64,
}

/// How well one spread of pick-ups agrees with the observed one. Each `misplaced` is the share of
/// pick-ups that would have to move to another of those zones for the two to agree.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Score {
    pub misplaced: f64,
    pub misplaced_in_fitted_zones: f64,
    pub misplaced_in_held_out_zones: Option<f64>,
}

pub struct Scored {
    pub scenario: Scenario,
    pub equilibrium: Equilibrium,
    /// By zone, of the observed fleets.
    pub pickups: Vec<f64>,
    pub score: Score,
}

pub struct Fit {
    pub before: Scored,
    pub after: Scored,
    /// Taxis spread like the demand of all modes, in the zones where the observed fleets may pick up.
    pub like_demand: Score,
    /// One for each zone.
    pub held_out: Vec<bool>,
    pub evaluations: usize,
    /// The values that ended at the edge of the range tried.
    pub at_bounds: Vec<&'static str>,
    /// Each value that the fit was free to change.
    pub values: Vec<FittedValue>,
}

pub struct FittedValue {
    pub key: String,
    pub before: f64,
    pub after: f64,
}

impl Fit {
    /// Another scenario, such as the whole day of the period fitted, with the values found.
    pub fn applied_to(&self, scenario: &Scenario) -> Result<Scenario, InputError> {
        let settings = self
            .values
            .iter()
            .map(|value| Setting::new(&value.key, value.after));
        scenario.with_settings(&Vec::from_iter(settings))
    }
}

impl PaperTask {
    /// `on_solve` hears the count after each solve, from any thread. The result is the same on any number of threads.
    pub fn run(&self, cancel: &Cancel, on_solve: &(dyn Fn(usize) + Sync)) -> Fit {
        let held_out = self.held_out();
        let evaluations = AtomicUsize::new(0);
        let solve = |scenario: Scenario| {
            let solved = self.solve(scenario, &held_out, cancel);
            on_solve(evaluations.fetch_add(1, Ordering::Relaxed) + 1);
            solved
        };
        let coordinates = Coordinates {
            start: &self.scenario,
        };
        let own = coordinates.coarse_grid().swap_remove(0);
        let loss = |at: &[f64]| {
            let drift: f64 = (at.iter().zip(own.iter().chain(std::iter::repeat(&0.0))))
                .map(|(a, b)| (a - b).abs())
                .sum();
            self.loss(&solve(coordinates.scenario_at(at)), &held_out)
                + coordinates::overshoot(at)
                + DRIFT_WEIGHT * drift
        };
        let before = solve(self.scenario.clone());
        let best = (self.search(&coordinates, &loss))
            .filter(|best| best.loss < self.loss(&before, &held_out));
        let after = solve(best.as_ref().map_or_else(
            || self.scenario.clone(),
            |best| coordinates.scenario_at(&best.at),
        ));
        Fit {
            like_demand: self.score(
                &demand_in_reach(&self.scenario, &self.design, &self.fleets),
                &held_out,
            ),
            at_bounds: best
                .map(|best| coordinates::at_bounds(&best.at))
                .unwrap_or_default(),
            evaluations: evaluations.into_inner(),
            values: self.values(&after.scenario),
            before,
            after,
            held_out,
        }
    }

    fn values(&self, fitted: &Scenario) -> Vec<FittedValue> {
        let is_free = |key: &str| match self.freedom {
            Freedom::DispersionsToo if key.ends_with("_dispersion") => true,
            _ => key == "matching" || key == "travellers.taxi_penalty",
        };
        let pairs = self
            .scenario
            .parameters()
            .into_iter()
            .zip(fitted.parameters());
        let values =
            pairs
                .filter(|(before, _)| is_free(&before.key))
                .filter_map(|(before, after)| {
                    Some(FittedValue {
                        before: before.value.number()?,
                        after: after.value.number()?,
                        key: before.key,
                    })
                });
        values.collect()
    }

    fn search(&self, coordinates: &Coordinates, loss: simplex::Loss) -> Option<Corner> {
        let values = match self.freedom {
            Freedom::Nothing => return None,
            Freedom::MatchingAndPenalty => 2,
            // Choice between fleets plays no part while there is only one.
            Freedom::DispersionsToo if self.design.fleets_in_market(&self.scenario).count() < 2 => {
                4
            }
            Freedom::DispersionsToo => 5,
        };
        let coarse = simplex::ranked(coordinates.coarse_grid(), loss).swap_remove(0);
        let mut best = simplex::descend(coarse, FIRST_STEP, 2 * MOVES_A_VALUE, loss);
        if values > best.at.len() {
            best.at.resize(values, 0.0);
            best = simplex::descend(best, FIRST_STEP, values * MOVES_A_VALUE, loss);
        }
        Some(best)
    }

    /// Every so-manieth zone by observed pick-ups, so that both sets have busy and quiet zones.
    fn held_out(&self) -> Vec<bool> {
        let city = &self.scenario.city;
        let mut zones: Vec<_> = (city
            .zone_ids()
            .filter(|&zone| self.scenario.demand().trips_from(zone) > 0.0))
        .collect();
        let mut held_out = vec![false; self.observed.len()];
        let observed = zones
            .iter()
            .filter(|zone| self.observed[zone.index()] > 0.0)
            .count();
        if observed >= FEWEST_TO_HOLD_OUT && self.freedom != Freedom::Nothing {
            zones.sort_by(|&a, &b| {
                (self.observed[b.index()].total_cmp(&self.observed[a.index()]))
                    .then(city.zone(a).id.cmp(&city.zone(b).id))
            });
            let due = |rank: usize| (rank as f64 * self.hold_out + 0.49).floor();
            for (rank, zone) in zones.iter().enumerate() {
                held_out[zone.index()] = due(rank + 1) > due(rank);
            }
        }
        held_out
    }

    fn solve(&self, scenario: Scenario, held_out: &[bool], cancel: &Cancel) -> Scored {
        let equilibrium =
            Solver::new(&scenario).solve_until(&self.design, &|| cancel.is_cancelled());
        let results = || {
            self.fleets
                .iter()
                .filter_map(|&fleet| equilibrium.fleet(fleet))
        };
        let in_zone = |zone: usize| {
            results()
                .filter_map(|fleet| fleet.service[zone])
                .fold(0.0, |sum, service| sum + service.pickups)
        };
        let pickups: Vec<f64> = (0..self.observed.len()).map(in_zone).collect();
        Scored {
            score: self.score(&pickups, held_out),
            scenario,
            equilibrium,
            pickups,
        }
    }

    /// Held-out zones play no part in it.
    fn loss(&self, solved: &Scored, held_out: &[bool]) -> f64 {
        if !solved.equilibrium.measures.converged {
            return f64::INFINITY;
        }
        let fitted =
            |pickups: &[f64]| total(pickups, |zone| !held_out[zone]).max(f64::MIN_POSITIVE);
        let off = (fitted(&solved.pickups) / fitted(&self.observed))
            .ln()
            .abs();
        solved.score.misplaced_in_fitted_zones
            + if self.fits_total {
                TOTAL_WEIGHT * off
            } else {
                0.0
            }
    }

    fn score(&self, pickups: &[f64], held_out: &[bool]) -> Score {
        let among = |counts: &dyn Fn(usize) -> bool| misplaced(pickups, &self.observed, counts);
        Score {
            misplaced: among(&|_| true),
            misplaced_in_fitted_zones: among(&|zone| !held_out[zone]),
            misplaced_in_held_out_zones: held_out
                .contains(&true)
                .then(|| among(&|zone| held_out[zone])),
        }
    }
}

/// Whether pick-ups an hour are few enough, beside all trips, for their total to be matched.
pub fn total_can_be_fitted(observed: &[f64], scenario: &Scenario) -> bool {
    let trips = scenario.demand().pairs().iter().map(|trips| trips.per_hour);
    observed.iter().sum::<f64>() < 0.9 * scenario.demand_scale * trips.sum::<f64>()
}

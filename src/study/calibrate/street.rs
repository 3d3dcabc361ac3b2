//! The street market is fitted by zone constants. They can match any pick-ups, so each fit is
//! set beside the market without them.

use std::sync::Arc;

use rayon::prelude::*;

use super::constants::{FitFailure, fit};
use super::misplaced::{demand_in_reach, misplaced};
use super::observation::{as_observed, observed_design_name};
use crate::equilibrium::{Cancel, Solver, ZoneFit};
use crate::scenario::{Design, Scenario, ZoneConstants, ZoneId};
use crate::study::Error;

pub struct StreetFit {
    /// With its constants, and the values at which they were fitted.
    pub scenario: Scenario,
    /// The design in force when the pick-ups were observed.
    pub design: String,
    /// Those that have observed pick-ups.
    pub periods: Vec<PeriodFit>,
    /// False if the scenario was only scored.
    pub is_new: bool,
}

pub struct PeriodFit {
    pub name: String,
    pub hours: f64,
    /// Pick-ups an hour, by zone.
    pub observed: Arc<[f64]>,
    /// By zone.
    pub constants: Arc<[ZoneConstants]>,
    /// The zones whose observed pick-ups lay outside the bounds, with the figure that was fitted.
    pub bounded: Vec<(ZoneId, f64)>,
    pub with_constants: Placement,
    pub without_constants: Placement,
    /// Of a new fit: the share misplaced against the figures that were fitted.
    pub misplaced_within_bounds: Option<f64>,
    /// Of a new fit: the share of the taxis' hours that is left for standing or, if they cruise, by rides.
    pub standing_share: Option<f64>,
    /// The share misplaced by spreading pick-ups like the trips of all modes.
    pub like_demand: f64,
}

/// Where a solve puts the pick-ups.
pub struct Placement {
    /// An hour, by zone.
    pub pickups: Vec<f64>,
    /// The share of them that would have to move to agree with the observed shares.
    pub misplaced: f64,
    pub converged: bool,
}

impl StreetFit {
    /// Fits under the scenario's values, and then `observed.set`.
    pub fn new(scenario: &Scenario, cancel: &Cancel) -> Result<Self, FitFailure> {
        let (fitted, fits) = fit(scenario, cancel)?;
        Ok(Self::of(&fitted, &fits)?)
    }

    /// Only scores the constants that the scenario has.
    pub fn score(scenario: &Scenario) -> Result<Self, Error> {
        Self::of(scenario, &[])
    }

    /// `fits` are those of the observed periods, if they have just been made.
    fn of(scenario: &Scenario, fits: &[ZoneFit]) -> Result<Self, Error> {
        let (then, design) = as_observed(scenario)?;
        let period = |index| PeriodFit::score(&then.only_period(index), &design, fits.get(index));
        Ok(Self {
            periods: (0..then.periods.len())
                .into_par_iter()
                .map(period)
                .collect(),
            scenario: scenario.clone(),
            design: observed_design_name(scenario),
            is_new: !fits.is_empty(),
        })
    }

    /// A share misplaced, over the periods' pick-ups together.
    pub fn over_the_day(&self, share: impl Fn(&PeriodFit) -> f64) -> f64 {
        let weight = |period: &PeriodFit| period.hours * period.observed.iter().sum::<f64>();
        let weighted: f64 = self
            .periods
            .iter()
            .map(|period| weight(period) * share(period))
            .sum();
        weighted / self.periods.iter().map(weight).sum::<f64>()
    }

    /// Whether every solve with the constants converged.
    pub fn converged(&self) -> bool {
        self.periods
            .iter()
            .all(|period| period.with_constants.converged)
    }

    /// Each zone with the period of its largest constant of either kind, the largest first.
    pub fn largest_constants(&self) -> Vec<(ZoneId, &PeriodFit)> {
        let size = |&(zone, period): &(ZoneId, &PeriodFit)| {
            let ZoneConstants { rider, driver } = period.constants[zone.index()];
            rider.abs().max(driver.abs())
        };
        let largest = |zone| {
            (self.periods.iter().map(|period| (zone, period)))
                .max_by(|a, b| size(a).total_cmp(&size(b)))
        };
        let mut zones = Vec::from_iter(self.scenario.city.zone_ids().filter_map(largest));
        zones.retain(|zone| size(zone) > 0.0);
        zones.sort_by(|a, b| size(b).total_cmp(&size(a)));
        zones
    }
}

impl PeriodFit {
    /// `then` has one period.
    fn score(then: &Scenario, design: &Design, fit: Option<&ZoneFit>) -> Self {
        let period = &then.periods[0];
        let observed = period.observed_pickups.clone().unwrap_or_default();
        let placed = |pickups: Vec<f64>, converged| Placement {
            misplaced: misplaced(&pickups, &observed, &|_| true),
            converged,
            pickups,
        };
        let solve = |scenario: &Scenario| {
            let solved = Solver::new(scenario).solve(design);
            let counted = || solved.fleets.iter().filter(|it| then.was_counted(it.fleet));
            let pickups = then
                .city
                .zone_ids()
                .map(|zone| counted().fold(0.0, |sum, it| sum + it.rides(zone, None).trips));
            placed(pickups.collect(), solved.measures.converged)
        };
        let mut bare = then.clone();
        bare.periods[0].constants = None;
        // A fit ends with a solve of its own, and fails unless that converges.
        let (with_constants, without_constants) = rayon::join(
            || fit.map_or_else(|| solve(then), |fit| placed(fit.pickups.clone(), true)),
            || solve(&bare),
        );
        let bounded = fit.iter().flat_map(|fit| {
            fit.bounded
                .iter()
                .map(|&zone| (zone, fit.targets[zone.index()]))
        });
        let fleets = Vec::from_iter(
            design
                .fleets_in_market(then)
                .filter(|&it| then.was_counted(it)),
        );
        let none = || vec![ZoneConstants::default(); observed.len()].into();
        Self {
            name: period.name.clone(),
            hours: period.hours(),
            constants: period.constants.clone().unwrap_or_else(none),
            bounded: bounded.collect(),
            misplaced_within_bounds: fit.map(|fit| fit.misplaced),
            standing_share: fit.map(|fit| fit.standing_share),
            like_demand: misplaced(&demand_in_reach(then, design, &fleets), &observed, &|_| {
                true
            }),
            with_constants,
            without_constants,
            observed,
        }
    }
}

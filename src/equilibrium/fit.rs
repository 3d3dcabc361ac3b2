//! Fits the street market's zone constants to observed pick-ups, with the roads in balance.

use std::sync::Arc;

use super::coupling::Coupling;
use super::solver::each_period;
use super::{Cancel, Solver, memory};
use crate::market::{FitReport, LEAST_STANDING_SHARE, new_fitting};
use crate::numeric::Anderson;
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{Design, Drivers, MarketKind, Scenario, ZoneConstants, ZoneId};

/// A fit fails if a solve leaves more than this share of the pick-ups in the wrong zone.
pub const MOST_MISPLACED: f64 = 0.005;
/// The roads are loaded again until the market's trips change by less than this share.
const SETTLED_MISMATCH: f64 = 1e-3;
/// After so many loadings the trips are taken to swing, and are mixed with earlier ones.
const PLAIN_LOADINGS: usize = 12;
const MOST_LOADINGS: usize = 60;

/// The fit of one period. Lists hold one figure for each zone of the city.
#[derive(Clone, Debug)]
pub struct ZoneFit {
    pub constants: Arc<[ZoneConstants]>,
    /// The observed pick-ups, held within the shares of trips that a fit may give to taxis.
    pub targets: Vec<f64>,
    /// The zones where that bound was used.
    pub bounded: Vec<ZoneId>,
    /// What a solve with the constants gives the fleets that were counted.
    pub pickups: Vec<f64>,
    /// The share of the targets that the solve misses.
    pub misplaced: f64,
    /// The share of the fleets' hours spent standing or, if taxis cruise, vacant.
    pub standing_share: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum FitError {
    #[error("no pick-ups were observed")]
    NothingObserved,
    #[error("no fleet may carry any trip under the observed design")]
    NoFleet,
    #[error(
        "the taxis on duty could not carry the observed pick-ups: driving would take {:.0}% of their hours, and a fit needs {:.0}% left for standing; the fleet is too small, or search_dispersion too low",
        100.0 * (1.0 - standing_share), 100.0 * LEAST_STANDING_SHARE
    )]
    TooFewHours { standing_share: f64 },
    #[error(
    "the taxis on duty could not carry the observed pick-ups: the rides would take {:.0}% of their hours, and a fit allows {:.0}%; the fleet is too small",
    100.0 * (1.0 - vacant_share), 100.0 * (1.0 - LEAST_STANDING_SHARE)
)]
    TooManyRides { vacant_share: f64 },
    #[error("{:.1}% of the pick-ups stay in the wrong zone, and a fit allows {}%; see whether each fleet's size suits the pick-ups of its area", 100.0 * misplaced, 100.0 * MOST_MISPLACED)]
    Misplaced { misplaced: f64 },
    #[error("the solve with the fitted constants did not converge")]
    NotConverged,
    #[error("the fit was interrupted")]
    Cancelled,
}

/// Fits each period to its `observed_pickups` under `design`, with all drivers working. Constants
/// that the scenario has already make no difference.
pub fn fit_constants(
    scenario: &Scenario,
    design: &Design,
    cancel: &Cancel,
) -> Vec<Result<ZoneFit, FitError>> {
    each_period(scenario, |period| {
        let mut scenario = scenario.only_period(period);
        (scenario.market, scenario.periods[0].constants) = (MarketKind::Street, None);
        scenario
            .fleets
            .iter_mut()
            .for_each(|fleet| fleet.drivers = Drivers::All);
        fit_period(scenario, design, cancel)
    })
}

fn fit_period(scenario: Scenario, design: &Design, cancel: &Cancel) -> Result<ZoneFit, FitError> {
    let observed = (scenario.periods[0].observed_pickups.clone())
        .filter(|pickups| pickups.iter().any(|&pickups| pickups > 0.0));
    let observed = observed.ok_or(FitError::NothingObserved)?;
    let solver = Solver::new(&scenario);
    let model = &solver.periods[0].model;
    let report = fit_with_roads(&solver, design, &observed, cancel);
    let zones = scenario.city.zones().len();
    let (mut constants, mut targets) = (vec![ZoneConstants::default(); zones], vec![0.0; zones]);
    for (origin, (&found, &target)) in report.constants.iter().zip(&report.targets).enumerate() {
        let zone = model.zone_of(origin).index();
        (constants[zone], targets[zone]) = (found, target);
    }
    let total: f64 = targets.iter().sum();
    match report.standing_share {
        _ if cancel.is_cancelled() => return Err(FitError::Cancelled),
        _ if total == 0.0 => return Err(FitError::NoFleet),
        vacant_share @ ..LEAST_STANDING_SHARE if scenario.market().cruises => {
            return Err(FitError::TooManyRides { vacant_share });
        }
        standing_share @ ..LEAST_STANDING_SHARE => {
            return Err(FitError::TooFewHours { standing_share });
        }
        _ => {}
    }
    let constants: Arc<[ZoneConstants]> = constants.into();
    let solved = solver
        .with_constants(&constants)
        .solve_unless(design, cancel)
        .ok_or(FitError::Cancelled)?;
    let counted = || {
        solved
            .fleets
            .iter()
            .filter(|it| scenario.was_counted(it.fleet))
    };
    let pickups = Vec::from_iter(
        scenario
            .city
            .zone_ids()
            .map(|zone| counted().fold(0.0, |sum, it| sum + it.rides(zone, None).trips)),
    );
    let missed: f64 = pickups
        .iter()
        .zip(&targets)
        .map(|(found, target)| (found - target).abs())
        .sum();
    // A pick-up in the wrong zone is missed twice; one too many or too few, once.
    let misplaced = 0.5 * (missed + (pickups.iter().sum::<f64>() - total).abs()) / total;
    match misplaced {
        _ if !solved.measures.converged => Err(FitError::NotConverged),
        ..=MOST_MISPLACED => Ok(ZoneFit {
            bounded: (scenario.city.zone_ids())
                .filter(|zone| targets[zone.index()] != observed[zone.index()])
                .collect(),
            standing_share: report.standing_share,
            constants,
            targets,
            pickups,
            misplaced,
        }),
        _ => Err(FitError::Misplaced { misplaced }),
    }
}

fn fit_with_roads(
    solver: &Solver,
    design: &Design,
    observed: &[f64],
    cancel: &Cancel,
) -> FitReport {
    let (prepared, model) = (&solver.periods[0], &solver.periods[0].model);
    let observed: Vec<f64> = (0..model.demand.len())
        .map(|origin| observed[model.zone_of(origin).index()])
        .collect();
    let mut sizes = [0.0; MAX_FLEETS];
    for fleet in model.scenario.fleet_ids() {
        sizes[fleet.index()] = model.scenario.on_duty(fleet);
    }
    let counted = Vec::from_iter(
        model
            .scenario
            .fleet_ids()
            .map(|fleet| model.scenario.was_counted(fleet)),
    );
    let fit = || {
        let (mut coupling, mut market) =
            Coupling::new(model, prepared.roads(), design, &sizes, new_fitting);
        let (mut mismatch, mut loadings): (f64, usize) = (1.0, 0);
        let mut mixer = Anderson::default();
        loop {
            let report = market.fit(&observed, &counted, (0.003 * mismatch).max(2e-5), &|| {
                cancel.is_cancelled()
            });
            mismatch = coupling.mismatch(&*market);
            let is_hopeless = report.standing_share < LEAST_STANDING_SHARE
                && (model.scenario.market().cruises || loadings >= PLAIN_LOADINGS);
            if is_hopeless
                || mismatch < SETTLED_MISMATCH
                || loadings == MOST_LOADINGS
                || cancel.is_cancelled()
            {
                return report;
            }
            match loadings {
                ..PLAIN_LOADINGS => coupling.load(&*market),
                _ => coupling.load_mixed(&*market, &mut mixer, mismatch),
            }
            coupling.balance_roads(&mut *market, 2e-4 * mismatch);
            loadings += 1;
        }
    };
    let bytes = memory::for_solve(solver.scenario(), 0, Some(design));
    memory::in_turn(bytes, || model.sharing().enter(fit))
}

//! Solves one scenario under any number of designs.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;

use super::coupling::Coupling;
use super::model::{Model, Sizes};
use super::{Cancel, Equilibrium, Estimator, day, drivers, memory};
use crate::market::Stop;
use crate::road::Roads;
use crate::scenario::{Design, FleetId, Scenario, ZoneConstants};

/// Holds what all designs of a scenario share. It is `Sync`: share one between threads.
pub struct Solver {
    scenario: Scenario,
    pub(super) periods: Arc<[PreparedPeriod]>,
    preparation_seconds: f64,
}

/// With more origins times nodes, a second copy of the roads costs more in memory than it saves in time.
pub(super) const MOST_KEPT: usize = 500_000;

pub(super) struct PreparedPeriod {
    pub model: Arc<Model>,
    roads: Option<Roads>,
}

impl PreparedPeriod {
    /// The roads with every traveller on them and no taxis, from which each solve starts.
    pub fn roads(&self) -> Roads {
        (self.roads.clone()).unwrap_or_else(|| Coupling::roads_without_taxis(&self.model))
    }
}

impl Solver {
    pub fn new(scenario: &Scenario) -> Self {
        let started = Instant::now();
        let periods = each_period(scenario, |period| {
            let model = Arc::new(Model::new(&scenario.only_period(period)));
            let is_kept = model.demand.len() * model.network.nodes() <= MOST_KEPT;
            let roads = is_kept.then(|| Coupling::roads_without_taxis(&model));
            PreparedPeriod { model, roads }
        });
        Self {
            scenario: scenario.clone(),
            periods: periods.into(),
            preparation_seconds: started.elapsed().as_secs_f64(),
        }
    }

    /// The solver of a scenario that differs only in a fleet's licences; it costs nothing to make.
    #[must_use]
    pub fn with_size(&self, fleet: FleetId, size: f64) -> Self {
        let mut scenario = self.scenario.clone();
        scenario.fleets[fleet.index()].size = size;
        Self {
            scenario,
            periods: Arc::clone(&self.periods),
            ..*self
        }
    }

    /// The same for the zone constants of a scenario with one period.
    pub(super) fn with_constants(&self, constants: &Arc<[ZoneConstants]>) -> Self {
        let mut scenario = self.scenario.clone();
        scenario.periods[0].constants = Some(Arc::clone(constants));
        let period = PreparedPeriod {
            model: Arc::new(Model::new(&scenario)),
            roads: self.periods[0].roads.clone(),
        };
        Self {
            scenario,
            periods: Arc::new([period]),
            ..*self
        }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The fixed procedure: the result depends on the scenario and the design alone.
    pub fn solve(&self, design: &Design) -> Equilibrium {
        self.solve_until(design, &|| false)
    }

    /// As [`Self::solve`], but gives up with `None` soon after `cancel` is set.
    pub fn solve_unless(&self, design: &Design, cancel: &Cancel) -> Option<Equilibrium> {
        let equilibrium = self.solve_until(design, &|| cancel.is_cancelled());
        (!cancel.is_cancelled()).then_some(equilibrium)
    }

    /// Prepares to estimate designs that are close to a solved one.
    pub fn estimator_from(&self, base: &Equilibrium) -> Estimator {
        Estimator::new(self, base)
    }

    /// Once `stop` says so it returns what it has, which has not converged.
    pub fn solve_until(&self, design: &Design, stop: Stop) -> Equilibrium {
        let started = Instant::now();
        let periods = each_period(&self.scenario, |period| {
            let started = Instant::now();
            let solve = |sizes: &Sizes| self.solve_period(period, design, sizes, stop);
            let mut equilibrium =
                drivers::settle(&self.scenario, period, design, drivers::EXACT, solve);
            equilibrium.solve_seconds = started.elapsed().as_secs_f64();
            equilibrium
        });
        let mut equilibrium = day::combine(&self.scenario, periods);
        equilibrium.solve_seconds = self.preparation_seconds + started.elapsed().as_secs_f64();
        equilibrium
    }

    fn solve_period(
        &self,
        period: usize,
        design: &Design,
        sizes: &Sizes,
        stop: Stop,
    ) -> Equilibrium {
        let (prepared, model) = (&self.periods[period], &self.periods[period].model);
        let solve = || {
            let (mut coupling, mut market) =
                Coupling::new(model, prepared.roads(), design, sizes, |input| {
                    crate::market::new(model.scenario.market, input)
                });
            let check = coupling.converge(&mut *market, stop);
            coupling.result(&*market, check, self.periods.len() > 1)
        };
        let bytes = memory::for_solve(&self.scenario, period, Some(design));
        memory::in_turn(bytes, || model.sharing().enter(solve))
    }
}

/// Does `work` for each period by its position, side by side.
pub(super) fn each_period<T: Send>(
    scenario: &Scenario,
    work: impl Fn(usize) -> T + Send + Sync,
) -> Vec<T> {
    let periods = 0..scenario.periods.len();
    if periods.len() > 1 && rayon::current_num_threads() > 1 {
        periods.into_par_iter().with_max_len(1).map(work).collect()
    } else {
        periods.map(work).collect()
    }
}

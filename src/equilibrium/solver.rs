//! Solves one scenario under any number of designs.

use std::sync::Arc;
use std::time::Instant;

use super::coupling::Coupling;
use super::model::Model;
use super::{Cancel, Equilibrium, Estimator};
use crate::road::Roads;
use crate::scenario::{Design, Scenario};

/// Holds what all designs of a scenario share. It is `Sync`: share one between threads.
pub struct Solver {
    model: Arc<Model>,
    /// The roads with every traveller on them and no taxis, from which each solve starts.
    roads: Roads,
    preparation_seconds: f64,
}

impl Solver {
    pub fn new(scenario: &Scenario) -> Self {
        let started = Instant::now();
        let model = Arc::new(Model::new(scenario));
        Self {
            roads: Coupling::roads_without_taxis(&model),
            model,
            preparation_seconds: started.elapsed().as_secs_f64(),
        }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.model.scenario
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
        Estimator::new(Arc::clone(&self.model), base)
    }

    fn solve_until(&self, design: &Design, stop: &(dyn Fn() -> bool + Sync)) -> Equilibrium {
        let started = Instant::now();
        let mut equilibrium = self.roads.sharing().enter(|| {
            let mut coupling = Coupling::new(&self.model, self.roads.clone(), design);
            let residuals = coupling.converge(stop);
            coupling.result(residuals)
        });
        equilibrium.solve_seconds = self.preparation_seconds + started.elapsed().as_secs_f64();
        equilibrium
    }
}

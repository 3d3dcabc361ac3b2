//! Solves one scenario under any number of designs.

use super::{Cancel, Equilibrium, Measures};
use crate::scenario::{Design, Scenario};

/// Holds what all designs of a scenario share. It is `Sync`: share one between threads.
pub struct Solver {
    scenario: Scenario,
}

impl Solver {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            scenario: scenario.clone(),
        }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The fixed procedure: the result depends on the scenario and the design alone.
    pub fn solve(&self, _design: &Design) -> Equilibrium {
        unimplemented!()
    }

    /// As [`Self::solve`], but gives up with `None` soon after `cancel` is set.
    pub fn solve_unless(&self, _design: &Design, _cancel: &Cancel) -> Option<Equilibrium> {
        unimplemented!()
    }

    /// Prepares to estimate designs that are close to a solved one.
    pub fn screen_from(&self, _base: &Equilibrium) -> Screen {
        unimplemented!()
    }
}

/// Estimates designs near a solved one, from its waits and with its roads held fixed. It is `Sync`.
pub struct Screen {}

impl Screen {
    /// An estimate, never to be reported. It depends on the base and the design alone.
    pub fn estimate(&self, _design: &Design) -> Measures {
        unimplemented!()
    }
}

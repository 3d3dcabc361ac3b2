//! Solves a case and audits the result.

use std::time::{Duration, Instant};

use super::{Audit, Case, Equation};
use crate::equilibrium::{Cancel, Equilibrium, Solver};
use crate::scenario::{Drivers, FleetId, OnDuty};

/// A case that has not converged by then has failed, and holds up the others no longer.
const LONGEST: Duration = Duration::from_secs(300);
/// So many more drivers, as shares of those working, are tried where a profit is left.
const A_FEW_MORE: [f64; 5] = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3];

impl Case {
    /// `None` if it was cancelled.
    pub fn solve_and_audit(&self, cancel: &Cancel) -> Option<(Equilibrium, Audit)> {
        let started = Instant::now();
        let stop = || cancel.is_cancelled() || started.elapsed() > LONGEST;
        let result = Solver::new(&self.scenario).solve_until(&self.design, &stop);
        if cancel.is_cancelled() {
            return None;
        }
        let mut audit = Audit::of(&self.scenario, &result);
        // The paper's market jumps so readily that there may be no largest number.
        let fleets = result
            .fleets
            .iter()
            .filter(|_| !self.scenario.market().closes_zones);
        for fleet in fleets {
            let stays_home = self.scenario.fleet(fleet.fleet).drivers == Drivers::WhileItPays
                && fleet.working < self.scenario.on_duty(fleet.fleet);
            if stays_home
                && fleet.profit > Audit::TOLERANCE * fleet.fares
                && !self.more_would_lose(&result, fleet.fleet)
            {
                audit.note(Equation::DriversWorking, fleet.profit, fleet.fares);
            }
        }
        Some((result, audit))
    }

    /// Profit can jump past zero, where the market tips from one balance into another.
    fn more_would_lose(&self, result: &Equilibrium, fleet: FleetId) -> bool {
        let mut held = self.scenario.clone();
        held.periods[0].on_duty = OnDuty::all(1.0);
        for (fleet, working) in held.fleets.iter_mut().zip(result.measures.working) {
            (fleet.drivers, fleet.size) = (Drivers::All, working);
        }
        let solver = Solver::new(&held);
        A_FEW_MORE.iter().any(|more| {
            let solved = solver
                .with_size(fleet, (1.0 + more) * held.fleet(fleet).size)
                .solve(&self.design);
            solved.fleet(fleet).is_some_and(|more| more.profit < 0.0)
        })
    }
}

//! The work of a sweep at one value of its parameter. The caller makes each value's scenario.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Event, Objective, Search, SearchError, Stop, Task, Trial, benchmark, every_design};
use crate::equilibrium::{Cancel, Solver};
use crate::scenario::{Design, Scenario};

/// The most designs that a sweep lists at one value: all the areas of a 4 by 4 grid fit.
pub const MAX_LISTED: u64 = 20_000;

/// The best designs at one value, beside the market of unrestricted taxis.
#[derive(Clone, Debug)]
pub struct Study {
    /// `None` if no solve converged.
    pub welfare: Option<Arc<Trial>>,
    pub equity: Option<Arc<Trial>>,
    /// `None` without an unrestricted fleet.
    pub benchmark: Option<Arc<Trial>>,
}

/// Searches for both objectives, each within the task's limits. `None` if cancelled.
pub fn study(
    scenario: &Scenario,
    task: &Task,
    cancel: &Cancel,
) -> Result<Option<Study>, SearchError> {
    let point = Point::new(scenario, task, cancel)?;
    let welfare = point.search(Objective::Welfare, |_| {})?.best;
    let equity = point.search(Objective::Equity, |_| {})?.best;
    let benchmark = welfare
        .as_ref()
        .and_then(|best| point.benchmark(&best.design));
    Ok((!cancel.is_cancelled()).then_some(Study {
        welfare,
        equity,
        benchmark,
    }))
}

/// The end of one search.
pub struct Found {
    pub best: Option<Arc<Trial>>,
    pub stop: Stop,
    pub caveats: Vec<String>,
}

/// One value of a sweep. Once `cancel` is set, its results are incomplete.
pub struct Point {
    solver: Arc<Solver>,
    task: Task,
    cancel: Cancel,
}

impl Point {
    /// A fleet of no taxis is left out, since all its areas are alike.
    pub fn new(scenario: &Scenario, task: &Task, cancel: &Cancel) -> Result<Self, SearchError> {
        let mut task = task.clone().checked(scenario)?;
        let (placed, empty): (Vec<_>, Vec<_>) = task
            .fleets
            .iter()
            .partition(|&&fleet| scenario.fleet(fleet).size > 0.0);
        task.fleets = placed;
        for fleet in empty {
            task.start = task.start.without(fleet);
        }
        Ok(Self {
            solver: Arc::new(Solver::new(scenario)),
            task,
            cancel: cancel.clone(),
        })
    }

    pub fn search(
        &self,
        objective: Objective,
        observe: impl FnMut(&Event),
    ) -> Result<Found, SearchError> {
        if self.task.fleets.is_empty() {
            let best = self.solve(&self.task.start);
            return Ok(Found {
                best,
                stop: Stop::Finished,
                caveats: Vec::new(),
            });
        }
        let mut search = Search::new(
            self.solver.clone(),
            Task {
                objective,
                ..self.task.clone()
            },
        )?;
        Ok(Found {
            stop: search.run(&self.cancel, observe),
            best: search.best().cloned(),
            caveats: search.caveats(),
        })
    }

    pub fn solve(&self, design: &Design) -> Option<Arc<Trial>> {
        self.solve_with(&self.solver, design)
    }

    /// The market in which the design's restricted taxis belong to the unrestricted fleet.
    pub fn benchmark(&self, design: &Design) -> Option<Arc<Trial>> {
        let scenario = benchmark(self.solver.scenario(), design)?;
        self.solve_with(&Solver::new(&scenario), &Design::default())
    }

    /// Every design that the task allows, solved; `None` if there are too many.
    pub fn every_design(&self) -> Option<Vec<Arc<Trial>>> {
        let designs = every_design(self.solver.scenario(), &self.task, MAX_LISTED)?;
        Some(
            designs
                .par_iter()
                .filter_map(|design| self.solve(design))
                .collect(),
        )
    }

    fn solve_with(&self, solver: &Solver, design: &Design) -> Option<Arc<Trial>> {
        let measures = solver.solve_unless(design, &self.cancel)?.measures;
        Some(
            self.task
                .trial(&solver.scenario().city, design.clone(), measures),
        )
    }
}

//! The work at one value of a sweep.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Kind, SweepRow};
use crate::equilibrium::{Cancel, Solver};

use crate::scenario::message::grouped;
use crate::scenario::parameters::Setting;
use crate::scenario::{Design, FleetId, Scenario};
use crate::search::{Objective, Stop, Task, every_design};
use crate::study::calibrate::refit;
use crate::study::search::run_watched;
use crate::study::{Control, Error, Setup, benchmark};

/// The most designs that a sweep lists at one value: all the areas of a 4 by 4 grid fit.
const MOST_LISTED: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// Solves the task's start.
    Solve,
    Search {
        /// By default welfare, and also the market's measure of fairness.
        objective: Option<Objective>,
        /// Also solves every design that the task allows.
        all_areas: bool,
    },
}

impl Work {
    fn objectives(self, scenario: &Scenario) -> Vec<Objective> {
        match self {
            Self::Solve => Vec::new(),
            Self::Search {
                objective: Some(only),
                ..
            } => vec![only],
            Self::Search { .. } => vec![Objective::Welfare, Objective::fairness(scenario)],
        }
    }

    /// The kinds of row that answer the question.
    pub fn answers(self, scenario: &Scenario) -> Vec<Kind> {
        match self {
            Self::Solve => vec![Kind::Design],
            _ => self
                .objectives(scenario)
                .into_iter()
                .map(Kind::best_for)
                .collect(),
        }
    }
}

/// One value of a sweep, checked and ready to run.
pub struct Point {
    pub setup: Arc<Setup>,
    /// What the value stands for.
    pub settings: Vec<Setting>,
    pub task: Task,
    pub work: Work,
}

impl Point {
    /// A search leaves out a fleet of no taxis, since all its areas are alike.
    pub(super) fn new(
        setup: Arc<Setup>,
        settings: Vec<Setting>,
        task: Task,
        work: Work,
    ) -> Result<Self, Error> {
        let mut task = task.checked(setup.scenario())?;
        setup.check_memory((work == Work::Solve).then_some(&task.start))?;
        if work != Work::Solve {
            let has_taxis = |&fleet: &FleetId| setup.scenario().fleet(fleet).size > 0.0;
            for fleet in task.fleets.extract_if(.., |fleet| !has_taxis(fleet)) {
                task.start = task.start.without(fleet);
            }
        }
        Ok(Self {
            setup,
            settings,
            task,
            work,
        })
    }

    /// A setup of its own, so that its solver does not outlive the work at this value.
    pub(super) fn setup_for(&self, refits: bool, cancel: &Cancel) -> Result<Arc<Setup>, Error> {
        let scenario = self.setup.scenario();
        Ok(self.setup.holding(match refits {
            true => refit(scenario, cancel)?,
            false => scenario.clone(),
        }))
    }

    /// The answers, then the benchmark if there is one, then any list of areas.
    pub(super) fn run<P>(
        &self,
        refits: bool,
        place: &str,
        control: &Control<P>,
    ) -> Result<Vec<SweepRow>, Error> {
        let (scenario, cancel) = (self.setup.scenario(), control.cancel);
        let setup = match self.setup_for(refits, cancel) {
            Ok(setup) => setup,
            Err(failure) => {
                let row = |kind| SweepRow {
                    caveats: vec![failure.to_string()],
                    ..SweepRow::new(kind, scenario, None)
                };
                return Ok(self.work.answers(scenario).into_iter().map(row).collect());
            }
        };
        let (solver, listed, mut rows) = (setup.solver(), self.listed_designs()?, Vec::new());
        if self.work == Work::Solve {
            rows.push(self.solve(Kind::Design, solver, &self.task.start, cancel));
        }
        for objective in self.work.objectives(scenario) {
            rows.push(self.search(objective, &setup, place, control)?);
        }
        rows.par_extend(
            listed
                .par_iter()
                .map(|it| self.solve(Kind::Area, solver, it, cancel)),
        );
        self.add_benchmark(setup.scenario(), &mut rows, cancel)?;
        Ok(rows)
    }

    fn solve(&self, kind: Kind, solver: &Solver, design: &Design, cancel: &Cancel) -> SweepRow {
        let scenario = solver.scenario();
        let solved = (!cancel.is_cancelled()).then(|| solver.solve_unless(design, cancel));
        let solved = solved.flatten();
        let trial = solved.as_ref().map(|it| {
            self.task
                .trial(&scenario.city, it.design.clone(), it.measures.clone())
        });
        SweepRow::new(kind, scenario, trial.as_deref().zip(solved.as_ref()))
    }

    fn search<P>(
        &self,
        objective: Objective,
        setup: &Setup,
        place: &str,
        control: &Control<P>,
    ) -> Result<SweepRow, Error> {
        let (kind, scenario) = (Kind::best_for(objective), setup.scenario());
        if self.task.fleets.is_empty() {
            let row = self.solve(kind, setup.solver(), &self.task.start, control.cancel);
            return Ok(SweepRow {
                stop: Some(Stop::Finished),
                ..row
            });
        }
        let mut search = setup.search(Task {
            objective,
            ..self.task.clone()
        })?;
        let prefix = format!("{place}, {}: ", objective.name());
        Ok(SweepRow {
            stop: Some(run_watched(&mut search, &prefix, scenario, control).0),
            caveats: search.caveats(),
            ..SweepRow::new(
                kind,
                scenario,
                search
                    .best()
                    .map(Arc::as_ref)
                    .zip(search.best_equilibrium().map(Arc::as_ref)),
            )
        })
    }

    fn listed_designs(&self) -> Result<Vec<Design>, Error> {
        if !matches!(
            self.work,
            Work::Search {
                all_areas: true,
                ..
            }
        ) {
            return Ok(Vec::new());
        }
        every_design(self.setup.scenario(), &self.task, MOST_LISTED as u64).ok_or_else(|| {
            Error::bad_input(format!(
                "there are more than {} designs to list; place one fleet, or do not ask for all areas",
                grouped(MOST_LISTED)
            ))
        })
    }

    /// A search that was cut short may have left fleets out, so the fullest design sets the total.
    fn add_benchmark(
        &self,
        own: &Scenario,
        rows: &mut Vec<SweepRow>,
        cancel: &Cancel,
    ) -> Result<(), Error> {
        let solved = rows.iter().filter(|row| row.measures.is_some());
        let Some(fullest) = solved.max_by_key(|row| row.fleet_sizes.len()) else {
            return Ok(());
        };
        let Some(scenario) = benchmark::scenario(own, &fullest.design.resolve(own)?) else {
            return Ok(());
        };
        let fleets = fullest.fleet_sizes.len();
        let benchmark = self.solve(
            Kind::Benchmark,
            &Solver::new(&scenario),
            &Design::default(),
            cancel,
        );
        for row in rows
            .iter_mut()
            .filter(|row| row.fleet_sizes.len() == fleets)
        {
            let both = row.measures.as_ref().zip(benchmark.measures.as_ref());
            row.welfare_vs_benchmark = both.map(|(ours, theirs)| ours.welfare - theirs.welfare);
        }
        rows.insert(rows.partition_point(|row| row.kind.is_answer()), benchmark);
        Ok(())
    }
}

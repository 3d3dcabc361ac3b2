//! The work at one value of a sweep.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::equilibrium::{Cancel, Solver, check_memory};
use crate::scenario::message::grouped;
use crate::scenario::{Design, FleetId, InputError, Scenario};
use crate::search::{Event, Objective, Search, Stop, Task, Trial, every_design};
use crate::study::benchmark;
use crate::study::calibrate::{FitFailure, refit};

/// The most designs that a sweep lists at one value: all the areas of a 4 by 4 grid fit.
const MOST_LISTED: usize = 20_000;

#[derive(Clone, Debug)]
pub enum Work {
    /// Solves the task's start.
    Solve,
    Search {
        objectives: Vec<Objective>,
        /// Also solves every design that the task allows.
        all_areas: bool,
    },
}

impl Work {
    /// For one objective, or else for welfare and for the market's measure of fairness.
    pub fn search(scenario: &Scenario, only: Option<Objective>, all_areas: bool) -> Self {
        let both = || vec![Objective::Welfare, Objective::fairness(scenario)];
        Self::Search {
            objectives: only.map_or_else(both, |only| vec![only]),
            all_areas,
        }
    }
}

/// What a row's design is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// The best found for welfare.
    Welfare,
    /// The best found for equity.
    Equity,
    /// The best found for coverage.
    Coverage,
    /// The one given.
    Design,
    /// One of the list of all areas.
    Area,
    /// The same taxis, all unrestricted.
    Benchmark,
}

impl Kind {
    pub fn best_for(objective: Objective) -> Self {
        match objective {
            Objective::Welfare => Self::Welfare,
            Objective::Equity => Self::Equity,
            Objective::Coverage => Self::Coverage,
        }
    }

    /// The word for it in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Welfare => "welfare",
            Self::Equity => "equity",
            Self::Coverage => "coverage",
            Self::Design => "design",
            Self::Area => "area",
            Self::Benchmark => "benchmark",
        }
    }

    /// Whether such a row answers the question, and is not there for comparison.
    pub fn is_answer(self) -> bool {
        !matches!(self, Self::Area | Self::Benchmark)
    }
}

/// One design at one value.
#[derive(Clone, Debug)]
pub struct Row {
    pub kind: Kind,
    /// `None` for a search in which nothing converged.
    pub trial: Option<Arc<Trial>>,
    /// Of the fleets in the market.
    pub fleet_sizes: Vec<(FleetId, f64)>,
    pub welfare_vs_benchmark: Option<f64>,
    /// Why the search ended, if there was one.
    pub stop: Option<Stop>,
    /// What the search has to add.
    pub caveats: Vec<String>,
}

impl Row {
    fn new(kind: Kind, scenario: &Scenario, trial: Option<Arc<Trial>>) -> Self {
        let design = trial.as_ref().map(|trial| trial.design.clone());
        let design = design.unwrap_or_default();
        let fleets = design.fleets_in_market(scenario);
        Self {
            kind,
            fleet_sizes: fleets.map(|id| (id, scenario.fleet(id).size)).collect(),
            trial,
            welfare_vs_benchmark: None,
            stop: None,
            caveats: Vec::new(),
        }
    }

    fn welfare(&self) -> Option<f64> {
        let measures = &self.trial.as_ref()?.measures;
        measures.converged.then_some(measures.welfare)
    }

    fn areas(&self) -> Option<usize> {
        Some(self.trial.as_ref()?.design.areas().count())
    }
}

/// One value of a sweep, checked and ready to run.
#[derive(Clone, Debug)]
pub struct Point {
    pub scenario: Scenario,
    pub task: Task,
    pub work: Work,
}

impl Point {
    /// A search leaves out a fleet of no taxis, since all its areas are alike.
    pub fn new(scenario: Scenario, task: Task, work: Work) -> Result<Self, InputError> {
        let mut task = task.checked(&scenario).map_err(refusal)?;
        check_memory(
            &scenario,
            matches!(work, Work::Solve).then_some(&task.start),
        )?;
        if matches!(work, Work::Search { .. }) {
            let has_taxis = |&fleet: &FleetId| scenario.fleet(fleet).size > 0.0;
            for fleet in task.fleets.extract_if(.., |fleet| !has_taxis(fleet)) {
                task.start = task.start.without(fleet);
            }
        }
        Ok(Self {
            scenario,
            task,
            work,
        })
    }

    /// With zone constants that suit the behaviour at this value.
    pub fn refitted(&self, cancel: &Cancel) -> Result<Self, FitFailure> {
        Ok(Self {
            scenario: refit(&self.scenario, cancel)?,
            ..self.clone()
        })
    }

    /// The rows of a value at which nothing could be solved.
    pub fn failed(&self, reason: &str) -> Vec<Row> {
        let kinds = match &self.work {
            Work::Solve => vec![Kind::Design],
            Work::Search { objectives, .. } => {
                objectives.iter().map(|&it| Kind::best_for(it)).collect()
            }
        };
        let row = |kind| Row {
            caveats: vec![reason.to_owned()],
            ..Row::new(kind, &self.scenario, None)
        };
        kinds.into_iter().map(row).collect()
    }

    /// The answers, then the benchmark if there is one, then any list of areas. `None` if cancelled.
    pub fn run(
        &self,
        cancel: &Cancel,
        mut observe: impl FnMut(Objective, &Event),
    ) -> Result<Option<Vec<Row>>, InputError> {
        let solver = Arc::new(Solver::new(&self.scenario));
        let mut rows = Vec::new();
        match &self.work {
            Work::Solve => rows.push(self.solve(Kind::Design, &solver, &self.task.start, cancel)),
            Work::Search {
                objectives,
                all_areas,
            } => {
                let listed = if *all_areas {
                    self.listed_designs()?
                } else {
                    Vec::new()
                };
                for &objective in objectives {
                    let observe = |event: &Event| observe(objective, event);
                    rows.push(self.search(objective, &solver, cancel, observe)?);
                }
                let solve = |design| self.solve(Kind::Area, &solver, design, cancel);
                rows.par_extend(listed.par_iter().map(solve));
            }
        }
        self.add_benchmark(&mut rows, cancel);
        Ok((!cancel.is_cancelled()).then_some(rows))
    }

    fn solve(&self, kind: Kind, solver: &Solver, design: &Design, cancel: &Cancel) -> Row {
        let scenario = solver.scenario();
        let solved = (!cancel.is_cancelled()).then(|| solver.solve_unless(design, cancel));
        let trial = (solved.flatten()).map(|solved| {
            self.task
                .trial(&scenario.city, design.clone(), solved.measures)
        });
        Row::new(kind, scenario, trial)
    }

    fn search(
        &self,
        objective: Objective,
        solver: &Arc<Solver>,
        cancel: &Cancel,
        observe: impl FnMut(&Event),
    ) -> Result<Row, InputError> {
        let kind = Kind::best_for(objective);
        if self.task.fleets.is_empty() {
            return Ok(Row {
                stop: Some(Stop::Finished),
                ..self.solve(kind, solver, &self.task.start, cancel)
            });
        }
        let task = Task {
            objective,
            ..self.task.clone()
        };
        let mut search = Search::new(Arc::clone(solver), task).map_err(refusal)?;
        Ok(Row {
            stop: Some(search.run(cancel, observe)),
            caveats: search.caveats(),
            ..Row::new(kind, &self.scenario, search.best().cloned())
        })
    }

    fn listed_designs(&self) -> Result<Vec<Design>, InputError> {
        every_design(&self.scenario, &self.task, MOST_LISTED as u64).ok_or_else(|| {
            InputError::new(format!(
                "--all-areas: there are more than {} designs to list; place one fleet with --fleets, or leave the flag out",
                grouped(MOST_LISTED)
            ))
        })
    }

    /// A search that was cut short may have left fleets out, so the fullest design sets the total.
    fn add_benchmark(&self, rows: &mut Vec<Row>, cancel: &Cancel) {
        let fullest = rows.iter().max_by_key(|row| row.areas());
        let Some(design) = fullest.and_then(|row| Some(&row.trial.as_ref()?.design)) else {
            return;
        };
        let Some(scenario) = benchmark::scenario(&self.scenario, design) else {
            return;
        };
        let areas = design.areas().count();
        let solver = Solver::new(&scenario);
        let benchmark = self.solve(Kind::Benchmark, &solver, &Design::default(), cancel);
        for row in rows.iter_mut().filter(|row| row.areas() == Some(areas)) {
            let both = row.welfare().zip(benchmark.welfare());
            row.welfare_vs_benchmark = both.map(|(ours, theirs)| ours - theirs);
        }
        rows.insert(rows.partition_point(|row| row.kind.is_answer()), benchmark);
    }
}

fn refusal(error: impl ToString) -> InputError {
    InputError::new(error.to_string())
}

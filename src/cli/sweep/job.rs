//! The work at one value of a sweep.

use std::sync::Arc;

use color_eyre::Result;

use crate::cli::output;
use crate::cli::search::refusal;
use crate::cli::search::watch::Meter;
use crate::equilibrium::Cancel;
use crate::formats::InputError;
use crate::report::sweep::{Kind, Row};
use crate::report::{breach_sentence, number};
use crate::scenario::{Design, Scenario};
use crate::search::sweep::{MAX_LISTED, Point};
use crate::search::{Objective, Task, Trial, benchmark};

pub enum Work {
    Solve(Design),
    Search {
        objectives: Vec<Objective>,
        all_areas: bool,
    },
}

pub struct Job {
    /// The values, for messages.
    pub label: String,
    pub scenario: Scenario,
    pub task: Task,
    pub work: Work,
}

/// A row's design before the benchmark is known.
struct Entry {
    kind: Kind,
    trial: Option<Arc<Trial>>,
    stopped: Option<String>,
}

impl Entry {
    fn solved(kind: Kind, trial: Option<Arc<Trial>>) -> Self {
        Self {
            kind,
            trial,
            stopped: None,
        }
    }
}

impl Job {
    /// `None` if cancelled. `place` says where in the sweep this is.
    pub fn run(&self, place: &str, cancel: &Cancel) -> Result<Option<Vec<Row>>> {
        let point = Point::new(&self.scenario, &self.task, cancel).map_err(refusal)?;
        let entries = match &self.work {
            Work::Solve(design) => vec![Entry::solved(Kind::Design, point.solve(design))],
            Work::Search {
                objectives,
                all_areas,
            } => {
                let areas = if *all_areas {
                    list_areas(&point)?
                } else {
                    Vec::new()
                };
                let best = objectives
                    .iter()
                    .map(|&objective| self.search(&point, objective, place));
                best.chain(areas.into_iter().map(Ok))
                    .collect::<Result<_>>()?
            }
        };
        // A search that was cut short may have left fleets out; the fullest design sets the total.
        let designs = entries
            .iter()
            .flat_map(|entry| &entry.trial)
            .map(|trial| &trial.design);
        let fullest = designs.max_by_key(|design| design.areas().count());
        let yardstick = fullest
            .and_then(|design| benchmark(&self.scenario, design).zip(point.benchmark(design)));
        let mut rows = Vec::new();
        for Entry {
            kind,
            trial,
            stopped,
        } in &entries
        {
            let same_taxis = |ours: &Arc<Trial>| {
                Some(ours.design.areas().count()) == fullest.map(|design| design.areas().count())
            };
            let against = yardstick
                .as_ref()
                .filter(|_| trial.as_ref().is_some_and(same_taxis));
            let row = Row::new(
                *kind,
                &self.scenario,
                trial.as_deref(),
                against.map(|(_, trial)| &**trial),
            );
            rows.push(Row {
                stopped: stopped.clone(),
                ..row
            });
        }
        if let Some((scenario, trial)) = &yardstick {
            let answers = rows.iter().filter(|row| row.is_answer()).count();
            rows.insert(
                answers,
                Row::new(Kind::Benchmark, scenario, Some(trial), None),
            );
        }
        Ok((!cancel.is_cancelled()).then_some(rows))
    }

    fn search(&self, point: &Point, objective: Objective, place: &str) -> Result<Entry> {
        let mut meter = Meter::new(format!("{place}, {}: ", objective.name()));
        let found = point
            .search(objective, |event| meter.show(event, &self.scenario))
            .map_err(refusal)?;
        drop(meter);
        let breaches = (found.best.iter())
            .flat_map(|best| self.task.constraints.breaches(&best.design, &best.measures))
            .map(|breach| {
                format!(
                    "in the design nearest to the constraints, {}",
                    breach_sentence(&breach, &self.scenario)
                )
            });
        for remark in found.caveats.iter().cloned().chain(breaches) {
            output::note(&format!(
                "at {}, for {}: {remark}",
                self.label,
                objective.name()
            ));
        }
        Ok(Entry {
            kind: Kind::best_for(objective),
            trial: found.best,
            stopped: Some(found.stop.name().to_owned()),
        })
    }
}

fn list_areas(point: &Point) -> Result<Vec<Entry>, InputError> {
    let trials = point.every_design().ok_or_else(|| {
        InputError::new(format!(
            "--all-areas: there are more than {} designs to list; place one fleet with --fleets, or leave the flag out",
            number::count(MAX_LISTED)
        ))
    })?;
    Ok(trials
        .into_iter()
        .map(|trial| Entry::solved(Kind::Area, Some(trial)))
        .collect())
}

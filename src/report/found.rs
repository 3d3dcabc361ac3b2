//! The end of a search, as text and as JSON.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::json::{Figures, Solution};
use super::measures::{WAIT_GAP, WELFARE, ZONES_WITHOUT_TAXIS};
use super::table::{Align, Table};
use super::text::paragraph;
use super::{breach_sentence, names, number};
use crate::equilibrium::Equilibrium;
use crate::formats::Loaded;
use crate::search::{Breach, Search, Stop};

pub struct Found<'a> {
    pub loaded: &'a Loaded,
    pub search: &'a Search,
    /// Of the search's best design.
    pub equilibrium: &'a Equilibrium,
    pub stop: Stop,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    solution: Solution<'a>,
    search: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    front: Option<Vec<FrontPoint>>,
}

#[derive(Serialize)]
struct FrontPoint {
    design: Map<String, Value>,
    #[serde(flatten)]
    figures: Figures,
}

impl Found<'_> {
    pub fn breaches(&self) -> Vec<Breach> {
        let Equilibrium {
            design, measures, ..
        } = self.equilibrium;
        self.search.task().constraints.breaches(design, measures)
    }

    /// For the title.
    pub fn subject(&self) -> String {
        if self.breaches().is_empty() {
            format!(
                "the best design found for {}",
                self.search.task().objective.name()
            )
        } else {
            "the design nearest to the constraints".to_owned()
        }
    }

    /// How the search went, and each constraint that fails.
    pub fn summary(&self) -> String {
        let (evaluations, solves) = (self.search.evaluations(), self.search.solves());
        let mut work = number::counted(evaluations, "design");
        if solves < evaluations {
            work += &format!(
                " ({} solved in full, the rest estimated)",
                number::count(solves)
            );
        }
        let mut lines = vec![format!(
            "Method {} {} after {work} in {}.",
            self.search.task().method.name(),
            self.stop.about(),
            number::duration(self.search.seconds())
        )];
        lines.extend(
            self.unmet()
                .iter()
                .map(|breach| format!("NOT MET: {breach}.")),
        );
        let lines: Vec<_> = lines.iter().map(|line| paragraph(line, 2)).collect();
        lines.join("\n")
    }

    /// `None` unless the front was asked for, and some design meets the constraints.
    pub fn front_table(&self) -> Option<String> {
        let front = self.search.front();
        let richest = front
            .iter()
            .next()
            .filter(|_| self.search.task().trace_front)?;
        let welfare = format!("Welfare {}", WELFARE.unit(&self.loaded.scenario.currency));
        let figures = [&welfare, "vs first", "No taxi", "Gap min/pair"]
            .map(|heading| (heading, Align::Right));
        let mut table = Table::new(figures.into_iter().chain([("Design", Align::Left)]));
        for trial in front.iter() {
            table.row([
                WELFARE.show(&trial.measures),
                WELFARE.show_change(&trial.measures, &richest.measures),
                ZONES_WITHOUT_TAXIS.show(&trial.measures),
                WAIT_GAP.show(&trial.measures),
                names::design(&self.loaded.scenario, &trial.design, usize::MAX),
            ]);
        }
        Some(format!(
            "The front, from the most welfare to the most equity:\n{table}"
        ))
    }

    /// What `search --json` prints.
    pub fn json(&self) -> impl Serialize {
        let task = self.search.task();
        let front = self.search.front().iter().map(|trial| FrontPoint {
            design: super::json::design(&self.loaded.scenario, &trial.design),
            figures: Figures::from(&trial.measures),
        });
        Json {
            solution: super::json::solution(self.loaded, self.equilibrium),
            search: json!({
                "method": task.method.name(),
                "objective": task.objective.name(),
                "evaluations": self.search.evaluations(),
                "seconds": self.search.seconds(),
                "stopped": self.stop.name(),
                "seed": task.seed,
                "solves": self.search.solves(),
                "unmet_constraints": self.unmet(),
                "notes": self.search.caveats(),
            }),
            front: task.trace_front.then(|| front.collect()),
        }
    }

    fn unmet(&self) -> Vec<String> {
        self.breaches()
            .iter()
            .map(|breach| breach_sentence(breach, &self.loaded.scenario))
            .collect()
    }
}

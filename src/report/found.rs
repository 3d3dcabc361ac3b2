//! The end of a search, as text and as JSON.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::json::Solution;
use super::measures::{Figures, WAIT_GAP, WELFARE, ZONES_WITHOUT_TAXIS};
use super::sentence::{area_in_words, design_in_words, edge_in_words};
use super::table::{Align, Table};
use super::text::{paragraph, sections};
use super::{breach_sentence, names, number, solution};
use crate::scenario::{Design, Scenario};
use crate::search::{Objective, Trial, Unit, edge_length, total_edge_length};
use crate::study::{Error, Found};

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    solution: Solution<'a>,
    search: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    front: Option<Vec<FrontEntry>>,
}

#[derive(Serialize)]
struct FrontEntry {
    design: Map<String, Value>,
    edge_length: usize,
    #[serde(flatten)]
    figures: Figures,
}

impl Found {
    pub fn text(&self, extras: solution::Extras) -> String {
        let loaded = self.solved.loaded();
        let title = names::title(&self.solved.setup, &self.subject(), loaded.warnings());
        let parts = [
            format!("{title}\n{}", self.summary()),
            solution::body(&self.solved, extras),
        ];
        sections(parts.into_iter().chain(self.front_table()))
    }

    /// Refuses a design that does not meet the constraints.
    pub fn check(&self) -> Result<(), Error> {
        match self.unmet().join("; ") {
            unmet if unmet.is_empty() => Ok(()),
            unmet => Err(Error::no_answer(format!(
                "no design found meets the constraints; in the nearest, {unmet}"
            ))),
        }
    }

    /// For the title.
    fn subject(&self) -> String {
        if self.breaches().is_empty() {
            let task = self.search.task();
            format!(
                "the best design{}{} for {}",
                if self.search.is_proven() {
                    ""
                } else {
                    " found"
                },
                if task.by == Unit::Group {
                    " by group"
                } else {
                    ""
                },
                task.objective.name()
            )
        } else {
            "the design nearest to the constraints".to_owned()
        }
    }

    /// How the search went, and each constraint that fails.
    fn summary(&self) -> String {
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
        lines.extend(self.proof());
        lines.extend(self.areas());
        lines.extend(self.cost_of_tidiness());
        lines.extend(
            self.unmet()
                .iter()
                .map(|breach| format!("NOT MET: {breach}.")),
        );
        let lines: Vec<_> = lines.iter().map(|line| paragraph(line, 2)).collect();
        lines.join("\n")
    }

    fn proof(&self) -> Option<String> {
        let of = match self.search.task().by {
            Unit::Zone => "",
            Unit::Group => " of whole groups",
        };
        (self.search.is_proven())
            .then(|| format!("The answer is proven: every design{of} was solved."))
    }

    fn areas(&self) -> impl Iterator<Item = String> {
        let scenario = self.solved.scenario();
        self.solved.equilibrium.design.areas().map(|(fleet, area)| {
            let is_charged = self.search.task().border_cost > 0.0;
            let edge = is_charged.then(|| format!("; {}", edge_in_words(&scenario.city, area)));
            format!(
                "Fleet {} gets {}{}.",
                scenario.fleet(fleet).name,
                area_in_words(&scenario.city, area),
                edge.unwrap_or_default()
            )
        })
    }

    fn welfare_given_up(&self) -> Option<f64> {
        Some(self.untidy.as_deref()?.measures.welfare - self.solved.equilibrium.measures.welfare)
    }

    fn cost_of_tidiness(&self) -> Option<String> {
        let (untidy, given_up) = (self.untidy.as_deref()?, self.welfare_given_up()?);
        let scenario = self.solved.scenario();
        if untidy.design == self.solved.equilibrium.design {
            let same = "The tidy design gives up no welfare: none better was found zone by zone.";
            return Some(same.to_owned());
        }
        let (theirs, ours) = (&untidy.measures, &self.solved.equilibrium.measures);
        let also = match self.search.task().objective {
            Objective::Welfare => String::new(),
            Objective::Equity => format!(
                ", {} with no taxi, a wait gap of {} min a pair",
                number::counted(theirs.zones_without_taxis, "zone"),
                WAIT_GAP.show(theirs)
            ),
            Objective::Coverage => format!(
                ", {} points more coverage",
                number::fixed(100.0 * (theirs.coverage.city - ours.coverage.city), 2)
            ),
        };
        Some(format!(
            "The tidy design {} {} of welfare against the best found zone by zone ({}{also}, a border that crosses {}).",
            if given_up < 0.0 { "gains" } else { "gives up" },
            number::money(given_up.abs(), &scenario.currency),
            number::money(theirs.welfare, &scenario.currency),
            number::counted(total_edge_length(&scenario.city, &untidy.design), "road")
        ))
    }

    /// `None` unless the front was asked for, and some design meets the constraints.
    fn front_table(&self) -> Option<String> {
        let front = self.search.front();
        let richest = front
            .iter()
            .next()
            .filter(|_| self.search.task().trace_front)?;
        let welfare = format!("Welfare {}", WELFARE.unit(&self.solved.scenario().currency));
        let by_coverage = front.fairness() == Objective::Coverage;
        let fairness: &[&str] = if by_coverage {
            &["Coverage %"]
        } else {
            &["No taxi", "Wait gap min"]
        };
        let figures = [&[&welfare, "Given up"], fairness].concat().into_iter();
        let figures = figures.map(|heading| (heading, Align::Right));
        let mut table = Table::new(figures.chain([("Design", Align::Left)]));
        for trial in front.iter() {
            let measures = &trial.measures;
            let mut row = vec![
                WELFARE.show(measures),
                number::whole(richest.measures.welfare - measures.welfare),
            ];
            if by_coverage {
                row.push(number::fixed(100.0 * measures.coverage.city, 2));
            } else {
                row.extend([ZONES_WITHOUT_TAXIS.show(measures), WAIT_GAP.show(measures)]);
            }
            let scenario = self.solved.scenario();
            row.push(match self.search.task().by {
                Unit::Zone => names::design(scenario, &trial.design, usize::MAX),
                Unit::Group => design_in_words(scenario, &trial.design),
            });
            table.row(row);
        }
        Some(format!(
            "The front, from the most welfare to the most {}:\n{table}",
            front.fairness().name()
        ))
    }

    /// What `search --json` prints.
    pub fn json(&self) -> impl Serialize {
        let task = self.search.task();
        let scenario = self.solved.scenario();
        let point = |trial: &Trial| FrontEntry {
            design: super::json::design(scenario, &trial.design),
            edge_length: total_edge_length(&scenario.city, &trial.design),
            figures: Figures::from(&trial.measures),
        };
        let front = self.search.front().iter().map(|trial| point(trial));
        Json {
            solution: super::json::solution(&self.solved),
            search: json!({
                "method": task.method.name(),
                "objective": task.objective.name(),
                "evaluations": self.search.evaluations(),
                "seconds": self.search.seconds(),
                "stopped": self.stop.name(),
                "seed": task.seed,
                "solves": self.search.solves(),
                "by": task.by.name(),
                "border_cost": task.border_cost,
                "proven": self.search.is_proven(),
                "edge_length": total_edge_length(&scenario.city, &self.solved.equilibrium.design),
                "areas": areas_json(scenario, &self.solved.equilibrium.design),
                "welfare_given_up": self.welfare_given_up(),
                "untidy": self.untidy.as_deref().map(point),
                "unmet_constraints": self.unmet(),
                "notes": self.search.caveats(),
            }),
            front: task.trace_front.then(|| front.collect()),
        }
    }

    fn unmet(&self) -> Vec<String> {
        self.breaches()
            .iter()
            .map(|breach| breach_sentence(breach, self.solved.scenario()))
            .collect()
    }
}

/// Each area in words, with the length of its edge.
pub(super) fn areas_json(scenario: &Scenario, design: &Design) -> Value {
    let areas = design.areas().map(|(fleet, area)| {
        json!({
            "fleet": scenario.fleet(fleet).name,
            "description": area_in_words(&scenario.city, area),
            "edge_length": edge_length(&scenario.city, area),
        })
    });
    areas.collect()
}

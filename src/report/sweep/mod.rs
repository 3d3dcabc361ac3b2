//! A sweep's rows, as a table, CSV or JSON.

mod data;
mod text;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::json;
use super::measures::{self, Figures};
use crate::scenario::Scenario;
use crate::study::sweep::{Kind, Row, Values};

/// A row as JSON and progress files hold it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub kind: Kind,
    design: Map<String, Value>,
    /// Of the fleets in the market.
    fleet_sizes: Map<String, Value>,
    converged: bool,
    pub meets_constraints: bool,
    /// Why the search ended, if there was one.
    stopped: Option<String>,
    welfare_vs_benchmark: Option<f64>,
    /// `None` unless it converged.
    #[serde(flatten)]
    figures: Option<Figures>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    groups: Vec<GroupCoverage>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct GroupCoverage {
    name: String,
    coverage: Option<f64>,
}

impl Record {
    pub fn new(row: &Row, scenario: &Scenario) -> Self {
        let trial = row.trial.as_deref();
        let measures = trial
            .map(|trial| &trial.measures)
            .filter(|measures| measures.converged);
        let size = |&(fleet, size): &(_, f64)| (scenario.fleet(fleet).name.clone(), size.into());
        let coverage = measures
            .iter()
            .flat_map(|measures| measures.coverage.groups.iter());
        let groups = scenario.city.groups().iter().zip(coverage);
        Self {
            kind: row.kind,
            design: trial.map_or_else(Map::new, |trial| json::design(scenario, &trial.design)),
            fleet_sizes: row.fleet_sizes.iter().map(size).collect(),
            converged: measures.is_some(),
            meets_constraints: trial.is_some_and(|trial| trial.score.is_feasible()),
            stopped: row.stop.map(|stop| stop.name().to_owned()),
            welfare_vs_benchmark: row.welfare_vs_benchmark,
            figures: measures.map(Figures::from),
            groups: Vec::from_iter(groups.map(|(group, &coverage)| GroupCoverage {
                name: group.name.clone(),
                coverage,
            })),
        }
    }
}

/// The finished values of a sweep, in order.
pub struct Sweep<'a> {
    scenario: &'a Scenario,
    values: &'a Values,
    /// Each with its point.
    rows: Vec<(usize, &'a Record)>,
    /// Every value of the sweep is here.
    pub is_complete: bool,
}

impl<'a> Sweep<'a> {
    pub fn new(
        scenario: &'a Scenario,
        values: &'a Values,
        done: &[(usize, &'a Vec<Record>)],
    ) -> Self {
        let rows = |&(point, records): &(usize, &'a Vec<Record>)| {
            records.iter().map(move |record| (point, record))
        };
        Self {
            scenario,
            values,
            rows: done.iter().flat_map(rows).collect(),
            is_complete: done.len() == values.points.len(),
        }
    }

    /// The first row with the most welfare among the answers that meet the constraints.
    fn best(&self) -> Option<usize> {
        let welfare = |index: usize| {
            let (_, record) = self.rows[index];
            let counts = record.kind.is_answer() && record.meets_constraints;
            let figures = record.figures.as_ref().filter(|_| counts)?;
            Some((index, figures.get(&measures::WELFARE)?))
        };
        let best = (0..self.rows.len())
            .rev()
            .filter_map(welfare)
            .max_by(|a, b| a.1.total_cmp(&b.1));
        best.map(|(index, _)| index)
            .filter(|_| self.values.are_comparable())
    }
}

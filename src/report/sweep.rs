//! A sweep's rows, as a table, CSV or JSON.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::json::Figures;
use super::table::{Align, Table};
use super::text::paragraph;
use super::{names, number};
use crate::formats::spreadsheet_safe;
use crate::scenario::Scenario;
use crate::search::{Objective, Trial};

/// The figures of a CSV row, by their names in JSON.
const CSV_FIELDS: [&str; 14] = [
    "converged",
    "meets_constraints",
    "stopped",
    "welfare",
    "welfare_vs_benchmark",
    "consumer_surplus",
    "producer_surplus",
    "zones_without_taxis",
    "wait_gap_h",
    "wait_gap_minutes_per_pair",
    "mean_wait_h",
    "longest_wait_h",
    "taxi_trips",
    "taxis",
];

/// What a row's design is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// The best found for welfare.
    Welfare,
    /// The best found for equity.
    Equity,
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
            _ => Self::Equity,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Welfare => "best welfare",
            Self::Equity => "best equity",
            Self::Design => "design",
            Self::Area => "area",
            Self::Benchmark => "benchmark",
        }
    }
}

/// One design at one value. Progress files hold these, so new fields need a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub kind: Kind,
    pub design: Map<String, Value>,
    /// Of the fleets in the market.
    pub fleet_sizes: Map<String, Value>,
    pub converged: bool,
    pub meets_constraints: bool,
    /// Why the search ended, if there was one.
    pub stopped: Option<String>,
    pub welfare_vs_benchmark: Option<f64>,
    /// `None` unless it converged.
    #[serde(flatten)]
    pub figures: Option<Figures>,
}

impl Row {
    /// `trial` is `None` for a search in which nothing converged.
    pub fn new(
        kind: Kind,
        scenario: &Scenario,
        trial: Option<&Trial>,
        benchmark: Option<&Trial>,
    ) -> Self {
        let design = trial.map(|trial| trial.design.clone()).unwrap_or_default();
        let sizes = design
            .fleets_in_market(scenario)
            .map(|fleet| scenario.fleet(fleet));
        let [ours, theirs] = [trial, benchmark].map(|trial| {
            trial
                .map(|trial| trial.measures.clone())
                .filter(|measures| measures.converged)
        });
        Self {
            kind,
            design: super::json::design(scenario, &design),
            fleet_sizes: sizes
                .map(|fleet| (fleet.name.clone(), fleet.size.into()))
                .collect(),
            converged: ours.is_some(),
            meets_constraints: trial.is_some_and(|trial| trial.score.is_feasible()),
            stopped: None,
            welfare_vs_benchmark: ours
                .as_ref()
                .zip(theirs)
                .map(|(ours, theirs)| ours.welfare - theirs.welfare),
            figures: ours.as_ref().map(Figures::from),
        }
    }

    /// Whether the row answers the question, and is not there for comparison.
    pub fn is_answer(&self) -> bool {
        !matches!(self.kind, Kind::Area | Kind::Benchmark)
    }

    /// `A 890: 1-3`, for each fleet with its taxis and its area.
    fn fleets(&self) -> String {
        let each = self.fleet_sizes.iter().map(|(name, size)| {
            let fleet = format!(
                "{name} {}",
                number::whole(size.as_f64().unwrap_or(f64::NAN))
            );
            match self.design.get(name).and_then(Value::as_array) {
                Some(ids) => format!(
                    "{fleet} in {}",
                    names::ids(ids.iter().filter_map(Value::as_str))
                ),
                None => fleet,
            }
        });
        each.collect::<Vec<_>>().join("; ")
    }
}

/// The finished values of a sweep, in order.
pub struct Sweep<'a> {
    pub scenario: &'a Scenario,
    pub keys: Vec<&'a str>,
    /// Each with the values of the keys.
    pub rows: Vec<(&'a [String], &'a Row)>,
    /// Every value of the sweep is here.
    pub is_complete: bool,
    /// Only the fleets vary, so that welfare can be compared between values.
    pub is_comparable: bool,
}

impl Sweep<'_> {
    /// The table, below a title that the caller gives.
    pub fn text(&self) -> String {
        let welfare = format!("Welfare {}", number::per_hour(&self.scenario.currency));
        let figures = [&welfare, "vs benchmark", "No taxi", "Gap min/pair"];
        let columns = (self.keys.iter().map(|&key| (key, Align::Left)))
            .chain([("", Align::Left)])
            .chain(figures.map(|heading| (heading, Align::Right)))
            .chain([("Taxis, and zones of their areas", Align::Left)]);
        let mut table = Table::new(columns);
        for (values, row) in &self.rows {
            table.row(values.iter().cloned().chain(cells(row)));
        }
        let mut text = table.to_string();
        if self.rows.iter().any(|(_, row)| row.kind == Kind::Benchmark) {
            text += "\n\nThe benchmark gives all the taxis to the unrestricted fleet.";
        }
        if let Some((values, row)) = self.best().map(|best| self.rows[best]) {
            let at: Vec<_> = self
                .keys
                .iter()
                .zip(values)
                .map(|(key, value)| format!("{key}={value}"))
                .collect();
            let so_far = if self.is_complete {
                ""
            } else {
                " of these rows"
            };
            let best = format!(
                "The most welfare{so_far} is at {}: {}.",
                at.join(", "),
                row.fleets()
            );
            text += &format!("\n{}", paragraph(&best, 2));
        }
        text
    }

    /// The row with the most welfare among the answers that meet the constraints.
    fn best(&self) -> Option<usize> {
        let welfare = |index: usize| {
            let row = self.rows[index].1;
            let counts = self.is_comparable && row.is_answer() && row.meets_constraints;
            Some((index, row.figures.as_ref().filter(|_| counts)?.welfare))
        };
        let best = (0..self.rows.len())
            .rev()
            .filter_map(welfare)
            .max_by(|a, b| a.1.total_cmp(&b.1));
        best.map(|(index, _)| index)
    }

    pub fn json(&self) -> Value {
        let rows = self.rows.iter().map(|(values, row)| {
            let values = self
                .keys
                .iter()
                .zip(*values)
                .map(|(&key, value)| (key, typed(value)));
            let mut fields = Map::from_iter([("values".to_owned(), values.collect())]);
            if let Value::Object(rest) = json!(row) {
                fields.extend(rest);
            }
            fields
        });
        json!({
            "scenario": self.scenario.name,
            "vary": self.keys,
            "complete": self.is_complete,
            "best_row": self.best(),
            "rows": rows.collect::<Vec<_>>(),
        })
    }

    /// A design's cell is a mapping that `--design` takes.
    pub fn csv(&self) -> csv::Result<String> {
        let fleets = || self.scenario.fleets.iter().map(|fleet| &fleet.name);
        let mut writer = csv::Writer::from_writer(Vec::new());
        let headings = (self
            .keys
            .iter()
            .chain(&["kind", "design"])
            .chain(&CSV_FIELDS))
        .map(|heading| spreadsheet_safe(heading).into_owned())
        .chain(fleets().map(|name| format!("size.{name}")));
        writer.write_record(headings)?;
        for (values, row) in &self.rows {
            let fields = json!(row);
            let named = ["kind", "design"]
                .iter()
                .chain(&CSV_FIELDS)
                .map(|&field| fields[field].clone());
            let sizes = fleets().map(|name| fields["fleet_sizes"][name].clone());
            let cells = values
                .iter()
                .map(|value| typed(value))
                .chain(named)
                .chain(sizes);
            writer.write_record(cells.map(|cell| match cell {
                Value::Null => String::new(),
                Value::String(text) => spreadsheet_safe(&text).into_owned(),
                other => other.to_string(),
            }))?;
        }
        let bytes = writer.into_inner().map_err(|error| error.into_error())?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

/// A value as a number where it is one.
fn typed(value: &str) -> Value {
    serde_json::from_str(value).map_or_else(|_| value.into(), Value::Number)
}

fn cells(row: &Row) -> [String; 6] {
    let figure = |show: fn(&Figures) -> String| {
        row.figures
            .as_ref()
            .map_or(number::MISSING.to_owned(), show)
    };
    let flaw = match row.kind {
        _ if !row.converged => "NOT CONVERGED: ",
        Kind::Benchmark => "",
        _ if !row.meets_constraints => "CONSTRAINTS NOT MET: ",
        _ => "",
    };
    [
        row.kind.label().to_owned(),
        figure(|figures| number::whole(figures.welfare)),
        row.welfare_vs_benchmark
            .map_or_else(String::new, |change| number::signed(change, 0)),
        figure(|figures| number::count(figures.zones_without_taxis)),
        figure(|figures| number::fixed(figures.wait_gap_minutes_per_pair, 2)),
        format!("{flaw}{}", row.fleets()),
    ]
}

//! A sweep as JSON and CSV. Scripts rely on these names, and on the order of the columns.

use serde_json::{Map, Value, json};

use super::{Record, Sweep};
use crate::formats::Loaded;
use crate::report::csv::csv_text;
use crate::report::measures;

/// The columns between the keys and the fleets' sizes. Any other measure comes after the sizes.
const LEADING_COLUMNS: [&str; 16] = [
    "kind",
    "design",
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

impl Sweep<'_> {
    pub fn json(&self, loaded: &Loaded, warnings: &[String]) -> Value {
        let rows = self.rows.iter().map(|&(point, record)| {
            let values = self.values.keys.iter().zip(self.typed_values(point));
            let mut fields = Map::from_iter([("values".to_owned(), values.collect())]);
            if let Value::Object(rest) = json!(record) {
                fields.extend(rest);
            }
            fields
        });
        json!({
            "scenario": self.scenario.name,
            "settings": loaded.settings,
            "period": loaded.period,
            "vary": self.values.keys,
            "warnings": warnings,
            "complete": self.is_complete,
            "best_row": self.best(),
            "rows": Vec::from_iter(rows),
        })
    }

    /// A design's cell is a mapping that `--design` takes.
    pub fn csv(&self, warnings: &[String]) -> csv::Result<String> {
        let (fleets, groups) = (&self.scenario.fleets, self.scenario.city.groups());
        let others = measures::ALL.iter().map(|measure| measure.id);
        let others = Vec::from_iter(others.filter(|id| !LEADING_COLUMNS.contains(id)));
        let headings = (self.values.keys.iter().cloned())
            .chain(LEADING_COLUMNS.map(str::to_owned))
            .chain(fleets.iter().map(|fleet| format!("size.{}", fleet.name)))
            .chain(others.iter().map(|&id| id.to_owned()))
            .chain(
                groups
                    .iter()
                    .map(|group| format!("coverage.{}", group.name)),
            );
        let row = |&(point, record): &(usize, &Record)| {
            let fields = json!(record);
            let in_group = |name| {
                record
                    .groups
                    .iter()
                    .find(|group| group.name == name)?
                    .coverage
            };
            (self.typed_values(point))
                .chain(LEADING_COLUMNS.map(|field| fields[field].clone()))
                .chain(
                    fleets
                        .iter()
                        .map(|fleet| fields["fleet_sizes"][&fleet.name].clone()),
                )
                .chain(others.iter().map(|&field| fields[field].clone()))
                .chain(groups.iter().map(|group| json!(in_group(&*group.name))))
                .collect()
        };
        csv_text(headings, self.rows.iter().map(row), warnings)
    }

    /// Each as a number where it is one.
    fn typed_values(&self, point: usize) -> impl Iterator<Item = Value> {
        let typed = |value: &String| {
            serde_json::from_str(value).map_or_else(|_| json!(value), Value::Number)
        };
        self.values.points[point].iter().map(typed)
    }
}

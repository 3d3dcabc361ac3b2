//! A sweep as JSON and CSV. Scripts rely on these names, and on the order of the columns.

use serde_json::{Value, json};

use crate::report::json::add_segments;
use crate::report::measures::{self, Figures};
use crate::report::table::Table;
use crate::scenario::Segment;
use crate::study::sweep::{SweepRow, Swept};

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

pub fn json(swept: &Swept) -> Value {
    let loaded = &swept.setup.loaded;
    json!({
        "scenario": loaded.scenario.name,
        "settings": loaded.settings,
        "period": loaded.period,
        "vary": swept.values.keys,
        "warnings": swept.warning().as_slice(),
        "complete": swept.is_complete(),
        "best_row": swept.best().map(|(position, _)| position),
        "rows": Value::from_iter(swept.rows().map(|(point, row)| fields(swept, point, row))),
    })
}

fn fields(swept: &Swept, point: usize, row: &SweepRow) -> Value {
    let scenario = swept.points[point].setup.scenario();
    let typed =
        |value: &String| serde_json::from_str(value).map_or_else(|_| json!(value), Value::Number);
    let values = swept
        .values
        .keys
        .iter()
        .zip(swept.values.points[point].iter().map(typed));
    let sizes = (row.fleet_sizes.iter()).map(|&(fleet, size)| (&scenario.fleet(fleet).name, size));
    let mut fields = json!({
        "values": Value::from_iter(values),
        "kind": row.kind,
        "design": row.design,
        "fleet_sizes": Value::from_iter(sizes),
        "fleets": row.fleets,
        "converged": row.measures.is_some(),
        "meets_constraints": row.meets_limits,
        "stopped": row.stop,
        "welfare_vs_benchmark": row.welfare_vs_benchmark,
    });
    if let Some(measures) = &row.measures {
        for (id, figure) in Figures::from(measures).iter() {
            fields[id] = figure.clone();
        }
        let part = |it: Segment| json!({"coverage": measures.coverage.of(it)});
        if Segment::parts(scenario).next().is_some() {
            add_segments(&mut fields, scenario, &part);
        }
    }
    fields
}

/// A design's cell is a mapping that can be given as a design.
pub fn table(swept: &Swept) -> Table {
    let scenario = swept.setup.scenario();
    Table::of(swept.rows(), |cells, (point, row)| {
        let fields = fields(swept, point, row);
        for key in &swept.values.keys {
            cells.field(key, fields["values"][key].clone());
        }
        for id in LEADING_COLUMNS {
            cells.field(id, fields[id].clone());
        }
        for fleet in &scenario.fleets {
            cells.field(
                &format!("size.{}", fleet.name),
                fields["fleet_sizes"][&fleet.name].clone(),
            );
        }
        for measure in measures::ALL
            .iter()
            .filter(|it| !LEADING_COLUMNS.contains(&it.id))
        {
            cells.field(measure.id, fields[measure.id].clone());
        }
        // A value may bring other groups, so they go by name.
        for name in Segment::parts(scenario).filter_map(|it| it.name(scenario)) {
            let segment = Segment::named(swept.points[point].setup.scenario(), &name).ok();
            let coverage = segment
                .zip(row.measures.as_ref())
                .and_then(|(it, measures)| measures.coverage.of(it));
            cells.field(&format!("coverage.{name}"), coverage);
        }
        for name in scenario.fleets.iter().map(|fleet| &fleet.name) {
            let own = row.fleets.iter().find(|it| it.name == *name);
            cells.field(&format!("working.{name}"), own.map(|it| it.working));
            cells.field(&format!("trips.{name}"), own.map(|it| it.trips));
            cells.field(&format!("fares.{name}"), own.map(|it| it.fares));
            cells.field(&format!("profit.{name}"), own.map(|it| it.profit));
        }
    })
}

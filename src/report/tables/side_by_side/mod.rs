//! Options side by side. Each row has a label, the first option's figure, and then each other's
//! figure and its change from the first.

mod summary;

pub use summary::{FLEET_PRIORITY, every_measure, fleets, summary, summary_by_segment};

use crate::equilibrium::Equilibrium;
use crate::report::measures::{COVERAGE, Measure};
use crate::report::number;
use crate::report::table::{Cell, RowBuilder, Table};
use crate::report::tables::segments::{against_limit, label_with_limit};
use crate::scenario::parameters::Value;
use crate::scenario::{Scenario, Segment};
use crate::search::Constraints;
use crate::study::Solved;

const CHANGE: &str = "change";

/// One option of a comparison. Options have the same zones, groups and periods, but each its own
/// fleets and parameters.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub name: &'a str,
    pub scenario: &'a Scenario,
    /// `None` until it is solved, which leaves its cells blank.
    pub result: Option<&'a Equilibrium>,
}

impl<'a> Side<'a> {
    pub fn all(solved: impl IntoIterator<Item = &'a Solved>) -> Vec<Self> {
        let side = |it: &'a Solved| Self {
            name: &it.name,
            scenario: it.scenario(),
            result: Some(&it.equilibrium),
        };
        solved.into_iter().map(side).collect()
    }
}

pub fn parameter_cell(value: Value) -> Cell {
    match value {
        Value::Number(number) => Cell::figure(number, number::plain),
        Value::Word(word) => word.into(),
    }
}

/// A row for each of [`Segment::all`]. The figure of an option that fails a limit stands out.
pub fn coverage(sides: &[Side], limits: &Constraints) -> Table {
    let scenario = sides[0].scenario;
    Table::of(Segment::all(scenario), |row, segment| {
        row.words("Coverage", label_with_limit(scenario, limits, segment))
            .unit("%");
        let read = |_: &Scenario, result: &Equilibrium| result.measures.coverage.of(segment);
        figures_as(row, sides, &COVERAGE, read, |figure, result| {
            let counted = match limits.every_period {
                true => result.measures.least_coverage.of(segment),
                false => figure,
            };
            COVERAGE
                .cell(figure)
                .toned(against_limit(counted, limits, segment).tone)
        });
        row.total_if(segment == Segment::CITY);
    })
}

/// A row for each period; empty unless the results are of a day.
pub fn by_period(sides: &[Side], measure: &Measure) -> Table {
    let scenario = sides[0].scenario;
    let heading = format!("{} by period", measure.heading(&scenario.currency));
    let periods = (scenario.periods.iter().enumerate()).filter(|_| scenario.periods.len() > 1);
    Table::of(periods, |row, (index, period)| {
        row.words(&heading, &*period.name);
        figures(row, sides, measure, |_, day| {
            measure.stored(&day.periods.get(index)?.measures)
        });
    })
}

/// Each option's figure that is read like `measure`, and its change from the first option's.
fn figures(
    row: &mut RowBuilder,
    sides: &[Side],
    measure: &Measure,
    read: impl Fn(&Scenario, &Equilibrium) -> Option<f64>,
) {
    figures_as(row, sides, measure, read, |figure, _| measure.cell(figure));
}

fn figures_as(
    row: &mut RowBuilder,
    sides: &[Side],
    measure: &Measure,
    read: impl Fn(&Scenario, &Equilibrium) -> Option<f64>,
    cell: impl Fn(Option<f64>, &Equilibrium) -> Cell,
) {
    let figure = |side: &Side| read(side.scenario, side.result?);
    let first = &sides[0];
    for (index, side) in sides.iter().enumerate() {
        row.figure(
            side.name,
            side.result.map(|result| cell(figure(side), result)),
        );
        if index > 0 {
            let change = side.result.zip(first.result).map(|(ours, theirs)| {
                let change = measure.change(figure(side), figure(first));
                change.if_converged(&ours.measures, &theirs.measures)
            });
            row.figure(CHANGE, change).priority(1);
        }
    }
}

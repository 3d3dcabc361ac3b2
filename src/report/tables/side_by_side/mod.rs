//! Options side by side. Each row has a label, the first option's figure, and then each other's
//! figure and its change from the first.

mod summary;

use itertools::Itertools;

pub use summary::{FLEET_PRIORITY, every_measure, fleets, summary, summary_by_segment};

use crate::equilibrium::Equilibrium;
use crate::report::measures::{COVERAGE, Measure};
use crate::report::number;
use crate::report::table::{Cell, RowBuilder, Table};
use crate::report::tables::segments::{against_limit, label_with_limit};
use crate::scenario::parameters::{Parameter, Value};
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

/// A row for each parameter that is not the same under all the options.
pub fn policies(sides: &[Side]) -> Table {
    let parameters = Vec::from_iter(sides.iter().map(|side| side.scenario.parameters()));
    let values = |key: &str| {
        let value = |own: &Vec<Parameter>| Some(own.iter().find(|it| it.key == key)?.value);
        Vec::from_iter(parameters.iter().map(value))
    };
    let differing = (sides.iter().zip(&parameters))
        .flat_map(|(side, own)| own.iter().map(|parameter| (side.scenario, parameter)))
        .unique_by(|(_, parameter)| &parameter.key)
        .filter(|(_, parameter)| !values(&parameter.key).iter().all_equal());
    Table::of(differing, |row, (scenario, parameter)| {
        let label = Cell::from(parameter.label(scenario)).noted(parameter.unit(scenario));
        row.words("What differs", label);
        let values = values(&parameter.key);
        for (index, (side, value)) in sides.iter().zip(&values).enumerate() {
            row.figure(
                side.name,
                value.map_or(number::MISSING.into(), parameter_cell),
            );
            if index > 0 {
                let [first, ours] = [values[0], *value].map(|value| value?.number());
                let change = ours.zip(first).map(|(ours, first)| ours - first);
                row.figure(CHANGE, change.map(number::signed_plain))
                    .priority(1);
            }
        }
    })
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

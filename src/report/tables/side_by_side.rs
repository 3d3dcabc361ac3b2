//! Options side by side. Each row has a label, the first option's figure, and then each other's
//! figure and its change from the first.

use itertools::Itertools;

use super::segments::{against_limit, label_with_limit};
use crate::equilibrium::{Equilibrium, FleetResult};
use crate::report::measures::{
    self, CONSUMER_SURPLUS, COVERAGE, LEAST_COVERAGE, MONEY_A_SHIFT, MONEY_A_YEAR, Measure,
    PRODUCER_SURPLUS, PROFIT_PER_TAXI, TAXI_TRIPS, TAXIS, WELFARE,
};
use crate::report::table::{Cell, Content, Row, RowBuilder, Table};
use crate::report::{Hours, number};
use crate::scenario::parameters::{Parameter, Value};
use crate::scenario::{Scenario, Segment};
use crate::search::Constraints;
use crate::study::Solved;

/// Among the rows of measures, those of single fleets go first from a short screen.
const FLEET_PRIORITY: u8 = 7;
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

/// [`summary`] with the usual hours.
pub fn measures(sides: &[Side]) -> Table {
    summary(sides, Hours::default())
}

/// What a choice between the options turns on: coverage, the change in welfare, waits, and each
/// fleet's trips and income.
pub fn summary(sides: &[Side], hours: Hours) -> Table {
    let scenario = sides[0].scenario;
    let mut table = of_measures(sides, measures::leading(scenario));
    let mut gains = Table::default();
    let year = hours.of_year(scenario);
    let rows = [
        ("Change in welfare", WELFARE, WELFARE, 1.0, 0),
        ("  for travellers", CONSUMER_SURPLUS, WELFARE, 1.0, 5),
        ("  for the fleets", PRODUCER_SURPLUS, WELFARE, 1.0, 5),
        ("Welfare change a year", WELFARE, MONEY_A_YEAR, year, 6),
    ];
    // The paper's market shows the totals, and their changes beside them.
    let has_totals = !scenario.market().leads_with_coverage;
    for (label, read, shown, times, priority) in rows
        .into_iter()
        .filter(|row| !has_totals || row.1 == WELFARE)
    {
        gains.add(|row| {
            row.words("", Cell::from(label).noted(shown.unit(&scenario.currency)))
                .row_priority(priority);
            for (index, side) in sides.iter().enumerate() {
                let gain =
                    side.result
                        .zip(sides[0].result)
                        .filter(|_| index > 0)
                        .map(|(ours, theirs)| {
                            let gain = read.value(&ours.measures) - read.value(&theirs.measures);
                            shown
                                .gain(times * gain)
                                .if_converged(&ours.measures, &theirs.measures)
                        });
                row.figure(side.name, gain);
                if index > 0 {
                    row.figure(CHANGE, Cell::default());
                }
            }
        });
    }
    table.rows.splice(1..1, gains.rows);
    let fleets = sides.iter().flat_map(|side| &side.scenario.fleets);
    for name in fleets.map(|fleet| &fleet.name).unique() {
        add_fleet(&mut table, sides, name, hours);
    }
    table
}

/// [`summary`], with the coverage of each group and class of rider under the city's.
pub fn summary_by_segment(sides: &[Side], hours: Hours, limits: &Constraints) -> Table {
    let (mut table, mut parts) = (
        summary(sides, hours),
        coverage(sides, limits).without_total(),
    );
    parts.rows.retain(|row| {
        row.cells
            .get(1)
            .is_some_and(|it| it.text() != number::MISSING)
    });
    for row in &mut parts.rows {
        row.cells[0].content = Content::Text(format!("  {}", row.cells[0].text()));
    }
    let is_coverage = |row: &Row| matches!(row.cells[1].content, Content::Value(measure, _) if measure == COVERAGE);
    let below = table
        .rows
        .iter()
        .position(is_coverage)
        .map_or(0, |row| row + 1);
    table.rows.splice(below..below, parts.rows);
    table
}

/// A row for each measure that people are ever shown.
pub fn every_measure(sides: &[Side]) -> Table {
    of_measures(sides, measures::shown(sides[0].scenario))
}

fn of_measures(sides: &[Side], measures: impl Iterator<Item = &'static Measure>) -> Table {
    let scenario = sides[0].scenario;
    let is_day = (sides.iter().filter_map(|side| side.result)).all(|it| !it.periods.is_empty());
    Table::of(
        measures.filter(|&it| is_day || *it != LEAST_COVERAGE),
        |row, measure| {
            let label =
                Cell::from(measure.label_in(scenario)).noted(measure.unit(&scenario.currency));
            row.words("", label).row_priority(measure.priority);
            figures(row, sides, measure, |_, it| measure.stored(&it.measures));
        },
    )
}

/// A fleet that is left out of an option has no taxis, trips or profit in it.
fn add_fleet(table: &mut Table, sides: &[Side], name: &str, hours: Hours) {
    type Read = fn(&FleetResult) -> f64;
    let (scenario, shift) = (sides[0].scenario, hours.of_shift());
    let working = |side: &Side| {
        Some(
            side.result?
                .fleet(side.scenario.fleet_named(name)?)?
                .working
                .to_bits(),
        )
    };
    let mut add =
        |what: &str, measure: Measure, read: Read, times: f64, is_of_one_taxi: bool, rank: u8| {
            table.add(|row| {
                let label =
                    Cell::from(format!("{name} {what}")).noted(measure.unit(&scenario.currency));
                row.words("", label).row_priority(FLEET_PRIORITY + rank);
                figures(row, sides, &measure, |scenario, result| {
                    match (
                        scenario.fleet_named(name).and_then(|it| result.fleet(it)),
                        is_of_one_taxi,
                    ) {
                        (fleet, true) => super::ratio(times * read(fleet?), fleet?.working),
                        (fleet, false) => Some(times * fleet.map_or(0.0, read)),
                    }
                });
            });
        };
    if sides
        .iter()
        .all(|side| side.result.is_some() && working(side).is_none())
    {
        return;
    }
    if !sides.iter().map(working).all_equal() {
        add("working", TAXIS, |it| it.working, 1.0, false, 0);
    }
    add("trips", TAXI_TRIPS, |it| it.trips, 1.0, false, 0);
    add("fares a taxi", PROFIT_PER_TAXI, |it| it.fares, 1.0, true, 1);
    add(
        "fares a shift",
        MONEY_A_SHIFT,
        |it| it.fares,
        shift,
        true,
        2,
    );
    add(
        "profit a taxi",
        PROFIT_PER_TAXI,
        |it| it.profit,
        1.0,
        true,
        0,
    );
    add(
        "profit a shift",
        MONEY_A_SHIFT,
        |it| it.profit,
        shift,
        true,
        2,
    );
    add(
        "profit a year",
        MONEY_A_YEAR,
        |it| it.profit,
        hours.of_year(scenario),
        false,
        2,
    );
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

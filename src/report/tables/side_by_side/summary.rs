//! The measures and the fleets of several options, in one table.

use itertools::Itertools;

use super::{CHANGE, Side, coverage, figures, figures_as};
use crate::equilibrium::{Equilibrium, FleetResult};
use crate::report::measures::{
    self, COVERAGE, LEAST_COVERAGE, MEAN_WAIT, MONEY_A_SHIFT, MONEY_A_YEAR, Measure,
    PROFIT_PER_TAXI, TAXI_TRIPS, TAXIS, WELFARE,
};
use crate::report::table::{Cell, Content, Row, RowBuilder, Table};
use crate::report::tables::ratio;
use crate::report::{Hours, names, number};
use crate::scenario::{Scenario, Segment};
use crate::search::Constraints;

/// Among the rows of measures, those of single fleets go first from a short screen.
pub const FLEET_PRIORITY: u8 = 7;

/// What a choice between the options turns on: coverage, the change in welfare, waits, and each
/// fleet's trips and income.
pub fn summary(sides: &[Side], hours: Hours) -> Table {
    let scenario = sides[0].scenario;
    let mut table = of_measures(sides, measures::leading(scenario));
    let welfare = |it: &Equilibrium| it.measures.welfare;
    let mut gains = Table::default();
    let mut add = |label: &str, shown: Measure, priority, read: &dyn Fn(&Equilibrium) -> f64| {
        gains.add(|row| {
            row.words("", Cell::from(label).noted(shown.unit(&scenario.currency)))
                .row_priority(priority);
            changes_alone(row, sides, &shown, read);
        });
    };
    add("Change in welfare", WELFARE, 0, &welfare);
    // The paper's market shows these two as totals, with their changes beside them.
    if scenario.market().leads_with_coverage {
        add("  for travellers", WELFARE, 5, &|it| {
            it.measures.consumer_surplus
        });
        for class in classes(scenario) {
            add(
                &format!("    {}", names::segment(scenario, class)),
                WELFARE,
                FLEET_PRIORITY,
                &|it| it.segment(class).consumer_surplus,
            );
        }
        add("  for the fleets", WELFARE, 5, &|it| {
            it.measures.producer_surplus
        });
    }
    add("Welfare change a year", MONEY_A_YEAR, 6, &|it| {
        hours.of_year(scenario) * welfare(it)
    });
    let below = row_below(
        &table,
        if scenario.market().leads_with_coverage {
            COVERAGE
        } else {
            WELFARE
        },
    );
    table.rows.splice(below..below, gains.rows);

    let waits = Table::of(classes(scenario), |row, class| {
        row.words(
            "",
            Cell::from(format!("  {}", names::segment(scenario, class))),
        )
        .row_priority(FLEET_PRIORITY);
        figures(row, sides, &MEAN_WAIT, |_, it| {
            it.segment(class).ride_wait_h
        });
    });
    let below = row_below(&table, MEAN_WAIT);
    table.rows.splice(below..below, waits.rows);
    table.rows.extend(fleets(sides, hours).rows);
    table
}

/// Each fleet's trips and income.
pub fn fleets(sides: &[Side], hours: Hours) -> Table {
    let mut table = Table::default();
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
    let below = row_below(&table, COVERAGE);
    table.rows.splice(below..below, parts.rows);
    table
}

/// A row for each measure that people are ever shown.
pub fn every_measure(sides: &[Side]) -> Table {
    of_measures(sides, measures::shown(sides[0].scenario))
}

fn classes(scenario: &Scenario) -> impl Iterator<Item = Segment> {
    Segment::parts(scenario).filter(|it| it.group().is_none())
}

/// Where rows go that break down one of [`of_measures`].
fn row_below(table: &Table, measure: Measure) -> usize {
    let is_own = |row: &Row| row.cells[0].text().starts_with(measure.label);
    table.rows.iter().position(is_own).map_or(0, |row| row + 1)
}

/// For a figure whose level means nothing: each option's change from the first stands in its place.
fn changes_alone(
    row: &mut RowBuilder,
    sides: &[Side],
    measure: &Measure,
    read: &dyn Fn(&Equilibrium) -> f64,
) {
    row.figure(sides[0].name, Cell::default());
    for side in &sides[1..] {
        let gain = side.result.zip(sides[0].result).map(|(ours, first)| {
            measure
                .gain(read(ours) - read(first))
                .if_converged(&ours.measures, &first.measures)
        });
        row.figure(side.name, gain).figure(CHANGE, Cell::default());
    }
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
            figures_as(
                row,
                sides,
                measure,
                |own, it| measure.stored_in(own, it),
                |figure, _| measure.cell_in(scenario, figure),
            );
        },
    )
}

/// A fleet that is left out of an option has no taxis, trips or profit in it.
fn add_fleet(table: &mut Table, sides: &[Side], name: &str, hours: Hours) {
    type Read = fn(&FleetResult) -> f64;
    let (scenario, shift) = (sides[0].scenario, hours.of_shift());
    // The fleets whose areas are in question matter as much as the city's own measures.
    let has_area = |side: &Side| {
        (side.scenario.fleets.iter()).any(|it| it.name == name && it.rule.is_restricted())
    };
    let priority = if sides.iter().any(has_area) {
        2
    } else {
        FLEET_PRIORITY
    };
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
                row.words("", label).row_priority(priority + 2 * rank);
                figures(row, sides, &measure, |scenario, result| {
                    match (
                        scenario.fleet_named(name).and_then(|it| result.fleet(it)),
                        is_of_one_taxi,
                    ) {
                        (fleet, true) => ratio(times * read(fleet?), fleet?.working),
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

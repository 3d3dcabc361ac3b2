//! The day of one result.

use crate::equilibrium::Equilibrium;
use crate::report::measures::{COVERAGE, Figures, MEAN_WAIT, TAXI_TRIPS, TAXIS, WELFARE};
use crate::report::table::{Cell, Table};
use crate::report::{names, number};
use crate::scenario::Scenario;

/// A row for each period of a day, and then one for the result as a whole. With a baseline of the
/// same periods, welfare is the gain over it.
pub fn table(scenario: &Scenario, day: &Equilibrium, baseline: Option<&Equilibrium>) -> Table {
    let money = number::per_hour(&scenario.currency);
    let all_hours = scenario.periods.iter().map(|period| period.hours()).sum();
    let times = (0..day.periods.len()).map(Some).chain([None]);
    Table::of(times, |row, time| {
        let (result, baseline) = (at(day, time), baseline.map(|day| at(day, time)));
        let (period, measures) = (time.map(|index| &scenario.periods[index]), &result.measures);
        let name = (period.or(names::only_period(scenario))).map(|period| &*period.name);
        let hours = Cell::figure(period.map_or(all_hours, |it| it.hours()), number::plain);
        let trips: f64 = result.zones.iter().map(|zone| zone.demand).sum();
        let by_taxi = number::percent(TAXI_TRIPS.value(measures), trips);
        row.words("Period", name.unwrap_or("Whole day"));
        row.field("period", name.unwrap_or_default());
        row.figure("Hours", hours).id("hours").priority(3);
        row.figure("Trips", number::whole(trips))
            .unit("/h")
            .priority(5);
        row.figure("By taxi", by_taxi).priority(4);
        row.figure("Taxis", TAXIS.of(measures)).priority(2);
        row.figure(
            "Riders' wait",
            MEAN_WAIT.cell_in(scenario, MEAN_WAIT.stored(measures)),
        )
        .unit("min")
        .priority(1);
        row.figure("Coverage", COVERAGE.of(measures)).unit("%");
        match baseline {
            Some(before) => {
                _ = row
                    .figure(
                        "Welfare change",
                        WELFARE.between(measures, &before.measures),
                    )
                    .unit(&money)
            }
            None if scenario.market().leads_with_coverage => {}
            None => _ = row.figure("Welfare", WELFARE.of(measures)).unit(&money),
        }
        for (id, value) in Figures::from(measures).iter() {
            row.field(id, value.clone());
        }
        row.total_if(time.is_none());
    })
}

fn at(day: &Equilibrium, period: Option<usize>) -> &Equilibrium {
    period.map_or(day, |index| &day.periods[index])
}

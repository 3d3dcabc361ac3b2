//! A solved design by period and by group.

use crate::equilibrium::Equilibrium;
use crate::report::measures::{COVERAGE, MEAN_WAIT, TAXI_TRIPS, TAXIS, WELFARE};
use crate::report::number;
use crate::report::table::{Align, Table};
use crate::scenario::{GroupId, Scenario};

pub fn periods(scenario: &Scenario, equilibrium: &Equilibrium) -> String {
    if equilibrium.periods.is_empty() {
        return String::new();
    }
    let welfare = WELFARE.heading(&scenario.currency);
    let headings = [
        "Hours",
        "Trips/h",
        "By taxi",
        "Taxis",
        "Wait min",
        "Coverage %",
        &welfare,
    ];
    let mut table = Table::with_figures("Period", headings);
    for (period, result) in scenario.periods.iter().zip(&equilibrium.periods) {
        let trips: f64 = result.zones.iter().map(|zone| zone.demand).sum();
        let by_taxi = number::percent(TAXI_TRIPS.value(&result.measures), trips);
        let known = [
            period.name.clone(),
            number::plain(period.hours()),
            number::whole(trips),
            by_taxi,
        ];
        let solved =
            [TAXIS, MEAN_WAIT, COVERAGE, WELFARE].map(|measure| measure.show(&result.measures));
        table.row(known.into_iter().chain(solved));
    }
    table.fitted()
}

pub fn groups(scenario: &Scenario, equilibrium: &Equilibrium) -> String {
    if equilibrium.groups.is_empty() {
        return String::new();
    }
    let is_day = !equilibrium.periods.is_empty();
    let figures =
        ["Trips/h", "By taxi", "Wait min", "Coverage %"].map(|heading| (heading, Align::Right));
    let lowest = [("Lowest", Align::Right), ("in", Align::Left)];
    let lowest = lowest.into_iter().filter(|_| is_day);
    let mut table = Table::new(
        [("Group", Align::Left)]
            .into_iter()
            .chain(figures)
            .chain(lowest),
    );
    for (group, result) in scenario.city.group_ids().zip(&equilibrium.groups) {
        let cells = [
            scenario.city.group(group).name.clone(),
            number::visible(result.demand),
            number::percent(result.pickups, result.demand),
            MEAN_WAIT.show_stored(result.mean_wait_h),
            COVERAGE.show_stored(result.coverage),
        ];
        let lowest = worst_period(scenario, equilibrium, group)
            .map(|(name, coverage)| [COVERAGE.show_stored(Some(coverage)), name.to_owned()]);
        table.row(cells.into_iter().chain(lowest.into_iter().flatten()));
    }
    table.fitted()
}

fn worst_period<'a>(
    scenario: &'a Scenario,
    equilibrium: &Equilibrium,
    group: GroupId,
) -> Option<(&'a str, f64)> {
    (scenario.periods.iter().zip(&equilibrium.periods))
        .filter_map(|(period, result)| {
            Some((&*period.name, result.groups[group.index()].coverage?))
        })
        .min_by(|a, b| a.1.total_cmp(&b.1))
}

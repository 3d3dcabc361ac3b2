//! The rows of the tables. Scripts rely on the headings, and new columns go last.

use serde_json::{Map, Value};

use crate::equilibrium::{Equilibrium, FleetResult, Service};
use crate::report::fleets::mean_wait_h;
use crate::report::measures::Figures;
use crate::scenario::{GroupId, Scenario, ZoneId};

/// Headings with their values, in order. Null is a value that does not exist.
pub type Row = Map<String, Value>;

fn row<const N: usize>(cells: [(&str, Value); N]) -> Row {
    cells
        .into_iter()
        .map(|(heading, value)| (heading.to_owned(), value))
        .collect()
}

/// `None` where the whole is zero.
fn ratio(part: f64, whole: f64) -> Value {
    (whole > 0.0).then(|| part / whole).into()
}

fn minutes(hours: Option<f64>) -> Value {
    hours.map(|hours| 60.0 * hours).into()
}

/// A column `coverage/PERIOD` for each period of a day.
fn coverage_by_period(
    scenario: &Scenario,
    day: &Equilibrium,
    read: impl Fn(&Equilibrium) -> Option<f64>,
) -> Row {
    (scenario.periods.iter().zip(&day.periods))
        .map(|(period, result)| (format!("coverage/{}", period.name), read(result).into()))
        .collect()
}

pub fn zone(scenario: &Scenario, result: &Equilibrium, id: ZoneId) -> Row {
    let (zone, solved) = (scenario.city.zone(id), &result.zones[id.index()]);
    let mut row = row([
        ("id", zone.id.as_str().into()),
        ("name", zone.name.as_str().into()),
        ("area_km2", zone.area_km2.into()),
        ("trips", solved.demand.into()),
        ("pickups", solved.pickups.into()),
        ("taxi_share", ratio(solved.pickups, solved.demand)),
        ("customer_wait_min", minutes(solved.mean_wait_h)),
        ("unserved", solved.is_unserved().into()),
        ("consumer_surplus", solved.consumer_surplus.into()),
    ]);
    for fleet in &result.fleets {
        let service = fleet.service[id.index()];
        let minutes = |hours: fn(Service) -> f64| minutes(service.map(hours));
        let in_area = (result.design.area(fleet.fleet)).is_none_or(|area| area.contains(id));
        let cells = [
            ("in_area", in_area.into()),
            (
                "pickups",
                service.map_or(0.0, |service| service.pickups).into(),
            ),
            (
                "customer_wait_min",
                minutes(|service| service.customer_wait_h),
            ),
            ("taxi_wait_min", minutes(|service| service.taxi_wait_h)),
        ];
        row.extend(cells.map(|cell| of_fleet(scenario, fleet, cell)));
    }
    row.insert("coverage".into(), solved.coverage.into());
    row.extend(coverage_by_period(scenario, result, |period| {
        period.zones[id.index()].coverage
    }));
    if !scenario.city.groups().is_empty() {
        row.insert("group".into(), zone.group.as_str().into());
    }
    row
}

pub fn group(scenario: &Scenario, result: &Equilibrium, id: GroupId) -> Row {
    let (group, solved) = (scenario.city.group(id), &result.groups[id.index()]);
    let mut row = row([
        ("group", group.name.as_str().into()),
        ("zones", group.zones.len().into()),
        ("trips", solved.demand.into()),
        ("pickups", solved.pickups.into()),
        ("taxi_share", ratio(solved.pickups, solved.demand)),
        ("customer_wait_min", minutes(solved.mean_wait_h)),
        ("consumer_surplus", solved.consumer_surplus.into()),
        ("coverage", solved.coverage.into()),
    ]);
    row.extend(coverage_by_period(scenario, result, |period| {
        period.groups[id.index()].coverage
    }));
    row
}

/// Each period of a day, and then the result as a whole, whose `period` is blank for a day.
pub fn periods(scenario: &Scenario, whole: &Equilibrium) -> Vec<Row> {
    let measured = |name: &str, hours: f64, result: &Equilibrium| {
        let mut row = row([("period", name.into()), ("hours", hours.into())]);
        let figures = Figures::from(&result.measures);
        row.extend(
            figures
                .iter()
                .map(|(id, value)| (id.to_owned(), value.clone())),
        );
        row
    };
    let periods = scenario.periods.iter().zip(&whole.periods);
    let periods = periods.map(|(period, result)| measured(&period.name, period.hours(), result));
    let name = crate::report::names::only_period(scenario).map_or("", |period| &period.name);
    let hours = scenario.periods.iter().map(|period| period.hours()).sum();
    periods.chain([measured(name, hours, whole)]).collect()
}

fn of_fleet(
    scenario: &Scenario,
    fleet: &FleetResult,
    (heading, value): (&str, Value),
) -> (String, Value) {
    (
        format!("{}/{heading}", scenario.fleet(fleet.fleet).name),
        value,
    )
}

pub fn fleet(scenario: &Scenario, result: &Equilibrium, solved: &FleetResult) -> Row {
    let fleet = scenario.fleet(solved.fleet);
    let area = result.design.area(solved.fleet);
    row([
        ("fleet", fleet.name.as_str().into()),
        ("rule", fleet.rule.name().into()),
        ("taxis", fleet.size.into()),
        (
            "zones_in_area",
            area.map_or(result.zones.len(), |area| area.len()).into(),
        ),
        (
            "zones_served",
            solved.service.iter().flatten().count().into(),
        ),
        ("trips", solved.trips.into()),
        ("customer_wait_min", minutes(mean_wait_h(solved))),
        ("occupied_hours", solved.occupied_hours.into()),
        ("vacant_driving_hours", solved.vacant_driving_hours.into()),
        ("standing_hours", solved.standing_hours.into()),
        ("fares", solved.fares.into()),
        ("profit", solved.profit.into()),
        ("profit_per_taxi_hour", ratio(solved.profit, solved.working)),
        ("on_duty", scenario.on_duty(solved.fleet).into()),
        ("working", solved.working.into()),
    ])
}

pub fn link(scenario: &Scenario, result: &Equilibrium, index: usize) -> Row {
    let city = &scenario.city;
    let (link, time_h) = (city.links()[index], result.link_time_h[index]);
    let mut row = row([
        ("from", city.zone(link.from).id.as_str().into()),
        ("to", city.zone(link.to).id.as_str().into()),
        ("length_km", link.length_km.into()),
        ("capacity", link.capacity.into()),
        ("free_time_h", link.time_h.into()),
        ("time_h", time_h.into()),
        ("speed_kmh", ratio(link.length_km, time_h)),
        ("flow", result.link_flow(index).into()),
        (
            "flow_over_capacity",
            ratio(result.link_flow(index), link.capacity),
        ),
        ("other", result.other_flow[index].into()),
    ]);
    for fleet in &result.fleets {
        let cells = [
            ("occupied", fleet.occupied_flow[index].into()),
            ("vacant", fleet.vacant_flow[index].into()),
        ];
        row.extend(cells.map(|cell| of_fleet(scenario, fleet, cell)));
    }
    row
}

//! Results by zone.

use super::{Side, in_minutes};
use crate::equilibrium::{Equilibrium, ZoneResult};
use crate::report::changes::MostChanged;
use crate::report::measures::{COVERAGE, MEAN_WAIT, WELFARE};
use crate::report::table::{Cell, Table};
use crate::report::{names, number, waits};
use crate::scenario::{Scenario, ZoneId};
use itertools::Itertools;

/// A row for each of `zones`.
pub fn table(
    scenario: &Scenario,
    day: &Equilibrium,
    zones: impl IntoIterator<Item = ZoneId>,
) -> Table {
    let city = &scenario.city;
    Table::of(zones, |row, id| {
        let (zone, result) = (city.zone(id), &day.zones[id.index()]);
        row.words("Zone", names::zone(city, id));
        row.field("id", &*zone.id).field("name", &*zone.name);
        row.field("area_km2", zone.area_km2);
        super::trips(row, result.demand, result.pickups);
        row.figure("Expected wait", wait(scenario, result))
            .unit("min");
        row.field("customer_wait_min", in_minutes(result.mean_wait_h));
        row.field("unserved", result.is_unserved());
        row.field("consumer_surplus", result.consumer_surplus);
        for fleet in &day.fleets {
            let (name, service) = (&scenario.fleet(fleet.fleet).name, fleet.service[id.index()]);
            let in_area = (day.design.area(fleet.fleet)).is_none_or(|area| area.contains(id));
            let customer_wait = in_minutes(service.map(|it| it.customer_wait_h));
            let taxi_wait = in_minutes(service.map(|it| it.taxi_wait_h));
            row.field(&format!("{name}/in_area"), in_area);
            row.field(
                &format!("{name}/pickups"),
                service.map_or(0.0, |it| it.pickups),
            );
            row.field(&format!("{name}/customer_wait_min"), customer_wait);
            row.field(&format!("{name}/taxi_wait_min"), taxi_wait);
        }
        super::coverage(row, scenario, day, |it| it.zones[id.index()].coverage);
        if !city.groups().is_empty() {
            row.field("group", &*zone.group);
        }
        for class in scenario.class_ids() {
            let (name, own) = (&scenario.class(class).name, result.of_class(Some(class)));
            row.field(&format!("trips.{name}"), own.demand)
                .field(&format!("pickups.{name}"), own.pickups);
            row.field(
                &format!("customer_wait_min.{name}"),
                in_minutes(own.mean_wait_h),
            );
            row.field(&format!("coverage.{name}"), own.coverage);
        }
        row.words("Served by", served_by(scenario, day, id));
    })
}

fn served_by(scenario: &Scenario, result: &Equilibrium, zone: ZoneId) -> String {
    let serving = (result.fleets.iter()).filter(|fleet| fleet.service[zone.index()].is_some());
    match (serving.clone().count(), result.fleets.len()) {
        (0, _) => "none".to_owned(),
        (2, 2) => "both fleets".to_owned(),
        (serving @ 3.., all) if serving == all => "all fleets".to_owned(),
        _ => serving.map(|it| &scenario.fleet(it.fleet).name).join(", "),
    }
}

/// The coverage and the wait under each option, in every zone where trips start.
pub fn side_by_side(sides: &[Side]) -> Table {
    let city = &sides[0].scenario.city;
    let result = |side: &Side, zone: ZoneId| Some(side.result?.zones[zone.index()].clone());
    let demand = |zone| Some((zone, result(&sides[0], zone)?.demand)).filter(|it| it.1 > 0.0);
    Table::of(city.zone_ids().filter_map(demand), |row, (zone, demand)| {
        let name = Cell::from(names::zone(city, zone)).noted(&city.zone(zone).group);
        row.words("Zone", name);
        row.figure("Trips", number::visible(demand)).unit("/h");
        for side in sides {
            let result = result(side, zone).unwrap_or_default();
            row.figure(side.name, COVERAGE.cell(result.coverage))
                .unit("coverage, %");
            row.figure("", wait(side.scenario, &result))
                .unit("wait, min");
        }
    })
}

/// The zones whose travellers gain most, and those whose travellers lose most.
pub fn most_changed(scenario: &Scenario, most: &MostChanged) -> Table {
    let money = number::per_hour(&scenario.currency);
    Table::of(&most.shown, |row, change| {
        row.words("Most changed", names::zone(&scenario.city, change.zone));
        row.figure("Travellers gain", WELFARE.gain(change.gain))
            .unit(&money);
        let (before, after) = (change.before, change.after);
        row.figure(
            "Coverage",
            Cell::range([before, after].map(|it| COVERAGE.cell(it.coverage))),
        )
        .unit("%");
        let [was, is] = [before, after].map(|it| wait(scenario, it));
        let wait = if was.text() == is.text() {
            is
        } else {
            Cell::range([was, is])
        };
        row.figure("Expected wait", wait).unit("min");
    })
}

/// How long anyone who wanted a taxi in the zone would expect to wait.
pub fn wait(scenario: &Scenario, zone: &ZoneResult) -> Cell {
    match waits::is_unserved(scenario, zone) {
        true if zone.pickups > 0.0 => names::unserved(scenario).into(),
        true => "no taxi".into(),
        false => MEAN_WAIT.cell(zone.mean_wait_h),
    }
}

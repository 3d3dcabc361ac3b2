//! A solved design by zone.

use crate::equilibrium::Equilibrium;
use crate::report::measures::{COVERAGE, MEAN_WAIT};
use crate::report::table::{Align, Table};
use crate::report::text::paragraph;
use crate::report::{names, number};
use crate::scenario::{Scenario, ZoneId};

/// A city with more zones shows only its longest waits, unless all are asked for.
const SMALL_CITY: usize = 25;
const LONGEST_WAITS: usize = 10;

pub fn table(scenario: &Scenario, equilibrium: &Equilibrium, all_zones: bool) -> String {
    let result = |zone: &ZoneId| &equilibrium.zones[zone.index()];
    let mut zones: Vec<_> = scenario
        .city
        .zone_ids()
        .filter(|zone| result(zone).demand > 0.0)
        .collect();
    let is_cut = !all_zones && zones.len() > SMALL_CITY;
    if is_cut {
        zones.retain(|zone| !result(zone).is_unserved());
        zones.sort_by(|a, b| {
            result(b)
                .counted_wait_h
                .total_cmp(&result(a).counted_wait_h)
        });
        zones.truncate(LONGEST_WAITS);
    }
    let mut table = Table::new([
        (if is_cut { "Longest waits" } else { "Zone" }, Align::Left),
        ("Trips/h", Align::Right),
        ("By taxi", Align::Right),
        ("Wait min", Align::Right),
        ("Coverage %", Align::Right),
        ("Served by", Align::Left),
    ]);
    for zone in &zones {
        let fleets =
            (equilibrium.fleets.iter()).filter(|fleet| fleet.service[zone.index()].is_some());
        let fleets: Vec<_> = fleets
            .map(|fleet| &*scenario.fleet(fleet.fleet).name)
            .collect();
        let result = result(zone);
        table.row([
            names::zone(&scenario.city, *zone),
            number::visible(result.demand),
            number::percent(result.pickups, result.demand),
            MEAN_WAIT.show_stored(result.mean_wait_h),
            COVERAGE.show_stored(result.coverage),
            match fleets.len() {
                _ if result.is_unserved() => "no taxi".to_owned(),
                2 if equilibrium.fleets.len() == 2 => "both fleets".to_owned(),
                all @ 3.. if equilibrium.fleets.len() == all => "all fleets".to_owned(),
                _ => fleets.join(", "),
            },
        ]);
    }
    match (zones.is_empty(), is_cut) {
        (true, _) => String::new(),
        (false, true) => format!("{}\n--zones lists every zone.", table.fitted()),
        (false, false) => table.fitted(),
    }
}

pub fn without_taxis(scenario: &Scenario, equilibrium: &Equilibrium) -> String {
    let zones = &equilibrium.zones;
    let unserved: Vec<_> = (scenario.city.zone_ids())
        .filter(|zone| zones[zone.index()].is_unserved())
        .collect();
    if unserved.is_empty() {
        return String::new();
    }
    let lost: f64 = unserved.iter().map(|zone| zones[zone.index()].demand).sum();
    let all: f64 = zones.iter().map(|zone| zone.demand).sum();
    let fault = match scenario.market().caps_waits {
        false => "No taxi picks up".to_owned(),
        true => format!(
            "The wait is {} or more",
            names::minutes(scenario.unserved_wait_h)
        ),
    };
    let text = format!(
        "{fault} in {}, where {}% of all trips start: {}",
        number::counted(unserved.len(), "zone"),
        number::visible(100.0 * lost / all),
        names::zone_ids(&scenario.city, unserved),
    );
    paragraph(&text, 2)
}

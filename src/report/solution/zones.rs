//! A solved design by zone.

use crate::equilibrium::{Equilibrium, ZoneResult};

use crate::report::text::paragraph;
use crate::report::{names, number, tables, waits};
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
    zones.sort_by(|a, b| {
        let [a, b] = [a, b].map(result);
        // Among zones at the cap, the one where most trips go without a taxi is the worst.
        let rank = |it: &ZoneResult| match waits::is_unserved(scenario, it) {
            true => (true, it.demand - it.pickups),
            false => (false, it.counted_wait_h),
        };
        let (a, b) = (rank(a), rank(b));
        b.0.cmp(&a.0).then(b.1.total_cmp(&a.1))
    });
    zones.truncate(if is_cut { LONGEST_WAITS } else { zones.len() });
    let mut table = tables::zones::table(scenario, equilibrium, zones);
    match table.columns.first_mut().filter(|_| is_cut) {
        Some(first) => first.heading = "Worst served zones".into(),
        None => return table.fitted(),
    }
    format!("{}\n--zones lists every zone.", table.fitted())
}

pub fn without_taxis(scenario: &Scenario, equilibrium: &Equilibrium) -> String {
    let zones = &equilibrium.zones;
    let unserved: Vec<_> = (scenario.city.zone_ids())
        .filter(|zone| waits::is_unserved(scenario, &zones[zone.index()]))
        .collect();
    if unserved.is_empty() {
        return String::new();
    }
    let lost: f64 = unserved.iter().map(|zone| zones[zone.index()].demand).sum();
    let all: f64 = zones.iter().map(|zone| zone.demand).sum();
    let fault = match scenario.market().caps_waits {
        false => "No taxi picks up".to_owned(),
        true => format!("The expected wait is {}", names::unserved(scenario)),
    };
    let listed = match unserved.len() {
        ..=SMALL_CITY => format!(
            ": {}",
            names::zone_ids(&scenario.city, unserved.iter().copied())
        ),
        _ => ".".to_owned(),
    };
    let text = format!(
        "{fault} in {}, where {}% of all trips start{}",
        number::counted(unserved.len(), "zone"),
        number::visible(100.0 * lost / all),
        listed,
    );
    paragraph(&text, 2)
}

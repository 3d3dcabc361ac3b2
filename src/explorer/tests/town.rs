//! A small town in the street market, with groups, periods and ranges of uncertainty.

use std::path::PathBuf;

use tempfile::TempDir;

/// Three rows of three zones, each row a group; most trips are in the north.
pub fn scenario() -> String {
    let ids = || 1..=9_usize;
    let zone = |id: usize| {
        let (x, y, group) = (
            (id - 1) % 3,
            (9 - id) / 3,
            ["North", "Middle", "South"][(id - 1) / 3],
        );
        let name = format!("{group} {}", ["West", "Gate", "East"][x]);
        format!("  - {{id: {id}, name: {name}, area_km2: 2, x: {x}, y: {y}, group: {group}}}\n")
    };
    let pairs = || ids().flat_map(|from| ids().map(move |to| (from, to)));
    let are_linked = |&(a, b): &(usize, usize)| {
        a.abs_diff(b) == 3 || (a.abs_diff(b) <= 1 && (a - 1) / 3 == (b - 1) / 3)
    };
    let link = |(from, to)| {
        format!("  - {{from: {from}, to: {to}, length_km: 2, time_h: 0.06, capacity: 2000}}\n")
    };
    let demand = |scale: f64| {
        let trips = |(from, to): (usize, usize)| {
            let trips = scale * [12.0, 5.0, 2.0][(from - 1) / 3] * [3.0, 1.0, 1.0][(to - 1) / 3];
            format!("{{origin: {from}, destination: {to}, trips: {trips}}}")
        };
        pairs().map(trips).collect::<Vec<_>>().join(", ")
    };
    let fleet = |name, rule, size| {
        format!(
            "  - {{name: {name}, rule: {rule}, size: {size}, fare: {{base: 3, per_km: 1.2, per_hour: 6}}, \
             cost: {{per_km: 0.2, per_hour: 15}}, search_dispersion: 0.3}}\n"
        )
    };
    format!(
        "format: 2\nname: town\ncurrency: $\nmarket: street\nmatching: 0.15\nmatching_power: 0.5\n\
         zones:\n{}links:\n{}periods:\n  - {{name: peak, hours: 4, demand: [{}]}}\n  \
         - {{name: night, hours: 8, on_duty: 0.5, demand: [{}]}}\n\
         travellers: {{value_of_time: 20, value_of_waiting: 40, other_cost_per_km: 1.8, \
         mode_dispersion: 0.15, type_dispersion: 0.3, taxi_penalty: 5}}\n\
         fleets:\n{}{}uncertainty: {{matching: [0.1, 0.2], travellers.value_of_waiting: [30, 50]}}\n\
         designs:\n  south: {{local: [7, 8, 9]}}\n  today: {{}}\n",
        ids().map(zone).collect::<String>(),
        pairs().filter(are_linked).map(link).collect::<String>(),
        demand(1.0),
        demand(0.25),
        fleet("cabs", "anywhere", 40),
        fleet("local", "pickup", 4),
    )
}

/// A folder for a test's files, and the path of the scenario in it.
pub fn written(scenario: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().expect("a scratch file");
    let path = folder.path().join("town.yaml");
    std::fs::write(&path, scenario).expect("a scratch file");
    (folder, path)
}

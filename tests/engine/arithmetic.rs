//! Markets small enough to work out in the test.

use serde_json::Value;

use crate::common::{assert_near, number, run_in};

const ISLAND: &str = "
format: 1
zones: [{id: a, area_km2: 4}]
links: [{from: a, to: a, length_km: 2, time_h: 0.1, capacity: 1000}]
demand: [{origin: a, destination: a, trips: 800}]
matching: 0.5
travellers:
  {value_of_time: 20, value_of_waiting: 40, other_cost_per_km: 2, mode_dispersion: 0.2,
   type_dispersion: 0.4, taxi_penalty: 1}
fleets:
  - {name: cabs, rule: anywhere, size: 100, search_dispersion: 0.3,
     fare: {base: 2, per_km: 1, per_hour: 10}, cost: {per_km: 0.25, per_hour: 12}}
";

fn solve(settings: &[&str]) -> Value {
    let folder = tempfile::tempdir().expect("a folder");
    std::fs::write(folder.path().join("scenario.yaml"), ISLAND).expect("a file");
    let mut args = vec!["solve", "scenario.yaml", "--json"];
    args.extend(settings.iter().flat_map(|&set| ["--set", set]));
    run_in(folder.path(), &args).json()
}

/// Every trip takes the one link, by taxi or not.
const HOURS: f64 = 0.1 * (1.0 + 0.5 * 0.8 * 0.8);
const OTHER_COST: f64 = 20.0 * HOURS + 2.0 * 2.0;

#[test]
fn one_zone_with_one_fleet() {
    let fare = 2.0 + 1.0 * 2.0 + 10.0 * HOURS;
    let taxi_cost = |standing: f64| fare + 20.0 * HOURS + 1.0 + 40.0 * 0.5 * 4.0 / standing;
    let rides = |standing: f64| 800.0 / (1.0 + (0.2 * (taxi_cost(standing) - OTHER_COST)).exp());
    let mut standing = 100.0;
    for _ in 0..100 {
        standing = 100.0 - rides(standing) * HOURS;
    }
    let choice = (-0.2 * taxi_cost(standing)).exp() + (-0.2 * OTHER_COST).exp();
    let consumers = 800.0 * choice.ln() / 0.2;
    let producers = rides(standing) * (fare - 0.25 * 2.0) - 12.0 * 100.0;

    let result = solve(&[]);
    let zone = &result["fleets"][0]["zones"][0];
    for (found, expected) in [
        (&result["links"][0]["time_h"], HOURS),
        (&zone["pickups"], rides(standing)),
        (&zone["customer_wait_h"], 0.5 * 4.0 / standing),
        (&zone["taxi_wait_h"], standing / rides(standing)),
        (&result["consumer_surplus"], consumers),
        (&result["producer_surplus"], producers),
        (&result["welfare"], consumers + producers),
    ] {
        assert_near(number(found), expected, 1e-7);
    }
}

#[test]
fn a_fleet_that_nobody_hails_idles_and_still_pays() {
    for (setting, size) in [
        ("fleets.cabs.fare.base=500", 100.0),
        ("fleets.cabs.size=0", 0.0),
    ] {
        let result = solve(&[setting]);
        assert_eq!(result["fleets"][0]["zones"][0]["served"], false);
        assert_eq!(result["zones_without_taxis"], 1);
        let welfare = -800.0 * OTHER_COST - 12.0 * size;
        assert_near(number(&result["welfare"]), welfare, 1e-9);
    }
}

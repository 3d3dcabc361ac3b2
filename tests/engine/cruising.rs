//! Cruising taxis: the solves of `tests/reference/cruising.json`, and what holds in the bundled cities.

use serde_json::Value;

use crate::cases::{list, solve};
use crate::common::{assert_near, number, run_line};

const CITIES: [&str; 4] = [
    "chicago-weekday --period midday",
    "new-york-green",
    "new-york-history",
    "hong-kong-fleets",
];

#[track_caller]
fn assert_trips(found: f64, expected: &Value) {
    let expected = number(expected);
    assert!(
        (found - expected).abs() <= (5e-3 * expected).max(0.1),
        "{found} for {expected}"
    );
}

#[test]
fn all_cases_agree_with_the_separate_implementations() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../reference/cruising.json")).expect("valid JSON");
    assert_eq!(cases.len(), 74);
    for case in cases {
        let result = solve(&case);
        println!("{} {} {}", case["scenario"], case["set"], case["design"]);
        assert_near(number(&result["welfare"]), number(&case["welfare"]), 1e-4);
        assert_near(
            number(&result["mean_wait_h"]),
            number(&case["mean_wait_h"]),
            1e-2,
        );
        assert!((number(&result["coverage"]) - number(&case["coverage"])).abs() <= 1e-3);
        for (name, coverage) in case["classes"].as_object().expect("classes") {
            let class = list(&result["rider_classes"])
                .iter()
                .find(|class| class["name"] == *name);
            assert!(
                (number(&class.expect("the class")["coverage"]) - number(coverage)).abs() <= 2e-3
            );
        }
        assert_eq!(list(&result["fleets"]).len(), list(&case["fleets"]).len());
        for (fleet, expected) in list(&result["fleets"]).iter().zip(list(&case["fleets"])) {
            assert_trips(number(&fleet["trips"]), &expected["trips"]);
            let served = list(&fleet["zones"])
                .iter()
                .filter(|zone| zone["served"] == true);
            // The towns have figures by zone, and their zones are numbered from 1.
            for zone in served.filter(|_| expected["pickups"].is_array()) {
                let position = zone["id"]
                    .as_str()
                    .and_then(|id| id.parse::<usize>().ok())
                    .expect("a number")
                    - 1;
                let pickups = number(&zone["pickups"]);
                assert_trips(pickups, &expected["pickups"][position]);
                assert_trips(
                    pickups * number(&zone["taxi_wait_h"]),
                    &expected["vacant"][position],
                );
            }
        }
    }
}

#[test]
fn a_fare_cut_of_a_tenth_wins_trips() {
    for city in CITIES {
        let [before, after] = ["1", "0.9"].map(|factor| {
            let result = run_line(&format!(
                "solve {city} --json --set fleets.*.fare_factor={factor}"
            ))
            .json();
            list(&result["fleets"])
                .iter()
                .map(|fleet| number(&fleet["trips"]))
                .sum::<f64>()
        });
        assert!(after > before, "{city}: {before} to {after}");
    }
}

#[test]
fn a_twin_fleet_changes_nothing() {
    for (city, fleet, half) in [
        (CITIES[0], "medallion", 550),
        (CITIES[1], "yellow", 1850),
        (CITIES[3], "urban", 7625),
    ] {
        let twin = format!("--set fleets.{fleet}.size={half} --set fleets.twin.like={fleet}");
        let [whole, halves] =
            ["", &twin].map(|set| run_line(format!("solve {city} --json {set}").trim()).json());
        for field in ["welfare", "coverage", "mean_wait_h"] {
            assert_near(number(&halves[field]), number(&whole[field]), 1e-6);
        }
    }
}

#[test]
fn a_fare_factor_is_the_same_as_other_fares_in_every_market() {
    for market in [
        "market=paper",
        "market=street",
        "market=street --set vacant_search=cruising",
    ] {
        let welfare = |set: &str| {
            number(
                &run_line(&format!("solve grid-4x4 --json --set {market} --set {set}")).json()["welfare"],
            )
        };
        assert_near(
            welfare(
                "fleets.*.fare.per_km=4 --set fleets.*.fare.per_hour=40 --set fleets.*.fare_factor=0.5",
            ),
            welfare("fleets.*.fare.per_km=2 --set fleets.*.fare.per_hour=20"),
            1e-12,
        );
    }
}

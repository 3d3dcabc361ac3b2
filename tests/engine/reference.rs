//! The hundred solves of `tests/reference/equilibria.json`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::cases::{assert_equations_hold, list, solve, texts};
use crate::common::{assert_near, bundled_table, number};

fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../reference/equilibria.json")).expect("valid JSON")
}

/// Zones where no trip starts are not served either, but no case lists them.
fn has_listed_unserved(case: &Value, result: &Value, without_trips: &BTreeSet<String>) -> bool {
    list(&result["fleets"]).iter().all(|fleet| {
        let zones = list(&fleet["zones"]).iter();
        let ids = zones.filter(|zone| zone["served"] == false);
        let ids = ids.filter_map(|zone| zone["id"].as_str());
        let found: BTreeSet<&str> = ids.filter(|id| !without_trips.contains(*id)).collect();
        let listed = texts(&case["unserved"][fleet["name"].as_str().expect("a name")]);
        found == listed.into_iter().collect()
    })
}

fn zones_without_trips(scenario: &str) -> BTreeSet<String> {
    let first_column = |table: &str| -> BTreeSet<String> {
        let path = bundled_table(scenario, table);
        let text = std::fs::read_to_string(path).unwrap_or_default();
        let ids = text
            .lines()
            .skip(1)
            .filter_map(|line| line.split(',').next());
        ids.map(str::to_owned).collect()
    };
    &first_column("zones.csv") - &first_column("demand.csv")
}

#[test]
fn all_cases_agree_with_the_separate_implementation() {
    let (cases, mut same_zones) = (cases(), 0);
    assert_eq!(cases.len(), 100);
    for case in &cases {
        let result = solve(case);
        println!("{} {} {}", case["scenario"], case["set"], case["design"]);
        let without_trips = zones_without_trips(case["scenario"].as_str().expect("a name"));
        let is_same = has_listed_unserved(case, &result, &without_trips);
        let tolerance = if is_same {
            1e-5
        } else {
            number(&case["tolerance"])
        };
        assert_near(
            number(&result["welfare"]),
            number(&case["welfare"]),
            tolerance,
        );
        same_zones += usize::from(is_same);
    }
    assert!(
        same_zones >= 85,
        "only {same_zones} leave the same zones unserved"
    );
}

#[test]
#[ignore = "needs the outside checks"]
fn all_cases_pass_an_outside_check_of_the_equations() {
    for case in cases() {
        assert_equations_hold("check_equilibrium.py", &case);
    }
}

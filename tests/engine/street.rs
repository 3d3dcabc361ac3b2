//! The street market: the solves of `tests/reference/street.json`, and the test against history.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::cases::{assert_equations_hold, list, run_script, solve};
use crate::common::{assert_near, number, run_line};

fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../reference/street.json")).expect("valid JSON")
}

#[test]
fn all_cases_agree_with_the_separate_implementation() {
    assert_eq!(cases().len(), 72);
    for case in cases() {
        let result = solve(&case);
        println!("{case}");
        assert_near(number(&result["welfare"]), number(&case["welfare"]), 1e-4);
        assert!((number(&result["coverage"]) - number(&case["coverage"])).abs() <= 1e-3);
        assert_eq!(
            list(&result["fleets"]).len(),
            case["trips"].as_object().expect("fleets").len()
        );
        for fleet in list(&result["fleets"]) {
            let trips = number(&case["trips"][fleet["name"].as_str().expect("a name")]);
            assert!(
                (number(&fleet["trips"]) - trips).abs() <= (5e-3 * trips).max(0.1),
                "{trips}"
            );
        }
    }
}

#[test]
#[ignore = "needs the outside checks"]
fn all_cases_pass_an_outside_check_of_the_equations() {
    for case in cases() {
        assert_equations_hold("check_street.py", &case);
    }
}

/// These are the figures of docs/method/validation.md, the miss on yellow cabs among them.
#[test]
#[ignore = "needs the outside checks"]
fn the_forecast_of_green_cabs_is_as_documented() {
    let result = run_line("solve new-york-2013 --design in-force --json").json();
    let printed = run_script("hindcast.py", &[], &result);
    let figures: BTreeMap<&str, f64> = (printed.lines())
        .filter_map(|line| line.trim().rsplit_once(' '))
        .map(|(name, figure)| {
            (
                name.trim(),
                figure.replace(',', "").parse().expect("a figure"),
            )
        })
        .collect();
    assert_near(figures["green trips a day"], 49_900.0, 5e-3);
    assert_near(figures["observed"], 49_550.0, 1e-3);
    assert_eq!(figures["green misplaced, %"].round(), 24.0);
    assert_near(figures["yellow trips a day in the area"], 6_800.0, 1e-2);
    assert_near(figures["observed after"], 20_700.0, 5e-3);
}

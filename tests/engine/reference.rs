//! The hundred solves of `tests/reference/equilibria.json`.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::common::{assert_near, number, run};

fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../reference/equilibria.json")).expect("valid JSON")
}

fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a list")
}

fn texts(value: &Value) -> Vec<&str> {
    list(value).iter().filter_map(Value::as_str).collect()
}

fn solve(case: &Value) -> Value {
    let (scenario, design) = (case["scenario"].as_str(), case["design"].to_string());
    let mut args = vec![
        "solve",
        scenario.expect("a name"),
        "--json",
        "--design",
        &design,
    ];
    args.extend(texts(&case["set"]).iter().flat_map(|&set| ["--set", set]));
    run(&args).json()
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
        let path = format!(
            "{}/scenarios/{scenario}/{table}",
            env!("CARGO_MANIFEST_DIR")
        );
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
        let residuals = result["residuals"].as_object().expect("residuals");
        assert!(residuals.values().all(|residual| number(residual) <= 1e-8));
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

/// `TAXISCOPE_CHECKER` is a Python script that takes a scenario and its settings as arguments and
/// a result on standard input, and succeeds if the model's equations hold.
#[test]
#[ignore = "needs the outside checker"]
fn all_cases_pass_an_outside_check_of_the_equations() {
    let checker = std::env::var_os("TAXISCOPE_CHECKER").expect("TAXISCOPE_CHECKER names a script");
    for case in cases() {
        let name = case["scenario"].as_str().expect("a name");
        let mut python = Command::new("python3")
            .arg("-B")
            .arg(&checker)
            .arg(format!("{}/scenarios/{name}", env!("CARGO_MANIFEST_DIR")))
            .args(texts(&case["set"]))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("Python starts");
        let mut input = python.stdin.take().expect("a pipe");
        write!(input, "{}", solve(&case)).expect("the checker reads");
        drop(input);
        let output = python.wait_with_output().expect("the checker ends");
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success(), "{case}\n{report}");
    }
}

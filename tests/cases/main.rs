//! Holds each folder here to the right value in its `case.yaml`.

#[path = "../common/mod.rs"]
mod common;

mod account;
mod codes;
mod packing;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use regex_lite::RegexBuilder;
use serde::Deserialize;
use serde_yaml::Value;

const TOLERANCE: f64 = 0.02;

#[derive(Deserialize)]
struct Case {
    run: Vec<String>,
    expect: Option<BTreeMap<String, Value>>,
    or_refuses: Option<String>,
}

type Row = BTreeMap<String, String>;

fn rows(scenario: &Path, table: &str) -> Vec<Row> {
    let reader = csv::Reader::from_path(scenario.join(format!("{table}.csv")));
    let rows: Result<_, _> = reader
        .expect("the table was written")
        .deserialize()
        .collect();
    rows.expect("the table is CSV")
}

/// `which` is a zone, or a link as `FROM>TO`.
fn measure(scenario: &Path, key: &str, which: &str) -> f64 {
    let total = |table, column: &str, keep: &dyn Fn(&Row) -> bool| -> f64 {
        let number = |row: Row| row[column].parse::<f64>().expect("the cell is a number");
        rows(scenario, table)
            .into_iter()
            .filter(keep)
            .map(number)
            .sum()
    };
    let all = &|_: &Row| true;
    match key {
        "zones" => rows(scenario, "zones").len() as f64,
        "area_km2" => total("zones", key, all),
        "trips_per_hour" => total("demand", "trips", all),
        "pickups" => total("demand", "trips", &|row| row["origin"] == which),
        "speed_kmh" => total("links", "length_km", all) / total("links", "time_h", all),
        "capacity" | "length_km" => total("links", key, &|row| {
            format!("{}>{}", row["from"], row["to"]) == which
        }),
        _ => panic!("there is no measure {key}"),
    }
}

fn matches(pattern: &str, text: &str) -> bool {
    // This pattern matches nothing, in a syntax that the crate lacks.
    if pattern == "(?!)" {
        return false;
    }
    let pattern = RegexBuilder::new(pattern).case_insensitive(true).build();
    pattern.expect("the pattern is valid").is_match(text)
}

fn text(value: &Value) -> &str {
    value.as_str().expect("it is text")
}

fn misses(scenario: &Path, key: &str, which: &str, wanted: &Value) -> Option<String> {
    let slack = if key == "zones" { 0.0 } else { TOLERANCE };
    let [low, high] = match wanted.as_f64() {
        Some(value) => [value * (1.0 - slack), value * (1.0 + slack)],
        None => Deserialize::deserialize(wanted).expect("it is a number or a range"),
    };
    let found = measure(scenario, key, which);
    (!(low..=high).contains(&found))
        .then(|| format!("{key} {which} is {found}, not {low} to {high}"))
}

fn faults(folder: &Path) -> Vec<String> {
    let case = fs::read_to_string(folder.join("case.yaml")).expect("each folder has a case.yaml");
    let case: Case = serde_yaml::from_str(&case).expect("the case is valid");
    let scratch = tempfile::tempdir().expect("there is a scratch folder");
    let out = scratch.path().join("out");
    let mut words: Vec<_> = case.run.iter().map(String::as_str).collect();
    if words[0] == "import" {
        words.extend(["--out", common::text_of(&out)]);
    }
    let run = common::run_in(folder, &words);
    let expected = match (run.status, case.expect, case.or_refuses) {
        (0, Some(expected), _) => expected,
        (2, _, Some(pattern)) if matches(&pattern, &run.stderr) => return Vec::new(),
        (status, ..) => return vec![format!("exit {status}: {}", run.stderr)],
    };
    let said = (run.stdout + &run.stderr).replace(common::text_of(scratch.path()), "");
    let mut faults = Vec::new();
    for (key, wanted) in &expected {
        match (key.as_str(), wanted) {
            ("says", Value::String(pattern)) => {
                faults.extend(
                    (!matches(pattern, &said)).then(|| format!("does not say /{pattern}/: {said}")),
                );
            }
            ("names", Value::Sequence(names)) => {
                let zones = rows(&out, "zones");
                let is_lost = |name: &&str| {
                    !zones
                        .iter()
                        .any(|zone| zone.get("name").is_some_and(|own| own == name))
                };
                faults.extend(
                    names
                        .iter()
                        .map(text)
                        .filter(is_lost)
                        .map(|name| format!("no zone is named {name}")),
                );
            }
            (_, Value::Mapping(each)) => {
                faults.extend(
                    each.iter()
                        .filter_map(|(which, wanted)| misses(&out, key, text(which), wanted)),
                );
            }
            _ => faults.extend(misses(&out, key, "", wanted)),
        }
    }
    faults
}

#[test]
#[cfg_attr(
    not(all(
        feature = "parquet",
        feature = "xlsx",
        feature = "omx",
        feature = "geopackage"
    )),
    ignore = "needs every reader"
)]
fn every_case_comes_to_its_right_value() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let entries = fs::read_dir(here)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let folders: Vec<_> = entries.filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    let mut wrong = Vec::new();
    for folder in folders {
        let name = folder.file_name().unwrap().display();
        wrong.extend(
            faults(&folder)
                .iter()
                .map(|fault| format!("{name}: {fault}")),
        );
    }
    wrong.sort();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

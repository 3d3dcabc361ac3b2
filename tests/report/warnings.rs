//! A parameter that has changed since the fit is named in every result.

use serde_json::{Value, json};

use crate::town::{Town, items};

const WARNING: &str = "matching from 0.5 to 0.6";

/// Every result and export of the town, with constants, under one setting.
fn results(setting: &str) -> Vec<(&'static str, String)> {
    let town = Town::new();
    let constants = "constants: [{zone: 1, period: day, rider: 1, driver: 0}]\ndesigns:";
    town.replace("town.yaml", "designs:", constants);
    let square = |id: usize| {
        let (x, y) = (0.02 * ((id - 1) % 3) as f64, -0.02 * ((id - 1) / 3) as f64);
        let ring = [
            [x, y],
            [x + 0.02, y],
            [x + 0.02, y + 0.02],
            [x, y + 0.02],
            [x, y],
        ];
        json!({"type": "Feature", "properties": {"id": id}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let features = Value::from_iter((1..=6).map(square));
    town.write(
        "outlines.json",
        &json!({"type": "FeatureCollection", "features": features}).to_string(),
    );
    let run = |command: &str| town.run(&format!("{command} --set {setting}")).ok().stdout;
    let in_json = |command| {
        let result: Value = serde_json::from_str(&run(command)).expect("the result is JSON");
        Value::from(items(&result["warnings"])).to_string()
    };
    let mut results = Vec::from(
        [
            "solve town.yaml",
            "compare town.yaml today vale",
            "search town.yaml --by group",
            "plan town.yaml --by group --min-coverage 0.01",
            "sweep town.yaml --design vale --vary demand_scale=1",
            "sweep town.yaml --design vale --vary demand_scale=1 --csv",
            "sensitivity town.yaml today vale --vary demand_scale=1..2 --draws 1",
            "sensitivity town.yaml today vale --vary demand_scale=1..2 --draws 1 --csv",
        ]
        .map(|it| (it, run(it))),
    );
    results.extend(
        [
            "solve town.yaml --json",
            "compare town.yaml today vale --json",
            "check town.yaml --json",
            "town.yaml --json",
            "search town.yaml --by group --json",
            "plan town.yaml --by group --min-coverage 0.01 --json",
            "sweep town.yaml --design vale --vary demand_scale=1 --json",
            "sensitivity town.yaml today vale --vary demand_scale=1..2 --draws 1 --json",
        ]
        .map(|it| (it, in_json(it))),
    );
    for file in [
        "out.csv",
        "out-links.csv",
        "out.geojson",
        "out.svg",
        "out.html",
    ] {
        run(&format!(
            "export town.yaml --boundaries outlines.json --out {file}"
        ));
        let text = town.read(file);
        results.push((
            file,
            if file.ends_with("svg") {
                crate::town::words(&text)
            } else {
                text
            },
        ));
    }
    results
}

#[test]
fn a_change_of_behaviour_is_in_every_result() {
    for (name, result) in results("matching=0.6") {
        let result = Vec::from_iter(result.split_whitespace()).join(" ");
        assert!(
            result.contains(WARNING) && result.contains("calibrate"),
            "{name}: {result}"
        );
    }
}

#[test]
fn a_change_of_policy_is_in_none() {
    for (name, result) in results("fleets.yellow.size=70") {
        assert!(!result.contains("calibrate"), "{name}: {result}");
    }
}

//! The experiments of docs/method/validation.md, each in both markets. With `--nocapture` they print.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::cases::list;
use crate::common::{assert_near, bundled, bundled_tables, number, run_in, run_line};

/// A folder with copies of bundled scenarios, in which each file has been through `edit`.
fn edited(scenarios: &[&str], edit: impl Fn(&str, String) -> String) -> TempDir {
    let read = |path: &Path| fs::read_to_string(path).expect("a text");
    let copies = tempfile::tempdir().expect("a folder");
    for scenario in scenarios {
        let (folder, mut text) = (
            copies.path().join(scenario),
            read(&bundled(scenario).join("scenario.yaml")),
        );
        fs::create_dir(&folder).expect("a folder");
        for path in bundled_tables(scenario) {
            let name = path.rsplit('/').next().expect("a name");
            text = text.replace(&path, name);
            fs::write(
                folder.join(name),
                edit(name, read(&bundled(scenario).join(&path))),
            )
            .expect("a file");
        }
        fs::write(folder.join("scenario.yaml"), edit("scenario.yaml", text)).expect("a file");
    }
    copies
}

fn solve(folder: &TempDir, line: &str) -> Value {
    let line = format!("solve ./{line} --json");
    run_in(folder.path(), &Vec::from_iter(line.split(' '))).json()
}

fn with_urban_fleet_in_halves(file: &str, text: String) -> String {
    if file != "scenario.yaml" {
        return text;
    }
    let start = text.find("  - name: urban").expect("a fleet");
    let end = text.find("  - name: new-territories").expect("a fleet");
    let half = text[start..end].replace("15250", "7625");
    let twin = half.replace("urban", "twin").replace("anywhere", "pickup");
    let text = format!("{}{half}{twin}{}", &text[..start], &text[end..]);
    text.replace("  in-force:\n", "  in-force:\n    twin: all\n")
}

#[test]
fn painting_half_a_fleet_another_colour_pays_only_in_the_papers_market() {
    let both = ["hong-kong", "hong-kong-2024"];
    let split = edited(&both, with_urban_fleet_in_halves);
    let [paper, street] = both.map(|scenario| {
        let whole = run_line(&format!("solve {scenario} --json")).json();
        number(&solve(&split, scenario)["welfare"]) - number(&whole["welfare"])
    });
    println!("splitting the urban fleet gains HK${paper:.0} and HK${street:.0} an hour");
    assert_near(paper, 219_000.0, 0.01);
    assert!(street.abs() < 1.0, "{street}");
}

const QUARTERS: [&str; 4] = ["28", "128", "228", "328"];

/// Each quarter has the zone's roads, and a quarter of its land, trips and road space.
fn with_near_west_side_in_quarters(file: &str, text: String) -> String {
    // The columns that name zones, and the one that is shared out.
    let (ids, shared) = match file {
        "scenario.yaml" => return text.replace("map: ", "# "),
        "map.csv" => return text,
        "constants.csv" => (0..1, None),
        "zones.csv" | "observed.csv" => (0..1, Some(2)),
        "links.csv" => (0..2, Some(4)),
        _demand => (0..2, Some(2)),
    };
    let mut lines = Vec::new();
    for line in text.lines() {
        let mut rows: Vec<Vec<String>> = vec![line.split(',').map(str::to_owned).collect()];
        for column in ids.clone() {
            if rows[0][column] == QUARTERS[0] {
                let quarter = |(row, id): (&Vec<String>, &str)| {
                    let mut row = row.clone();
                    row[column] = id.to_owned();
                    if let Some(cell) = shared.map(|shared: usize| &mut row[shared]) {
                        *cell = (cell.parse::<f64>().expect("a figure") / 4.0).to_string();
                    }
                    row
                };
                let pairs = rows.iter().flat_map(|row| QUARTERS.map(|id| (row, id)));
                rows = pairs.map(quarter).collect();
            }
        }
        lines.extend(rows.iter().map(|row| row.join(",")));
    }
    lines.join("\n")
}

/// The pick-ups of the Near West Side, whole or in quarters, and its wait in minutes.
fn near_west_side(result: &Value) -> [f64; 2] {
    let zones = list(&result["zones"]).iter();
    let parts = Vec::from_iter(zones.filter(|zone| QUARTERS.iter().any(|id| zone["id"] == *id)));
    let sum = |field: &str| parts.iter().map(|zone| number(&zone[field])).sum::<f64>();
    [
        sum("pickups"),
        60.0 * sum("mean_wait_h") / parts.len() as f64,
    ]
}

#[test]
fn cutting_a_zone_in_four_matters_only_in_the_papers_market() {
    let both = ["chicago", "chicago-2024"];
    let whole = edited(&both, |_, text| text);
    let cut = edited(&both, with_near_west_side_in_quarters);
    let [paper, street] = ["chicago", "chicago-2024 --period midday"].map(|scenario| {
        let line = format!("{scenario} --design today");
        let figures = [&whole, &cut].map(|city| near_west_side(&solve(city, &line)));
        format!("{figures:.1?}")
    });
    println!("pick-ups and wait, whole and cut: {paper} and {street}");
    assert_eq!(paper, "[[57.3, 12.4], [128.2, 3.6]]");
    assert_eq!(street, "[[115.8, 4.9], [114.2, 5.2]]");
}

//! Fitting to pick-ups whose true parameters are known.

use std::collections::HashMap;

use serde_json::Value;

use crate::common::{assert_near, assert_says};
use crate::town::Folder;

const TRUTH: &str = "--set matching=0.12 --set travellers.taxi_penalty=5";
const CALIBRATE: &str = "calibrate chicago --design today --observed seen.csv";

/// Writes the pick-ups of a solve as if they had been observed.
fn observe(folder: &Folder, solve: &str, file: &str, column: &str) {
    folder.run(&format!("export {solve} --out solved.csv")).ok();
    let table = csv::Reader::from_path(folder.path("solved.csv")).expect("the table was written");
    let rows = table.into_deserialize().map(|zone| {
        let zone: HashMap<String, String> = zone.expect("the table is CSV");
        format!("{},{}\n", zone["id"], zone[column])
    });
    folder.write(
        file,
        &format!("Zone,Pickups per hour\n{}", String::from_iter(rows)),
    );
}

fn figure(json: &Value, pointer: &str) -> f64 {
    json.pointer(pointer)
        .and_then(Value::as_f64)
        .expect("the figure is there")
}

#[test]
fn the_values_behind_the_pickups_are_found_again_and_written() {
    let folder = Folder::new();
    observe(
        &folder,
        &format!("chicago --design today {TRUTH}"),
        "seen.csv",
        "pickups",
    );
    let fit = folder
        .run(&format!("{CALIBRATE} --out fitted --json"))
        .json();
    assert_near(figure(&fit, "/after/values/matching"), 0.12, 0.03);
    assert_near(
        figure(&fit, "/after/values/travellers.taxi_penalty"),
        5.0,
        0.03,
    );
    assert!(
        figure(&fit, "/after/misplaced_in_held_out_zones") < 0.005,
        "{}",
        fit["after"]
    );
    assert!(
        figure(&fit, "/before/misplaced_in_held_out_zones") > 0.02,
        "{}",
        fit["before"]
    );

    let again = folder
        .run("calibrate fitted --design today --observed seen.csv --no-fit --json")
        .json();
    assert_near(
        figure(&again, "/before/misplaced"),
        figure(&fit, "/after/misplaced"),
        1e-4,
    );
    assert_says(&folder.read("fitted/scenario.yaml"), "# fitted to seen.csv");
    assert_says(
        &folder.run(&format!("{CALIBRATE} --out fitted")).refused(),
        "--force",
    );
}

#[test]
fn the_benchmark_spreads_taxis_like_demand() {
    let folder = Folder::new();
    observe(&folder, "chicago", "seen.csv", "trips");
    let fit = folder.run(&format!("{CALIBRATE} --no-fit --json")).json();
    assert!(figure(&fit, "/spread_like_demand/misplaced") < 1e-12);
    assert_eq!(fit["fits_total"], false);
    assert_says(
        &folder.run(&format!("{CALIBRATE} --no-fit")).ok().stdout,
        "worse than spreading them like total demand",
    );
}

#[test]
fn neither_held_out_zones_nor_threads_move_the_fit() {
    let folder = Folder::new();
    let fit = |counts: &[usize], threads: usize| {
        let rows = counts
            .iter()
            .enumerate()
            .map(|(zone, count)| format!("{},{count}\n", zone + 1));
        folder.write(
            "seen.csv",
            &format!("zone,pickups\n{}", String::from_iter(rows)),
        );
        folder
            .run(&format!(
                "calibrate grid-4x4 --observed seen.csv --json --threads {threads}"
            ))
            .json()
    };
    let mut counts: Vec<_> = (0..16).map(|zone| 100 + 10 * (zone * 7 % 16)).collect();
    let first = fit(&counts, 1);
    let held_out = first["zones"]
        .as_array()
        .unwrap()
        .iter()
        .map(|zone| zone["held_out"] == true);
    assert_eq!(held_out.clone().filter(|&held| held).count(), 4);
    counts
        .iter_mut()
        .zip(held_out)
        .for_each(|(count, held)| *count += 9 * usize::from(held));
    let second = fit(&counts, 2);
    assert_ne!(first["after"]["values"], first["before"]["values"]);
    assert_eq!(first["after"]["values"], second["after"]["values"]);
    assert_ne!(first["after"]["misplaced"], second["after"]["misplaced"]);
}

#[test]
fn dispersions_are_fitted_only_on_request() {
    let folder = Folder::new();
    observe(
        &folder,
        "town --set market=paper --period day --set travellers.mode_dispersion=0.25",
        "seen.csv",
        "pickups",
    );
    let plain = folder.run("calibrate town --set market=paper --period day --design south --observed seen.csv --json").json();
    let free = folder
        .run("calibrate town --set market=paper --period day --design south --observed seen.csv --dispersions --json")
        .json();
    assert_eq!(plain["after"]["values"].as_object().unwrap().len(), 2);
    assert_ne!(
        figure(&free, "/after/values/travellers.mode_dispersion"),
        0.15
    );
    assert!(figure(&free, "/after/misplaced") < figure(&plain, "/after/misplaced"));
}

#[test]
fn the_observed_fleet_is_the_one_named() {
    let folder = Folder::new();
    observe(
        &folder,
        "chicago",
        "neighbourhood_2024.csv",
        "neighbourhood/pickups",
    );
    let score = |flags: &str| {
        folder.run(&format!(
            "calibrate chicago --observed neighbourhood_2024.csv --no-fit --json {flags}"
        ))
    };
    assert!(figure(&score("").json(), "/before/misplaced") < 1e-9);
    assert!(figure(&score("--fleets medallion").json(), "/before/misplaced") > 0.5);
    assert_says(
        &score("--fleets medalion").refused(),
        "did you mean `medallion`?",
    );
}

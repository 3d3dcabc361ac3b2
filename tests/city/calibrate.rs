//! Fitting to pick-ups whose true parameters are known.

use serde_json::Value;

use crate::common::{assert_near, assert_says};
use crate::town::{Desk, number};

const TRUTH: &str = "--set matching=0.12 --set travellers.taxi_penalty=5";
const CALIBRATE: &str = "calibrate chicago --design today --observed seen.csv";

/// Writes the pick-ups of a solve as if they had been observed.
fn observe(desk: &Desk, solve: &str, file: &str, column: &str) {
    desk.run(&format!("export {solve} --out solved.csv")).ok();
    let rows = desk
        .table("solved.csv")
        .into_iter()
        .map(|zone| format!("{},{}\n", zone["id"], number(&zone, column)));
    desk.write(
        file,
        format!("Zone,Pickups per hour\n{}", String::from_iter(rows)),
    );
}

fn figure(json: &Value, pointer: &str) -> f64 {
    json.pointer(pointer)
        .and_then(Value::as_f64)
        .expect("the figure is there")
}

#[test]
fn the_values_behind_the_pickups_are_found_again_and_written() {
    let desk = Desk::new();
    observe(
        &desk,
        &format!("chicago --design today {TRUTH}"),
        "seen.csv",
        "pickups",
    );
    let fit = desk.run(&format!("{CALIBRATE} --out fitted --json")).json();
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

    let again = desk
        .run("calibrate fitted --design today --observed seen.csv --no-fit --json")
        .json();
    assert_near(
        figure(&again, "/before/misplaced"),
        figure(&fit, "/after/misplaced"),
        1e-4,
    );
    assert_says(&desk.read("fitted/scenario.yaml"), "# fitted to seen.csv");
    assert_says(
        &desk.run(&format!("{CALIBRATE} --out fitted")).refused(),
        "--force",
    );
}

#[test]
fn the_benchmark_spreads_taxis_like_demand() {
    let desk = Desk::new();
    observe(&desk, "chicago", "seen.csv", "trips");
    let fit = desk.run(&format!("{CALIBRATE} --no-fit --json")).json();
    assert!(figure(&fit, "/spread_like_demand/misplaced") < 1e-12);
    assert_eq!(fit["fits_total"], false);
    assert_says(
        &desk.run(&format!("{CALIBRATE} --no-fit")).ok().stdout,
        "worse than spreading them like total demand",
    );
}

#[test]
fn neither_held_out_zones_nor_threads_move_the_fit() {
    let desk = Desk::new();
    let fit = |counts: &[usize], threads: usize| {
        let rows = counts
            .iter()
            .enumerate()
            .map(|(zone, count)| format!("{},{count}\n", zone + 1));
        desk.write(
            "seen.csv",
            format!("zone,pickups\n{}", String::from_iter(rows)),
        );
        desk.run(&format!(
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
    let desk = Desk::new();
    desk.import_trips(crate::town::TABLE, "").ok();
    observe(
        &desk,
        "town --set travellers.mode_dispersion=0.25",
        "seen.csv",
        "pickups",
    );
    let plain = desk.run("calibrate town --observed seen.csv --json").json();
    let free = desk
        .run("calibrate town --observed seen.csv --dispersions --json")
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
    let desk = Desk::new();
    observe(
        &desk,
        "chicago",
        "neighbourhood_2024.csv",
        "neighbourhood/pickups",
    );
    let score = |flags: &str| {
        desk.run(&format!(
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

//! The paper's sections 4.2 and 4.3, and long sweeps.

use serde_json::Value;

use crate::common::{assert_says, run_in, run_line};
use crate::{area, json};

fn rows<'a>(sweep: &'a Value, kind: &'a str) -> impl Iterator<Item = &'a Value> {
    let rows = sweep["rows"].as_array().expect("rows").iter();
    rows.filter(move |row| row["kind"] == kind)
}

#[test]
fn the_best_area_moves_with_fleets_demand_and_fares() {
    for (vary, for_welfare) in [
        ("split.A=700,890", ["1,2", "1,2,3,4"]),
        ("demand_scale=1,1.3", ["1,2,3,4", "1,2"]),
        (
            "fleets.A.fare.per_km=4,3 --vary fleets.A.fare.per_hour=50,40",
            ["1,2,3,4", "1,2,3"],
        ),
    ] {
        let sweep = json(&format!("sweep four-zones --vary {vary}"));
        let areas = |kind| Vec::from_iter(rows(&sweep, kind).map(|row| area(row, "A")));
        assert_eq!(areas("welfare"), for_welfare, "{vary}");
        assert_eq!(areas("equity")[0], "3,4", "{vary}");
    }
}

#[test]
fn the_benchmark_gives_all_taxis_to_the_normal_fleet() {
    let sweep = json("sweep four-zones --vary fleet_total=2500");
    let solved = json("solve four-zones --design {} --set fleets.normal.size=2500");
    let benchmark = rows(&sweep, "benchmark").next().expect("a row");
    assert_eq!(benchmark["welfare"], solved["welfare"]);
    assert!(rows(&sweep, "welfare").all(|row| row["taxis"] == 2500.0));
}

#[test]
fn the_swapped_demand_is_bundled_and_moves_the_best_area() {
    let sweep = json("sweep four-zones --vary demand=base,demand-swapped.csv");
    let areas = Vec::from_iter(rows(&sweep, "welfare").map(|row| area(row, "A")));
    assert_eq!(areas, ["1,2,3,4", "1,3,4"]);
}

#[test]
fn a_split_sweep_names_its_best_row() {
    let report = run_line("sweep four-zones --vary split.A=0,700,890")
        .ok()
        .stdout;
    assert_says(&report, "The most welfare is at split.A=890");
}

#[test]
fn shards_fill_one_file_and_a_rerun_resumes() {
    let folder = tempfile::tempdir().expect("a folder");
    let sweep = |flags: &str| {
        let line = format!("sweep four-zones --vary demand_scale=1:1.4:0.1 --csv {flags}");
        run_in(folder.path(), &Vec::from_iter(line.split_whitespace())).ok()
    };
    let written = || std::fs::read_to_string(folder.path().join("rows.csv")).expect("a file");
    let whole = sweep("").stdout;
    sweep("--shard 2/3 --out rows.csv");
    assert_eq!(written().lines().count(), 1 + 2 * 3);
    sweep("--shard 1/3 --out rows.csv");
    assert_says(
        &sweep("--out rows.csv").stderr,
        "resuming: 4 of 5 values are done",
    );
    assert_eq!(written(), whole);
}

#[test]
fn rows_of_another_sweep_are_never_taken_for_this_one() {
    let folder = tempfile::tempdir().expect("a folder");
    let sweep = |set: &str, out: &str| {
        let line =
            format!("sweep four-zones --vary demand_scale=1,2 --csv --set {set} --out {out}");
        run_in(folder.path(), &Vec::from_iter(line.split_whitespace()))
    };
    sweep("matching=2", "rows.csv").ok();
    let (again, fresh) = (
        sweep("matching=3", "rows.csv"),
        sweep("matching=3", "new.csv"),
    );
    assert_eq!(again.ok().stdout, fresh.ok().stdout);
}

#[test]
fn every_value_is_checked_before_any_is_searched() {
    for (vary, cause) in [
        ("demand_scale=1,-1", "demand_scale=-1"),
        ("demand_scal=1", "demand_scale"),
        ("split.A=100,9999", "9999"),
        (
            "matching=1,2 --vary demand_scale=1,2,3",
            "keys move together",
        ),
    ] {
        assert_says(
            &run_line(&format!("sweep four-zones --vary {vary}")).refused(),
            cause,
        );
    }
}

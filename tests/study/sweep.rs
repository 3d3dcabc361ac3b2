//! The paper's sections 4.2 and 4.3, and sweeps of the street market.

use serde_json::Value;

use crate::common::{assert_near, assert_says, number, run_line};
use crate::town::{DAY, Folder};
use crate::{assert_fits_the_page, items, json};

/// A fleet's zones in a row, such as `1,2`.
fn area(row: &Value, fleet: &str) -> String {
    Vec::from_iter(
        items(&row["design"][fleet])
            .iter()
            .filter_map(Value::as_str),
    )
    .join(",")
}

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
fn a_factor_on_fares_moves_fares_and_nothing_else() {
    let folder = Folder::new();
    // Keys are matched whole, whatever a fleet is called.
    folder.write(
        "town/scenario.yaml",
        &folder
            .read("town/scenario.yaml")
            .replace("local", "a.fare.sizeable"),
    );
    let swept = folder.json("sweep town --design south --vary fare_scale=2 --vary fleet_total=41");
    let set = |fleet, values: [f64; 4]| {
        let keys = ["size", "fare.base", "fare.per_km", "fare.per_hour"]
            .iter()
            .zip(values);
        String::from_iter(keys.map(|(key, value)| format!(" --set fleets.{fleet}.{key}={value}")))
    };
    let sets = set("city", [35.0, 6.0, 2.8, 12.0]) + &set("a.fare.sizeable", [6.0, 5.0, 2.2, 10.0]);
    assert_eq!(
        swept["rows"][0]["welfare"],
        folder.json(&format!("solve town {sets}"))["welfare"]
    );
}

#[test]
fn the_street_market_is_swept_for_coverage_and_under_its_limits() {
    let folder = Folder::fitted();
    let line = "sweep fitted --period day --by group --vary fleets.local.size=2,30";
    let sweep = folder.json(line);
    assert_eq!(rows(&sweep, "coverage").count(), 2);
    let south =
        Vec::from_iter(rows(&sweep, "coverage").map(|row| number(&row["groups"][1]["coverage"])));
    let limited = folder.run(&format!(
        "{line} --objective welfare --min-coverage South={} --json",
        south[1] - 1e-6
    ));
    assert_eq!(limited.status, 3);
    let limited: Value = serde_json::from_str(&limited.stdout).expect("JSON");
    assert!(
        rows(&limited, "welfare")
            .map(|row| &row["meets_constraints"])
            .eq([&false, &true])
    );
    let report = folder.run(line).ok().stdout;
    assert_fits_the_page(&report);
    assert_says(&report, "best coverage");
    let headings = folder.run(&format!("{line} --csv")).ok().stdout;
    assert_says(
        &headings,
        "taxis,size.city,size.local,coverage,least_coverage,coverage.North,coverage.South",
    );
}

#[test]
fn the_benchmark_has_as_many_taxis_on_duty() {
    let folder = Folder::new();
    let sweep = folder
        .json("sweep town --design south --period night --vary periods.night.on_duty.local=0.25");
    assert_near(number(&sweep["rows"][0]["taxis"]), 38.0, 1e-12);
    assert_near(number(&sweep["rows"][1]["taxis"]), 38.0, 1e-12);
}

#[test]
fn a_sweep_of_behaviour_warns_of_the_constants_or_refits_them() {
    let folder = Folder::fitted();
    let line = "sweep fitted --design today --period day --vary matching=0.3";
    let (stale, refitted) = (folder.json(line), folder.json(&format!("{line} --refit")));
    assert_says(
        stale["warnings"][0].as_str().expect("a warning"),
        "refit them",
    );
    assert_says(&folder.run(line).ok().stdout, "WARNING");
    assert_eq!(items(&refitted["warnings"]).len(), 0);
    let observed = DAY.iter().sum();
    assert_near(number(&refitted["rows"][0]["taxi_trips"]), observed, 0.005);
    assert!(number(&stale["rows"][0]["taxi_trips"]) < 0.95 * observed);
    assert_says(
        &run_line("sweep four-zones --vary matching=1 --refit").refused(),
        "observed pick-ups",
    );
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

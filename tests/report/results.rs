//! Coverage, groups, periods and taxis working, in text, JSON and tables.

use serde_json::Value;

use crate::common::{assert_near, assert_says, number, timeless};
use crate::town::{GROUPS, PERIODS, Town, items, per_cent};

#[test]
fn each_period_of_a_day_is_the_result_of_that_period_alone() {
    let town = Town::new();
    let day = timeless(town.run("solve town.yaml --design vale --json").json());
    assert_eq!(items(&day["periods"]).len(), PERIODS.len());
    for (period, (name, hours)) in items(&day["periods"]).iter().zip(PERIODS) {
        let mut alone = timeless(
            town.run(&format!(
                "solve town.yaml --design vale --period {name} --json"
            ))
            .json(),
        );
        (alone["name"], alone["hours"]) = (name.into(), hours.into());
        assert_eq!(*period, alone);
    }
    let green = |result: &Value| {
        [
            &result["fleets"][1]["size"],
            &result["fleets"][1]["working"],
        ]
        .map(number)
    };
    assert_eq!(green(&day["periods"][1]), [20.0, 8.0]);
    assert_near(green(&day)[1], (14.0 * 20.0 + 10.0 * 8.0) / 24.0, 1e-12);
}

#[test]
fn coverage_by_zone_and_by_group_adds_up_to_the_citys() {
    let solved = Town::new()
        .run("solve town.yaml --design vale --json")
        .json();
    let mean = |parts: &[Value]| {
        let covered: f64 = parts
            .iter()
            .map(|part| number(&part["trips"]) * number(&part["coverage"]))
            .sum();
        covered / parts.iter().map(|part| number(&part["trips"])).sum::<f64>()
    };
    let (zones, groups) = (items(&solved["zones"]), items(&solved["groups"]));
    assert_near(mean(groups), number(&solved["coverage"]), 1e-9);
    for ((group, zones), name) in groups.iter().zip(zones.chunks(3)).zip(GROUPS) {
        assert_eq!(group["name"], name);
        assert_near(mean(zones), number(&group["coverage"]), 1e-9);
    }
}

#[test]
fn texts_show_each_group_and_period_within_the_page() {
    let town = Town::new();
    town.replace("zones.csv", "Zone 5", &"A very long name ".repeat(5));
    let solved = town.run("solve town.yaml --design vale --json").json();
    for command in [
        "solve town.yaml --design vale",
        "compare town.yaml today vale",
    ] {
        let text = town.run(command).ok().stdout;
        assert!(
            text.lines().all(|line| line.chars().count() <= 80),
            "{text}"
        );
        assert_says(&text, "the mean hour of 2 periods");
        assert_says(&text, "within 10 minutes");
        for part in items(&solved["groups"])
            .iter()
            .chain(items(&solved["periods"]))
        {
            let name = part["name"].as_str().unwrap();
            let shows = |line: &str| {
                line.trim_start().starts_with(name) && line.contains(&per_cent(&part["coverage"]))
            };
            assert!(text.lines().any(shows), "no coverage of {name} in:\n{text}");
        }
    }
}

#[test]
fn drivers_who_stay_home_are_told_from_licences() {
    let town = Town::new();
    let case = "town.yaml --design vale --period day --set fleets.green.size=400 --set fleets.green.drivers=while-it-pays";
    let working = number(&town.run(&format!("solve {case} --json")).json()["fleets"][1]["working"]);
    assert!(working < 399.0);
    let text = town.run(&format!("solve {case}")).ok().stdout;
    assert_says(&text, &format!("green 400 {working:.0} "));
    assert_says(&text, &format!("{:.0} stay home", 400.0 - working));
    town.run(&format!("export {case} --out fleets.csv")).ok();
    let green = &town.table("fleets.csv")[1];
    assert_eq!(
        [&green["taxis"], &green["working"]].map(|cell| cell.parse::<f64>().unwrap()),
        [400.0, working]
    );
}

#[test]
fn tables_of_zones_groups_and_periods_hold_the_figures_of_solve() {
    let town = Town::new();
    let solved = town.run("solve town.yaml --design vale --json").json();
    let table = |kind: &str| {
        town.run(&format!(
            "export town.yaml --design vale --out out-{kind}.csv"
        ))
        .ok();
        town.table(&format!("out-{kind}.csv"))
    };
    for (kind, count) in [("zones", 6), ("groups", 2)] {
        let rows = table(kind);
        assert_eq!(rows.len(), count);
        for (index, row) in rows.iter().enumerate() {
            assert_eq!(row["coverage"], solved[kind][index]["coverage"].to_string());
            assert_eq!(
                row["coverage/night"],
                solved["periods"][1][kind][index]["coverage"].to_string()
            );
            assert_eq!(row["group"], GROUPS[index * 2 / count]);
        }
    }
    let rows = table("periods");
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| &row["period"])),
        ["day", "night", ""]
    );
    for (row, result) in rows
        .iter()
        .zip(items(&solved["periods"]).iter().chain([&solved]))
    {
        for (measure, cell) in row
            .iter()
            .filter(|(heading, _)| !["period", "hours"].contains(&heading.as_str()))
        {
            assert_eq!(*cell, result[measure].to_string(), "{measure}");
        }
    }
    assert_says(
        &town.run("export four-zones --out groups.csv").refused(),
        "has no groups",
    );
}

//! Periods, groups, constants and the other keys of format 2.

use serde_json::json;

use crate::common::{PROGRAM, assert_says};
use crate::town::Scratch;

const FILE: &str = "scenario.yaml";

#[test]
fn check_gives_the_periods_and_groups() {
    let town = Scratch::street_town();
    let report = town.run("check . --json").json();
    assert_eq!(
        (&report["notes"], &report["warnings"]),
        (&json!([]), &json!([]))
    );
    assert_eq!(
        report["groups"],
        json!([{"name": "West", "zones": 2}, {"name": "Harbour", "zones": 1}])
    );
    assert_eq!(
        report["periods"][1],
        json!({
            "name": "night", "hours": 6.0, "trips_per_hour": 300.0, "on_duty": {"normal": 0.25, "local": 0.5},
            "observed_pickups": 82.25, "has_constants": true,
        })
    );
    let text = town.run("check .").ok().stdout;
    assert_says(&text, "night 6 300.0 150 82.2");
    assert_says(&text, "periods.night.on_duty, assumed: a guess");
    assert!(
        text.lines().all(|line| line.chars().count() <= 80),
        "{text}"
    );
    let night = town.run("check . --period Night --json").json();
    assert_eq!(night["totals"]["trips_per_hour"], 300.0);
}

#[test]
fn a_group_typed_in_two_ways_is_one_group() {
    for (first, second) in [
        ("West End", "west  end."),
        ("Café", "Cafe\u{301}"),
        ("West", "Ｗｅｓｔ"),
    ] {
        let town = Scratch::street_town()
            .changing("zones.csv", "0,0,West", &format!("0,0,{first}"))
            .changing("zones.csv", "3,0,West", &format!("3,0,{second}"));
        assert_eq!(
            town.run("check . --json").json()["groups"][0],
            json!({"name": first, "zones": 2})
        );
    }
}

#[test]
fn each_fault_in_a_file_is_named() {
    for (name, old, new, message) in [
        (
            FILE,
            "market: street\n",
            "",
            "line 17: matching_power belongs to the street market",
        ),
        (
            FILE,
            "market: street\nmatching: 0.5\nmatching_power: 0.75",
            "matching: 0.5",
            "constants belongs to the street market",
        ),
        (
            FILE,
            "market: street",
            "market: stret",
            "market is `stret`; did you mean `street`?",
        ),
        (
            FILE,
            "format: 2",
            "format: 1",
            "line 16: market is not in format 1; write `format: 2`",
        ),
        (
            FILE,
            "hours: 12",
            "hours: 0",
            "line 9: periods.day.hours is `0`; it must be above zero",
        ),
        (
            FILE,
            "hours: 12",
            "hours: 19",
            "the periods come to 25 hours (day 19, night 6); a day has 24",
        ),
        (FILE, "hours: 12, ", "", "periods.day.hours is missing"),
        (
            FILE,
            "name: night",
            "name: Day",
            "the period name `Day` is repeated",
        ),
        (
            FILE,
            "map: map.csv",
            "demand: demand.csv",
            "`periods` stands in place of `demand`",
        ),
        (
            FILE,
            "normal: 0.25",
            "normal: 25",
            "periods.night.on_duty.normal is `25`; it must be between 0 and 1",
        ),
        (
            FILE,
            "{normal: 0.25, local: 0.5}",
            "-0.1",
            "periods.night.on_duty is `-0.1`; it must be between 0 and 1",
        ),
        (
            FILE,
            "normal: 0.25",
            "norml: 0.25",
            "there is no fleet `norml`; did you mean `normal`?",
        ),
        (
            FILE,
            "while-it-pays",
            "some",
            "choose from `all`, `while-it-pays`",
        ),
        (
            FILE,
            "matching_power: 0.75",
            "matching_power: 1.9",
            "is 0.950, over the street market's limit of 0.9",
        ),
        (
            FILE,
            "design: west",
            "design: wset",
            "observed.design is `wset`, which is not in `designs`; did you mean `west`?",
        ),
        (
            FILE,
            "design: west",
            "design: {local: [1, 8]}",
            "in observed.design, the area of fleet local is in 2 pieces",
        ),
        (
            FILE,
            "local.size=60",
            "local.sise=60",
            "in observed.set, there is no parameter `fleets.local.sise`",
        ),
        (
            FILE,
            "[0.3, 0.8]",
            "[0, 0.8]",
            "line 43: the range of matching, 0 to 0.8, crosses its bounds",
        ),
        (FILE, "[0.3, 0.8]", "[0.8, 0.3]", "put the low end first"),
        (
            FILE,
            "[0.3, 0.8]",
            "0.3",
            "it must be a range, written [low, high]",
        ),
        (
            FILE,
            "matching: [",
            "macthing: [",
            "there is no parameter `macthing`; did you mean `matching`?",
        ),
        (
            FILE,
            "designs:",
            "fitted_with: {matching: soon}\ndesigns:",
            "fitted_with.matching is `soon`; it must be a number",
        ),
        (
            "constants.csv",
            "2,night",
            "2,nihgt",
            "constants.csv line 6: there is no period `nihgt`; did you mean `night`?",
        ),
        (
            "constants.csv",
            "8,day",
            "9,day",
            "constants.csv line 4: there is no zone `9`",
        ),
        (
            "constants.csv",
            "8,day",
            "2,day",
            "zone `2` is repeated in a period",
        ),
        (
            "observed.csv",
            "300",
            "-300",
            "observed.csv line 3: pickups is `-300`; it cannot be negative",
        ),
        (
            "observed.csv",
            "zone,period",
            "zone,when",
            "no column `period`",
        ),
        (
            "zones.csv",
            "Harbour,1.5",
            "Harbour,0",
            "street_km2 of zone `8` is 0",
        ),
    ] {
        assert_says(
            &Scratch::street_town()
                .changing(name, old, new)
                .run("check .")
                .refused(),
            message,
        );
    }
}

#[test]
fn each_fault_on_the_command_line_is_named() {
    let town = Scratch::street_town();
    for (flags, message) in [
        (
            ". --period nihgt",
            "there is no period `nihgt`; did you mean `night`?",
        ),
        ("four-zones --period day", "the scenario has no `periods`"),
        (
            "four-zones --set matching_power=0.5",
            "set market=street too",
        ),
        (
            "four-zones --set periods.day.hours=2",
            "there is no period `day`",
        ),
        (
            ". --set periods.day.on_duty=1.5",
            "setting periods.day.on_duty=1.5: periods.day.on_duty is `1.5`",
        ),
        (
            ". --set periods.*.hours=13",
            "setting periods.*.hours=13: the periods come to 26 hours",
        ),
        (
            ". --set demand=demand.csv",
            "set one such as periods.day.demand",
        ),
    ] {
        assert_says(&town.run(&format!("check {flags}")).refused(), message);
    }
}

#[test]
fn the_papers_market_ignores_street_keys_with_a_note_when_it_is_set() {
    let report = Scratch::street_town()
        .run("check . --set market=paper --set matching=2 --json")
        .json();
    assert_says(
        &report["notes"].to_string(),
        "no use for matching_power and constants",
    );
    assert_eq!(
        (&report["periods"][0]["has_constants"], &report["warnings"]),
        (&json!(false), &json!([]))
    );
}

#[test]
fn format_1_leaves_the_new_columns_unused() {
    let zones = Scratch::street_town().read("zones.csv");
    let town = Scratch::town().with("zones.csv", zones);
    let report = town.run("check . --set market=street --json").json();
    assert_eq!(report["groups"], json!([]));
    assert_says(
        &report["notes"].to_string(),
        "2 columns not used: `group`, `street_km2`",
    );
}

#[test]
fn a_change_of_behaviour_asks_for_a_refit_and_one_of_policy_does_not() {
    let town = Scratch::street_town();
    let policy = "--set fleets.*.size=9 --set fleets.local.fare.base=1 --set periods.day.on_duty=0.5 --set demand_scale=2";
    assert_eq!(town.run(&format!("check . {policy}")).ok().stderr, "");
    let warning = town
        .run("check . --set travellers.taxi_penalty=3")
        .ok()
        .stderr;
    assert_says(&warning, "travellers.taxi_penalty from 0 to 3");
    assert_says(&warning, "calibrate again");
    let edited = town.changing(
        FILE,
        "designs:",
        "fitted_with: {matching: 0.4, demand_scale: 3}\ndesigns:",
    );
    assert_says(
        &edited.run("check .").ok().stderr,
        "(matching from 0.4 to 0.5)",
    );
    assert_eq!(edited.run("check . --set matching=0.40").ok().stderr, "");
}

#[test]
fn a_fleet_is_added_renamed_and_removed_wherever_it_is_named() {
    let town = Scratch::street_town();
    let check = |settings: &str| town.run(&format!("check . {settings} --json")).json();
    let renamed = check("--set fleets.local.name=green --set fleets.blue.like=green");
    assert_eq!(
        renamed["designs"][0]["design"],
        json!({"green": ["1", "2"]})
    );
    assert_eq!(
        renamed["periods"][1]["on_duty"],
        json!({"normal": 0.25, "green": 0.5, "blue": 0.5})
    );
    assert_eq!(
        (&renamed["notes"], &renamed["warnings"]),
        (&json!([]), &json!([]))
    );
    let changed = check("--set fleets.local.name=green --set fleets.green.search_dispersion=1");
    assert_says(
        &changed["warnings"].to_string(),
        "fleets.green.search_dispersion from 0.3 to 1",
    );
    let removed = check("--set fleets.local=none");
    assert_eq!(removed["designs"][0]["design"], json!({}));
    assert_eq!(removed["periods"][1]["on_duty"], json!({"normal": 0.25}));
}

#[test]
fn a_table_that_cities_share_is_in_the_program_once() {
    let program = std::fs::read(PROGRAM).unwrap();
    let program = String::from_utf8_lossy(&program);
    for table in [
        include_str!("../../scenarios/chicago-weekday/map.csv"),
        include_str!("../../scenarios/hong-kong-fleets/links.csv"),
        include_str!("../../scenarios/new-york-green/demand.csv"),
        include_str!("../../scenarios/older/new-york-2024/zones.csv"),
    ] {
        assert_eq!(program.matches(table).count(), 1);
    }
}

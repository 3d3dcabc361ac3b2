//! Finding a scenario, changing it with `--set`, and what `check` says of it.

use serde_json::json;

use crate::common::{assert_near, assert_says, json, number, ok, refused};
use crate::town::Scratch;

#[test]
fn all_bundled_scenarios_are_listed_and_only_the_older_have_a_note() {
    let list = json(&["list", "--json"]);
    let names: Vec<_> = (list.as_array().unwrap().iter())
        .map(|entry| entry["name"].as_str().unwrap())
        .collect();
    assert_eq!(
        names,
        [
            "chicago-weekday",
            "new-york-green",
            "new-york-history",
            "hong-kong-fleets",
            "four-zones",
            "grid-4x4",
            "grid-5x5",
            "grid-6x6",
            "chicago-2024",
            "new-york-2024",
            "new-york-2013",
            "hong-kong-2024",
            "chicago",
            "hong-kong",
            "new-york"
        ]
    );
    let (current, text) = (ok(&["list"]), ok(&["list", "--all"]));
    for (position, name) in names.into_iter().enumerate() {
        let is_heading = |line: &&str| line.starts_with(&format!("{name} "));
        let (is_older, is_paper) = (position >= 8, matches!(position, 4..8 | 12..));
        assert_eq!(
            text.lines()
                .find(is_heading)
                .unwrap()
                .contains("the paper's market"),
            is_paper,
            "{name}"
        );
        assert_eq!(
            current.lines().find(is_heading).is_none(),
            is_older,
            "{name}"
        );
        // The one note of an older city names its successor.
        let report = Scratch::empty().run(&format!("check {name} --json")).json();
        assert_eq!(
            report["notes"].as_array().unwrap().len(),
            usize::from(is_older),
            "{name}"
        );
    }
}

#[test]
fn a_format_1_scenario_opens_as_a_folder_or_a_file() {
    let town = Scratch::town();
    let report = town.run("check . --json").json();
    assert_eq!(report, town.run("check scenario.yaml --json").json());
    assert_eq!(
        report["totals"],
        json!({
            "zones": 3, "zones_with_trips": 3, "area_km2": 15.25, "links": 7, "link_km": 19.25,
            "pairs": 8, "trips_per_hour": 3430.75,
        })
    );
}

#[test]
fn check_lists_defaults_and_marked_values_until_they_are_set() {
    let town = Scratch::town();
    let text = town.run("check .").ok().stdout;
    assert_says(&text, "fleets.normal.size, assumed: a round figure");
    assert_says(&text, "fleets.local.fare.base is not given, so it is 0");
    let text = town
        .run("check . --set fleets.normal.size=5 --set fleets.local.fare.base=1")
        .ok()
        .stdout;
    assert!(!text.contains("fleets."), "{text}");
}

#[test]
fn a_setting_gives_what_editing_the_file_gives() {
    let set = Scratch::town()
        .welfare(". --set fleets.local.fare.base=2 --set matching=9 --set matching=0.25");
    let edited = Scratch::town()
        .changing("scenario.yaml", "{per_km: 1.1", "{base: 2, per_km: 1.1")
        .changing("scenario.yaml", "matching: 0.5", "matching: 0.25");
    assert_eq!(set, edited.welfare("."));
    assert_ne!(set, Scratch::town().welfare("."));
}

#[test]
fn a_bad_setting_is_named() {
    for (setting, message) in [
        (
            "fleets.locl.size=3",
            "there is no fleet `locl`; did you mean `local`?",
        ),
        (
            "fleets.local.sise=3",
            "unknown key `fleets.local.sise`; did you mean `size`?",
        ),
        (
            "demand_scael=2",
            "setting demand_scael=2: unknown key `demand_scael`; did you mean `demand_scale`?",
        ),
        (
            "matching=0",
            "setting matching=0: matching is `0`; it must be above zero",
        ),
        ("matching=", "matching is blank"),
        ("matching", "is not KEY=VALUE"),
        ("matching.x=1", "`matching` has no part `x`"),
        (
            "travellers.mode_dispersion=0.9",
            "setting travellers.mode_dispersion=0.9: travellers.type_dispersion (0.3) is below",
        ),
        ("demand=demnad.csv", "did you mean `demand.csv`?"),
    ] {
        assert_says(
            &Scratch::town()
                .run(&format!("check . --set {setting}"))
                .refused(),
            message,
        );
    }
}

#[test]
fn another_demand_table_is_found_beside_the_scenario_or_here() {
    let folder = Scratch::empty().with("other.csv", "origin,destination,trips\n1,2,7\n2,1,5\n");
    for scenario in ["four-zones", "grid-4x4"] {
        let report = folder
            .run(&format!("check {scenario} --set demand=other.csv --json"))
            .json();
        assert_eq!(report["totals"]["trips_per_hour"], 12.0);
    }
}

#[test]
fn a_smaller_grid_needs_a_design_that_fits_it() {
    let smaller = [
        "check",
        "grid-4x4",
        "--set",
        "grid.rows=2",
        "--set",
        "grid.cols=3",
    ];
    assert_says(
        &refused(&smaller),
        "in the area of fleet A, there is no zone `7`",
    );
    let report = json(&[&smaller[..], &["--design", "unrestricted", "--json"]].concat());
    assert_eq!(report["totals"]["links"], 6 + 2 * 7);
    assert_near(number(&report["totals"]["trips_per_hour"]), 6000.0, 1e-12);
}

#[test]
fn a_fleet_set_free_loses_its_area() {
    let town = Scratch::town();
    assert_eq!(
        town.run("solve . --set fleets.local.rule=anywhere --json")
            .json()["design"],
        json!({})
    );
}

#[test]
fn only_the_design_in_use_must_be_in_one_piece() {
    let town = Scratch::town().changing("scenario.yaml", "none: {}", "split: {local: [1, 8]}");
    assert_says(
        &town.run("check .").ok().stderr,
        "design `split`: the area of fleet local is in 2 pieces: [1], [8]",
    );
    assert_says(&town.run("solve . --design split").refused(), "2 pieces");
}

#[test]
fn a_missing_link_within_a_zone_is_derived() {
    let derived = Scratch::town().changing("links.csv", "8,8,2,0.05,900\n", "");
    assert_says(
        &derived.run("check .").ok().stderr,
        "derived the link within 1 zone (8)",
    );
    // The root of 9 km² is 3 km, and the zone's other links are driven at 36 km/h.
    let row = format!("8,8,{},{},1500", 0.65 * 3.0, 0.65 * 3.0 / 36.0);
    let written = Scratch::town().changing("links.csv", "8,8,2,0.05,900", &row);
    assert_near(derived.welfare("."), written.welfare("."), 1e-9);
}

#[test]
fn a_zone_that_cannot_be_left_gets_a_warning() {
    let town = Scratch::town()
        .changing("links.csv", "8,2,4.5,0.125,1500\n", "")
        .changing("demand.csv", "8,1,150\n8,2,410.25\n", "");
    let notes = town.run("check .").ok().stderr;
    assert_says(&notes, "WARNING: 1 zone can be entered but not left: 8");
    assert_says(&notes, "leaves 120.5 trips an hour to other modes (1 to 8)");
    assert_says(
        &notes,
        "1 link with no row for the way back, so one-way: 2 to 8",
    );
}

#[test]
fn a_folder_hides_the_bundled_scenario_of_its_name_with_a_note() {
    let grid = include_str!("../../scenarios/grid-4x4/scenario.yaml");
    let folder = Scratch::empty()
        .with("chicago/scenario.yaml", grid)
        .with("hong-kong/notes.txt", "");
    let run = folder.run("check chicago").ok();
    assert_says(&run.stderr, "not the bundled scenario chicago");
    assert_says(&run.stdout, "16 with trips");
    assert_says(&folder.run("check hong-kong").ok().stdout, "125 with trips");
    assert_says(
        &folder.run("check new-yrok").refused(),
        "did you mean `new-york`?",
    );
}

#[test]
fn anchors_merges_json_and_pasted_text_read_as_plain_yaml_does() {
    let plain = Scratch::town().welfare(".");
    let merged = Scratch::town()
        .changing(
            "scenario.yaml",
            "cost: {per_km: 0.2, per_hour: 18}",
            "cost: &cost {per_km: 0.2, per_hour: 18}",
        )
        .changing(
            "scenario.yaml",
            "cost: {per_km: 0.2, per_hour: 15}",
            "cost: {<<: *cost, per_hour: '15'}",
        )
        .changing("scenario.yaml", "rule: confined", "rule:\u{a0}Confined");
    assert_eq!(merged.welfare("."), plain);
    let value: serde_json::Value = serde_yaml::from_str(crate::town::SCENARIO).unwrap();
    assert_eq!(
        Scratch::town()
            .with("scenario.yaml", format!("\n  {value:#}"))
            .welfare("."),
        plain
    );
}

//! Classes of rider stand wherever groups do.

use serde_json::Value;

use crate::common::{assert_near, assert_says, number};
use crate::town::{GROUPS, Town, items, per_cent};

const VALE: &str = "town.yaml --design vale --period day";

fn town() -> Town {
    let town = Town::new();
    town.replace(
        "town.yaml",
        "format: 2",
        "format: 3\nvacant_search: cruising\nrider_classes: [{name: wheelchair, share: 0.1}]",
    );
    town.replace(
        "town.yaml",
        "size: 60,",
        "size: 60, suits: {wheelchair: 0.2},",
    );
    town.replace(
        "town.yaml",
        "designs:",
        "options: {vans: {design: vale, set: [fleets.green.suits.wheelchair=0.1]}}\ndesigns:",
    );
    town
}

/// The wheelchair riders of Vale, in a result whose `groups` must be the groups alone.
fn in_vale(result: &Value) -> &Value {
    let class = &result["rider_classes"][0];
    assert_eq!(class["name"], "wheelchair");
    for owner in [result, class] {
        assert_eq!(
            Vec::from_iter(items(&owner["groups"]).iter().map(|it| &it["name"])),
            GROUPS
        );
    }
    &class["groups"][1]
}

#[test]
fn a_class_is_its_share_of_the_trips_and_the_sum_of_its_zones() {
    let town = town();
    let solved = town.run(&format!("solve {VALE} --json")).json();
    let (class, zones) = (&solved["rider_classes"][0], items(&solved["zones"]));
    assert_near(number(&in_vale(&solved)["trips"]), 0.1 * 3.0 * 48.0, 1e-9);
    let own = zones.iter().map(|zone| &zone["rider_classes"][0]);
    let covered: f64 = own
        .map(|it| number(&it["trips"]) * number(&it["coverage"]))
        .sum();
    assert_near(
        covered / number(&class["trips"]),
        number(&class["coverage"]),
        1e-9,
    );
    assert!(number(&class["coverage"]) < number(&solved["coverage"]));

    // Where every taxi suits it, the class is like anyone else.
    let alike = town
        .run(&format!(
            "solve {VALE} --set fleets.yellow.suits.wheelchair=1 --json"
        ))
        .json();
    for figure in ["coverage", "mean_wait_h"] {
        assert_near(
            number(&alike["rider_classes"][0][figure]),
            number(&alike[figure]),
            1e-9,
        );
    }
    assert!(
        Town::new()
            .run("solve town.yaml --json")
            .json()
            .get("rider_classes")
            .is_none()
    );
}

#[test]
fn every_study_and_table_has_the_classes() {
    let town = town();
    let solved = town.run(&format!("solve {VALE} --json")).json();
    let coverage = &in_vale(&solved)["coverage"];
    let swept = town
        .run(&format!("sweep {VALE} --vary demand_scale=1 --json"))
        .json();
    assert_eq!(in_vale(&swept["rows"][0])["coverage"], *coverage);
    let drawn = town.run("sensitivity town.yaml today vale --period day --vary demand_scale=1..1 --draws 1 --json").json();
    assert_near(
        number(&in_vale(&drawn["designs"][1])["coverage"]["median"]),
        number(coverage),
        1e-6,
    );
    let plan = town
        .run("plan town.yaml --period day --by group --min-coverage Vale/wheelchair=0.3 --json")
        .json();
    assert_eq!(
        in_vale(&plan["plan"])["coverage_after"],
        in_vale(&plan)["coverage"]
    );
    assert_says(
        plan["plan"]["sentences"]["recommendation"]
            .as_str()
            .unwrap(),
        "30% of the trips among wheelchair riders in Vale",
    );

    for table in ["groups", "zones"] {
        town.run(&format!("export {VALE} --out out-{table}.csv"))
            .ok();
    }
    let row = town.table("out-groups.csv").pop().unwrap();
    assert_eq!(
        [&row["group"], &row["class"], &row["coverage"]],
        ["Vale", "wheelchair", &coverage.to_string()]
    );
    assert_eq!(
        town.table("out-zones.csv")[4]["coverage.wheelchair"],
        solved["zones"][4]["rider_classes"][0]["coverage"].to_string()
    );
}

#[test]
fn a_class_that_loses_much_is_named_and_mapped() {
    let town = town();
    let compare = "compare town.yaml vale vans --period day";
    let compared = town.run(&format!("{compare} --json")).json();
    let [before, after] = [0, 1].map(|it| per_cent(&in_vale(&compared["designs"][it])["coverage"]));
    let brief = town.brief("--design vale --design vans --period day");
    for report in [&town.run(compare).ok().stdout, &brief] {
        assert_says(
            report,
            "10% of green taxis suit wheelchair riders, in place of 100%",
        );
        assert_says(
            report,
            &format!("among wheelchair riders in Vale (from {before}% to {after}%)"),
        );
        assert_says(report, &format!("Vale/wheelchair {before} {after}"));
    }
    let zone = number(&compared["designs"][0]["zones"][4]["rider_classes"][0]["coverage"]);
    let map = brief
        .split_once("Coverage, wheelchair riders the share")
        .unwrap()
        .1
        .split_once("Zone 6")
        .unwrap()
        .0;
    assert_says(map, &format!("Zone 5: {:.0}%", 100.0 * zone));
    assert_says(&brief, "can be hailed on the way");
}

#[test]
fn a_few_riders_who_book_do_not_turn_the_cap_into_a_wait() {
    let town = town();
    town.replace("town.yaml", "share: 0.1}", "share: 0.003, matching: 0.001}");
    let solve = "solve town.yaml --period day --set fleets.yellow.size=12";
    let solved = town.run(&format!("{solve} --json")).json();
    assert!(number(&solved["zones"][4]["rider_classes"][0]["mean_wait_h"]) < 0.9);
    assert!(number(&solved["zones"][4]["mean_wait_h"]) < 1.0);
    let text = town.run(solve).ok().stdout;
    assert_says(&text, "Zones waiting over an hour 6");
    assert!(!text.contains(" 59.") && !text.contains(" 60.0"), "{text}");
}

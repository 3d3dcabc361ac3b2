//! Constraints on a search, checked against the list of all areas of `four-zones`.

use serde_json::Value;

use crate::common::{assert_says, number, run_line};
use crate::{area, json};

#[test]
fn each_constraint_gives_the_best_area_that_meets_it() {
    let sweep = json("sweep four-zones --vary demand_scale=1 --all-areas");
    let rows = sweep["rows"].as_array().expect("rows").iter();
    let solve = |row: &Value| json(&format!("solve four-zones --design {}", row["design"]));
    let all: Vec<Value> = rows
        .filter(|row| row["kind"] == "area")
        .map(solve)
        .collect();
    assert_eq!(all.len(), 15);
    type Holds = fn(&Value) -> bool;
    let constraints: [(&str, Holds); 4] = [
        ("--max-wait 1.3", |result| {
            number(&result["longest_wait_h"]) <= 1.3 / 60.0
        }),
        ("--min-profit normal=38", |result| {
            number(&result["fleets"][0]["profit"]) >= 38.0 * 2310.0
        }),
        ("--forbid A=1", |result| !area(result, "A").contains('1')),
        ("--require 4 --forbid 2,3", |result| {
            ["4", "1,4"].contains(&area(result, "A").as_str())
        }),
    ];
    for (flags, holds) in constraints {
        let welfare = |result: &&Value| number(&result["welfare"]);
        let best = (all.iter().filter(|result| holds(result)))
            .max_by(|a, b| welfare(a).total_cmp(&welfare(b)));
        let expected = area(best.expect(flags), "A");
        assert_ne!(expected, "1,2,3,4", "{flags} does not bind");
        for method in ["best", "enumerate"] {
            let found = json(&format!("search four-zones --method {method} {flags}"));
            assert_eq!(area(&found, "A"), expected, "{method} {flags}");
        }
    }
}

#[test]
fn every_method_keeps_to_required_and_forbidden_zones() {
    for method in ["best", "greedy", "genetic", "enumerate"] {
        let flags = "--fleets A --require 1,16 --forbid 6,7 --evaluations 120";
        let zones = area(
            &json(&format!("search grid-4x4 --method {method} {flags}")),
            "A",
        );
        let holds = |zone: &str| zones.split(',').any(|id| id == zone);
        assert!(
            holds("1") && holds("16") && !holds("6") && !holds("7"),
            "{method}: {zones}"
        );
    }
}

#[test]
fn when_nothing_meets_them_the_nearest_design_is_shown_with_what_fails() {
    for (flags, fault) in [
        ("four-zones --max-wait 0.01", "wait"),
        ("four-zones --min-profit A=9999", "fleet A"),
        ("chicago --max-unserved 0 --evaluations 30", "no taxi"),
    ] {
        let run = run_line(&format!("search {flags}"));
        assert_eq!(run.status, 3, "{flags}");
        assert_says(&run.stdout, "the design nearest to the constraints");
        assert_says(&run.stderr, "no design found meets the constraints");
        assert_says(&run.stderr, fault);
    }
}

#[test]
fn constraints_that_cannot_be_read_are_refused() {
    for (flags, cause) in [
        ("--require 1 --forbid 1", "both required and forbidden"),
        ("--require 9", "`9`"),
        ("--min-profit B=1", "no fleet `B`"),
        ("--fleets normal", "takes no area"),
        ("--forbid 1,2,3,4", "every zone is forbidden"),
    ] {
        assert_says(
            &run_line(&format!("search four-zones {flags}")).refused(),
            cause,
        );
    }
}

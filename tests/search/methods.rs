//! What each method finds.

use serde_json::Value;

use crate::common::{assert_near, assert_says, number, run_line, text_of, timeless};
use crate::{area, json};

fn reference(scenario: &str, entry: &str) -> Value {
    let all: Value =
        serde_json::from_str(include_str!("../reference/searches.json")).expect("valid JSON");
    all[scenario][entry].clone()
}

#[track_caller]
fn assert_finds_the_reference(scenario: &str, method: &str) -> Value {
    let found = json(&format!("search {scenario} --method {method}"));
    let expected = number(&reference(scenario, method)["welfare"]);
    assert_near(number(&found["welfare"]), expected, 1e-6);
    assert_eq!(found["search"]["stopped"], "finished");
    assert_eq!(found["search"]["notes"], serde_json::json!([]));
    found
}

#[test]
fn the_greedy_is_exact_on_the_smaller_grids_and_weighs_no_design_twice() {
    for scenario in ["grid-4x4", "grid-5x5"] {
        let found = assert_finds_the_reference(scenario, "greedy");
        let distinct = &reference(scenario, "greedy")["distinct_designs"];
        assert_near(
            number(&found["search"]["evaluations"]),
            number(distinct),
            0.05,
        );
    }
}

#[test]
#[ignore = "slow; run with --release"]
fn slow_the_greedy_and_enumeration_agree_with_the_reference() {
    assert_finds_the_reference("grid-6x6", "greedy");
    let found = assert_finds_the_reference("grid-4x4", "enumerate");
    assert_eq!(found["search"]["evaluations"], 2 * 11_506);
}

/// A slice of each slow search, far enough in that estimates pass over most designs.
#[test]
fn passing_over_sure_losers_changes_no_result() {
    for flags in [
        "grid-4x4 --method enumerate --evaluations 400",
        "grid-5x5 --method greedy --evaluations 500",
    ] {
        let [quick, full] = ["", "--solve-all"].map(|flag| json(&format!("search {flags} {flag}")));
        assert_eq!(quick["design"], full["design"], "{flags}");
        assert_eq!(quick["welfare"], full["welfare"], "{flags}");
        let solves = |found: &Value| number(&found["search"]["solves"]);
        assert_eq!(solves(&full), number(&full["search"]["evaluations"]));
        assert!(solves(&quick) < 0.9 * solves(&full), "{flags}");
    }
}

#[test]
fn enumeration_solves_each_connected_area_once() {
    for (side, areas) in [(2, 13), (3, 218)] {
        let grid = format!("grid-4x4 --set grid.rows={side} --set grid.cols={side}");
        let found = json(&format!("search {grid} --method enumerate --fleets A"));
        assert_eq!(found["search"]["evaluations"], areas);
    }
}

#[test]
fn enumeration_out_of_reach_names_the_alternative() {
    for scenario in ["grid-6x6", "new-york"] {
        let message = run_line(&format!("search {scenario} --method enumerate")).refused();
        assert_says(&message, "too many to enumerate; use the method `best`");
    }
}

#[test]
fn a_long_enumeration_says_so_at_its_first_step() {
    let run = run_line("search grid-5x5 --method enumerate --evaluations 1").ok();
    assert_says(&run.stderr, "2,301,877 areas");
}

#[test]
fn the_greedy_says_when_it_uses_its_cheaper_rule() {
    let run = run_line("search grid-4x4 --method greedy --subset-budget 20").ok();
    assert_says(&run.stderr, "used a cheaper rule");
}

#[test]
fn best_finds_the_ring_that_the_greedy_misses() {
    let found = json("search grid-4x4 --evaluations 6000");
    let known = number(&reference("grid-4x4", "best_known")["welfare"]);
    assert!(
        number(&found["welfare"]) >= known * 1.0005,
        "{}",
        found["welfare"]
    );
}

#[test]
fn best_never_ends_below_its_start() {
    let start = number(&json("solve grid-5x5 --design unrestricted")["welfare"]);
    let found = json("search grid-5x5 --from unrestricted --evaluations 5");
    assert!(number(&found["welfare"]) >= start);
}

#[test]
fn every_method_finds_the_best_areas_of_four_zones() {
    for method in ["best", "greedy", "genetic --evaluations 200", "enumerate"] {
        for (objective, zones) in [("welfare", "1,2,3,4"), ("equity", "3,4")] {
            let flags = format!("--method {method} --objective {objective}");
            assert_eq!(
                area(&json(&format!("search four-zones {flags}")), "A"),
                zones,
                "{flags}"
            );
        }
    }
}

#[test]
fn a_seed_and_a_limit_give_one_result_on_any_number_of_threads() {
    for flags in [
        "--method best",
        "--front",
        "--method genetic",
        "--method greedy",
        "--method enumerate",
    ] {
        let search = format!("search grid-4x4 {flags} --seed 3 --evaluations 300");
        let [one, three] =
            [1, 3].map(|count| timeless(json(&format!("{search} --threads {count}"))));
        assert_eq!(one["search"]["stopped"], "evaluations");
        assert!(one == three, "{flags}");
    }
}

#[test]
fn the_genetic_search_improves_on_a_city() {
    let after = |designs: usize| {
        let found = json(&format!(
            "search chicago --method genetic --evaluations {designs}"
        ));
        number(&found["welfare"])
    };
    assert!(after(300) > after(20));
}

#[test]
fn a_saved_design_solves_to_the_same_welfare() {
    let folder = tempfile::tempdir().expect("a folder");
    for name in ["found.yaml", "found.json"] {
        let file = folder.path().join(name);
        let found = json(&format!(
            "search chicago --evaluations 150 --out {}",
            text_of(&file)
        ));
        let solved = json(&format!("solve chicago --design {}", text_of(&file)));
        assert_eq!(found["welfare"], solved["welfare"]);
        assert_eq!(found["links"], solved["links"]);
    }
}

#[test]
fn the_front_trades_welfare_for_equity_with_solved_designs() {
    let found = json("search grid-4x4 --front --evaluations 2000");
    let front = found["front"].as_array().expect("a list");
    let equity = |point: &Value| {
        (
            number(&point["zones_without_taxis"]),
            number(&point["wait_gap_h"]),
        )
    };
    let fairest = json("search grid-4x4 --objective equity --evaluations 2000");
    let richest = number(&reference("grid-4x4", "enumerate")["welfare"]);
    assert_near(number(&front[0]["welfare"]), richest, 1e-6);
    assert_near(equity(&front[front.len() - 1]).1, equity(&fairest).1, 1e-6);
    assert!(front.len() > 2);
    for pair in front.windows(2) {
        assert!(number(&pair[0]["welfare"]) > number(&pair[1]["welfare"]));
        assert!(equity(&pair[0]) > equity(&pair[1]));
    }
    let middle = &front[front.len() / 2];
    let solved = json(&format!("solve grid-4x4 --design {}", middle["design"]));
    assert_eq!(solved["welfare"], middle["welfare"]);
}

#[test]
fn the_recorded_designs_beat_the_reference() {
    for scenario in ["grid-6x6", "hong-kong", "new-york"] {
        let solved = json(&format!(
            "solve {scenario} --design docs/records/{scenario}.yaml"
        ));
        let known = number(&reference(scenario, "best_known")["welfare"]);
        assert!(number(&solved["welfare"]) > known + 1.0, "{scenario}");
    }
}

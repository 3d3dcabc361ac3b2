//! Zone constants: what a fit gives back, writes and says.

use crate::common::{assert_near, assert_says, number};
use crate::town::{DAY, Folder, NIGHT, by_period, missed, pickups};
use crate::{assert_fits_the_page, items};

const ALLOWED: f64 = 0.005;

fn missed_in(folder: &Folder, scenario: &str, period: &str, counts: [f64; 6]) -> f64 {
    missed(
        &folder.json(&format!(
            "solve {scenario} --design today --period {period}"
        )),
        counts,
    )
}

#[test]
fn a_solve_gives_back_the_observed_pickups_of_every_period() {
    let folder = Folder::fitted();
    for (period, counts) in [("day", DAY), ("night", NIGHT)] {
        assert!(missed_in(&folder, "town", period, counts) > 0.1);
        assert!(missed_in(&folder, "fitted", period, counts) < ALLOWED);
    }
}

#[test]
fn the_fit_is_shown_beside_the_market_without_constants_and_never_as_evidence() {
    let folder = Folder::new();
    let report = folder.run("calibrate town").ok().stdout;
    assert_fits_the_page(&report);
    for phrase in [
        "no evidence that the model is right",
        "No constants",
        "Largest constants",
    ] {
        assert_says(&report, phrase);
    }
    let night = &folder.json("calibrate town")["periods"][1];
    let bare = folder.json("solve town --design today --period night");
    for zone in items(&night["zones"]) {
        assert_near(
            number(&zone["before"]),
            pickups(&bare, zone["id"].as_str().expect("an id")),
            1e-9,
        );
    }
    assert!(
        number(&night["before"]["misplaced"]) > 0.05
            && number(&night["after"]["misplaced"]) < ALLOWED
    );
}

#[test]
fn a_change_of_behaviour_asks_for_a_refit_and_a_change_of_policy_does_not() {
    let folder = Folder::fitted();
    let warnings = |line: &str| items(&folder.json(line)["warnings"]).len();
    assert_eq!(warnings("solve fitted --set matching=0.2"), 1);
    assert_eq!(warnings("solve fitted --set fleets.city.size=90"), 0);
    assert_eq!(
        folder
            .run("calibrate fitted --set matching=0.2 --out again")
            .ok()
            .stderr
            .matches("refit")
            .count(),
        0
    );
    assert_eq!(warnings("solve again"), 0);
    assert_says(&folder.read("again/scenario.yaml"), "matching: 0.2");
    assert!(missed_in(&folder, "again", "day", DAY) < ALLOWED);
}

#[test]
fn the_fit_is_made_under_the_settings_of_the_observation_with_all_drivers_working() {
    let folder = Folder::new();
    folder.change(
        "town/scenario.yaml",
        "design: today}",
        "design: south, set: [fleets.local.size=3]}",
    );
    folder.run("calibrate town --set fleets.city.drivers=while-it-pays --set fleets.city.cost.per_hour=30 --out fitted").ok();
    let then = folder
        .json("solve fitted --period day --set fleets.local.size=3 --set fleets.city.drivers=all");
    assert!(missed(&then, DAY) < ALLOWED);
    assert_eq!(folder.json("solve fitted")["fleets"][1]["size"], 12.0);
}

#[test]
fn other_pickups_are_taken_for_a_day_or_for_one_period() {
    let folder = Folder::fitted();
    let busier = NIGHT.map(|count| count + 2.0);
    folder.write("observed.csv", &by_period(DAY, busier));
    folder
        .run("calibrate fitted --observed observed.csv --out both")
        .ok();
    assert!(missed_in(&folder, "both", "night", busier) < ALLOWED);

    let rows = (1..)
        .zip(busier)
        .map(|(zone, count): (u8, _)| format!("{zone},{count}\n"));
    folder.write(
        "night.csv",
        &format!("zone,pickups\n{}", String::from_iter(rows)),
    );
    assert_says(
        &folder
            .run("calibrate fitted --observed night.csv")
            .refused(),
        "--period NAME",
    );
    // The other period must hold too, whether or not its values have changed.
    for set in ["", "--set matching=0.2", "--set fleets.city.size=90"] {
        folder
            .run(&format!(
                "calibrate fitted --observed night.csv --period night {set} --out one --force"
            ))
            .ok();
        assert!(
            missed_in(&folder, "one", "night", busier) < ALLOWED,
            "{set}"
        );
        assert!(missed_in(&folder, "one", "day", DAY) < ALLOWED, "{set}");
    }
}

#[test]
fn a_design_typed_in_place_is_saved_as_the_one_observed() {
    let folder = Folder::new();
    folder
        .run(r#"calibrate town --design {"local":[1,4]} --out fitted"#)
        .ok();
    assert!(
        missed(
            &folder.json("solve fitted --design observed --period day"),
            DAY
        ) < ALLOWED
    );
    assert!(number(&folder.json("calibrate fitted --no-fit")["after"]["misplaced"]) < ALLOWED);
}

#[test]
fn it_says_where_a_bound_was_used() {
    let folder = Folder::new();
    folder.write(
        "seen.csv",
        &by_period([70.0, 45.0, 30.0, 25.0, 12.0, 0.0], NIGHT),
    );
    let zones = &folder.json("calibrate town --observed seen.csv")["periods"][0]["zones"];
    // Zone 6 has 189 trips an hour.
    assert_near(number(&zones[5]["held_at"]), 0.189, 1e-9);
    assert!(zones[0]["held_at"].is_null());
    assert_says(
        &folder.run("calibrate town --observed seen.csv").ok().stdout,
        "day: raised by 0.2",
    );
}

#[test]
fn pickups_that_the_fleet_could_not_carry_are_no_fit() {
    let folder = Folder::new();
    let run = folder.run("calibrate town --set fleets.city.size=10 --out fitted");
    assert_eq!((run.status, &*run.stdout), (3, ""));
    assert_says(&run.stderr, "in period day");
    assert_says(&run.stderr, "the fleet is too small");
    assert!(!folder.path("fitted").exists());
}

#[test]
fn what_cannot_be_fitted_is_refused_with_the_cause() {
    let folder = Folder::new();
    folder.write("seen.csv", "zone,period,pickups\n1,noon,5\n");
    for (line, cause) in [
        ("calibrate town --dispersions", "paper's market"),
        ("calibrate town --period nihgt", "night"),
        ("calibrate town --observed seen.csv", "noon"),
        ("calibrate four-zones", "--observed"),
        ("calibrate four-zones --set market=street", "--observed"),
    ] {
        assert_says(&folder.run(line).refused(), cause);
    }
}

//! From boundaries, all hired trips and taxi trips to a fitted street market.

use crate::common::{Run, assert_near, assert_says, number};
use crate::times::quiet;
use crate::town::Desk;

/// Pick-ups an hour in zones 1 to 7, of the 350 trips that start in each.
const PICKUPS: [f64; 7] = [140.0, 70.0, 35.0, 56.0, 28.0, 21.0, 7.0];

/// For every pair of zones and each of `hours`, with the factor on its trips.
fn table(trips_from: impl Fn(usize) -> f64, hours: &[(u32, f64)]) -> String {
    let mut text = String::from("hour,from,to,trips,days\n");
    for (hour, factor) in hours {
        for (from, to) in (1..=7).flat_map(|from| (1..=7).map(move |to| (from, to))) {
            text += &format!(
                "{hour},{from},{to},{},10\n",
                10.0 * factor * trips_from(from) / 7.0
            );
        }
    }
    text
}

fn import(desk: &Desk, taxis: String, flags: &str) -> Run {
    desk.write("taxis.csv", taxis);
    desk.import_trips(
        table(|_| 350.0, &[(8, 1.0), (22, 0.5)]),
        &format!("--observed taxis.csv {flags}"),
    )
}

fn by_zone(factor: f64) -> String {
    let rows = (1..)
        .zip(PICKUPS)
        .map(|(zone, pickups)| format!("{zone},{}\n", factor * pickups));
    format!("zone,pickups\n{}", String::from_iter(rows))
}

#[track_caller]
fn assert_gives_back(desk: &Desk, flags: &str, factor: f64) {
    let solved = desk.run(&format!("solve town --json {flags}")).json();
    let zones = solved["fleets"][0]["zones"]
        .as_array()
        .expect("the fleet has zones");
    assert_eq!(zones.len(), PICKUPS.len());
    for (zone, pickups) in zones.iter().zip(PICKUPS) {
        assert_near(number(&zone["pickups"]), factor * pickups, 0.005);
    }
}

#[test]
fn a_solve_gives_back_the_observed_pickups_in_every_period() {
    let desk = Desk::new();
    let taxis = table(|zone| PICKUPS[zone - 1], &[(8, 1.0), (22, 0.25)]);
    let run = quiet(import(&desk, taxis, "--periods am=8,night=22"));
    assert_says(&run.stdout, "no evidence that the model is right");
    assert_gives_back(&desk, "--period am", 1.0);
    assert_gives_back(&desk, "--period night", 0.25);
    assert!(desk.read("town/scenario.yaml").contains("on_duty: 0.2"));
    assert_says(
        &desk.run("check town").ok().stdout,
        "such that the observed rides take",
    );
}

#[test]
fn pickups_may_be_counted_by_zone_over_any_time_or_in_a_sample() {
    let desk = Desk::new();
    for (factor, flags) in [
        (1.0, ""),
        (23.0, "--observed-hours 23"),
        (0.01, "--observed-per-hour 357"),
    ] {
        quiet(import(
            &desk,
            by_zone(factor),
            &format!("--hours 8 {flags}"),
        ));
        assert_gives_back(&desk, "", 1.0);
    }
}

#[test]
fn plan_and_sensitivity_work_straight_away() {
    let desk = Desk::new();
    import(&desk, by_zone(1.0), "--hours 8").ok();
    let today = number(&desk.run("solve town --json").json()["coverage"]);
    let wanted = today + 0.2 * (1.0 - today);
    let plan = desk
        .run(&format!(
            "plan town --fleet local --min-coverage {wanted} --json"
        ))
        .json();
    assert!(number(&plan["plan"]["size"]) > 0.0 && number(&plan["coverage"]) >= wanted);
    let ranges = desk
        .run("sensitivity town today unrestricted --draws 4 --json")
        .json();
    assert_eq!(ranges["draws"].as_array().map(Vec::len), Some(4));
}

#[test]
fn a_fleet_that_could_not_carry_the_pickups_is_written_unfitted() {
    let desk = Desk::new();
    let run = import(&desk, by_zone(1.0), "--hours 8 --taxis 10");
    assert_eq!(run.status, 3, "{run:?}");
    assert_says(
        &run.stderr,
        "the market is not fitted: the taxis on duty could not carry",
    );
    desk.run("calibrate town --set fleets.citywide.size=100")
        .ok();
}

#[test]
fn pickups_that_do_not_suit_the_demand_are_refused_or_doubted() {
    let desk = Desk::new();
    assert_says(
        &import(&desk, by_zone(744.0), "--hours 8").refused(),
        "--observed-hours",
    );
    assert_says(
        &import(&desk, by_zone(0.01), "--hours 8 --strict").refused(),
        "may be a sample",
    );
    assert_says(
        &import(&desk, by_zone(4.0), "--hours 8 --strict").refused(),
        "leaves room for",
    );
    assert_says(
        &import(&desk, by_zone(1.0), "--periods").refused(),
        "taxis.csv: it gives no time of day",
    );
    let whole_days = import(
        &desk,
        by_zone(744.0),
        "--hours 8 --observed-hours 744 --strict",
    );
    assert_says(&whole_days.refused(), "seem to add up whole days");
    let mornings = table(|zone| PICKUPS[zone - 1], &[(8, 1.0)]);
    assert_says(
        &import(&desk, mornings, "--periods").refused(),
        "do not cover the period `late`",
    );
}

#[test]
fn booked_and_hailed_taxis_both_cruise_and_come_with_a_first_fact() {
    let desk = Desk::new();
    for (hire, power) in [("booked", "0.5"), ("hailed", "1")] {
        quiet(import(
            &desk,
            by_zone(1.0),
            &format!("--hours 8 --hire {hire}"),
        ));
        assert_gives_back(&desk, "", 1.0);
        let text = desk.read("town/scenario.yaml");
        for line in [
            "vacant_search: cruising",
            &format!("matching_power: {power} "),
            "measure: fare_elasticity",
        ] {
            assert_says(&text, line);
        }
        assert_eq!(desk.run("solve town").ok().stderr, "");
    }
}

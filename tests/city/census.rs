//! A town with no records of trips, and one whose rides show a bridge.

use serde_json::json;

use crate::common::{self, assert_near, assert_says};
use crate::times::{iso, quiet};
use crate::town::{self, Desk, degrees, feature, middle, number, square};

const RESIDENTS: [f64; 7] = [4000., 3000., 1000., 1000., 500., 500., 0.];
const JOBS: [f64; 7] = [0., 0., 0., 0., 3000., 1000., 0.];

fn desk() -> Desk {
    let (desk, mut features) = (Desk::new(), town::features(degrees));
    for (zone, feature) in features.iter_mut().enumerate() {
        feature["properties"]["POP2020"] = json!(RESIDENTS[zone]);
        feature["properties"]["jobs"] = json!(JOBS[zone]);
    }
    desk.write("zones.geojson", town::collection(features));
    desk
}

#[test]
fn each_zone_has_its_share_of_trips_both_ways_and_the_mean_trip_its_length() {
    let desk = desk();
    quiet(desk.import("--zones zones.geojson --population pop2020 --jobs jobs --trips-per-hour 800 --mean-trip-km 1.1"));
    let demand = desk.table("town/demand.csv");
    for (zone, end) in (1..=7).flat_map(|zone| [(zone, "origin"), (zone, "destination")]) {
        let own = demand.iter().filter(|row| number(row, end) == zone as f64);
        let share = (RESIDENTS[zone - 1] / 10_000.0 + JOBS[zone - 1] / 4000.0) / 2.0;
        assert_near(
            own.map(|row| number(row, "trips")).sum(),
            800.0 * share,
            1e-3,
        );
    }
    let trip_km = |row| {
        let [from, to] = ["origin", "destination"].map(|end| middle(number(row, end) as usize));
        number(row, "trips") * (1.25 * (from[0] - to[0]).hypot(from[1] - to[1])).max(0.65)
    };
    assert_near(demand.iter().map(trip_km).sum::<f64>() / 800.0, 1.1, 2e-3);
}

#[test]
fn a_census_may_be_a_table_and_the_taxis_are_fitted_to_their_total() {
    let desk = Desk::new();
    desk.write(
        "census.csv",
        "ward,people\nAbbey,\"4,000\"\n2,3000\n3,900\n4,900\n5,500\n6,500\n7,100\n",
    );
    quiet(desk.import(
        "--zones zones.geojson --census census.csv --population people --taxi-trips-per-hour 120",
    ));
    let solved = desk.run("solve town --json").json();
    assert_near(common::number(&solved["taxi_trips"]), 120.0, 0.005);
    assert_says(&solved["warnings"].to_string(), "estimated");

    // Taxis that carry most of the trips are liked better than the other way.
    quiet(desk.import("--zones zones.geojson --census census.csv --population people --taxi-trips-per-hour 120 --trips-per-hour 150 --hire hailed"));
    assert_near(
        common::number(&desk.run("solve town --json").json()["taxi_trips"]),
        120.0,
        0.005,
    );
}

#[test]
fn what_is_missing_is_pointed_out() {
    let desk = desk();
    assert_says(
        &desk.import("--zones zones.geojson").ok().stderr,
        "--population POP2020",
    );
    assert_says(&desk.run("solve town").ok().stderr, "made up");
    let import = |flags| {
        desk.import(&format!(
            "--zones zones.geojson --strict --population {flags}"
        ))
        .refused()
    };
    assert_says(&import("POP2020"), "the total is assumed");
    assert_says(
        &import("POP2020 --trips-per-hour 99 --mean-trip-km 30"),
        "no mean trip of 30 km",
    );
    assert_says(
        &import("POP2020 --trips-per-hour 99 --taxi-trips-per-hour 98"),
        "leaves too few",
    );
    assert_says(&import("name"), "`name` of zone `1` is `Abbey`");
    desk.write(
        "town.osm",
        "<?xml version='1.0'?>\n<osm version='0.6'></osm>",
    );
    assert_says(&desk.import("--zones town.osm").refused(), "osm2gmns");
    assert_says(
        &desk.run("import gmns town.osm --out net").refused(),
        "osm2gmns",
    );
}

#[test]
fn rides_far_quicker_than_the_way_round_show_a_bridge() {
    // Two banks of three zones, which meet only at the head of the river, in zone 4.
    let corners = [
        [0., 0.],
        [1., 0.],
        [2., 0.],
        [3., 0.],
        [2., 1.4],
        [1., 1.4],
        [0., 1.4],
    ];
    let zone = |(at, corner)| {
        feature(
            json!({"id": at + 1}),
            square(corner, if at == 3 { 2.4 } else { 1.0 }, degrees),
        )
    };
    let desk = Desk::new();
    desk.write(
        "zones.geojson",
        town::collection(corners.into_iter().enumerate().map(zone).collect()),
    );
    for (minutes, has_bridge) in [(4, true), (21, false)] {
        let row = |m| {
            format!(
                "{0},1,2,2.5,1.25\n{0},7,1,{minutes},{1}\n",
                iso(4, 8, m),
                f64::from(minutes) / 2.0
            )
        };
        let trips = format!(
            "start,from,to,minutes,km\n{}",
            String::from_iter((0..60).map(row))
        );
        let run = desk.import_trips(trips, "").ok();
        assert_eq!(
            [
                desk.pairs().contains("1-7"),
                run.stderr.contains("must be missing")
            ],
            [has_bridge; 2]
        );
    }
}

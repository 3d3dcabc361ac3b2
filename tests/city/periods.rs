//! A day cut into periods, and zones in groups.

use serde_json::{Value, json};

use crate::common::assert_says;
use crate::times::{iso, quiet, records};
use crate::town::{self, Desk, NAMES, TABLE, degrees, number};

/// Monday to Wednesday, with ten trips an hour more in each hour than in the one before.
fn three_days(hours: std::ops::Range<u32>) -> String {
    let of_hour = |hour| records("start_time", (4..7, &[hour], 10 * (hour + 1)), iso);
    let rows = hours.map(|hour| {
        of_hour(hour)
            .split_once('\n')
            .expect("a header")
            .1
            .to_owned()
    });
    format!("start_time,from,to\n{}", String::from_iter(rows))
}

/// Each period of the written scenario, as `NAME HOURS TRIPS`.
fn periods(desk: &Desk) -> Vec<String> {
    let scenario: Value =
        serde_yaml::from_str(&desk.read("town/scenario.yaml")).expect("it is YAML");
    let period = |period: &Value| {
        let text = |key: &str| period[key].as_str().expect("it is text");
        let demand = desk.table(&format!("town/{}", text("demand")));
        let trips: f64 = demand.iter().map(|row| number(row, "trips")).sum();
        format!("{} {} {trips}", text("name"), period["hours"])
    };
    scenario["periods"]
        .as_array()
        .expect("it has periods")
        .iter()
        .map(period)
        .collect()
}

#[test]
fn the_usual_periods_make_up_the_day() {
    let desk = Desk::new();
    let run = quiet(desk.import_trips(three_days(0..24), "--periods"));
    assert_eq!(
        periods(&desk),
        [
            "night 6 35",
            "morning 4 85",
            "midday 6 135",
            "evening 4 185",
            "late 4 225"
        ]
    );
    assert_says(&run.stdout, "morning, 06:00 to 10:00: 85 an hour");
    assert_eq!(
        desk.run("solve town --period late --json").json()["converged"],
        true
    );
}

#[test]
fn named_periods_may_cross_midnight_and_have_several_ranges() {
    let desk = Desk::new();
    quiet(desk.import_trips(
        three_days(0..24),
        "--periods peak=7-9,night=22-2,peak=17,12-14",
    ));
    assert_eq!(
        periods(&desk),
        ["peak 3 116.667", "night 4 125", "h12-14 2 135"]
    );
}

#[test]
fn a_periods_rate_comes_from_the_time_that_the_files_cover() {
    let desk = Desk::new();
    let run = desk.import_trips(three_days(8..12), "--periods").ok();
    assert_eq!(periods(&desk), ["morning 4 95", "midday 6 115"]);
    assert_says(&run.stdout, "95 an hour (from 08:00 to 10:00 alone)");
    assert_says(&run.stderr, "do not cover them: night, evening, late");

    desk.write(
        "ridehail.csv",
        "hour,from,to,trips,days\n6,1,2,1000,10\n7,1,2,3000,10\n",
    );
    desk.import_trips(three_days(8..12), "ridehail.csv --periods")
        .ok();
    assert_eq!(periods(&desk), ["morning 4 295"]);
    let refusal = desk
        .import_trips(
            three_days(8..12),
            "ridehail.csv --periods am=6-10,noon=10-14",
        )
        .refused();
    assert_says(&refusal, "ridehail.csv has no trips in the hours of `noon`");
}

#[test]
fn a_given_length_or_total_is_shared_among_the_periods() {
    let table = "hour,from,to,trips\n7,1,2,600\n8,1,2,1200\n17,1,2,3600\n";
    let desk = Desk::new();
    desk.import_trips(table, "--periods am=7-9,pm=17 --period-hours 90")
        .ok();
    assert_eq!(periods(&desk), ["am 2 30", "pm 1 120"]);
    desk.import_trips(table, "--periods am=7-9,pm=17 --trips-per-hour 600")
        .ok();
    assert_eq!(periods(&desk), ["am 2 300", "pm 1 1200"]);
}

#[test]
fn periods_that_cannot_be_meant_are_refused() {
    let desk = Desk::new();
    for (flags, cause) in [
        (
            "--periods am=7-10,day=9-16",
            "both hold the hour from 09:00",
        ),
        ("--periods am=7-7", "has no hours"),
        ("--periods am=7:30-9", "no range of whole hours"),
        ("--periods ../am=7-9", "cannot name a period"),
        ("--periods am=7-9,AM=9-11", "differ only in case"),
        ("--periods", "no time of day, so --periods cannot apply"),
    ] {
        assert_says(&desk.import_trips(TABLE, flags).refused(), cause);
    }
    assert_says(
        &desk.import("--zones zones.geojson --periods").refused(),
        "--trips",
    );
}

fn groups(desk: &Desk) -> String {
    let zones = desk.table("town/zones.csv");
    Vec::from_iter(zones.iter().filter_map(|zone| zone.get("group").cloned())).join(",")
}

#[test]
fn the_borough_is_found_whenever_format_2_is_written() {
    let mut features = town::features(degrees);
    for (at, feature) in features.iter_mut().enumerate() {
        feature["properties"] = json!({
            "zone_id": at + 1,
            "name": NAMES[at],
            "service_zone": if at < 2 { "Yellow" } else { "Green" },
            "BoroCode": 1 + at / 3,
            "BoroName": (["North", "South", "Isles"][at / 3]),
            "ward": 1 + at % 2,
        });
    }
    let desk = Desk::new();
    desk.write("zones.geojson", town::collection(features));
    let run = desk.import_trips(TABLE, "").ok();
    assert!(desk.read("town/scenario.yaml").contains("format: 1"));
    assert_eq!(groups(&desk), "");
    assert_says(&run.stderr, "add --observed TAXI_TRIPS");
    desk.import_trips(TABLE, "--market street").ok();
    assert_eq!(groups(&desk), "North,North,North,South,South,South,Isles");
    desk.import_trips(TABLE, "--group-field ward").ok();
    assert_says(&groups(&desk), "ward 1,ward 2,ward 1");
    assert_says(
        &desk.import_trips(TABLE, "--group-field side").refused(),
        "no field `side`",
    );
}

#[test]
fn groups_may_come_from_a_table() {
    let desk = Desk::new();
    assert_says(
        &desk.import_trips(TABLE, "--market street").ok().stderr,
        "--groups",
    );
    desk.write(
        "sides.csv",
        "LocationID,Borough,Zone\n1,West,Abbey\n4,West,Docks\n7,East,Gull\n264,Unknown,\n",
    );
    let run = desk.import_trips(TABLE, "--groups sides.csv").ok();
    assert_eq!(groups(&desk), "West,,,West,,,East");
    assert_says(&run.stderr, "zones in no group: 2, 3, 5, 6");
}

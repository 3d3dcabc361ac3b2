//! The saved reading, and the rule that a guess is a warning unless the values bear it out.

use crate::common::assert_says;
use crate::times::{iso, quiet, records};
use crate::town::{Desk, TABLE};

const AGAIN: &str = "--reading town/reading.yaml";

/// Thirty rows an hour, of which every third has the second of `kinds` in the column `heading`.
fn bookings(heading: &str, kinds: [&str; 2]) -> String {
    records(
        &format!("start,{heading}"),
        (4..6, &[7, 8, 9], 30),
        |d, h, m| format!("{},{}", iso(d, h, m), kinds[usize::from(m % 3 == 0)]),
    )
}

#[track_caller]
fn edit(desk: &Desk, old: &str, new: &str) {
    let text = desk.read("town/reading.yaml");
    assert_says(&text, old);
    desk.write("town/reading.yaml", text.replacen(old, new, 1));
}

#[test]
fn a_reading_that_is_given_back_writes_the_same_scenario() {
    let desk = Desk::new();
    desk.write("more.csv", "hour;from;to;trips\n8;2;1;90\n");
    desk.write("taxis.csv", "zone,pickups\n1,5\n2,20\n");
    let flags = "more.csv --hours 8 --link 1,6 --speed 25 --observed taxis.csv --market paper --keep tila=a";
    desk.import_trips(bookings("tila", ["a", "b"]), flags).ok();
    let files = || {
        ["scenario.yaml", "demand.csv", "links.csv", "observed.csv"]
            .map(|it| desk.read(&format!("town/{it}")))
    };
    let before = files();
    edit(&desk, "format: 1", "# Mine.\nformat: 1");
    quiet(desk.import(AGAIN));
    assert_eq!(files(), before);
    assert_says(&desk.read("town/reading.yaml"), "# Mine.");
    desk.import(&format!("{AGAIN} --trips-per-hour 220")).ok();
    assert_eq!(desk.demand(), "1>2 40, 2>1 180");
}

#[test]
fn an_edited_reading_keeps_rows_and_gives_each_file_its_hours_and_service() {
    let desk = Desk::new();
    let run = desk
        .import_trips(bookings("tila", ["ajettu", "peruttu"]), "")
        .ok();
    assert_says(
        &run.stderr,
        "warning: in trips.csv, the rows for each `tila` were added up",
    );
    assert_eq!(desk.demand(), "1>2 30");
    edit(&desk, "tila: all", "tila: ajettu");
    quiet(desk.import(AGAIN));
    assert_eq!(desk.demand(), "1>2 20");
    edit(&desk, "tila: ajettu", "tila: [ajettu, valmis]");
    assert_says(&desk.import(AGAIN).ok().stderr, "no row has `valmis`");

    desk.write("day.csv", "from,to,trips\n1,2,2400\n");
    desk.import_trips("from,to,trips\n1,2,90\n", "day.csv").ok();
    edit(&desk, "# hours_covered:", "hours_covered: 3");
    edit(&desk, "# hours_covered:", "hours_covered: 24");
    quiet(desk.import(AGAIN));
    assert_eq!(desk.demand(), "1>2 130");
    edit(&desk, "service: day", "service: trips");
    desk.import(AGAIN).ok();
    assert_eq!(desk.demand(), "1>2 92.2222");
}

#[test]
fn a_fault_in_a_reading_is_named() {
    let desk = Desk::new();
    for (old, new, cause) in [
        ("format: 1", "format: 2", "upgrade taxiscope"),
        ("    service:", "    servise:", "did you mean `service`?"),
        ("      origin:", "      orign:", "`orign` is no role"),
        ("trips: trips", "trips: count", "it has no column `count`"),
        ("# hours_covered:", "hours_covered: 0", "hours_covered"),
        ("  zones:", "  zonez:", "--zonez"),
        (
            "  zones:",
            "  out: elsewhere\n  zones:",
            "--out cannot be saved",
        ),
    ] {
        desk.import_trips(TABLE, "").ok();
        edit(&desk, old, new);
        assert_says(&desk.import(AGAIN).refused(), cause);
    }
    desk.import_trips(TABLE, "").ok();
    assert_says(
        &desk.import(&format!("{AGAIN} --period-hours 2")).refused(),
        "edit it there",
    );
}

#[test]
fn the_manuals_reading_works() {
    let page = include_str!("../../docs/reference/import-city.md");
    let example = page
        .split("```yaml\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let desk = Desk::new();
    desk.import_trips(TABLE, "").ok();
    desk.write("town/reading.yaml", example);
    desk.write("survey.csv", "from,to,count\n2,1,90\n");
    let row = |d, h, m| {
        format!(
            "2024-03-0{d},{h}:{m:02},{},9",
            ["Completed", "Cancelled"][usize::from(m % 3 == 0)]
        )
    };
    desk.write(
        "bookings.csv",
        records("date,time,status,fare", (4..6, &[7, 8, 9], 30), row),
    );
    quiet(desk.import(AGAIN));
    assert_eq!(desk.demand(), "1>2 20, 2>1 30");
}

#[test]
fn only_a_column_that_could_set_trips_apart_is_doubted() {
    let desk = Desk::new();
    for (heading, kinds, demand, is_doubted) in [
        ("state", ["COMPLETED", "DRIVER_CANCELED"], 20, true),
        ("estado", ["realizado", "cancelado"], 20, true),
        ("event", ["Pick-up", "Drop-off"], 20, true),
        ("is_cancelled", ["0", "1"], 30, true),
        ("completed", ["1", "0"], 30, true),
        ("run", ["2030", "today"], 30, true),
        ("payment_type", ["Cash", "Card"], 30, false),
        ("passengers", ["1", "2"], 30, false),
    ] {
        let run = desk.import_trips(bookings(heading, kinds), "").ok();
        assert_eq!(
            (desk.demand(), run.stderr.contains("warning")),
            (format!("1>2 {demand}"), is_doubted),
            "{heading}"
        );
        quiet(desk.import_trips(bookings(heading, kinds), &format!("--keep {heading}=all")));
    }
    let sorted = records("start,status", (4..5, &[7, 8, 9], 1200), |d, h, m| {
        format!("{},{}", iso(d, h, m), if h < 9 { "done" } else { "lost" })
    });
    assert_says(
        &desk.import_trips(sorted, "--strict").refused(),
        "`lost` (1,200)",
    );
    for (table, doubt) in [
        (
            "from,to,firm,trips\n1,2,A,10\n1,2,B,30\n1,2,Kaikki,40\n",
            "`Kaikki`",
        ),
        (
            "from,to,year,trips\n1,2,2019,10\n1,2,2024,30\n",
            "each `year`",
        ),
        (
            "lähtö,määränpää,matkat\n1,2,50\n2,1,40\n",
            "by their order alone",
        ),
    ] {
        assert_says(&desk.import_trips(table, "--strict").refused(), doubt);
    }
}

#[test]
fn a_trip_that_is_there_twice_counts_once() {
    let desk = Desk::new();
    let with = |header, rest: &dyn Fn(u32, u32, u32) -> String| {
        records(header, (4..6, &[7, 8, 9], 20), |d, h, m| {
            format!("{},{}", iso(d, h, m), rest(d, h, m))
        })
    };
    let twice = |trips: String, old, new| {
        trips.clone() + &trips.split_once('\n').unwrap().1.replace(old, new)
    };
    let by_id = with("start,Job No", &|d, h, m| format!("r{d}x{h}x{m}"));
    assert_says(
        &desk.import_trips(twice(by_id, "", ""), "").ok().stderr,
        "120 rows that repeat",
    );
    assert_eq!(desk.demand(), "1>2 20");
    let refunded = twice(with("start,fare", &|_, _, _| "$9.50".into()), "$", "-$");
    quiet(desk.import_trips(refunded, ""));
    assert_eq!(desk.demand(), "1>2 20");
    let daily_ids = with("start,trip_id", &|_, h, m| format!("{h}{m}"));
    assert_says(
        &desk.import_trips(daily_ids, "").ok().stderr,
        "have the same id",
    );
    assert_eq!(desk.demand(), "1>2 20");
}

#[test]
fn a_flag_that_does_nothing_or_overrides_the_dates_is_a_warning() {
    let desk = Desk::new();
    let trips = records("start", (4..6, &[7, 8, 9], 30), iso);
    desk.write("taxis.csv", records("start", (4..6, &[7, 8, 9], 6), iso));
    for (flags, warning) in [
        ("--period-hours 24", "and not by its own 6 hours on 2 days"),
        (
            "--observed taxis.csv --market paper --observed-hours 48",
            "taxis.csv was divided by the 48 hours given",
        ),
        ("--observed-hours 2", "--observed-hours did nothing"),
        ("--time-zone Asia/Tokyo", "--time-zone did nothing"),
        ("--combine add", "--combine did nothing"),
        ("--date-order dmy", "--date-order did nothing"),
        ("--link 1,2", "neighbours already"),
        ("--jobs name", "--jobs did nothing"),
    ] {
        assert_says(
            &desk
                .import_trips(&trips, &format!("--strict {flags}"))
                .refused(),
            warning,
        );
    }
    quiet(desk.import_trips(&trips, "--period-hours 6"));
    quiet(desk.import_trips(&trips, "--clock utc --time-zone Asia/Tokyo --hours 17"));
    assert_eq!(desk.demand(), "1>2 30");
}

#[test]
fn a_group_spelt_in_several_ways_is_one_and_ids_match_in_any_spelling() {
    let desk = Desk::new();
    desk.write(
        "groups.csv",
        "zone,group\n1E+00,West End\n２,west-end\n3.0,West End\n04 - Docks,East\n",
    );
    desk.import_trips(TABLE, "--groups groups.csv").ok();
    let zones = desk.table("town/zones.csv");
    assert_eq!(
        [0, 1, 2, 3].map(|it| &*zones[it]["group"]),
        ["West End", "West End", "West End", "East"]
    );
}

#[test]
fn of_two_clocks_the_citys_is_taken_or_both_are_named() {
    let desk = Desk::new();
    let trips = |heading: &str, second: fn(u32, u32, u32) -> String| {
        let row = |d, h, m| format!("{},{}", iso(d, h + 5, m), second(d, h, m));
        records(
            &format!("start_time,{heading}"),
            (4..6, &[7, 8, 9], 30),
            row,
        )
    };
    quiet(desk.import_trips(trips("local_time", iso), "--hours 8"));
    assert_eq!(desk.demand(), "1>2 30");
    for trips in [trips("logged", iso), trips("hour", |_, h, _| h.to_string())] {
        assert_says(
            &desk.import_trips(trips, "--strict").refused(),
            "that differ",
        );
    }
}

#[test]
fn totals_are_left_out_and_a_day_may_run_past_midnight() {
    let desk = Desk::new();
    for table in [
        "hour,from,to,trips\n7,1,2,30\n8,Zone 1,Bank & Quay (2),10\nTotal,1,2,40\n",
        "service,from,to,trips\nStreet,1,2,5\nBooked,1,2,15\nAll services,1,2,20\n",
        "start,from,to,trips\n2024-03-04 23:00,1,2,30\n2024-03-04 24:00,1,2,20\n2024-03-04 25:00,1,2,10\n",
    ] {
        quiet(desk.import_trips(table, ""));
        assert_eq!(desk.demand(), "1>2 20", "{table}");
    }
}

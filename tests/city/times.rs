//! The time that trip files cover, however they write it.

use std::ops::Range;

use crate::common::{Run, assert_says};
use crate::files;
use crate::town::Desk;

/// A row for each trip from 1 to 2: `each` an hour, evenly spaced, on those days of March 2024.
pub fn records(
    header: &str,
    (days, hours, each): (Range<u32>, &[u32], u32),
    row: impl Fn(u32, u32, u32) -> String,
) -> String {
    let mut text = format!("{header},from,to\n");
    for (day, hour) in days.flat_map(|day| hours.iter().map(move |&hour| (day, hour))) {
        (0..each).for_each(|trip| text += &(row(day, hour, trip * 60 / each) + ",1,2\n"));
    }
    text
}

pub fn iso(day: u32, hour: u32, minute: u32) -> String {
    format!("2024-03-{day:02} {hour:02}:{minute:02}:00")
}

#[track_caller]
pub fn quiet(run: Run) -> Run {
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    run.ok()
}

#[test]
fn the_time_covered_is_printed_with_the_trips_and_their_rate() {
    let desk = Desk::new();
    let trips = records("start_time", (4..11, &[7, 8, 9], 40), iso);
    let run = quiet(desk.import_trips(&trips, "--hours 8"));
    let said = "trips.csv: 7 days, 08:00 to 09:00, 280 trips, so 40 an hour";
    assert_says(&run.stdout, said);
    let json = desk.import_trips(&trips, "--hours 8 --json").json();
    assert_eq!(json["account"]["time_covered"][0], said);
    let run = desk.import_trips("from,to,trips\n1,2,50\n", "").ok();
    assert_says(&run.stdout, "1 hour (assumed), 50 trips, so 50 an hour");
}

#[test]
fn dates_and_times_are_found_under_any_heading_and_in_parts() {
    type Row = fn(u32, u32, u32) -> String;
    let layouts: [(&str, Row); 13] = [
        ("aika", iso),
        ("dropoff_datetime", iso),
        ("service_date,hour", |d, h, _| format!("202403{d:02},{h}")),
        ("dt,pickup_hr", |d, h, _| {
            format!("2024-03-{d},{}-05", iso(d, h, 0))
        }),
        ("hour,day", |d, h, _| {
            format!(
                "{} {},{d} March 2024",
                h % 12,
                ["AM", "PM"][h as usize / 12]
            )
        }),
        ("year,month,day,hour", |d, h, _| format!("2024,3,{d},{h}")),
        ("month,day,hour", |d, h, _| {
            format!("March,{d},{h}:00-{h}:59")
        }),
        ("date,time", |d, h, m| format!("{d}/03/2024,{h}{m:02}")),
        ("date,pickup_time", |d, h, m| {
            format!("{d}/03/2024,{h:02}{m:02}00")
        }),
        ("date,start_time", |d, h, m| {
            format!("{d}.3.2024,{}", f64::from(60 * h + m) / 1440.0)
        }),
        ("date,departure_time", |d, h, m| {
            format!("{d}.3.2024,{}", 3600 * h + 60 * m + 61)
        }),
        ("pickup_datetime", |d, h, m| {
            format!("202403{d}T{h:02}{m:02}30")
        }),
        ("fecha", |d, h, m| {
            format!(
                "{d}/03/2024 {}:{m:02} {}. m.",
                h % 12,
                ["a", "p"][h as usize / 12]
            )
        }),
    ];
    let desk = Desk::new();
    for (header, row) in layouts {
        let mornings = records(header, (13..16, &[8], 12), row);
        let evenings = records(header, (13..16, &[20], 30), row);
        let trips = mornings + evenings.split_once('\n').unwrap().1;
        for (flags, demand) in [("--hours 8", "1>2 12"), ("", "1>2 21")] {
            let run = desk.import_trips(&trips, &format!("--strict {flags}"));
            assert_eq!(
                (run.status, &*desk.demand()),
                (0, demand),
                "{header}: {}",
                run.stderr
            );
        }
    }
}

#[test]
fn counts_for_months_weeks_and_ranges_of_hours_cover_all_of_them() {
    let desk = Desk::new();
    for (table, flags) in [
        (
            "date,hour,from,to,n_rides\n2024-03-04,8,1,2,10\n2024-03-05,8,1,2,30\n",
            "",
        ),
        (
            "month,from,to,trips\n2023-01,1,2,14880\n2023-02,1,2,13440\n",
            "",
        ),
        (
            "year,month,hour,from,to,trips\n2024,2,8,1,2,580\n2024,2,9,1,2,5\n",
            "--hours 8",
        ),
        (
            "month,weekday,hour,from,to,trips\n2024-03,Fri,8,1,2,100\n2024-03,Sat,8,1,2,9\n",
            "--days fri",
        ),
        (
            "week_start,from,to,trips\n2024-03-04,1,2,3360\n2024-03-11,1,2,3360\n",
            "",
        ),
        (
            "hour,from,to,trips\n07:00-10:00,1,2,60\n10:00-16:00,1,2,6\n",
            "--hours 8",
        ),
        (
            "date,from,to,trips_per_hour\n2024-03-04,1,2,10\n2024-03-05,1,2,30\n",
            "",
        ),
        (
            "from,to,trips,survey_date,updated\n1,2,20,2024-03-04,2024-05-01\n",
            "",
        ),
    ] {
        quiet(desk.import_trips(table, flags));
        assert_eq!(desk.demand(), "1>2 20", "{table}");
    }
}

#[test]
fn counts_whose_time_is_unclear_are_doubted() {
    let desk = Desk::new();
    let months = "date,from,to,trips\n2023-01-01,1,2,14880\n2023-02-01,1,2,13440\n";
    let unnamed_counts = records("date,matkat", (1..25, &[8], 1), |d, h, m| {
        iso(d, h, m) + ",40"
    });
    let untimed = "from,to\n".to_owned() + &"1,2\n".repeat(30);
    let twelve_hours = records("time", (4..5, &Vec::from_iter(1..=12), 20), iso);
    for (table, doubt) in [
        (months, "is the first of a month"),
        (
            "period,from,to,trips\nAM,1,2,50\nPM,1,2,70\n",
            "for each `period` were added up",
        ),
        (
            "hour,from,to,trips\n0,1,2,60\n6,1,2,60\n12,1,2,60\n18,1,2,60\n",
            "every 6 hours",
        ),
        (
            "date,from,to,trips\nspring,1,2,50\n",
            "`date` cannot be read as a time",
        ),
        (&unnamed_counts, "`matkat` looks like a count"),
        (&untimed, "the records have no times"),
        (&twelve_hours, "twelve-hour clock"),
    ] {
        assert_says(&desk.import_trips(table, "").ok().stderr, doubt);
        assert_says(&desk.import_trips(table, "--strict").refused(), doubt);
    }
    quiet(desk.import_trips(months, "--column month=date"));
    assert_eq!(desk.demand(), "1>2 20");
}

#[test]
fn records_whose_times_cannot_be_read_are_refused() {
    let desk = Desk::new();
    let trips = records("pickup_datetime", (4..6, &[8], 20), |d, h, m| {
        format!("day {d} at {h} and {m}")
    });
    let refusal = desk.import_trips(&trips, "").refused();
    assert_says(
        &refusal,
        "`pickup_datetime` cannot be read as a time: it holds `day 4 at 8 and 0`",
    );
    quiet(desk.import_trips(&trips, "--period-hours 2"));
    assert_eq!(desk.demand(), "1>2 20");
}

#[test]
fn a_sorted_file_may_start_with_thousands_of_trips_at_midnight() {
    let desk = Desk::new();
    let trips = records("start_time", (4..5, &[0, 1, 2], 2100), |d, h, _| {
        iso(d, h, 0)
    });
    desk.import_trips(trips, "").ok();
    assert_eq!(desk.demand(), "1>2 2100");
}

#[test]
fn times_in_utc_are_put_on_the_citys_clock() {
    // New York's clocks went forward on 10 March.
    let local_eight = |d, _, m| iso(d, if d < 10 { 13 } else { 12 }, m) + "Z";
    let trips = records("start_time", (8..12, &[0], 20), local_eight);
    let desk = Desk::new();
    quiet(desk.import_trips(&trips, "--time-zone America/New_York"));
    assert_eq!(desk.demand(), "1>2 20");
    assert_says(
        &desk.import_trips(&trips, "--hours 12").ok().stderr,
        "warning: the times in trips.csv are in UTC",
    );
    assert_says(
        &desk.import_trips(&trips, "--periods").refused(),
        "--time-zone",
    );
    assert_says(
        &desk.import_trips(&trips, "--time-zone chicago").refused(),
        "America/Chicago",
    );
    let run = desk.import_trips(&trips, "--time-zone -5 --hours 7").ok();
    assert_says(&run.stdout, "2 days, 07:00 to 08:00, 40 trips");
}

fn import_two(desk: &Desk, files: [(&str, String); 2], flags: &str) -> Run {
    files.iter().for_each(|(name, text)| desk.write(name, text));
    desk.import(&format!(
        "--zones zones.geojson --trips {} {} {flags}",
        files[0].0, files[1].0
    ))
}

#[test]
fn one_services_files_are_averaged_and_different_services_added() {
    let file = |header, days, each| records(header, (days, &[7, 8, 9], each), iso);
    let (start, renamed) = ("pickup_datetime", "trip_start");
    let desk = Desk::new();
    for (files, demand) in [
        // A heading that was renamed.
        (
            [
                ("cabs_1.csv", file(start, 1..4, 20)),
                ("cabs_2.csv", file(renamed, 20..21, 60)),
            ],
            30,
        ),
        // The same columns, with one file's days among the other's.
        (
            [
                ("a.csv", file(start, 1..11, 12)),
                ("b.csv", file(start, 3..5, 60)),
            ],
            72,
        ),
        (
            [
                ("a.csv", file(start, 1..6, 12)),
                ("b.csv", file(start, 4..11, 60)),
            ],
            72,
        ),
        // Services that are named as such, in different weeks.
        (
            [
                ("taxi.csv", file(start, 1..4, 20)),
                ("ridehail.csv", file(start, 4..7, 30)),
            ],
            50,
        ),
        // Two downloads that both hold the 5th.
        (
            [
                ("a_1.csv", file(start, 1..6, 20)),
                ("a_2.csv", file(start, 5..11, 20)),
            ],
            20,
        ),
        (
            [
                ("am.csv", "hour,from,to,trips\n8,1,2,30\n".into()),
                ("pm.csv", "hour,from,to,trips\n17,1,2,50\n".into()),
            ],
            40,
        ),
    ] {
        let names = [files[0].0, files[1].0];
        // Names that differ in more than their numbers prove nothing about files with no hour in common.
        let is_guess = ["taxi.csv", "am.csv"].contains(&names[0]);
        let run = import_two(&desk, files, "").ok();
        assert_eq!(
            (desk.demand(), run.stderr.contains("warning")),
            (format!("1>2 {demand}"), is_guess),
            "{names:?}"
        );
    }
}

#[test]
fn a_guess_between_averaging_and_adding_is_a_warning_that_a_flag_settles() {
    let file = |header, days, each| records(header, (days, &[7, 8, 9], each), iso);
    let files = || {
        [
            ("old.csv", file("pickup_datetime", 1..4, 10)),
            ("new.csv", file("trip_start", 20..23, 60)),
        ]
    };
    let desk = Desk::new();
    let run = import_two(&desk, files(), "").ok();
    assert_says(
        &run.stderr,
        "warning: old.csv and new.csv cover different periods",
    );
    assert_eq!(desk.demand(), "1>2 70");
    for (how, demand) in [("add", "1>2 70"), ("average", "1>2 35")] {
        quiet(import_two(&desk, files(), &format!("--combine {how}")));
        assert_eq!(desk.demand(), demand);
    }
}

#[test]
fn a_file_whose_dates_are_unclear_takes_their_order_from_the_other() {
    let file = |days, each| {
        records("time", (days, &[7, 8, 9], each), |d, h, m| {
            format!("{d:02}/03/2024 {h}:{m:02}")
        })
    };
    let desk = Desk::new();
    quiet(import_two(
        &desk,
        [("a.csv", file(1..15, 12)), ("b.csv", file(5..6, 20))],
        "--days mon-fri",
    ));
    assert_eq!(desk.demand(), "1>2 32");
}

#[test]
fn an_archive_of_months_is_one_service_and_its_other_tables_are_left_out() {
    let month = |days, each| records("started_at", (days, &[7, 8, 9], each), iso).into_bytes();
    let members = [
        ("trips/early.csv", month(1..4, 20)),
        ("trips/later.csv", month(4..7, 30)),
        ("zones.csv", b"zone,name,borough\n1,Abbey,North\n".to_vec()),
    ];
    let desk = Desk::new();
    let run = desk.import_trips(files::zip(&members), "").ok();
    assert_says(&run.stderr, "a table was left out: trips.csv#zones.csv");
    assert_eq!(desk.demand(), "1>2 25");
}

//! Tables of counts, whose rows may stand for any length of time.

use crate::common::assert_says;
use crate::files;
use crate::times::{iso, quiet, records};
use crate::town::Desk;

/// Rows are parted by bars, and each is for the trips from 1 to 2.
fn table(rows: &str) -> String {
    let (header, rows) = rows.split_once('|').expect("there is a header");
    let rows: String = rows.split('|').map(|row| format!("1,2,{row}\n")).collect();
    format!("from,to,{header}\n{rows}")
}

#[test]
fn a_count_is_spread_over_the_time_that_its_row_or_heading_states() {
    let desk = Desk::new();
    for rows in [
        "avg_daily_trips|960",
        "trips_per_week|6720",
        "MONTHLYTRIPS|29200",
        "annual_rides|350400",
        "month,monthly_trips|2024-01,29760",
        "hour,trips|7am-10am,120|4-6pm,80",
        "time,trips|07:00 - 09:59,120|16:00 - 17:59,80",
        "date,time_period,trips|2024-02-05,0700_1000,120|2024-02-06,0700_1000,120",
        "date,start_hour,end_hour,trips|2024-02-05,7,10,120|2024-02-05,22,0,80",
        "start_time,end_time,trips|2024-02-05 07:00,2024-02-05 10:00,120",
        "start_time,trips_per_hour|07:00,20|07:30,60|08:00,40|08:30,40",
        "start_time,firm,num_rides|2024-02-05 07:00,A,25|2024-02-05 07:00,B,15",
    ] {
        quiet(desk.import_trips(table(rows), ""));
        assert_eq!(desk.demand(), "1>2 40", "{rows}");
    }
}

#[test]
fn counts_that_may_stand_for_more_are_doubted() {
    let desk = Desk::new();
    for (rows, doubt) in [
        (
            "date,trips|2024-02-05,900|2024-02-12,900|2024-02-19,900",
            "a week apart",
        ),
        (
            "start_date,end_date,trips|2024-02-05,2024-02-11,900",
            "run over several days",
        ),
        (
            "start_time,expansion_factor|2024-02-05 07:03,31.5",
            "`expansion_factor` looks like a count or a weight",
        ),
        (
            "start_time,taxi_trips,tnc_trips|2024-02-05 07:00,4,6",
            "each of `taxi_trips`, `tnc_trips` could count",
        ),
    ] {
        assert_says(&desk.import_trips(table(rows), "--strict").refused(), doubt);
    }
}

#[test]
fn morning_and_evening_are_told_apart_or_refused() {
    type Row = fn(u32, u32, u32) -> String;
    let layouts: [(&str, Row); 4] = [
        ("date,time,am_pm", |d, h, m| {
            format!(
                "2024-03-{d},{}:{m:02},{}",
                h % 12,
                ["AM", "p.m."][h as usize / 12]
            )
        }),
        ("start_utc,start_local", |d, h, m| {
            format!("{},{}", iso(d, h + 2, m), iso(d, h, m))
        }),
        ("date,slot", |d, h, m| {
            format!("2024-03-{d},{h}:{:02}", m / 15 * 15)
        }),
        ("year,day_of_year,hh,minute", |d, h, m| {
            format!("2024,{},{h},{m}", d + 60)
        }),
    ];
    let desk = Desk::new();
    for (header, row) in layouts {
        quiet(desk.import_trips(records(header, (11..14, &[8, 20], 20), row), "--hours 8"));
        assert_eq!(desk.demand(), "1>2 20", "{header}");
    }
    let malay = |d, h: u32, m| {
        format!(
            "{} {}",
            iso(d, h % 12, m),
            ["pagi", "petang"][h as usize / 12]
        )
    };
    let run = desk.import_trips(records("start", (11..14, &[8, 20], 20), malay), "");
    assert_says(&run.refused(), "end in `pagi`, `petang`");
}

#[test]
fn the_tables_of_an_archive_count_once_and_each_over_its_own_time() {
    let trips = |days, each| records("start", (days, &[7, 8, 9], each), iso).into_bytes();
    let desk = Desk::new();
    for (members, demand) in [
        (
            [
                ("firm_1.csv", trips(1..11, 12)),
                ("firm_2.csv", trips(1..2, 60)),
            ],
            "1>2 72",
        ),
        (
            [
                ("trips_1.csv", trips(1..5, 20)),
                ("trips_2.csv", trips(3..7, 20)),
            ],
            "1>2 20",
        ),
        (
            [
                ("licensed_trips.csv", trips(1..5, 20)),
                ("licensed_trips.tsv", trips(1..5, 20)),
            ],
            "1>2 20",
        ),
    ] {
        desk.write("trips.zip", files::zip(&members));
        desk.import("--zones zones.geojson --trips trips.zip").ok();
        assert_eq!(desk.demand(), demand, "{}", members[0].0);
    }
}

#[test]
fn times_that_are_rounded_outwards_give_no_speeds() {
    type End = fn(u32, u32, u32) -> String;
    let ends: [End; 2] = [
        |d, h, m| format!("{},2024-03-{d} {}:59:59", iso(d, h, 0), h + (m + 8) / 60),
        |d, h, m| {
            let end = (m + 8) / 15 * 15 + 15;
            format!(
                "{},{}",
                iso(d, h, m / 15 * 15),
                iso(d, h + end / 60, end % 60)
            )
        },
    ];
    for row in ends {
        let trips = records("start_time,end_time", (11..14, &[8], 30), row);
        assert_says(
            &Desk::new().import_trips(trips, "").ok().stderr,
            "so they give no speeds",
        );
    }
}

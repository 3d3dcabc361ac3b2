//! Demand and speeds, from trips in every form.

use std::fmt::Write;

use crate::common::{assert_near, assert_says};
use crate::files;
use crate::town::{self, Desk, NAMES, TABLE, number};

const DEMAND: &str = "1>2 120, 2>1 80, 3>4 60, 4>3 60, 5>5 40, 5>6 90, 6>7 30, 7>1 20";

/// A day of January 2024, an hour, an origin and a destination.
type Record = (u32, u32, usize, usize);

/// Monday the 8th to Sunday the 21st. Every hour has 4 trips from 1 to 2; on weekdays the hour
/// from 08:00 also has 12 from 3 to 7.
fn fortnight() -> Vec<Record> {
    let mut records = Vec::new();
    for (day, hour) in (8..=21).flat_map(|day| (0..24).map(move |hour| (day, hour))) {
        records.extend([(day, hour, 1, 2); 4]);
        if hour == 8 && (day - 8) % 7 < 5 {
            records.extend([(day, hour, 3, 7); 12]);
        }
    }
    records
}

const MORNINGS: &str = "--hours 8 --days mon-fri";
const MORNING_DEMAND: &str = "1>2 4, 3>7 12";

fn csv(header: &str, row: impl Fn(Record) -> String) -> String {
    fortnight()
        .into_iter()
        .fold(format!("{header}\n"), |text, record| {
            text + &row(record) + "\n"
        })
}

/// Every trip takes 6 minutes and covers 1.5 miles.
fn new_york() -> String {
    csv(
        "tpep_pickup_datetime,tpep_dropoff_datetime,trip_distance,PULocationID,DOLocationID",
        |(day, hour, from, to)| {
            format!(
                "2024-01-{day:02} {hour:02}:10:00,2024-01-{day:02} {hour:02}:16:00,1.5,{from},{to}"
            )
        },
    )
}

const KMH: f64 = 15.0 * 1.609_344;

#[track_caller]
fn assert_speed(desk: &Desk, kmh: f64) {
    for link in desk.table("town/links.csv") {
        assert_near(
            number(&link, "length_km") / number(&link, "time_h"),
            kmh,
            1e-3,
        );
    }
}

#[test]
fn records_become_trips_an_hour_in_the_hours_and_days_asked_for() {
    let desk = Desk::new();
    desk.import_trips(new_york(), MORNINGS).ok();
    assert_eq!(desk.demand(), MORNING_DEMAND);
    assert_speed(&desk, KMH);
    desk.import_trips(new_york(), "--hours 7-10 --days mon-fri")
        .ok();
    assert_eq!(desk.demand(), "1>2 4, 3>7 4");
    desk.import_trips(new_york(), "--days weekend --speed 40")
        .ok();
    assert_eq!(desk.demand(), "1>2 4");
    assert_speed(&desk, 40.0);
    desk.import_trips(files::gzip(new_york().as_bytes()), "")
        .ok();
    assert_eq!(desk.demand(), "1>2 4, 3>7 0.357143");
}

#[test]
fn chicagos_layout_needs_no_flags() {
    let header = "Trip Start Timestamp,Trip End Timestamp,Trip Seconds,Trip Miles,Pickup Census Tract,\
                  Dropoff Census Tract,Pickup Community Area,Dropoff Community Area,Trip Total,Community Areas";
    let trips = csv(header, |(day, hour, from, to)| {
        let time = format!(
            "01/{day:02}/2024 {:02}:15:00 {}",
            (hour + 11) % 12 + 1,
            ["AM", "PM"][hour as usize / 12]
        );
        format!("{time},{time},360,1.5,17031081403,,{from},{to},$8.75,5")
    });
    let desk = Desk::new();
    desk.import_trips(trips, MORNINGS).ok();
    assert_eq!(desk.demand(), MORNING_DEMAND);
    assert_speed(&desk, KMH);
}

#[cfg(feature = "parquet")]
pub fn parquet() -> Vec<u8> {
    const NEW_YEAR: i64 = 1_704_067_200;
    let row = |(day, hour, from, to): Record| {
        let start = NEW_YEAR + i64::from((day - 1) * 86_400 + hour * 3600 + 600);
        [
            start * 1_000_000,
            (start + 360) * 1_000_000,
            from as i64,
            to as i64,
            150,
        ]
        .map(Some)
    };
    let mut rows: Vec<_> = fortnight().into_iter().map(row).collect();
    let mut blank = row((8, 8, 1, 2));
    blank[2] = None;
    rows.insert(0, blank);
    files::parquet(&rows).expect("memory takes it")
}

#[cfg(feature = "parquet")]
#[test]
fn parquet_reads_like_csv() {
    let desk = Desk::new();
    assert_says(
        &desk.import_trips(parquet(), MORNINGS).ok().stderr,
        "dropped 1 row: origin or destination left blank",
    );
    assert_eq!(desk.demand(), MORNING_DEMAND);
    assert_speed(&desk, KMH);
}

#[test]
fn zones_may_be_named_or_given_by_coordinates() {
    let point = |zone, place: fn([f64; 2]) -> [f64; 2]| {
        place(town::middle(zone))
            .map(|value| value.to_string())
            .join(",")
    };
    let by_name = csv("Datum;Start time;From;To", |(day, hour, from, to)| {
        format!(
            "{day}.01.2024;{hour}:30;{};{}",
            NAMES[from - 1].to_uppercase(),
            NAMES[to - 1].replace('&', "and")
        )
    });
    // The station numbers look like zone ids, but are not.
    let by_point = csv(
        "started_at,start_station_id,end_station_id,start_lng,start_lat,end_lng,end_lat",
        |(day, hour, from, to)| {
            format!(
                "2024-01-{day:02}T{hour:02}:30:00+01:00,5,6,{},{}",
                point(from, town::degrees),
                point(to, town::degrees)
            )
        },
    );
    let desk = Desk::new();
    for trips in [by_name, by_point] {
        desk.import_trips(trips, MORNINGS).ok();
        assert_eq!(desk.demand(), MORNING_DEMAND);
    }
    desk.write(
        "zones.geojson",
        town::collection(town::features(town::utm_metres)),
    );
    let projected = csv("time,o_x,o_y,d_x,d_y", |(day, hour, from, to)| {
        format!(
            "{day}/01/2024 {hour}:30,{},{}",
            point(from, town::utm_metres),
            point(to, town::utm_metres)
        )
    });
    desk.import_trips(projected, &format!("{MORNINGS} --crs EPSG:32632"))
        .ok();
    assert_eq!(desk.demand(), MORNING_DEMAND);
}

#[test]
fn flags_name_the_columns_of_other_layouts() {
    let trips = csv("aika,mistä,minne,kesto,matka", |(day, hour, from, to)| {
        format!("2024-01-{day} {hour}:00,{from},{to},6,2")
    });
    let desk = Desk::new();
    assert_says(
        &desk.import_trips(&trips, "").refused(),
        "--column origin=HEADING",
    );
    let columns = "--column origin=mistä --column destination=minne --column start=aika --column minutes=kesto --column km=matka";
    desk.import_trips(&trips, &format!("{MORNINGS} {columns}"))
        .ok();
    assert_eq!(desk.demand(), MORNING_DEMAND);
    assert_speed(&desk, 20.0);
}

#[test]
fn tables_read_alike_in_every_form() {
    let square = ",1,2,3,4,5,6,7\n1,,120,,,,,\n2,80,,,,,,\n3,,,,60,,,\n4,,,60,,,,\n5,,,,,40,90,\n6,,,,,,,30\n7,20,0,,,,,\n";
    let body = TABLE.split_once('\n').unwrap().1;
    let rewritten = |header: &str, row: fn(&str, &str, f64) -> String| {
        let cells = body.lines().map(|line| line.split(',').collect::<Vec<_>>());
        cells.rev().fold(format!("{header}\n"), |text, cells| {
            text + &row(cells[0], cells[1], cells[2].parse().unwrap()) + "\n"
        })
    };
    let desk = Desk::new();
    for table in [
        square.to_owned(),
        format!("lähtö,määränpää,matkat\n{body}"),
        rewritten(
            "\u{feff}Taxi survey\n\nFROM ZONE;TO ZONE;Trips",
            |from, to, trips| format!("00{from};{to}.0;{trips},0"),
        ),
        rewritten("dest,orig,Trips per day", |from, to, trips| {
            format!("{to},{from},{}", 24.0 * trips)
        }),
        rewritten(
            "origin,destination,hour,trips_total,days",
            |from, to, trips| {
                format!(
                    "{from},{to},8,{},20\n{from},{to},9,{},20",
                    30.0 * trips,
                    10.0 * trips
                )
            },
        ),
    ] {
        desk.import_trips(&table, "").ok();
        assert_eq!(desk.demand(), DEMAND, "{table}");
    }
}

#[test]
fn months_of_one_fleet_average_and_other_files_add() {
    let desk = Desk::new();
    desk.write("april.csv", new_york().replace("2024-01-", "2024-04-"));
    desk.write("green.csv", new_york().replace("tpep", "lpep"));
    desk.import_trips(new_york(), &format!("april.csv {MORNINGS}"))
        .ok();
    assert_eq!(desk.demand(), MORNING_DEMAND);
    desk.import_trips(new_york(), &format!("april.csv green.csv {MORNINGS}"))
        .ok();
    assert_eq!(desk.demand(), "1>2 8, 3>7 24");
    assert_says(
        &desk.import_trips(new_york(), "./trips.csv").refused(),
        "given twice",
    );
}

#[test]
fn every_row_is_kept_or_dropped_for_a_reason() {
    let mut trips = new_york();
    for row in [
        "2024-01-09 08:00:00,,,264,2",
        "2024-01-09 08:00:00,,,1,265",
        "2024-01-09 08:00:00,,,,2",
        "soon,,,1,2",
        "2024-01-09 08:00:00,,1,5,1,2",
    ] {
        writeln!(trips, "{row}").unwrap();
    }
    let desk = Desk::new();
    let run = desk.import_trips(trips, &format!("{MORNINGS} --json"));
    assert_says(
        &run.stderr,
        "dropped 2 rows: a zone that the city lacks, such as `264`, `265` (first on line 1466)",
    );
    let file = &run.json()["import"]["trip_files"][0];
    assert_eq!(
        (&file["rows"], &file["rows_kept"]),
        (&1469.into(), &160.into())
    );
    let dropped = file["dropped"]
        .as_object()
        .unwrap()
        .iter()
        .map(|(reason, dropped)| format!("{reason} {}", dropped["rows"]));
    assert_eq!(
        Vec::from_iter(dropped),
        [
            "ragged 1",
            "no_time 1",
            "other_day 384",
            "other_hour 920",
            "no_place 1",
            "unknown_zone 2"
        ]
    );
    assert_eq!(desk.demand(), MORNING_DEMAND);
}

#[test]
fn a_total_too_small_or_too_large_is_doubted() {
    let desk = Desk::new();
    assert!(!desk.import_trips(TABLE, "").ok().stderr.contains("warning"));
    assert_says(
        &desk.import_trips(new_york(), "--hours 3").ok().stderr,
        "only 4 trips an hour, so they must be a sample",
    );
    assert!(
        !desk
            .import_trips(new_york(), "--hours 3 --trips-per-hour 900")
            .ok()
            .stderr
            .contains("warning")
    );
    assert_eq!(desk.demand(), "1>2 900");
    let month = "origin,destination,trips\n1,2,744000\n";
    assert_says(
        &desk.import_trips(month, "").ok().stderr,
        "744,000 trips an hour is more than such a city makes",
    );
    desk.import_trips(month, "--period-hours 744").ok();
    assert_eq!(desk.demand(), "1>2 1000");
}

#[test]
fn what_cannot_be_read_safely_is_refused_with_its_cause() {
    let desk = Desk::new();
    for (trips, flags, cause) in [
        (
            "origin,destination,trips\n1,2,5\n2,3,\n",
            "",
            "line 3: the number of trips is missing",
        ),
        (
            "origin,destination,trips\n1,2,NaN\n",
            "",
            "`NaN`, not a number",
        ),
        (
            "origin,destination,trips\n1,2,-5\n",
            "",
            "`-5` cannot be a number of trips",
        ),
        ("origin,destination,trips\n", "", "no rows"),
        (
            "origin,destination,trips\n81,82,5\n",
            "",
            "a zone that the city lacks, such as `81`",
        ),
        (
            "origin,destination,am,pm\n1,2,5,7\n",
            "",
            "--column trips=HEADING",
        ),
        (
            "PULocationID,trips\n1,5\n",
            "",
            "--column destination=HEADING",
        ),
        (TABLE, "--hours 8", "--hours cannot apply"),
        (TABLE, "--days mon", "--days cannot apply"),
        (TABLE, "--column trips=total", "no column `total`"),
        (
            "time,from,to\n03/04/2024 08:00,1,2\n",
            "--days mon-fri",
            "--date-order",
        ),
    ] {
        assert_says(&desk.import_trips(trips, flags).refused(), cause);
    }
}

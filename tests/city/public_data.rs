//! The files that Chicago, New York and Hong Kong publish, read without flags.

use serde_json::Value;

use crate::common::{Run, assert_near, assert_says, data_folder, text_of};
use crate::town::{Desk, Row, number, read_csv};

fn import(desk: &Desk, zones: &str, trips: &[&str], flags: &str) -> Run {
    let files = [("--zones", zones)]
        .into_iter()
        .chain(trips.iter().map(|&file| ("--trips", file)));
    let words: Vec<_> = files
        .flat_map(|(flag, file)| {
            [
                flag.to_owned(),
                text_of(&data_folder().join(file)).to_owned(),
            ]
        })
        .collect();
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    desk.run_with(
        &format!("import city --out town --force --json {flags}"),
        &words,
    )
    .ok()
}

#[track_caller]
fn assert_solves(desk: &Desk) {
    let solved = desk.run("solve town --json").json();
    assert_eq!(solved["converged"], true);
    assert!(solved["fleets"][0]["trips"].as_f64() > Some(0.0));
}

fn bundled(table: &str) -> Vec<Row> {
    let (scenario, name) = table.split_once('/').expect("a scenario's table");
    read_csv(&crate::common::bundled_table(scenario, name))
}

fn total(desk: &Desk, table: &str, heading: &str) -> f64 {
    desk.table(table)
        .iter()
        .map(|row| number(row, heading))
        .sum()
}

#[test]
#[ignore = "needs the public data files"]
fn chicago_with_its_trip_sample_has_the_bundled_areas() {
    let desk = Desk::new();
    let run = import(
        &desk,
        "chicago/areas.shp",
        &["chicago/taxi_trips_sample.csv"],
        "",
    );
    assert_says(&run.stderr, "must be a sample");
    let (zones, expected) = (desk.table("town/zones.csv"), bundled("chicago/zones.csv"));
    assert_eq!(zones.len(), 77);
    for (zone, expected) in zones.iter().zip(&expected) {
        assert_eq!(zone["id"], expected["id"]);
        assert_near(number(zone, "area_km2"), number(expected, "area_km2"), 0.01);
    }
    let found = run.json()["import"].take();
    assert!(
        (174..=179).contains(&found["neighbouring_pairs"].as_u64().unwrap()),
        "{found}"
    );
    // 1,020 rows name both areas, and 4 more can be placed by their coordinates.
    assert_eq!(found["trip_files"][0]["rows_kept"], 1024);
    assert_solves(&desk);
}

#[test]
#[ignore = "needs the public data files"]
fn chicagos_hourly_tables_add_up_to_their_published_totals() {
    let desk = Desk::new();
    import(
        &desk,
        "chicago/areas.shp",
        &["chicago/taxi_weekday.csv", "chicago/ridehail_weekday.csv"],
        "--hours 8",
    );
    assert_near(
        total(&desk, "town/demand.csv", "trips"),
        10_267.1 + 1_089.1,
        1e-4,
    );
    assert_solves(&desk);
}

#[test]
#[ignore = "needs the public data files"]
fn both_new_york_boundary_files_import_with_the_green_taxis() {
    for (file, zones) in [
        ("new-york/taxi_zones.geojson", 263),
        ("new-york/taxi_zones_shp/taxi_zones.shp", 260),
    ] {
        let desk = Desk::new();
        let run = import(
            &desk,
            file,
            &["new-york/green_tripdata_2024-01.parquet"],
            "",
        );
        assert_eq!(
            run.stderr
                .contains("merged into one zone: 56 (2 records), 103 (3 records)"),
            zones == 260
        );
        let trips = run.json()["import"]["trip_files"][0].take();
        assert_eq!(trips["rows"], 56_551);
        assert_near(
            total(&desk, "town/demand.csv", "trips"),
            trips["rows_kept"].as_f64().unwrap() / 744.0,
            1e-5,
        );
        let imported = desk.table("town/zones.csv");
        assert_eq!(
            (imported.len(), &*imported[0]["name"]),
            (zones, "Newark Airport")
        );
        assert_near(
            number(&imported[0], "area_km2"),
            number(&bundled("new-york/zones.csv")[0], "area_km2"),
            0.01,
        );
        assert_solves(&desk);
    }
}

#[test]
#[ignore = "needs the public data files"]
fn new_yorks_other_trip_files_import_with_a_warning_about_their_totals() {
    for (file, warning) in [
        (
            "new-york/yellow_tripdata_2017-12_head.csv",
            "first lines of a file",
        ),
        (
            "new-york/yellow_tripdata_2024-12_sample.csv",
            "first lines of a file",
        ),
        ("new-york/uber_od_2020-01.csv", "--period-hours"),
    ] {
        let desk = Desk::new();
        assert_says(
            &import(&desk, "new-york/taxi_zones.geojson", &[file], "").stderr,
            warning,
        );
        assert_solves(&desk);
    }
}

#[test]
#[ignore = "needs the public data files"]
fn hong_kongs_big5_shapefile_imports() {
    let desk = Desk::new();
    import(
        &desk,
        "hong-kong/dcca-2015-big5/GIH3_DC_2015_POLY.shp",
        &[],
        "--name-field CNAME",
    );
    let zones = desk.table("town/zones.csv");
    let zone = |id: &str| zones.iter().find(|zone| zone["id"] == id).unwrap();
    assert_eq!((zones.len(), &*zone("Q13")["name"]), (431, "軍寶"));
    assert!(zone("R32")["name"].contains('恒'));
    assert_near(number(zone("Q13"), "area_km2"), 0.308_389, 1e-3);
    // The 2019 file, converted by another program, has this corner of Chung Wan too.
    let boundaries: Value = serde_json::from_str(&desk.read("town/boundaries.geojson")).unwrap();
    let ring = boundaries["features"][0]["geometry"]["coordinates"][0][0]
        .as_array()
        .unwrap();
    let is_corner = |point: &Value| {
        (point[0].as_f64().unwrap() - 114.167_436).hypot(point[1].as_f64().unwrap() - 22.282_462)
            < 1e-4
    };
    assert!(ring.iter().any(is_corner));
}

#[test]
#[ignore = "needs the public data files"]
fn hong_kongs_commuters_import_by_district_name() {
    for zones in [
        "hong-kong/districts-2001-land.geojson",
        "hong-kong/dcca-2019-land.geojson",
    ] {
        let desk = Desk::new();
        assert_says(
            &import(
                &desk,
                zones,
                &["hong-kong/work_OD_clean.csv"],
                "--trips-per-hour 50000",
            )
            .stderr,
            "could not be used",
        );
        assert_eq!(desk.table("town/zones.csv").len(), 18);
        assert_near(total(&desk, "town/zones.csv", "area_km2"), 1_100.0, 0.01);
        assert_solves(&desk);
    }
}

#[test]
#[ignore = "needs the public data files"]
fn chicagos_day_is_fitted_in_one_command_and_is_the_bundled_one() {
    let desk = Desk::new();
    let files = [
        "chicago/taxi_weekday_24h.csv",
        "chicago/ridehail_weekday_24h.csv",
    ];
    let flags = format!(
        "--periods --strict --observed {}",
        text_of(&data_folder().join(files[0]))
    );
    let found = import(&desk, "chicago/areas.shp", &files, &flags).json()["import"].take();
    for period in found["periods"].as_array().unwrap() {
        let name = period["name"].as_str().unwrap();
        let mut observed = bundled("chicago-2024/observed.csv");
        observed.retain(|row| row["period"] == name);
        let pickups = observed.iter().map(|row| number(row, "pickups")).sum();
        assert_near(period["pickups_per_hour"].as_f64().unwrap(), pickups, 1e-3);
    }
    assert_eq!(found["periods"].as_array().unwrap().len(), 5);
    assert!(found["fit"]["after"]["misplaced"].as_f64().unwrap() < 0.005);
}

/// The shares of pick-ups misplaced by the model, and by spreading them like demand.
fn misplaced(scenario: &str, file: &str) -> [f64; 2] {
    let line = format!("calibrate {scenario} --no-fit --json --observed");
    let fit = Desk::new()
        .run_with(&line, &[text_of(&data_folder().join(file))])
        .json();
    ["before", "spread_like_demand"].map(|part| crate::common::number(&fit[part]["misplaced"]))
}

#[test]
#[ignore = "needs the public data files"]
fn chicago_scores_as_a_separate_implementation_has_it() {
    let [model, like_demand] = misplaced(
        "chicago --design today --hours 8",
        "chicago/taxi_weekday.csv",
    );
    assert_near(model, 0.33, 0.02);
    assert_near(like_demand, 0.34, 0.02);
}

/// The separate implementation has 30% for the model, but in another equilibrium: some twenty outer
/// zones can keep either fleet. So that figure is worked out here from the pick-ups.
#[test]
#[ignore = "needs the public data files"]
fn new_york_scores_as_its_pickups_and_the_counts_have_it() {
    let file = "new-york/yellow_pickups_by_zone_2024.csv";
    let counts = read_csv(&data_folder().join(file));
    let count = |id: &str| {
        let row = counts.iter().find(|row| row["PULocationID"] == id);
        row.map_or(0.0, |row| number(row, "trips"))
    };
    let solved = Desk::new().run("solve new-york --json").json();
    let zones: Vec<_> = (solved["fleets"][0]["zones"].as_array().unwrap().iter())
        .map(|zone| {
            [
                zone["pickups"].as_f64().unwrap(),
                count(zone["id"].as_str().unwrap()),
            ]
        })
        .collect();
    let [modelled, observed] = [0, 1].map(|side| zones.iter().map(|zone| zone[side]).sum::<f64>());
    let apart = zones
        .iter()
        .map(|zone| (zone[0] / modelled - zone[1] / observed).abs());
    let [model, like_demand] = misplaced("new-york", file);
    assert_near(model, apart.sum::<f64>() / 2.0, 1e-9);
    assert_near(like_demand, 0.52, 0.02);
}

#[test]
#[ignore = "needs the public data files"]
fn no_published_file_has_its_reading_doubted() {
    for (zones, file) in [
        ("chicago/areas.shp", "chicago/taxi_trips_sample.csv"),
        ("chicago/areas.shp", "chicago/ridehail_weekday_24h.csv"),
        (
            "new-york/taxi_zones.geojson",
            "new-york/green_tripdata_2024-01.parquet",
        ),
        (
            "new-york/taxi_zones.geojson",
            "new-york/yellow_tripdata_2017-12_head.csv",
        ),
        (
            "new-york/taxi_zones.geojson",
            "new-york/yellow_tripdata_2024-12_sample.csv",
        ),
        ("new-york/taxi_zones.geojson", "new-york/yellow_od.csv"),
    ] {
        import(
            &Desk::new(),
            zones,
            &[file],
            "--strict --trips-per-hour 5000",
        );
    }
}

#[test]
#[ignore = "needs the public data files"]
fn new_yorks_rides_show_its_bridges() {
    let desk = Desk::new();
    let trips = ["new-york/uber_od_2020-01.csv"];
    import(
        &desk,
        "new-york/taxi_zones.geojson",
        &trips,
        "--strict --period-hours 744",
    );
    let links = desk.table("town/links.csv");
    // The Brooklyn, Manhattan, Williamsburg, Queensboro, Pulaski, Willis Avenue and Throgs Neck bridges.
    for (from, to) in [
        ("33", "88"),
        ("66", "232"),
        ("4", "255"),
        ("145", "229"),
        ("112", "145"),
        ("74", "168"),
        ("208", "252"),
    ] {
        assert!(
            links.iter().any(|it| it["from"] == from && it["to"] == to),
            "{from}-{to}"
        );
    }
}

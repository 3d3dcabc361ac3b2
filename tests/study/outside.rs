//! Fits beside figures from outside the program.

use std::collections::HashMap;
use std::path::Path;

use serde_json::Value;

use crate::common::{assert_near, data_folder, number, run_in};
use crate::{items, json};

type Row = HashMap<String, String>;

pub fn rows(path: &Path) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(path).expect("the table opens");
    reader
        .deserialize()
        .map(|row| row.expect("a row of text"))
        .collect()
}

pub fn figure(row: &Row, column: &str) -> f64 {
    row[column].replace(',', "").parse().expect("a number")
}

/// The bundled constants were fitted by a separate implementation, and no fit starts from them.
#[test]
fn the_cities_get_the_constants_of_a_separate_implementation() {
    for (city, zones) in [("chicago-2024", 5 * 77), ("new-york-2024", 260)] {
        let fit = json(&format!("calibrate {city}"));
        let theirs = rows(&crate::common::bundled_table(city, "constants.csv"));
        assert_eq!(theirs.len(), zones);
        for row in &theirs {
            let is_its =
                |period: &&Value| period["name"].as_str() == row.get("period").map(String::as_str);
            let period = items(&fit["periods"])
                .iter()
                .find(is_its)
                .expect("its period");
            assert!(number(&period["after"]["misplaced"]) < 0.005);
            let zone = items(&period["zones"])
                .iter()
                .find(|zone| zone["id"] == row["zone"])
                .expect("its zone");
            for constant in ["rider", "driver"] {
                let cents = 100.0 * (number(&zone[constant]) - figure(row, constant));
                assert!(cents.abs() < 10.0, "{city}: {zone} is not {row:?}");
            }
        }
    }
}

/// The fit sees only the pick-ups of both fleets together. These are the hits and the misses that
/// docs/reference/studies.md reports.
#[test]
#[ignore = "needs the public data files"]
fn new_yorks_fit_stands_to_the_commissions_reports_as_the_manual_says() {
    const HOURS_A_DAY: f64 = 18.0;
    let folder = tempfile::tempdir().expect("a scratch folder");
    let line = "export new-york-2024 --design in-force --set fleets.green.size=80 --out fleets.csv";
    run_in(folder.path(), &Vec::from_iter(line.split(' '))).ok();
    let fleets = rows(&folder.path().join("fleets.csv"));
    let reports = rows(&data_folder().join("new-york/tlc_monthly_indicators.csv"));
    let reported = |class: &str, column| {
        let months = reports
            .iter()
            .filter(|row| row["Month/Year"].starts_with("2024") && row["License Class"] == class);
        months.map(|row| figure(row, column)).sum::<f64>() / 12.0
    };
    for (fleet, class, ratios) in [
        (&fleets[0], "Yellow", [1.00, 1.15, 1.26]),
        (&fleets[1], "Green", [1.50, 1.23, 1.20]),
    ] {
        let (trips, their_trips) = (figure(fleet, "trips"), reported(class, "Trips Per Day"));
        let found = [
            HOURS_A_DAY * trips / their_trips,
            figure(fleet, "fares") / trips / (reported(class, "Farebox Per Day") / their_trips),
            60.0 * figure(fleet, "occupied_hours")
                / trips
                / reported(class, "Avg Minutes Per Trip"),
        ];
        for (found, ratio) in found.into_iter().zip(ratios) {
            assert_near(found, ratio, 0.01);
        }
    }
}

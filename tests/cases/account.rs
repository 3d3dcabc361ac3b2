//! The account that an import ends with, and the warnings that its figures bring.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;
use tempfile::TempDir;

use crate::common::{Run, assert_near, assert_says, number, run_in};

/// A copy of a case's files, to be changed.
pub struct Copy(TempDir);

impl Copy {
    pub fn of(case: &str) -> Self {
        let copy = Self(TempDir::new().expect("there is a scratch folder"));
        let source = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/cases")
            .join(case);
        for entry in fs::read_dir(source).expect("the case is there").flatten() {
            fs::copy(entry.path(), copy.0.path().join(entry.file_name()))
                .expect("it can be copied");
        }
        copy
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), bytes).expect("it can be written");
        self
    }

    pub fn import(&self, flags: &str) -> Run {
        let line = format!("import gmns . --out made --force {flags}");
        run_in(self.0.path(), &Vec::from_iter(line.split_whitespace()))
    }
}

#[test]
fn a_sound_import_accounts_for_its_rows_and_figures_without_a_warning() {
    let town = Copy::of("gmns-closed-links");
    let result = town.import("--json --strict").json();
    let account = &result["account"];
    assert_eq!(result["warnings"], json!([]));
    let links = &account["files"][1];
    assert_eq!([&links["rows"], &links["used"]], [10, 8]);
    assert_eq!(
        links["dropped"],
        json!([{"reason": "closed to cars", "rows": 2}])
    );
    assert_eq!(account["trips_per_hour"], 200.0);
    assert_near(number(&account["mean_speed_kmh"]), 40.0, 1e-3);
    assert_eq!(
        account["busiest_zones"][0],
        json!({"id": "1", "name": "", "trips_per_hour": 100.0})
    );
    let text = Copy::of("gmns-zone-outlines").import("").ok().stdout;
    for line in [
        "link.csv: 8 rows, all used",
        "Zones    4, on 1.2 km2",
        "Old Town (100.0), Mill Hill (50.0)",
    ] {
        assert_says(&text, line);
    }
}

#[test]
fn figures_that_no_city_has_are_warnings_with_their_mends() {
    let trips = |count: f64| format!("origin,destination,trips\n1,2,{count}\n2,1,{count}\n");
    for (count, flags, warning) in [
        (
            20_000.0,
            "",
            "40,000 trips an hour is more than the roads can carry",
        ),
        (
            0.5,
            "",
            "only 1 trips an hour, so they must be a sample; give the real total with --trips-per-hour",
        ),
        (
            50.0,
            "--length-unit km --speed-unit m/s",
            "no city's traffic moves at 140 km/h",
        ),
    ] {
        let town = Copy::of("gmns-closed-links").with("demand.csv", trips(count));
        let result = town.import(&format!("--json {flags}")).json();
        assert_says(&result["warnings"].to_string(), warning);
        assert!(!result["notes"].to_string().contains(warning));
    }
    let tiny = Copy::of("gmns-closed-links").with("link.csv", "from_node_id,to_node_id,directed,length,free_speed,capacity\n1,2,0,0.05,30,900\n2,3,0,0.05,30,900\n3,4,0,0.05,30,900\n");
    assert_says(&tiny.import("").ok().stderr, "no city covers 0.0064 km2");
    let scaled = Copy::of("gmns-closed-links").with("demand.csv", trips(20_000.0));
    scaled.import("--strict --trips-per-hour 300").ok();
}

#[test]
fn strict_writes_nothing_and_leaves_an_earlier_scenario_whole() {
    let town = Copy::of("osm2gmns-cut-off-zone");
    assert_says(
        &town.import("--strict").refused(),
        "no route to or from zone 905",
    );
    assert!(!town.path("made").exists());
    town.import("").ok();
    let before = fs::read(town.path("made/demand.csv")).unwrap();
    // Its only fault is one that shows when the scenario is read back.
    let town = town.with("demand.csv", "origin,destination,trips\n1,2,90\n905,1,5\n");
    assert_says(
        &town.import("--strict").refused(),
        "can be left but not entered: 905",
    );
    assert_eq!(fs::read(town.path("made/demand.csv")).unwrap(), before);
}

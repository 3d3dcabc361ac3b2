//! Tables, maps and the report.

use serde_json::{Value, json};

use crate::common::{assert_near, assert_says};
use crate::town::{self, Desk, number};

const FORMULA: &str = "=SUM(A1)";
const MARKUP: &str = "<script>alert('x')</script> & \"co\"";

/// The town, with zones whose names would act if they were not kept as text.
fn awkward_town() -> Desk {
    let mut features = town::features(town::degrees);
    features[0]["properties"]["name"] = json!(FORMULA);
    features[1]["properties"]["name"] = json!(MARKUP);
    features[2]["properties"]["name"] = json!("中環\u{1b}[2J");
    let desk = Desk::new();
    desk.write("zones.geojson", town::collection(features));
    desk.import_trips(town::TABLE, "").ok();
    desk
}

#[test]
fn tables_hold_the_figures_of_solve() {
    let desk = Desk::new();
    let solved = desk.run("solve grid-4x4 --json").json();
    for table in ["zones.csv", "my-fleets.csv", "roads.csv --table links"] {
        desk.run(&format!("export grid-4x4 --out {table}")).ok();
    }
    let (zones, fleets, links) = (
        desk.table("zones.csv"),
        desk.table("my-fleets.csv"),
        desk.table("roads.csv"),
    );
    assert_eq!(fleets.len(), solved["fleets"].as_array().unwrap().len());
    for (row, fleet) in fleets.iter().zip(solved["fleets"].as_array().unwrap()) {
        assert_eq!(number(row, "profit"), fleet["profit"]);
        let hours = ["occupied_hours", "vacant_driving_hours", "standing_hours"]
            .map(|heading| number(row, heading));
        assert_near(hours.iter().sum(), number(row, "taxis"), 1e-6);
        let heading = |what| format!("{}/{what}", row["fleet"]);
        let in_area: Vec<_> = zones
            .iter()
            .filter(|zone| zone[&heading("in_area")] == "true")
            .collect();
        assert_eq!(in_area.len(), fleet["zones"].as_array().unwrap().len());
        for (zone, expected) in in_area.into_iter().zip(fleet["zones"].as_array().unwrap()) {
            assert_eq!(zone["id"], expected["id"]);
            assert_eq!(number(zone, &heading("pickups")), expected["pickups"]);
            let minutes = expected["customer_wait_h"]
                .as_f64()
                .map(|hours| 60.0 * hours);
            assert_eq!(zone[&heading("customer_wait_min")].parse().ok(), minutes);
        }
    }
    assert_eq!(links.len(), 64);
    for (row, link) in links.iter().zip(solved["links"].as_array().unwrap()) {
        assert_eq!(number(row, "time_h"), link["time_h"]);
        for (class, flow) in link["flows"].as_object().unwrap() {
            assert_eq!(number(row, class), *flow);
        }
    }
}

#[test]
fn names_stay_text_in_every_format() {
    let desk = awkward_town();
    for file in ["out.csv", "out.geojson", "out.svg", "out.html"] {
        desk.run(&format!("export town --out {file}")).ok();
        assert!(!desk.read(file).contains('\u{1b}'), "{file}");
    }
    assert!(desk.read("out.csv").starts_with('\u{feff}'));
    let zones = desk.table("out.csv");
    assert_eq!(
        (&*zones[0]["name"], &*zones[1]["name"]),
        (&*format!("'{FORMULA}"), MARKUP)
    );
    let geojson: Value = serde_json::from_str(&desk.read("out.geojson")).unwrap();
    assert_eq!(geojson["features"][0]["properties"]["name"], FORMULA);
    for page in [desk.read("out.svg"), desk.read("out.html")] {
        assert!(!page.contains("<script"));
        assert_says(
            &page,
            "&#60;script&#62;alert(&#39;x&#39;)&#60;/script&#62; &#38; &#34;co&#34;",
        );
    }
}

#[test]
fn geojson_pairs_each_outline_with_its_zone() {
    let desk = awkward_town();
    desk.run("export town --out out.geojson").ok();
    let geojson: Value = serde_json::from_str(&desk.read("out.geojson")).unwrap();
    let island = &geojson["features"][6];
    assert_eq!(
        (&island["properties"]["id"], &island["properties"]["trips"]),
        (&json!("7"), &json!(20.0))
    );
    assert!(
        island["geometry"]["coordinates"][0][0][0][0]
            .as_f64()
            .unwrap()
            > town::degrees([4.9, 0.0])[0]
    );
}

#[test]
fn a_scenario_without_boundaries_can_be_given_some() {
    let desk = Desk::new();
    assert_says(
        &desk.run("export four-zones --out out.geojson").refused(),
        "--boundaries FILE",
    );
    desk.run("export four-zones --out out.geojson --boundaries zones.geojson")
        .ok();
    assert_eq!(desk.read("out.geojson").matches("MultiPolygon").count(), 4);
    assert_says(
        &desk
            .run("export chicago --out out.svg --boundaries zones.geojson")
            .refused(),
        "is it the right city's?",
    );
}

#[test]
fn the_report_compares_designs_and_needs_no_other_file() {
    let desk = awkward_town();
    desk.run("export town --design citywide-only --design unrestricted --set demand_scale=1.5 --out out.html").ok();
    let page = desk.read("out.html");
    let compared = desk
        .run("compare town citywide-only unrestricted --set demand_scale=1.5 --json")
        .json();
    let change = compared["designs"][1]["welfare_change"].as_f64().unwrap();
    for phrase in [
        &format!(">{change:+.0}</td>"),
        "From “citywide-only” to “unrestricted”",
        "demand_scale=1.5",
        "roads join neighbouring zones",
        "Residuals",
    ] {
        assert_says(&page, phrase);
    }
    assert_eq!(page.matches("<svg class=\"map\"").count(), 6);
    assert!(!page.contains("src=") && !page.contains("http:") && !page.contains("https:"));
    assert_eq!(
        page.matches("href=").count(),
        page.matches("href=\"#").count()
    );
}

#[test]
fn every_bundled_kind_of_map_draws_all_its_zones_in_each_layer() {
    let desk = Desk::new();
    for (scenario, zones) in [("four-zones", 4), ("grid-4x4", 16), ("chicago", 77)] {
        desk.run(&format!("export {scenario} --out map.svg")).ok();
        assert_eq!(
            desk.read("map.svg").matches("</title></path>").count(),
            3 * zones
        );
    }
}

#[test]
fn a_request_that_cannot_be_met_writes_nothing() {
    let desk = awkward_town();
    let zones = desk.read("town/zones.csv");
    for (arguments, cause) in [
        ("--out out.pdf", ".csv, .geojson, .svg or .html"),
        (
            "--out out.csv --design central --design unrestricted",
            "only an .html report",
        ),
        ("--out absent/out.csv", "there is no folder absent"),
        ("--out town/zones.csv", "part of the scenario"),
        ("--out town/boundaries.geojson", "part of the scenario"),
    ] {
        assert_says(
            &desk.run(&format!("export town {arguments}")).refused(),
            cause,
        );
    }
    assert_eq!(desk.read("town/zones.csv"), zones);
    assert!(!desk.path("out.csv").exists());
}

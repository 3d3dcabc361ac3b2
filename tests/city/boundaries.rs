//! Zones, links and the map, from boundaries in every form.

use serde_json::{Value, json};

use crate::common::{assert_near, assert_says};
use crate::files;
use crate::town::{self, Desk, NAMES, degrees, number, utm_metres};

const PAIRS: &str = "1-2 1-4 2-3 2-5 3-6 4-5 5-6 6-7";
const METRES_PER_US_FOOT: f64 = 1200.0 / 3937.0;

pub fn utm_prj(unit: &str, metres: f64) -> String {
    format!(
        r#"PROJCS["WGS_1984_UTM_Zone_32N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",{}],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["{unit}",{metres}]]"#,
        500_000.0 / metres
    )
}

pub fn plain_names() -> [Vec<u8>; 7] {
    NAMES.map(Into::into)
}

#[track_caller]
fn assert_is_the_town(desk: &Desk) {
    let zones = desk.table("town/zones.csv");
    assert_eq!(
        Vec::from_iter(zones.iter().map(|zone| &zone["name"])),
        NAMES
    );
    zones
        .iter()
        .for_each(|zone| assert_near(number(zone, "area_km2"), 1.0, 1e-3));
    assert_eq!(desk.pairs(), PAIRS);
}

#[track_caller]
fn assert_is_in_place(desk: &Desk) {
    let boundaries: Value =
        serde_json::from_str(&desk.read("town/boundaries.geojson")).expect("it is JSON");
    let docks = &boundaries["features"][3];
    assert_eq!(docks["properties"]["id"], "4");
    let ring = docks["geometry"]["coordinates"][0][0]
        .as_array()
        .expect("it is a multipolygon");
    let least = |axis: usize| {
        ring.iter()
            .filter_map(|point| point[axis].as_f64())
            .fold(f64::MAX, f64::min)
    };
    assert_near(least(0), 9.0, 1e-6);
    assert_near(least(1), 50.0, 1e-6);
}

#[test]
fn a_town_imports_and_solves() {
    let desk = Desk::new();
    let import = desk.import("--zones zones.geojson --trips table.csv").ok();
    assert_is_the_town(&desk);
    assert_is_in_place(&desk);
    assert_says(
        &import.stderr,
        "linked 7 Gull Island - 6 Forge (an island's shortest crossing, 2.00 km)",
    );
    let links = desk.table("town/links.csv");
    let length = |from: &str, to: &str| {
        number(
            links
                .iter()
                .find(|l| l["from"] == from && l["to"] == to)
                .unwrap(),
            "length_km",
        )
    };
    assert_near(length("1", "1"), 0.65, 1e-3);
    assert_near(length("2", "1"), 1.25, 1e-3);
    assert_near(length("7", "6"), 3.75, 1e-3);
    let map = desk.read("town/map.csv");
    let (north, south) = (map.lines().next().unwrap(), map.lines().last().unwrap());
    assert!(north.starts_with("1,") && north.ends_with(",,"), "{north}");
    assert!(south.starts_with("4,") && south.ends_with(",7"), "{south}");

    let solved = desk.run("solve town --json").json();
    assert_eq!(solved["converged"], true);
    assert!(
        solved["fleets"][0]["trips"].as_f64().unwrap() > 25.0,
        "{solved}"
    );
    assert_says(
        &desk.run("check town").ok().stdout,
        "roads join neighbouring zones and the pairs 7-6",
    );
}

#[test]
fn shapefiles_in_metres_and_feet_give_the_same_town() {
    for (unit, metres) in [("Meter", 1.0), ("Foot_US", METRES_PER_US_FOOT)] {
        let desk = Desk::new();
        desk.write_all(&town::shapefile(
            |km| utm_metres(km).map(|m| m / metres),
            plain_names(),
            0,
        ));
        desk.write("town.PRJ", utm_prj(unit, metres));
        desk.import("--zones town.shp --trips table.csv").ok();
        assert_is_the_town(&desk);
        assert_is_in_place(&desk);
    }
}

#[test]
fn web_mercator_does_not_swell_the_areas() {
    let mercator = |km| {
        let [east, north] = degrees(km).map(f64::to_radians);
        [east, north.tan().asinh()].map(|radians| 6_378_137.0 * radians)
    };
    let desk = Desk::new();
    let crs = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}});
    desk.write(
        "web.json",
        json!({"type": "FeatureCollection", "crs": crs, "features": town::features(mercator)})
            .to_string(),
    );
    desk.import("--zones web.json --trips table.csv").ok();
    assert_is_the_town(&desk);
    assert_is_in_place(&desk);
}

#[test]
fn a_zip_made_on_a_mac_reads_like_its_shapefile() {
    let parts = town::shapefile(degrees, plain_names(), 0);
    let members = [
        ("__MACOSX/data/._town.shp", b"resource fork".to_vec()),
        ("data/town.shp", parts[0].1.clone()),
        ("data/town.dbf", parts[2].1.clone()),
    ];
    let desk = Desk::new();
    desk.write("town.zip", files::zip(&members));
    desk.import("--zones town.zip --trips table.csv").ok();
    assert_is_the_town(&desk);
}

#[test]
fn coordinates_of_unknown_unit_are_not_guessed() {
    let desk = Desk::new();
    desk.write_all(&town::shapefile(utm_metres, plain_names(), 0));
    assert_says(
        &desk.import("--zones town.shp").refused(),
        "--crs metres or --crs feet",
    );
    assert_says(
        &desk.import("--zones town.shp --crs metres").ok().stderr,
        "place on Earth is unknown",
    );
    assert_is_the_town(&desk);
    assert!(!desk.path("town/boundaries.geojson").exists());
    desk.import("--zones town.shp --crs EPSG:32632").ok();
    assert_is_in_place(&desk);
}

#[test]
fn names_are_read_in_the_encoding_that_is_stated_or_evident() {
    let chinese = ["中環", "半山東", "衛城", "山頂", "大學", "觀龍", "恒安"];
    let russian = [
        "Арбат",
        "Беговой",
        "Внуково",
        "Гольяново",
        "Донской",
        "Егорьевск",
        "Жулебино",
    ];
    for (names, encoding, language, cpg) in [
        (chinese, encoding_rs::BIG5, 0x4f, None),
        (chinese, encoding_rs::BIG5, 0x57, Some("950")),
        (chinese, encoding_rs::UTF_8, 0x57, None),
        (russian, encoding_rs::WINDOWS_1251, 0, None),
        (russian, encoding_rs::ISO_8859_5, 0, Some("88595")),
    ] {
        let desk = Desk::new();
        desk.write_all(&town::shapefile(
            degrees,
            names.map(|name| encoding.encode(name).0.into()),
            language,
        ));
        cpg.iter().for_each(|page| desk.write("town.cpg", page));
        desk.import("--zones town.shp").ok();
        assert_eq!(
            Vec::from_iter(
                desk.table("town/zones.csv")
                    .iter()
                    .map(|zone| &zone["name"])
            ),
            names
        );
    }
}

#[test]
fn a_ring_inside_another_is_a_hole_however_it_is_wound() {
    let (outer, inner) = (
        town::square([0., 0.], 3.0, degrees),
        town::square([1., 1.], 1.0, degrees),
    );
    let (shp, _) = files::shp(&[vec![inner.clone(), outer], vec![inner]]);
    let desk = Desk::new();
    desk.write("ring.shp", shp);
    desk.write(
        "ring.dbf",
        files::dbf(&["ID"], &[vec![b"a".into()], vec![b"b".into()]], 0),
    );
    desk.import("--zones ring.shp").ok();
    assert_near(
        number(&desk.table("town/zones.csv")[0], "area_km2"),
        8.0,
        1e-3,
    );
    assert!(
        desk.table("town/links.csv")
            .iter()
            .all(|link| number(link, "length_km") > 0.5)
    );
}

#[test]
fn records_that_share_an_id_are_merged_with_a_note() {
    let mut features = town::features(degrees);
    features.push(features[0].clone());
    features.push(town::feature(
        json!({"zone_no": "007", "name": NAMES[6]}),
        town::square([5., 2.], 1.0, degrees),
    ));
    features.reverse();
    let desk = Desk::new();
    desk.write("parts.geojson", town::collection(features));
    assert_says(
        &desk
            .import("--zones parts.geojson --trips table.csv")
            .ok()
            .stderr,
        "merged into one zone: 1 (2 records), 007 (2 records)",
    );
    let zones = desk.table("town/zones.csv");
    assert_eq!(zones.len(), 7);
    assert_near(number(&zones[0], "area_km2"), 1.0, 1e-3);
    assert_near(number(&zones[6], "area_km2"), 2.0, 1e-3);
}

#[test]
fn outlines_that_stop_short_of_the_streets_still_have_neighbours() {
    let block = |zone: usize| {
        town::feature(
            json!({"id": zone}),
            town::square(town::middle(zone), 0.96, degrees),
        )
    };
    let desk = Desk::new();
    desk.write(
        "blocks.geojson",
        town::collection((1..=7).map(block).collect()),
    );
    desk.import("--zones blocks.geojson").ok();
    assert_eq!(desk.pairs(), PAIRS);
}

#[test]
fn a_named_link_takes_the_place_of_the_crossing() {
    let desk = Desk::new();
    let import = desk
        .run_with(
            "import city --zones zones.geojson --out town --link",
            &["gull island,3"],
        )
        .ok();
    assert_says(&import.stderr, "linked 7 Gull Island - 3 Castle (as named)");
    assert_eq!(desk.pairs(), "1-2 1-4 2-3 2-5 3-6 3-7 4-5 5-6");
    desk.write("ferries.csv", "from;to\n7;1\n");
    desk.import("--zones zones.geojson --links ferries.csv")
        .ok();
    assert_says(&desk.pairs(), "1-7");
    assert_says(
        &desk.import("--zones zones.geojson --link 7,9").refused(),
        "`7,9` does not name two different zones",
    );
}

#[test]
fn two_fields_that_could_be_the_id_are_not_chosen_between() {
    let mut features = town::features(degrees);
    for (index, feature) in features.iter_mut().enumerate() {
        feature["properties"]["taz"] = json!(7 - index);
    }
    let desk = Desk::new();
    desk.write("zones.geojson", town::collection(features));
    assert_says(
        &desk.import_trips(town::TABLE, "").refused(),
        "`zone_no`, `taz`",
    );
    desk.import_trips(town::TABLE, "--id-field taz").ok();
    assert_eq!(desk.table("town/zones.csv")[0]["name"], "Gull Island");
}

#[test]
fn without_trips_the_demand_is_marked_as_made_up() {
    let desk = Desk::new();
    assert_says(
        &desk
            .import("--zones zones.geojson --trips-per-hour 350")
            .ok()
            .stderr,
        "warning: no --trips were given",
    );
    assert_near(
        desk.table("town/demand.csv")
            .iter()
            .map(|row| number(row, "trips"))
            .sum(),
        350.0,
        1e-5,
    );
    assert_says(&desk.run("check town").ok().stdout, "made up");
}

#[test]
fn nothing_is_overwritten_or_half_written() {
    let desk = Desk::new();
    desk.import_trips("origin,destination,trips\n1,2,x\n3,4,5\n5,6,7\n", "")
        .refused();
    assert!(!desk.path("town").exists());
    desk.import_trips(town::TABLE, "").ok();
    let before = desk.demand();
    assert_says(
        &desk
            .run("import city --zones zones.geojson --out town")
            .refused(),
        "--force",
    );
    assert_says(
        &desk
            .import("--zones zones.geojson --trips town/demand.csv")
            .refused(),
        "would overwrite this input",
    );
    assert_eq!(desk.demand(), before);
}

#[test]
fn other_files_are_refused_by_what_they_are() {
    let point = json!({"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [9, 50]}});
    let desk = Desk::new();
    desk.write("points.geojson", town::collection(vec![point]));
    desk.write(
        "lonely.shp",
        &town::shapefile(degrees, plain_names(), 0)[0].1,
    );
    for (file, cause) in [
        ("points.geojson", "holds no polygons"),
        (
            "lonely.shp",
            "lonely.dbf, which holds the ids and names, is missing",
        ),
        ("table.csv", "neither GeoJSON nor a shapefile"),
        ("absent.geojson", "absent.geojson: cannot be opened"),
    ] {
        assert_says(&desk.import(&format!("--zones {file}")).refused(), cause);
    }
}

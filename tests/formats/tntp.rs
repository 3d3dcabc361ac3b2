//! `import tntp`.

use serde_json::json;

use crate::common::assert_says;
use crate::town::Scratch;

/// Zones 1 and 2 are centroids at the ends of a road from 10 to 30; zone 3 hangs off its middle.
pub const NETWORK: &str = include_str!("../fixtures/tntp/a_net.tntp");
pub const TRIPS: &str = include_str!("../fixtures/tntp/a_trips.tntp");
pub const IMPORT: &str = "import tntp a_net.tntp a_trips.tntp --out made";

pub fn files() -> Scratch {
    Scratch::empty()
        .with("a_net.tntp", NETWORK)
        .with("a_trips.tntp", TRIPS)
}

#[test]
fn junctions_centroids_and_ids_are_kept_and_the_scenario_solves() {
    let folder = files().with(
        "a_node.tntp",
        "Node X Y ;\n1 0 0 ;\n2 60 0 ;\n3 25 5 ;\n10 5 0 ;\n20 25 0 ;\n30 55 0 ;\n",
    );
    let notes = folder.run(IMPORT).ok().stderr;
    assert_says(
        &notes,
        "units are not stated, so took lengths in miles and times in minutes",
    );
    assert_says(&notes, "node numbers have gaps");
    assert_says(&notes, "3 nodes without trips became junctions");
    assert_says(
        &folder.read("made/zones.csv"),
        "id,area_km2,x,y,through\n1,",
    );
    assert_says(&folder.read("made/zones.csv"), ",0,0,false\n2,");
    assert_says(&folder.read("made/zones.csv"), "\n20,0,25,0,true\n");
    assert_says(
        &folder.read("made/links.csv"),
        "\n20,30,4.828032,0.1,1800,0.15,4\n",
    );
    assert_says(
        &folder.run("check made").ok().stdout,
        "zones, assumed: each area",
    );
    for design in ["", " --design citywide-only", " --design unrestricted"] {
        assert_eq!(
            folder.run(&format!("solve made --json{design}")).json()["converged"],
            json!(true)
        );
    }
}

#[test]
fn stated_units_are_used_unless_they_are_implausible() {
    let stated = |heading: &str| files().changing("a_net.tntp", "length\tfree_flow_time", heading);
    let folder = stated("length (km)\tfree flow time (min)");
    folder.run(IMPORT).ok();
    assert_says(&folder.read("made/links.csv"), "\n20,30,3,0.1,");
    let folder = stated("length (ft)\tfree flow time (min)");
    assert_says(
        &folder.run(IMPORT).refused(),
        "which is implausible; give --length-unit and --time-unit",
    );
    folder.run(&format!("{IMPORT} --length-unit KM")).ok();
    assert_says(&folder.read("made/links.csv"), "\n20,30,3,0.1,");
}

#[test]
fn flags_are_asked_for_when_no_usual_units_fit() {
    let folder = files().with("a_net.tntp", NETWORK.replace("\t0.5\t1\t", "\t5e7\t1\t"));
    assert_says(
        &folder.run(IMPORT).refused(),
        "no usual units give plausible speeds and link lengths",
    );
    assert!(!folder.path("made").exists());
}

#[test]
fn zero_or_missing_capacity_needs_a_flag() {
    for capacity in ["0", ""] {
        let folder = files().changing("a_net.tntp", "20\t1800", &format!("20\t{capacity}"));
        assert_says(
            &folder.run(IMPORT).refused(),
            "line 11: the link from 10 to 20 has a capacity that is zero or missing",
        );
        assert_says(
            &folder.run(&format!("{IMPORT} --capacity 750")).ok().stderr,
            "1 link with zero or missing capacity got 750",
        );
        assert_says(&folder.read("made/links.csv"), "\n10,20,3.218688,0.05,750,");
    }
}

#[test]
fn a_two_way_link_listed_once_needs_a_flag() {
    let folder = files().changing(
        "a_net.tntp",
        "\t30\t20\t1800\t3\t6\t0.15\t4\t0\t0\t1\t;\n",
        "",
    );
    assert_says(
        &folder.run(IMPORT).refused(),
        "no route for the 700 trips from zone `2` to zone `1`; if the links are two-way but listed once, give --two-way",
    );
    let notes = folder.run(&format!("{IMPORT} --two-way")).ok().stderr;
    assert_says(&notes, "added the way back for 1 two-way link");
    assert_says(
        &notes,
        "warning: a_net.tntp: <NUMBER OF LINKS> is 10 but the file lists 9",
    );
}

#[test]
fn a_zone_that_cannot_be_left_is_named() {
    let folder = files()
        .changing("a_net.tntp", "\t3\t20\t", "\t10\t30\t")
        .changing("a_trips.tntp", "2 : 500;", "");
    let notes = folder.run(IMPORT).ok().stderr;
    assert_says(
        &notes,
        "warning: made/links.csv: 1 zone can be entered but not left: 3",
    );
    assert_says(
        &notes,
        "warning: a_trips.tntp: <TOTAL OD FLOW> is 2100.5 but the trips add up to 1600.5",
    );
}

#[test]
fn bad_trips_and_rows_are_refused() {
    for (file, old, new, message) in [
        (
            "a_trips.tntp",
            "700",
            "NaN",
            "line 8: the figure for zone 2 to zone 1 is `NaN`",
        ),
        (
            "a_trips.tntp",
            "700",
            "",
            "line 8: the figure for zone 2 to zone 1 is blank",
        ),
        (
            "a_trips.tntp",
            "1 : 700",
            "4 : 700",
            "700 trips name zone `4`, which a_net.tntp lacks",
        ),
        (
            "a_trips.tntp",
            "100.0;",
            "100.0",
            "write each as `destination : trips;`",
        ),
        (
            "a_net.tntp",
            "1800\t2\t3",
            "1800\t3",
            "line 11: the row has 9 values where others have 10",
        ),
        (
            "a_net.tntp",
            "1800\t2\t3",
            "1800\t-2\t3",
            "line 11: length is `-2`; it cannot be negative",
        ),
    ] {
        assert_says(
            &files().changing(file, old, new).run(IMPORT).refused(),
            message,
        );
    }
    let swapped = files().run("import tntp a_trips.tntp a_net.tntp --out made");
    assert_says(&swapped.refused(), "this is a trips file");
}

#[test]
fn fleets_follow_the_demand() {
    let taxis = |trips: &str| {
        let report = files()
            .run(&format!("{IMPORT} --trips-per-hour {trips} --json"))
            .json();
        crate::common::assert_near(
            report["totals"]["trips_per_hour"].as_f64().unwrap(),
            trips.parse().unwrap(),
            1e-9,
        );
        report["fleets"][0]["size"].as_f64().unwrap()
    };
    assert!((9.0..11.5).contains(&(taxis("2000") / taxis("200"))));
}

//! The codes and headings with which programs other than the usual ones write a network.

use crate::account::Copy;
use crate::common::{assert_near, assert_says, run_in};
use crate::measure;

/// The capacities from 1 to 3 and back, where that road has `code` and the ring round it `ring`.
fn capacities(heading: &str, ring: &str, code: &str) -> [f64; 2] {
    let row = |from, to, code| format!("{from},{to},1.2,40,700,{code}\n");
    let ring = [(1, 2), (2, 3), (3, 4), (4, 1)].map(|(from, to)| row(from, to, ring));
    let links = format!(
        "from_node_id,to_node_id,length,free_speed,capacity,{heading}\n{}{}",
        ring.concat(),
        row(1, 3, code)
    );
    let town = Copy::of("gmns-closed-links").with("link.csv", links);
    town.import("").ok();
    ["1>3", "3>1"].map(|link| measure(&town.path("made"), "capacity", link))
}

#[test]
fn every_code_for_a_direction_or_a_closed_road_is_followed() {
    for (heading, ring, code, expected) in [
        ("oneway", "no", "reverse", [0.0, 700.0]),
        ("oneway", "B", "T", [0.0, 700.0]),
        ("oneway", "B", "F", [700.0, 0.0]),
        ("oneway", "T", "F", [700.0, 700.0]),
        ("direction", "E", "N", [700.0, 0.0]),
        ("dir_flag", "0", "-1", [0.0, 700.0]),
        ("drive_access", "1", "0", [0.0, 0.0]),
        ("allowed_uses", "auto bike", "bike walk", [0.0, 0.0]),
    ] {
        assert_eq!(
            capacities(heading, ring, code),
            expected,
            "{heading} {code}"
        );
    }
}

#[test]
fn trips_of_several_periods_are_not_added_up_in_silence() {
    let trips = "src,dst,period,veh\n1,2,AM,50\n1,2,PM,70\n";
    let town = Copy::of("gmns-closed-links").with("demand.csv", trips);
    assert_says(
        &town.import("--strict").refused(),
        "the trips of `AM`, `PM` were added up",
    );
}

#[test]
fn a_tntp_file_may_state_its_units_and_lanes_in_any_words() {
    for head in [
        "~ from to CapacityPerLane length_km time_min b power speed toll lanes ;",
        "<LENGTH UNIT> km\n~ Init node Term node Capacity per lane Length Free Flow Time B Power Speed limit Toll Lanes ;",
        "~ lengths are in kilometres\n~ from to cap_per_lane length time b power speed toll lanes ;",
    ] {
        let row = |from, to, time| format!("{from} {to} 450 1.2 {time} 0.15 4 0 0 2 ;\n");
        let ring = [(1, 2), (2, 3), (3, 4), (4, 1)].map(|(from, to)| row(from, to, "1.8"));
        let closed = row(1, 3, "1.#INF") + &row(3, 1, "1e30");
        let town = Copy::of("tntp-infinite-time").with(
            "town_net.tntp",
            format!("{head}\n{}{closed}", ring.concat()),
        );
        let words = [
            "import",
            "tntp",
            "town_net.tntp",
            "town_trips.tntp",
            "--out",
            "made",
        ];
        run_in(&town.path(""), &words).ok();
        let made = town.path("made");
        assert_near(measure(&made, "length_km", "1>2"), 1.2, 1e-9);
        assert_eq!(
            ["1>2", "1>3", "3>1"].map(|link| measure(&made, "capacity", link)),
            [900.0, 0.0, 0.0],
            "{head}"
        );
    }
}

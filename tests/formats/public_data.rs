//! Published networks, read in place.

use crate::common::{assert_near, assert_says, data_folder, json, number, text_of};
use crate::town::Scratch;

fn data(name: &str) -> String {
    text_of(&data_folder().join(name)).to_owned()
}

fn tntp(stem: &str) -> [String; 2] {
    ["net", "trips"].map(|part| data(&format!("tntp/{stem}_{part}.tntp")))
}

#[test]
#[ignore = "needs the public data files"]
fn assign_gives_the_published_objectives() {
    for (stem, weights, objective) in [
        ("SiouxFalls/SiouxFalls", ["0", "0"], 4_231_335.287_107),
        ("Anaheim/Anaheim", ["0", "0"], 1_286_032.171_096),
        (
            "Chicago-Sketch/ChicagoSketch",
            ["0.04", "0.02"],
            17_313_018.738_748,
        ),
    ] {
        let ([network, trips], [distance, toll]) = (tntp(stem), weights);
        for gap in ["1e-8", "1e-10"] {
            let result = json(&[
                "assign",
                &network,
                &trips,
                "--gap",
                gap,
                "--distance-weight",
                distance,
                "--toll-weight",
                toll,
                "--json",
            ]);
            assert!(number(&result["gap"]) <= gap.parse().unwrap());
            assert_near(number(&result["objective"]), objective, 1e-7);
        }
    }
}

#[test]
#[ignore = "needs the public data files"]
fn tntp_networks_import_and_solve() {
    for (stem, units, zones, trips) in [
        (
            "Eastern-Massachusetts/EMA",
            "took lengths in miles and times in hours",
            56,
            65_576.375_431,
        ),
        (
            "Anaheim/Anaheim",
            "read lengths in feet and times in minutes",
            38,
            104_694.4,
        ),
        (
            "SiouxFalls/SiouxFalls",
            "took lengths in miles and times in minutes",
            24,
            360_600.0,
        ),
    ] {
        let (folder, [network, table]) = (Scratch::empty(), tntp(stem));
        let run = folder.run_args(&[
            "import", "tntp", &network, &table, "--out", "made", "--json",
        ]);
        assert_says(&run.stderr, units);
        let totals = &run.json()["totals"];
        assert_eq!(totals["zones_with_trips"], zones);
        assert_near(number(&totals["trips_per_hour"]), trips, 1e-9);
        let result = folder.run("solve made --json").json();
        assert_eq!(result["converged"], true);
        let by_taxi: f64 = result["fleets"]
            .as_array()
            .unwrap()
            .iter()
            .map(|fleet| number(&fleet["trips"]))
            .sum();
        assert!(
            (0.05..0.3).contains(&(by_taxi / trips)),
            "{stem}: {by_taxi}"
        );
    }
}

#[test]
#[cfg(feature = "omx")]
#[ignore = "needs the public data files"]
fn sioux_falls_is_the_same_from_tntp_gmns_and_omx() {
    let (folder, [network, trips]) = (Scratch::empty(), tntp("SiouxFalls/SiouxFalls"));
    let (gmns, omx) = (data("gmns/Sioux_Falls"), data("omx/SiouxFalls.omx"));
    folder
        .run_args(&["import", "tntp", &network, &trips, "--out", "tntp"])
        .ok();
    folder
        .run_args(&["import", "gmns", &gmns, "--out", "gmns"])
        .ok();
    folder
        .run_args(&["import", "gmns", &gmns, "--demand", &omx, "--out", "omx"])
        .ok();
    for table in ["zones.csv", "links.csv", "demand.csv"] {
        let [tntp, gmns, omx] =
            ["tntp", "gmns", "omx"].map(|made| folder.read(&format!("{made}/{table}")));
        assert_eq!((&gmns, &omx), (&tntp, &tntp));
    }
    assert_eq!(folder.run("solve omx --json").json()["converged"], true);
}

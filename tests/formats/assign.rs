//! `assign`, on networks small enough to work out by hand.

use serde_json::Value;

use crate::common::{assert_near, assert_says, number};
use crate::town::Scratch;

const TRIPS: &str = "Origin 1\n2 : 100;\n";

fn assign(network: &str, flags: &str) -> Value {
    let folder = Scratch::empty().with("net", network).with("trips", TRIPS);
    folder
        .run(format!("assign net trips --gap 1e-12 --json {flags}").trim_end())
        .json()
}

fn flow(result: &Value, link: usize) -> f64 {
    number(&result["links"][link]["flow"])
}

#[test]
fn two_roads_end_up_equally_slow() {
    // 10 (1 + x / 100) = 12 (1 + (100 - x) / 200) at x = 50, where both take 15.
    let result = assign("1 2 100 1 10 1 1 ;\n1 2 200 1 12 1 1 ;\n", "");
    assert_near(flow(&result, 0), 50.0, 1e-9);
    assert_near(number(&result["links"][1]["time"]), 15.0, 1e-9);
    assert_near(number(&result["objective"]), 625.0 + 675.0, 1e-9);
    assert_eq!(
        [&result["links"][0]["from"], &result["links"][0]["to"]],
        ["1", "2"]
    );
}

#[test]
fn zero_and_fractional_powers_and_zero_times() {
    // The way by node 3 always takes 0 + 10 (1 + 0.6), and 10 (1 + √(x / 100)) is 16 at x = 36.
    let result = assign(
        "1 2 100 1 10 1 0.5 ;\n1 3 100 1 0 0.15 4 ;\n3 2 100 1 10 0.6 0 ;\n",
        "",
    );
    assert_near(flow(&result, 0), 36.0, 1e-8);
}

#[test]
fn weights_price_length_and_toll() {
    let network = "1 2 100 5 10 1 1 0 0 1 ;\n1 2 100 0 10 1 1 0 4 1 ;\n";
    assert_near(
        flow(&assign(network, "--distance-weight 0.4"), 0),
        40.0,
        1e-9,
    );
    assert_near(flow(&assign(network, "--toll-weight 1"), 0), 70.0, 1e-9);
    assert_near(
        flow(&assign(&format!("<TOLL FACTOR> 1\n{network}"), ""), 0),
        70.0,
        1e-9,
    );
}

#[test]
fn routes_avoid_nodes_below_the_first_thru_node() {
    let links = "1 3 100 1 1 0 0 ;\n3 2 100 1 1 0 0 ;\n1 9 100 1 5 0 0 ;\n9 2 100 1 5 0 0 ;\n";
    assert_eq!(
        flow(&assign(&format!("<FIRST THRU NODE> 1\n{links}"), ""), 0),
        100.0
    );
    assert_eq!(
        flow(&assign(&format!("<FIRST THRU NODE> 4\n{links}"), ""), 0),
        0.0
    );
    let closed = Scratch::empty()
        .with("net", format!("<FIRST THRU NODE> 10\n{links}"))
        .with("trips", TRIPS);
    assert_says(
        &closed.run("assign net trips").refused(),
        "no route for the trips from zone 1 to zone 2",
    );
}

#[test]
fn the_report_and_bad_flags() {
    let folder = crate::tntp::files();
    let report = folder.run("assign a_net.tntp a_trips.tntp").ok().stdout;
    assert_says(&report, "Beckmann objective");
    assert_says(&report, "20 to 30");
    for flag in ["--gap 0", "--gap NaN", "--toll-weight -1"] {
        assert_says(
            &folder
                .run(&format!("assign a_net.tntp a_trips.tntp {flag}"))
                .refused(),
            "it must be a number",
        );
    }
}

#[test]
fn more_nodes_than_the_solver_can_number_are_refused() {
    let chain: String = (1..66_000)
        .map(|node| format!("{node} {} 9 1 1 0 0 ;\n", node + 1))
        .collect();
    let folder = Scratch::empty().with("net", chain).with("trips", TRIPS);
    assert_says(
        &folder.run("assign net trips").refused(),
        "the limit is 65,000",
    );
}

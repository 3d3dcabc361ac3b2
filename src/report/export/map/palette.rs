//! How each shade looks on paper. Every ramp also runs from light to dark in a grey print.

use crate::report::choropleth::{STEPS, Shade};
use crate::scenario::{FleetId, Scenario};

/// The pattern that the templates define.
const HATCHED: &str = "url(#no-taxi)";
const PLAIN: &str = "#e6e8ea";
const HEAT: [&str; STEPS] = ["#fdf0c4", "#fbcd82", "#f09a55", "#d65f3a", "#9c2f35"];
const AMOUNT: [&str; STEPS] = ["#f3f0d8", "#c6e2c9", "#86c3c0", "#4a96b5", "#2a639b"];
/// An area's fill and its edge, after Okabe and Ito's colours, which the colour-blind can tell apart.
const AREAS: [(&str, &str); 4] = [
    ("#e8aecb", "#a8135c"),
    ("#f5cf7e", "#7a4a00"),
    ("#8fd3bf", "#00543d"),
    ("#a9d7f3", "#111111"),
];
const DASHES: [&str; 3] = ["none", "14 8", "3 9"];

pub fn fill(scenario: &Scenario, shade: Shade) -> &'static str {
    match shade {
        Shade::Heat(step) => HEAT[step],
        Shade::Amount(step) => AMOUNT[step],
        Shade::BigLoss => "#d9762b",
        Shade::SmallLoss | Shade::Shunned => "#fbd3a5",
        Shade::SmallGain | Shade::Served => "#b0d2e8",
        Shade::BigGain => "#3a7fb8",
        Shade::NoTaxi => HATCHED,
        Shade::NoTrips => "#c9ccd0",
        Shade::Same | Shade::Outside => PLAIN,
        Shade::Area(fleet) => AREAS[rank(scenario, fleet) % AREAS.len()].0,
        Shade::Overlap | Shade::OthersOverlap => "#a99ad0",
    }
}

/// The colour and the dashes of a fleet's edge.
pub fn stroke(scenario: &Scenario, fleet: FleetId) -> (&'static str, &'static str) {
    let rank = rank(scenario, fleet);
    (AREAS[rank % AREAS.len()].1, DASHES[rank % DASHES.len()])
}

fn rank(scenario: &Scenario, fleet: FleetId) -> usize {
    scenario
        .restricted_fleets()
        .take_while(|&other| other != fleet)
        .count()
}

//! The paper's yardstick for a design: the same number of taxis, all free to work anywhere.

use crate::scenario::{Design, FleetId, Scenario};

/// The first fleet with the rule `anywhere`.
pub fn unrestricted_fleet(scenario: &Scenario) -> Option<FleetId> {
    scenario
        .fleet_ids()
        .find(|&fleet| !scenario.fleet(fleet).rule.is_restricted())
}

/// The scenario in which the unrestricted fleet also has the taxis of the design's restricted
/// fleets; solve it under the empty design. `None` if there is no unrestricted fleet.
pub fn benchmark(scenario: &Scenario, design: &Design) -> Option<Scenario> {
    let unrestricted = unrestricted_fleet(scenario)?;
    let moved: f64 = design
        .areas()
        .map(|(fleet, _)| scenario.fleet(fleet).size)
        .sum();
    let mut benchmark = scenario.clone();
    benchmark.fleets[unrestricted.index()].size += moved;
    Some(benchmark)
}

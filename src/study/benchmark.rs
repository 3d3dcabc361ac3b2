//! The paper's yardstick for a design: the same number of taxis, all free to work anywhere.

use crate::equilibrium::{Cancel, Measures, Solver};
use crate::scenario::{Design, FleetId, Scenario};

/// The first fleet with the rule `anywhere`.
pub fn unrestricted_fleet(scenario: &Scenario) -> Option<FleetId> {
    scenario
        .fleet_ids()
        .find(|&fleet| !scenario.fleet(fleet).rule.is_restricted())
}

/// The scenario in which the unrestricted fleet also has the taxis of the design's restricted
/// fleets; solve it under the empty design. `None` if there is no unrestricted fleet.
pub fn scenario(scenario: &Scenario, design: &Design) -> Option<Scenario> {
    let unrestricted = unrestricted_fleet(scenario)?;
    let moved = || design.areas().map(|(fleet, _)| scenario.fleet(fleet));
    let own = scenario.fleet(unrestricted);
    let size = own.size + moved().map(|fleet| fleet.size).sum::<f64>();
    let mut benchmark = scenario.clone();
    benchmark.fleets[unrestricted.index()].size = size;
    // Taxis keep their hours, so that each period has as many on the road as under the design.
    for period in benchmark.periods.iter_mut().filter(|_| size > 0.0) {
        let on_duty = &mut period.on_duty;
        let share = on_duty.of(&own.name);
        let more = moved().map(|fleet| fleet.size * (on_duty.of(&fleet.name) - share));
        let share = share + more.sum::<f64>() / size;
        on_duty.by_fleet.insert(own.name.clone(), share);
    }
    Some(benchmark)
}

/// `None` where the design is its own benchmark, or has none that converges.
pub fn solve(own: &Scenario, design: &Design, cancel: &Cancel) -> Option<Measures> {
    let benchmark = scenario(own, design).filter(|_| *design != Design::default())?;
    let solved = Solver::new(&benchmark).solve_unless(&Design::default(), cancel)?;
    Some(solved.measures).filter(|measures| measures.converged)
}

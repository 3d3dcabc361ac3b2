//! A fleet's figures that every report shows and no result holds.

use super::number;
use crate::equilibrium::{Equilibrium, FleetResult};
use crate::scenario::{Drivers, Scenario, ZoneId};

/// Whether licences and taxis working are the same thing, so that one figure will do.
pub fn all_licences_work(scenario: &Scenario) -> bool {
    scenario.fleets.iter().all(|fleet| {
        let all_on_duty =
            (scenario.periods.iter()).all(|period| period.on_duty.of(&fleet.name) == 1.0);
        all_on_duty && fleet.drivers == Drivers::All
    })
}

/// The zones where the fleet picks up, and those of its area where trips start.
pub fn zones_served(equilibrium: &Equilibrium, fleet: &FleetResult) -> (usize, usize) {
    let area = equilibrium.design.area(fleet.fleet);
    let is_open = |&index: &usize| {
        equilibrium.zones[index].demand > 0.0
            && area.is_none_or(|area| area.contains(ZoneId::new(index)))
    };
    let open = (0..equilibrium.zones.len()).filter(is_open);
    (fleet.service.iter().flatten().count(), open.count())
}

/// Over its own rides.
pub fn mean_wait_h(fleet: &FleetResult) -> Option<f64> {
    let waited = (fleet.service.iter().flatten()).map(|at| at.pickups * at.customer_wait_h);
    (fleet.trips > 0.0).then(|| waited.sum::<f64>() / fleet.trips)
}

/// A sentence for each fleet some of whose drivers stay home.
pub fn staying_home(scenario: &Scenario, equilibrium: &Equilibrium) -> Vec<String> {
    let sentence = |result: &FleetResult| {
        let (name, on_duty) = (
            &scenario.fleet(result.fleet).name,
            scenario.on_duty(result.fleet),
        );
        let (home, on_duty) = (on_duty - result.working, number::whole(on_duty));
        (home >= 0.5).then(|| {
            format!(
                "Of the {on_duty} {name} taxis that could be on duty, {} stay home because more would work at a loss.",
                number::whole(home)
            )
        })
    };
    equilibrium.fleets.iter().filter_map(sentence).collect()
}

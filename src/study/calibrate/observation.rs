//! What a scenario says was observed.

use crate::equilibrium::check_memory;
use crate::scenario::{Design, Drivers, InputError, NamedDesign, Periods, Scenario};

/// The design in force when the pick-ups were observed; unless that is stated, the default one.
pub fn observed_design(scenario: &Scenario) -> NamedDesign {
    let stated = scenario
        .observed
        .as_ref()
        .and_then(|observed| observed.design.as_ref());
    (stated.or(scenario.designs.first()).cloned()).unwrap_or_else(|| NamedDesign {
        name: "{}".to_owned(),
        design: Design::default(),
    })
}

/// A design that the scenario does not have is added to it, so that a saved scenario can name it.
pub fn set_observed_design(scenario: &mut Scenario, NamedDesign { name, design }: NamedDesign) {
    let same = || {
        scenario
            .designs
            .iter()
            .filter(|named| named.design == design)
    };
    let known = same()
        .find(|named| named.name == name)
        .or_else(|| same().next());
    let named = known.cloned().unwrap_or_else(|| {
        let mut name = "observed".to_owned();
        while scenario.designs.iter().any(|named| named.name == name) {
            name += "-again";
        }
        NamedDesign { name, design }
    });
    if !scenario.designs.contains(&named) {
        scenario.designs.push(named.clone());
    }
    scenario.observed.get_or_insert_default().design = Some(named);
}

/// The periods that were observed, under the settings that held then and with all drivers working,
/// and the design then in force.
pub(super) fn as_observed(scenario: &Scenario) -> Result<(Scenario, Design), InputError> {
    let (mut then, design) = scenario.when_observed()?;
    then.fleets
        .iter_mut()
        .for_each(|fleet| fleet.drivers = Drivers::All);
    let mut periods = then.periods.to_vec();
    periods.retain(|period| period.observed_pickups.is_some());
    if periods.is_empty() {
        return Err(none_observed(scenario));
    }
    then.periods = Periods::new(periods);
    check_memory(&then, Some(&design))?;
    Ok((then, design))
}

/// By zone, in the mean hour of a scenario that was observed in every period.
pub fn mean_observed_pickups(scenario: &Scenario) -> Result<Vec<f64>, InputError> {
    let mut mean = vec![0.0; scenario.city.zones().len()];
    for (period, weight) in scenario.periods.iter().zip(scenario.periods.weights()) {
        let observed = period
            .observed_pickups
            .as_deref()
            .ok_or_else(|| none_observed(scenario))?;
        mean.iter_mut()
            .zip(observed)
            .for_each(|(mean, pickups)| *mean += weight * pickups);
    }
    Ok(mean)
}

fn none_observed(scenario: &Scenario) -> InputError {
    InputError::new(format!(
        "{} has no observed pick-ups to fit; give them with --observed FILE, or under `observed` in the scenario",
        scenario.name
    ))
}

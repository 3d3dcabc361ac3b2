//! What a scenario says was observed.

use crate::scenario::{Design, Drivers, InputError, Periods, Scenario};
use crate::study::Error;
use crate::study::setup::fits_in_memory;

/// The name of the design that was in force.
pub(super) fn observed_design_name(scenario: &Scenario) -> String {
    let stated = scenario.observed.iter().flat_map(|it| &it.design);
    stated
        .chain(&scenario.designs)
        .next()
        .map_or("{}".into(), |it| it.name.clone())
}

/// The periods that were observed, under the settings that held then and with all drivers working,
/// and the design then in force.
pub(super) fn as_observed(scenario: &Scenario) -> Result<(Scenario, Design), Error> {
    let (mut then, design) = scenario.when_observed()?;
    then.fleets
        .iter_mut()
        .for_each(|fleet| fleet.drivers = Drivers::All);
    let mut periods = then.periods.to_vec();
    periods.retain(|period| period.observed_pickups.is_some());
    if periods.is_empty() {
        return Err(none_observed(scenario).into());
    }
    then.periods = Periods::new(periods);
    fits_in_memory(&then, Some(&design))?;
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
        "{} has no observed pick-ups to fit; give them with the request, or under `observed` in the scenario",
        scenario.name )).flagged("--observed")
}

//! How long a search without limits goes on. It counts work, not time, so that it repeats exactly.

use super::Task;
use crate::scenario::Scenario;

/// About as many estimates take the time of one solve.
pub(super) const ESTIMATES_PER_SOLVE: u64 = 8;

/// The solves that a search without limits may spend: about ten seconds' worth on two cores for
/// a city of a hundred zones, and more for a larger one.
pub fn solves_to_spend(scenario: &Scenario) -> u64 {
    let city = &scenario.city;
    let with_trips = city
        .zone_ids()
        .filter(|&zone| !city.is_junction(zone))
        .count();
    // A solve's work is a market over all pairs, and a tree of links for each origin.
    let size = (with_trips * (with_trips + city.links().len() / 5)) as f64;
    let periods = scenario.periods.len() as f64;
    (5e5 / size.max(1.0).powf(0.6) / periods.powf(0.75)).clamp(60.0, 10_000.0) as u64
}

/// The solves after which the task ends by itself; `None` if it runs until a limit.
pub(super) fn budget(scenario: &Scenario, task: &Task) -> Option<u64> {
    let share = task.effort.or((!task.is_limited()).then_some(1.0))?;
    Some((share * solves_to_spend(scenario) as f64).ceil() as u64)
}

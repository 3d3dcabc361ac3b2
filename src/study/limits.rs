//! What a design must satisfy, by the names that a user gives.

use itertools::Itertools;

use crate::formats::AreaReader;
use crate::scenario::message::quoted;
use crate::scenario::{FleetId, InputError, Scenario, Segment, ZoneId};
use crate::search::{Constraints, CoverageLimit, Task};

/// The named [`Constraints`]. They keep their meaning when a sweep changes the scenario.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// A segment, or else the city, with its least share.
    pub min_coverage: Vec<(Option<String>, f64)>,
    pub every_period: bool,
    pub max_wait_h: Option<f64>,
    pub max_zones_without_taxis: Option<usize>,
    /// A fleet, or else each, with its least profit for a taxi-hour.
    pub min_profit: Vec<(Option<String>, f64)>,
    /// A fleet, or else each that is placed, with an area's list.
    pub required: Vec<(Option<String>, String)>,
    pub forbidden: Vec<(Option<String>, String)>,
}

impl Limits {
    /// `task` says which fleets are placed, and which are in the market.
    pub fn resolve(&self, scenario: &Scenario, task: &Task) -> Result<Constraints, InputError> {
        let mut constraints = Constraints {
            every_period: self.every_period,
            max_wait_h: self.max_wait_h,
            max_zones_without_taxis: self.max_zones_without_taxis,
            required: zone_rules(&self.required, "the zones required", scenario, task)?,
            forbidden: zone_rules(&self.forbidden, "the zones forbidden", scenario, task)?,
            ..Constraints::default()
        };
        for &(ref name, share) in &self.min_coverage {
            let segment = name
                .as_ref()
                .map_or(Ok(Segment::CITY), |name| Segment::named(scenario, name));
            let segment = segment.map_err(|why| InputError::at("the limit on coverage", why))?;
            constraints
                .min_coverage
                .push(CoverageLimit { segment, share });
        }
        for (name, least) in &self.min_profit {
            let fleets = fleets_meant(name, &scenario.fleet_ids().collect_vec(), scenario, task);
            let fleets = fleets.map_err(|why| InputError::at("the limit on profit", why))?;
            constraints
                .min_profit
                .extend(fleets.into_iter().map(|fleet| (fleet, *least)));
        }
        Ok(constraints)
    }
}

/// A limit on a fleet that is not in the market would always hold, so it is refused.
fn fleets_meant(
    name: &Option<String>,
    otherwise: &[FleetId],
    scenario: &Scenario,
    task: &Task,
) -> Result<Vec<FleetId>, InputError> {
    let Some(name) = name else {
        return Ok(otherwise.to_vec());
    };
    let fleet = scenario.find_fleet(name)?;
    if !task.fleets_in_market(scenario).contains(&fleet) {
        return Err(InputError::new(format!(
            "fleet {} is left out of this search; add it to the fleets to place",
            quoted(name)
        )));
    }
    Ok(vec![fleet])
}

fn zone_rules(
    rules: &[(Option<String>, String)],
    place: &str,
    scenario: &Scenario,
    task: &Task,
) -> Result<Vec<(FleetId, ZoneId)>, InputError> {
    let mut pairs = Vec::new();
    for (name, list) in rules {
        let fleets = fleets_meant(name, &task.fleets, scenario, task);
        for fleet in fleets.map_err(|why| InputError::at(place, why))? {
            let zones = AreaReader::new(scenario).list(list, Some(&scenario.fleet(fleet).name));
            let zones = zones.map_err(|why| InputError::at(place, why))?;
            pairs.extend(zones.iter().map(|zone| (fleet, zone)));
        }
    }
    Ok(pairs.into_iter().sorted().dedup().collect())
}

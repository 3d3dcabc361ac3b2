//! The flags that constrain a search.

use super::values::{finite, fleet_named, positive, share};
use crate::formats::message::quoted;
use crate::formats::{InputError, ZoneFinder};
use crate::scenario::{FleetId, Scenario, ZoneId};
use crate::search::{Constraints, CoverageLimit, Task};

#[derive(clap::Args)]
#[command(next_help_heading = "Constraints")]
pub struct ConstraintArgs {
    /// The least share of trips, in the city or in one group, for which a taxi would come within
    /// the target wait; repeatable
    #[arg(long, value_name = "[GROUP=]SHARE", allow_negative_numbers = true)]
    min_coverage: Vec<String>,
    /// Hold each period to the limits on coverage, and not only the day
    #[arg(long, requires = "min_coverage")]
    every_period: bool,
    /// The longest mean wait allowed in a zone that has taxis
    #[arg(long, value_name = "MINUTES", value_parser = positive, allow_negative_numbers = true)]
    max_wait: Option<f64>,
    /// The most zones that may have no taxi
    #[arg(long, value_name = "ZONES")]
    max_unserved: Option<usize>,
    /// The least profit per taxi-hour, of one fleet or of each; repeatable
    #[arg(long, value_name = "[FLEET=]MONEY", allow_negative_numbers = true)]
    min_profit: Vec<String>,
    /// Zones that one fleet's area, or each placed fleet's, must hold; repeatable
    #[arg(long, value_name = "[FLEET=]ID,ID")]
    require: Vec<String>,
    /// Zones that one fleet's area, or each placed fleet's, must not hold; repeatable
    #[arg(long, value_name = "[FLEET=]ID,ID")]
    forbid: Vec<String>,
}

impl ConstraintArgs {
    pub fn resolve(&self, scenario: &Scenario, task: &Task) -> Result<Constraints, InputError> {
        let mut min_profit = Vec::new();
        for text in &self.min_profit {
            let (fleet, money) = for_fleet("--min-profit", text, scenario, task)?;
            let least = finite(money).ok_or_else(|| {
                InputError::new(format!(
                    "--min-profit: {} is not a number; give one such as 5 or A=5",
                    quoted(money)
                ))
            })?;
            let fleets = scenario
                .fleet_ids()
                .filter(|&each| fleet.is_none_or(|fleet| fleet == each));
            min_profit.extend(fleets.map(|fleet| (fleet, least)));
        }
        let limits = self.min_coverage.iter().map(|text| limit(text, scenario));
        Ok(Constraints {
            min_coverage: limits.collect::<Result<_, _>>()?,
            every_period: self.every_period,
            max_wait_h: self.max_wait.map(|minutes| minutes / 60.0),
            max_zones_without_taxis: self.max_unserved,
            min_profit,
            required: zone_rules("--require", &self.require, scenario, task)?,
            forbidden: zone_rules("--forbid", &self.forbid, scenario, task)?,
        })
    }
}

/// Reads `[GROUP=]SHARE`.
fn limit(text: &str, scenario: &Scenario) -> Result<CoverageLimit, InputError> {
    let refused = |why: &str| InputError::new(format!("--min-coverage {}: {why}", quoted(text)));
    let (group, figure) =
        (text.rsplit_once('=')).map_or((None, text), |(group, figure)| (Some(group), figure));
    CoverageLimit::named(&scenario.city, group, share(figure).map_err(refused)?)
        .map_err(|why| refused(&why.to_string()))
}

/// Splits `[FLEET=]REST`. A constraint on a fleet that is not in the market would always hold.
fn for_fleet<'a>(
    flag: &str,
    text: &'a str,
    scenario: &Scenario,
    task: &Task,
) -> Result<(Option<FleetId>, &'a str), InputError> {
    let Some((name, rest)) = text.rsplit_once('=') else {
        return Ok((None, text));
    };
    let fleet = fleet_named(scenario, flag, name)?;
    if !task.fleets_in_market(scenario).contains(&fleet) {
        let name = quoted(name);
        return Err(InputError::new(format!(
            "{flag}: fleet {name} is left out of this search; add it to --fleets"
        )));
    }
    Ok((Some(fleet), rest))
}

fn zone_rules(
    flag: &str,
    texts: &[String],
    scenario: &Scenario,
    task: &Task,
) -> Result<Vec<(FleetId, ZoneId)>, InputError> {
    let finder = ZoneFinder::of(&scenario.city);
    let mut rules = Vec::new();
    for text in texts {
        let (fleet, list) = for_fleet(flag, text, scenario, task)?;
        let fleets = fleet.map_or_else(|| task.fleets.clone(), |fleet| vec![fleet]);
        let zones = (finder.list(list)).map_err(|why| InputError::new(format!("{flag}: {why}")))?;
        for fleet in fleets {
            rules.extend(zones.iter().map(|&zone| (fleet, zone)));
        }
    }
    rules.sort_unstable();
    rules.dedup();
    Ok(rules)
}

//! `--vary`: the values of a sweep, and the scenario at each.

use std::str::FromStr;

use crate::cli::search::task_args::{finite, fleet_named};
use crate::formats::message::quoted;
use crate::formats::{InputError, Setting};
use crate::report::number;
use crate::scenario::{FleetId, Scenario};
use crate::search::unrestricted_fleet;

const MAX_VALUES: usize = 10_000;
/// Scales every fleet in the market to this total.
const TOTAL: &str = "fleet_total";
/// With a fleet's name: sets its size, and the unrestricted fleet has the rest of the total.
const SPLIT: &str = "split.";
/// The value that leaves a key as the scenario has it.
const BASE: &str = "base";

/// One `--vary` flag.
#[derive(Clone, Debug)]
pub struct Vary {
    key: String,
    values: Vec<String>,
}

impl FromStr for Vary {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let usage = "give a key and its values, such as demand_scale=1,1.15,1.3";
        let (key, list) = text
            .split_once('=')
            .filter(|(key, _)| !key.trim().is_empty())
            .ok_or(usage)?;
        let mut values = Vec::new();
        for item in list.split(',').map(str::trim) {
            match item
                .split(':')
                .map(finite)
                .collect::<Option<Vec<_>>>()
                .as_deref()
            {
                _ if item.is_empty() => return Err(format!("a value is blank; {usage}")),
                Some(&[from, to, step]) => values.extend(range(from, to, step)?),
                Some([_, _, ..]) => {
                    return Err("a range is FROM:TO:STEP, such as 0:900:100".to_owned());
                }
                _ => values.push(item.to_owned()),
            }
            if values.len() > MAX_VALUES {
                return Err(format!(
                    "a sweep takes at most {} values",
                    number::count(MAX_VALUES)
                ));
            }
        }
        Ok(Self {
            key: key.trim().to_owned(),
            values,
        })
    }
}

/// Both ends count. Each value is rounded, so that steps of 0.1 reach 0.3.
fn range(from: f64, to: f64, step: f64) -> Result<impl Iterator<Item = String>, String> {
    let steps = (to - from) / step;
    if !(steps.is_finite() && steps >= 0.0) {
        return Err(format!("steps of {step} never lead from {from} to {to}"));
    }
    let scale = 10_f64.powi(9 - step.abs().log10().floor() as i32);
    let value =
        move |index| (((from + index as f64 * step) * scale).round() / scale + 0.0).to_string();
    Ok((0..=((steps + 1e-9) as usize).min(MAX_VALUES)).map(value))
}

/// The keys of a sweep, which move together.
pub struct Plan {
    pub keys: Vec<String>,
    /// For each point of the sweep, the value of each key.
    pub points: Vec<Vec<String>>,
}

impl Plan {
    /// A key with one value keeps it throughout.
    pub fn new(flags: &[Vary]) -> Result<Self, InputError> {
        let length = flags
            .iter()
            .map(|flag| flag.values.len())
            .max()
            .unwrap_or(0);
        for (index, Vary { key, values }) in flags.iter().enumerate() {
            let fault = if flags[..index].iter().any(|earlier| earlier.key == *key) {
                "is given twice; put its values in one list".to_owned()
            } else if values.len() != length && values.len() != 1 {
                format!(
                    "has {} values and another key has {length}; keys move together, so give each as many",
                    values.len()
                )
            } else {
                continue;
            };
            return Err(InputError::new(format!("--vary: {} {fault}", quoted(key))));
        }
        let point = |index: usize| {
            flags
                .iter()
                .map(move |flag| flag.values[index % flag.values.len()].clone())
        };
        Ok(Self {
            keys: flags.iter().map(|flag| flag.key.clone()).collect(),
            points: (0..length).map(|index| point(index).collect()).collect(),
        })
    }

    /// Whether only the fleets vary. Welfare under different demand or tastes cannot be compared.
    pub fn is_comparable(&self) -> bool {
        self.keys
            .iter()
            .all(|key| is_resizing(key) || key.starts_with("fleets."))
    }

    /// `split.A=700, demand_scale=1.3`.
    pub fn label(&self, point: usize) -> String {
        let pairs = self.keys.iter().zip(&self.points[point]);
        pairs
            .map(|(key, value)| format!("{key}={value}"))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The point's values for keys that the scenario knows.
    pub fn settings(&self, point: usize) -> impl Iterator<Item = Setting> {
        let ordinary = self.changes(point).filter(|(key, _)| !is_resizing(key));
        ordinary.map(|(key, value)| Setting::new(key, value))
    }

    /// Applies the point's total, and then its splits, to the fleets in the market.
    pub fn resize_fleets(
        &self,
        point: usize,
        scenario: &mut Scenario,
        market: &[FleetId],
    ) -> Result<(), InputError> {
        let total = |scenario: &Scenario| {
            market
                .iter()
                .map(|&fleet| scenario.fleet(fleet).size)
                .sum::<f64>()
        };
        if let Some((_, value)) = self.changes(point).find(|(key, _)| *key == TOTAL) {
            let (wanted, before) = (taxis(value)?, total(scenario));
            if before == 0.0 {
                return Err(InputError::new(
                    "the fleets have no taxis to scale; give them sizes with --set",
                ));
            }
            for fleet in market {
                let size = &mut scenario.fleets[fleet.index()].size;
                *size = *size * wanted / before;
            }
        }
        let fixed_total = total(scenario);
        let mut unrestricted = None;
        for (key, value) in self.changes(point) {
            if let Some(name) = key.strip_prefix(SPLIT) {
                let (fleet, rest) = split_between(scenario, name, market)?;
                scenario.fleets[fleet.index()].size = taxis(value)?;
                unrestricted = Some(rest);
            }
        }
        if let Some(rest) = unrestricted {
            scenario.fleets[rest.index()].size = 0.0;
            let left = fixed_total - total(scenario);
            if left < -1e-9 * fixed_total {
                return Err(InputError::new(format!(
                    "that is more than the {} taxis that there are to split; lower it, or add --vary {TOTAL}=N",
                    number::plain(fixed_total)
                )));
            }
            scenario.fleets[rest.index()].size = left.max(0.0);
        }
        Ok(())
    }

    fn changes(&self, point: usize) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.keys.iter().zip(&self.points[point]);
        pairs
            .filter(|(_, value)| *value != BASE)
            .map(|(key, value)| (key.as_str(), value.as_str()))
    }
}

fn is_resizing(key: &str) -> bool {
    key == TOTAL || key.starts_with(SPLIT)
}

fn taxis(value: &str) -> Result<f64, InputError> {
    finite(value).filter(|&size| size >= 0.0).ok_or_else(|| {
        InputError::new(format!(
            "{} is not a number of taxis; give zero or more",
            quoted(value)
        ))
    })
}

/// The named fleet, and the one that takes the rest.
fn split_between(
    scenario: &Scenario,
    name: &str,
    market: &[FleetId],
) -> Result<(FleetId, FleetId), InputError> {
    let fleet = fleet_named(scenario, "split", name)?;
    let fault = match unrestricted_fleet(scenario) {
        None => {
            "no fleet has the rule `anywhere` to take the rest; vary each fleets.NAME.size instead"
        }
        Some(rest) if rest == fleet => {
            "that fleet takes the rest of the total; name a restricted one"
        }
        Some(_) if !market.contains(&fleet) => {
            "that fleet is left out; add it to --fleets or to the design"
        }
        Some(rest) => return Ok((fleet, rest)),
    };
    Err(InputError::new(fault))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> Result<Vec<String>, String> {
        text.parse::<Vary>().map(|vary| vary.values)
    }

    #[test]
    fn ranges_reach_their_end_without_rounding_noise() {
        assert_eq!(
            values("k=0:0.3:0.1,7").unwrap(),
            ["0", "0.1", "0.2", "0.3", "7"]
        );
        assert_eq!(
            values("k=3200:2500:-350").unwrap(),
            ["3200", "2850", "2500"]
        );
    }

    #[test]
    fn lists_that_cannot_be_swept_are_refused() {
        for text in [
            "k",
            "=1",
            "k=",
            "k=1,,2",
            "k=1:2",
            "k=1:2:0",
            "k=2:1:1",
            "k=0:1e300:1",
        ] {
            assert!(values(text).is_err(), "{text}");
        }
    }
}

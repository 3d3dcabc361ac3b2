//! The ranges to draw from, read and checked.

use super::sample::latin_hypercube;
use crate::scenario::message::quoted;
use crate::scenario::parameters::Setting;
use crate::scenario::{InputError, Scenario, Uncertainty};

/// The values of the other ranges with which an end of a range is tried.
const COMPANIONS: usize = 64;

/// Reads `KEY=LOW..HIGH`.
pub fn parse_range(text: &str) -> Result<Uncertainty, InputError> {
    let number = |text: &str| text.trim().parse().ok().filter(|end: &f64| end.is_finite());
    let read = || {
        let (key, ends) = text.rsplit_once('=')?;
        // With three dots it is unclear whether the high end is 5 or .5.
        let (low, high) = ends.split_once("..").filter(|_| !ends.contains("..."))?;
        Some(Uncertainty {
            key: Some(key.trim().to_owned()).filter(|key| !key.is_empty())?,
            low: number(low)?,
            high: number(high)?,
        })
    };
    let problem = "is not KEY=LOW..HIGH; write it like matching=0.08..0.2";
    read().ok_or_else(|| InputError::new(format!("{} {problem}", quoted(text))))
}

pub(super) fn settings(ranges: &[Uncertainty], values: &[f64]) -> Vec<Setting> {
    let setting = |(range, value): (&Uncertainty, _)| Setting::new(&range.key, value);
    ranges.iter().zip(values).map(setting).collect()
}

/// Refuses a range with an end that no draw could take. Two parameters may also bound each other:
/// where their ranges merely overlap, the draws that cross the bound fail, and are counted.
pub(super) fn check(ranges: &[Uncertainty], scenario: &Scenario) -> Result<(), InputError> {
    if ranges.is_empty() {
        return Err(InputError::new(format!(
            "{} has no `uncertainty` to draw from; add it to the scenario, or give ranges such as --vary matching={}..{}",
            scenario.name,
            scenario.matching / 2.0,
            scenario.matching * 2.0
        )));
    }
    for (index, Uncertainty { key, low, high }) in ranges.iter().enumerate() {
        scenario
            .check_range(key, *low, *high)
            .map_err(InputError::new)?;
        if ranges[..index].iter().any(|earlier| earlier.key == *key) {
            return Err(InputError::new(format!("{key} has two ranges; keep one")));
        }
    }
    let companions = latin_hypercube(ranges, COMPANIONS, 0);
    for (index, Uncertainty { key, low, high }) in ranges.iter().enumerate() {
        for &end in [low, high] {
            let is_valid_with = |values: &Vec<f64>| {
                let mut values = values.clone();
                values[index] = end;
                scenario.with_settings(&settings(ranges, &values)).is_ok()
            };
            if let Err(error) = scenario.with_settings(&[Setting::new(key, end)])
                && !companions.iter().any(is_valid_with)
            {
                return Err(InputError::new(format!(
                    "the range of {key}, {low} to {high}, crosses its bounds; {error}"
                )));
            }
        }
    }
    Ok(())
}

//! The values of a sweep, and the settings at each.

use std::str::FromStr;

use itertools::Itertools;

use super::derived::{self, is_derived};
use crate::scenario::message::{grouped, quoted};
use crate::scenario::parameters::Setting;
use crate::scenario::{FleetId, InputError, Scenario};

const MAX_VALUES: usize = 10_000;
/// The value that leaves a key as the scenario has it.
const BASE: &str = "base";

/// A key and its values, as in `demand_scale=1,1.15`.
#[derive(Clone, Debug)]
pub struct Vary {
    key: String,
    values: Vec<String>,
    is_crossed: bool,
}

impl Vary {
    pub fn new(key: &str, values: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            key: key.trim().to_owned(),
            values: values.into_iter().map(|value| value.to_string()).collect(),
            is_crossed: false,
        }
    }

    /// Each of its values is taken with each value of the other keys.
    #[must_use]
    pub fn crossed(self) -> Self {
        Self {
            is_crossed: true,
            ..self
        }
    }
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
                    grouped(MAX_VALUES)
                ));
            }
        }
        Ok(Self::new(key, values))
    }
}

fn finite(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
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

/// The keys of a sweep. They move together, but for any that are crossed, which come last.
#[derive(Clone, Debug)]
pub struct Values {
    pub keys: Vec<String>,
    /// For each point of the sweep, the value of each key.
    pub points: Vec<Vec<String>>,
    /// The points that it takes to run through the keys that move together, once.
    pub along: usize,
    /// The number of those keys.
    together: usize,
}

impl Values {
    /// A key with one value keeps it throughout.
    pub fn new(flags: &[Vary]) -> Result<Self, InputError> {
        let (crossed, together): (Vec<_>, Vec<_>) = flags.iter().partition(|flag| flag.is_crossed);
        if together.is_empty() {
            return Err(InputError::new(
                "a sweep needs a key to vary, such as demand_scale=1,1.15",
            ));
        }
        let length = together
            .iter()
            .map(|flag| flag.values.len())
            .max()
            .unwrap_or(0);
        for (
            index,
            Vary {
                key,
                values,
                is_crossed,
            },
        ) in flags.iter().enumerate()
        {
            let fault = if flags[..index].iter().any(|earlier| earlier.key == *key) {
                "is given twice; put its values in one list".to_owned()
            } else if values.is_empty() {
                "has no values; give it one or more".to_owned()
            } else if !is_crossed && values.len() != length && values.len() != 1 {
                format!(
                    "has {} values and another key has {length}; keys move together, so give each as many, or cross them",
                    values.len()
                )
            } else {
                continue;
            };
            return Err(InputError::new(format!("the key {} {fault}", quoted(key))));
        }
        let count = crossed.iter().fold(length, |count, flag| {
            count.saturating_mul(flag.values.len())
        });
        if count > MAX_VALUES {
            return Err(InputError::new(format!(
                "the keys cross in {} values, and a sweep takes at most {}",
                grouped(count),
                grouped(MAX_VALUES)
            )));
        }
        let point = |index: usize| {
            Vec::from_iter(
                together
                    .iter()
                    .map(|flag| flag.values[index % flag.values.len()].clone()),
            )
        };
        let mut points = Vec::from_iter((0..length).map(point));
        for flag in &crossed {
            let each = flag.values.iter().cartesian_product(&points);
            points = each
                .map(|(value, point)| point.iter().chain([value]).cloned().collect())
                .collect();
        }
        Ok(Self {
            keys: together
                .iter()
                .chain(&crossed)
                .map(|flag| flag.key.clone())
                .collect(),
            points,
            along: length,
            together: together.len(),
        })
    }

    /// The position of the first key that moves, of those that move together.
    pub fn leading_key(&self) -> usize {
        (0..self.together)
            .find(|&key| !self.points.iter().map(|point| &point[key]).all_equal())
            .unwrap_or(0)
    }

    /// As [`Self::label`], for the crossed keys alone.
    pub fn crossed_label(&self, point: usize) -> String {
        let pairs = self
            .keys
            .iter()
            .zip(&self.points[point])
            .skip(self.together);
        pairs
            .map(|(key, value)| format!("{key}={value}"))
            .join(", ")
    }

    /// Whether only the fleets vary. Welfare under different demand or tastes cannot be compared.
    pub fn are_comparable(&self) -> bool {
        (self.keys.iter()).all(|key| is_derived(key) || key.starts_with("fleets."))
    }

    /// `split.A=700, demand_scale=1.3`.
    pub fn label(&self, point: usize) -> String {
        let pairs = self.keys.iter().zip(&self.points[point]);
        Vec::from_iter(pairs.map(|(key, value)| format!("{key}={value}"))).join(", ")
    }

    /// The point as plain settings. `load` gives the scenario under some of them, with the fleets
    /// in its market: totals and splits are worked out from those.
    pub fn settings<E: From<InputError>>(
        &self,
        point: usize,
        load: impl FnOnce(&[Setting]) -> Result<(Scenario, Vec<FleetId>), E>,
    ) -> Result<Vec<Setting>, E> {
        let pairs = self.keys.iter().zip(&self.points[point]);
        let (derived, plain): (Vec<_>, Vec<_>) = pairs
            .filter(|(_, value)| *value != BASE)
            .map(|(key, value)| (key.as_str(), value.as_str()))
            .partition(|(key, _)| is_derived(key));
        let mut settings =
            Vec::from_iter(plain.iter().map(|&(key, value)| Setting::new(key, value)));
        if !derived.is_empty() {
            let (scenario, market) = load(&settings)?;
            settings.extend(derived::settings(&derived, &scenario, &market)?);
        }
        Ok(settings)
    }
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

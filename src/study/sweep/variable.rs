//! What a sweep can vary, for a form to offer.

use super::derived::{FARE_SCALE, SPLIT, TOTAL, rounded};

use crate::scenario::parameters::{Parameter, Setting};
use crate::scenario::{FleetId, Scenario};
use crate::study::benchmark::unrestricted_fleet;

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// As a sweep takes it.
    pub key: String,
    pub about: String,
    pub now: f64,
    /// Up to five values worth trying, rising.
    pub usual: Vec<f64>,
}

impl Variable {
    /// Those that planners change most come first. `market` holds the fleets that take part.
    pub fn all(scenario: &Scenario, market: &[FleetId]) -> Vec<Self> {
        let total: f64 = market.iter().map(|&fleet| scenario.fleet(fleet).size).sum();
        let mut all = Vec::new();
        for Parameter {
            key,
            value,
            definition,
            ..
        } in scenario.parameters()
        {
            let Some(mut variable) = value
                .number()
                .map(|now| Self::around(&key, definition.help, now))
            else {
                continue;
            };
            variable
                .usual
                .retain(|value| scenario.with_settings(&[Setting::new(&key, value)]).is_ok());
            all.push(variable);
        }
        all.sort_by_key(|Self { key, .. }| {
            (
                key != "demand_scale",
                !key.ends_with(".size"),
                !key.contains(".fare."),
            )
        });
        let splits = market
            .iter()
            .filter_map(|&fleet| Self::split(scenario, fleet));
        let scales = [
            Self::around(TOTAL, "all taxis, with the fleets scaled alike", total),
            Self::around(FARE_SCALE, "multiplies every part of every fare", 1.0),
        ];
        all.splice(1..1, splits.chain(scales));
        all
    }

    fn around(key: &str, about: &str, now: f64) -> Self {
        let usual = match now {
            0.0 => [0.0, 1.0, 2.0, 3.0, 4.0],
            _ => [0.6, 0.8, 1.0, 1.2, 1.4].map(|factor| rounded(factor * now)),
        };
        Self {
            key: key.to_owned(),
            about: about.to_owned(),
            now,
            usual: usual.into(),
        }
    }

    fn split(scenario: &Scenario, fleet: FleetId) -> Option<Self> {
        let fleet = Some(scenario.fleet(fleet)).filter(|fleet| fleet.rule.is_restricted())?;
        let rest = scenario.fleet(unrestricted_fleet(scenario)?);
        let both = fleet.size + rest.size;
        Some(Self {
            key: format!("{SPLIT}{}", fleet.name),
            about: format!(
                "its taxis; fleet {} has the rest of {}",
                rest.name,
                rounded(both)
            ),
            now: fleet.size,
            usual: [0.1, 0.2, 0.3, 0.4, 0.5]
                .map(|share| rounded(share * both))
                .into(),
        })
    }
}

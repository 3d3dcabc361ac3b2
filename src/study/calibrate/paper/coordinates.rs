//! The fitted values, as coordinates in which one unit is a similar change in each.

use std::ops::RangeInclusive;

use crate::scenario::Scenario;

/// The logarithm of the factor on `matching`: up to a thousandfold either way.
const MATCHING: RangeInclusive<f64> = -7.0..=7.0;
/// `taxi_penalty` times the scenario's `mode_dispersion`.
const PENALTY: RangeInclusive<f64> = 0.0..=8.0;
/// The logarithm of the factor on a dispersion: up to tenfold either way.
const DISPERSION: RangeInclusive<f64> = -2.3..=2.3;

const COARSE_MATCHING: [f64; 5] = [-3.0, -1.5, 0.0, 1.5, 3.0];
const COARSE_PENALTY: [f64; 3] = [0.0, 1.5, 3.0];

/// In order: `matching`, `taxi_penalty`, then `mode_dispersion`, the fleets' `search_dispersion`
/// together, and `type_dispersion`. A shorter list leaves the later ones alone.
pub struct Coordinates<'a> {
    pub start: &'a Scenario,
}

const BOUNDS: [(&str, RangeInclusive<f64>); 5] = [
    ("matching", MATCHING),
    ("taxi_penalty", PENALTY),
    ("mode_dispersion", DISPERSION),
    ("search_dispersion", DISPERSION),
    ("type_dispersion", DISPERSION),
];

impl Coordinates<'_> {
    /// The scenario's own values first, then a grid around them.
    pub fn coarse_grid(&self) -> Vec<Vec<f64>> {
        let travellers = self.start.travellers;
        let own = vec![0.0, travellers.taxi_penalty * travellers.mode_dispersion];
        let grid = (COARSE_MATCHING.into_iter())
            .flat_map(|matching| COARSE_PENALTY.map(|penalty| vec![matching, penalty]));
        std::iter::once(own).chain(grid).collect()
    }

    /// Values are cut to four digits, so that the scenario as written is the one that was scored.
    pub fn scenario_at(&self, at: &[f64]) -> Scenario {
        let coordinate = |index: usize| at.get(index).map_or(0.0, |&value| clamped(index, value));
        let mut scenario = self.start.clone();
        scenario.matching = four_digits(scenario.matching * coordinate(0).exp()).clamp(1e-6, 1e6);
        let travellers = &mut scenario.travellers;
        travellers.taxi_penalty = four_digits(coordinate(1) / travellers.mode_dispersion);
        if at.len() > 2 {
            travellers.mode_dispersion =
                four_digits(travellers.mode_dispersion * coordinate(2).exp());
            let nested =
                four_digits(travellers.type_dispersion * (coordinate(2) + coordinate(4)).exp());
            travellers.type_dispersion = nested.max(travellers.mode_dispersion);
            for fleet in &mut scenario.fleets {
                fleet.search_dispersion =
                    four_digits(fleet.search_dispersion * coordinate(3).exp());
            }
        }
        scenario
    }
}

/// How far a point lies outside the bounds.
pub fn overshoot(at: &[f64]) -> f64 {
    (at.iter()
        .enumerate()
        .map(|(index, &value)| (value - clamped(index, value)).abs()))
    .sum()
}

/// The names of the values that lie on a bound.
pub fn at_bounds(at: &[f64]) -> Vec<&'static str> {
    let on_bound = |value: f64, range: &RangeInclusive<f64>| {
        value < range.start() + 0.01 || value > range.end() - 0.01
    };
    (at.iter().zip(&BOUNDS))
        .filter_map(|(&value, (name, range))| on_bound(value, range).then_some(*name))
        .collect()
}

fn clamped(index: usize, value: f64) -> f64 {
    value.clamp(*BOUNDS[index].1.start(), *BOUNDS[index].1.end())
}

fn four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

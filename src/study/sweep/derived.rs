//! The keys that only a sweep has. Each stands for plain settings of several parameters.

use crate::scenario::message::quoted;
use crate::scenario::parameters::Setting;
use crate::scenario::{FleetId, InputError, Scenario};
use crate::study::benchmark::unrestricted_fleet;

/// Scales every fleet in the market to this total.
pub(super) const TOTAL: &str = "fleet_total";
/// With a fleet's name: sets its size, and the unrestricted fleet has the rest of the total.
pub(super) const SPLIT: &str = "split.";
/// Multiplies every part of every fare.
pub(super) const FARE_SCALE: &str = "fare_scale";

pub(super) fn is_derived(key: &str) -> bool {
    key == TOTAL || key == FARE_SCALE || key.starts_with(SPLIT)
}

/// What a derived key is called along an axis.
pub fn derived_label(key: &str) -> Option<String> {
    match key {
        TOTAL => Some("Taxis in all".to_owned()),
        FARE_SCALE => Some("Factor on all fares".to_owned()),
        _ => Some(format!(
            "Taxis in fleet {}, out of the same total",
            key.strip_prefix(SPLIT)?
        )),
    }
}

/// The settings that the derived keys among `values` stand for. A total comes before the splits.
pub(super) fn settings(
    values: &[(&str, &str)],
    scenario: &Scenario,
    market: &[FleetId],
) -> Result<Vec<Setting>, InputError> {
    let value_of = |wanted| values.iter().find(|(key, _)| *key == wanted);
    let mut sizes: Vec<f64> = scenario.fleets.iter().map(|fleet| fleet.size).collect();
    if let Some((_, total)) = value_of(TOTAL) {
        scale_to(amount(total, "number of taxis")?, &mut sizes, market)?;
    }
    split(values, scenario, &mut sizes, market)?;
    let mut settings = Vec::new();
    for (fleet, size) in scenario.fleets.iter().zip(sizes) {
        if size != fleet.size {
            settings.push(Setting::new(format!("fleets.{}.size", fleet.name), size));
        }
    }
    if let Some((_, factor)) = value_of(FARE_SCALE) {
        settings.extend(scaled_fares(amount(factor, "factor for fares")?, scenario));
    }
    Ok(settings)
}

fn total(sizes: &[f64], market: &[FleetId]) -> f64 {
    market.iter().map(|fleet| sizes[fleet.index()]).sum()
}

fn scale_to(wanted: f64, sizes: &mut [f64], market: &[FleetId]) -> Result<(), InputError> {
    let before = total(sizes, market);
    if before == 0.0 {
        let problem = "the fleets have no taxis to scale; set their sizes";
        return Err(InputError::new(problem));
    }
    for fleet in market {
        let size = &mut sizes[fleet.index()];
        *size = *size * wanted / before;
    }
    Ok(())
}

fn split(
    values: &[(&str, &str)],
    scenario: &Scenario,
    sizes: &mut [f64],
    market: &[FleetId],
) -> Result<(), InputError> {
    let all = total(sizes, market);
    let mut unrestricted = None;
    for (key, value) in values {
        if let Some(name) = key.strip_prefix(SPLIT) {
            let (fleet, rest) = split_between(scenario, name.trim(), market)?;
            sizes[fleet.index()] = amount(value, "number of taxis")?;
            unrestricted = Some(rest);
        }
    }
    if let Some(rest) = unrestricted {
        sizes[rest.index()] = 0.0;
        let left = all - total(sizes, market);
        if left < -1e-9 * all {
            return Err(InputError::new(format!(
                "that is more than the {} taxis that there are to split; lower it, or vary {TOTAL} too",
                rounded(all)
            )));
        }
        sizes[rest.index()] = left.max(0.0);
    }
    Ok(())
}

/// The named fleet, and the one that takes the rest.
fn split_between(
    scenario: &Scenario,
    name: &str,
    market: &[FleetId],
) -> Result<(FleetId, FleetId), InputError> {
    let fleet = scenario
        .find_fleet(name)
        .map_err(|it| InputError::at("split", it))?;
    let fault = match unrestricted_fleet(scenario) {
        None => {
            "no fleet has the rule `anywhere` to take the rest; vary each fleets.NAME.size instead"
        }
        Some(rest) if rest == fleet => {
            "that fleet takes the rest of the total; name a restricted one"
        }
        Some(_) if !market.contains(&fleet) => {
            "that fleet is left out; add it to the fleets to place, or to the design"
        }
        Some(rest) => return Ok((fleet, rest)),
    };
    Err(InputError::new(fault))
}

fn scaled_fares(factor: f64, scenario: &Scenario) -> impl Iterator<Item = Setting> {
    scenario.fleets.iter().flat_map(move |fleet| {
        let fare = fleet.fare;
        let parts = [
            ("base", fare.base),
            ("per_km", fare.per_km),
            ("per_hour", fare.per_hour),
        ];
        parts.map(|(part, price)| {
            Setting::new(
                format!("fleets.{}.fare.{part}", fleet.name),
                rounded(factor * price),
            )
        })
    })
}

/// Without the noise of binary fractions.
pub(super) fn rounded(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

fn amount(text: &str, what: &str) -> Result<f64, InputError> {
    let number = text.trim().parse().ok();
    (number.filter(|number| (0.0..=f64::MAX).contains(number))).ok_or_else(|| {
        InputError::new(format!(
            "{} is not a {what}; give zero or more",
            quoted(text)
        ))
    })
}

//! Readers for the values of flags that several commands share.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::formats::InputError;
use crate::formats::message::{did_you_mean, quoted};
use crate::scenario::{FleetId, Scenario};

/// `flag` says where the name was given.
pub fn fleet_named(scenario: &Scenario, flag: &str, name: &str) -> Result<FleetId, InputError> {
    let name = name.trim();
    scenario.fleet_named(name).ok_or_else(|| {
        let names = scenario.fleets.iter().map(|fleet| fleet.name.as_str());
        InputError::new(format!(
            "{flag}: there is no fleet {}; {}",
            quoted(name),
            did_you_mean(name, names)
        ))
    })
}

/// Takes the name of one of `all`, and lists them in the help.
pub fn one_of<T: Copy + Default + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
    about: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let values = (all.iter()).map(|&each| PossibleValue::new(name(each)).help(about(each)));
    PossibleValuesParser::new(values).map(move |typed| {
        let found = all.iter().find(|&&each| name(each) == typed);
        found.copied().unwrap_or_default()
    })
}

pub fn finite(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text)
        .filter(|&value| value > 0.0)
        .ok_or("give a number above zero")
}

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    finite(text)
        .filter(|&value| value >= 0.0)
        .ok_or("give a number that is not negative")
}

/// `0.5` or `50%`.
pub fn share(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim().strip_suffix('%');
    (percent.map_or_else(|| finite(text), |percent| Some(finite(percent)? / 100.0)))
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("give a share from 0 to 1, such as 0.5 or 50%")
}

/// Finds a mistyped path before the long work, not after it.
pub fn check_destination(out: &Path) -> Result<(), InputError> {
    let folder = out.parent().filter(|folder| !folder.as_os_str().is_empty());
    let fault = match folder {
        _ if out.is_dir() => "it is a folder; name a file".to_owned(),
        Some(folder) if !folder.is_dir() => format!("there is no folder {}", folder.display()),
        _ => return Ok(()),
    };
    Err(InputError::new(format!("--out {}: {fault}", out.display())))
}

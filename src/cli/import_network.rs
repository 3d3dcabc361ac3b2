//! What `import tntp` and `import gmns` share.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use color_eyre::Result;
use serde_json::Value;

use super::Outcome;
use super::import_output::OutputArgs;
use crate::formats::{Dimension, InputError, Unit};
use crate::import::network::{CapacityPer, ImportOptions, Imported, UnitChoice};

#[derive(clap::Args)]
pub struct NetworkArgs {
    #[command(flatten)]
    output: OutputArgs,
    /// The unit of link lengths [default: as stated, or the usual one that is plausible]
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = unit(Dimension::Length, &[
        &["km", "kilometres", "kilometers"], &["m", "metres", "meters"], &["mi", "mile", "miles"], &["ft", "feet"]]))]
    length_unit: Option<Unit>,
    /// The unit of link times [default: likewise]
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = unit(Dimension::Time, &[
        &["h", "hours"], &["min", "minutes"], &["s", "seconds"]]))]
    time_unit: Option<Unit>,
    /// Vehicles an hour on links whose capacity is zero or missing
    #[arg(long, value_name = "N", value_parser = above_zero)]
    capacity: Option<f64>,
    /// What the capacities in the file are those of [default: as the file shows]
    #[arg(long, value_name = "WHAT", value_parser = choice([
        ("lane", "Each of its lanes", CapacityPer::Lane),
        ("link", "The whole link", CapacityPer::Link),
    ]))]
    capacity_per: Option<CapacityPer>,
    /// Add the way back to every link that has none
    #[arg(long)]
    two_way: bool,
    /// Scale the trips to this total [default: the table is for one hour]
    #[arg(long, value_name = "N", value_parser = above_zero)]
    trips_per_hour: Option<f64>,
    /// The OMX matrix (NAME or NAME:LOOKUP), sheet or member of a zip that holds the trips
    #[arg(long, value_name = "NAME")]
    matrix: Option<String>,
}

/// Parses a unit; each of `spellings` is the one that help shows, and then its aliases.
pub fn unit(
    dimension: Dimension,
    spellings: &'static [&'static [&'static str]],
) -> impl TypedValueParser<Value = Unit> {
    let values = spellings
        .iter()
        .map(|names| PossibleValue::new(names[0]).aliases(names[1..].iter().copied()));
    PossibleValuesParser::new(values)
        .try_map(move |name| Unit::named(&name, dimension).ok_or("it is no unit"))
}

pub fn above_zero(text: &str) -> Result<f64, &'static str> {
    let number = text
        .parse()
        .ok()
        .filter(|number| (1e-3..=1e9).contains(number));
    number.ok_or("it must be a number above zero, up to 1e9")
}

impl NetworkArgs {
    /// Runs `import` and writes its scenario, unless that would overwrite one of `inputs`.
    pub fn run(
        self,
        inputs: &[&Path],
        speed_unit: Option<Unit>,
        import: impl FnOnce(&ImportOptions) -> Result<Imported, InputError>,
    ) -> Result<Outcome> {
        let destination = self.output.claim(inputs)?;
        let imported = import(&ImportOptions {
            name: destination.name(),
            units: UnitChoice {
                length: self.length_unit,
                time: self.time_unit,
                speed: speed_unit,
                short_length: None,
            },
            capacity: self.capacity,
            capacity_per: self.capacity_per,
            two_way: self.two_way,
            trips_per_hour: self.trips_per_hour,
            matrix: self.matrix,
        })?;
        self.output.finish(
            &destination,
            &imported.draft,
            imported.account,
            Value::Null,
            None,
        )
    }
}

/// Takes one of `choices`, each a name, its help and its value.
pub fn choice<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, &'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    let values = choices.map(|(name, help, _)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).try_map(move |typed| {
        let found = choices
            .iter()
            .find(|(name, ..)| name.eq_ignore_ascii_case(&typed));
        found.map(|it| it.2).ok_or("it is none of the choices")
    })
}

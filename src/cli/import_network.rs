//! What `import tntp` and `import gmns` share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use color_eyre::Result;

use super::{Outcome, check, output};
use crate::formats::network::{ImportOptions, Imported, UnitChoice};
use crate::formats::{Destination, Dimension, InputError, Unit};

#[derive(clap::Args)]
pub struct NetworkArgs {
    /// The folder to write the scenario to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Overwrite a scenario that is already there
    #[arg(long)]
    force: bool,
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
    /// Add the way back to every link that has none
    #[arg(long)]
    two_way: bool,
    /// Scale the trips to this total [default: the table is for one hour]
    #[arg(long, value_name = "N", value_parser = above_zero)]
    trips_per_hour: Option<f64>,
    /// The OMX matrix or the sheet that holds the trips
    #[arg(long, value_name = "NAME")]
    matrix: Option<String>,
    /// Print the scenario's totals as JSON
    #[arg(long)]
    json: bool,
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
        Destination::claim(&self.out, true)?.spare(inputs)?;
        let destination = Destination::claim(&self.out, self.force)?;
        let imported = import(&ImportOptions {
            name: destination.name(),
            units: UnitChoice {
                length: self.length_unit,
                time: self.time_unit,
                speed: speed_unit,
            },
            capacity: self.capacity,
            two_way: self.two_way,
            trips_per_hour: self.trips_per_hour,
            matrix: self.matrix,
        })?;
        let mut loaded = destination.write(&imported.draft)?;
        loaded.notes.splice(0..0, imported.notes);
        loaded.notes.iter().for_each(|note| output::note(note));
        if self.json {
            output::print_json(&check::as_json(&loaded))?;
        } else {
            output::print(&check::overview(&loaded.scenario))?;
        }
        let out = self.out.display();
        output::tell(&format!(
            "\nWrote {out}. `taxiscope check {out}` lists what was assumed; `taxiscope {out}` opens it."
        ));
        Ok(Outcome::Success)
    }
}

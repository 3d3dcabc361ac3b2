//! What `import tntp` and `import gmns` share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use color_eyre::Result;
use serde_json::Value;

use super::{Outcome, check, output};
use crate::formats::account::Account;
use crate::formats::message::counted;
use crate::formats::network::{CapacityPer, ImportOptions, Imported, UnitChoice};
use crate::formats::{Destination, Dimension, InputError, ScenarioDraft, Unit};
use crate::report;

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
    #[arg(long, value_name = "WHAT")]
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

#[derive(clap::Args)]
pub struct OutputArgs {
    /// The folder to write the scenario to
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Overwrite a scenario that is already there
    #[arg(long)]
    force: bool,
    /// Take any warning for an error, and write nothing
    #[arg(long)]
    strict: bool,
    /// Print the scenario's totals and the account of the import as JSON
    #[arg(long)]
    json: bool,
}

impl OutputArgs {
    /// Checks, before any long work, that neither a scenario nor one of `inputs` would be lost.
    pub fn claim(&self, inputs: &[impl AsRef<Path>]) -> Result<Destination, InputError> {
        Destination::claim(&self.out, true)?.spare(inputs)?;
        Destination::claim(&self.out, self.force)
    }

    /// Writes the scenario and gives the account. `details` goes into the JSON under `import`,
    /// and `next_step` is a last sentence.
    pub fn finish(
        &self,
        destination: &Destination,
        draft: &ScenarioDraft,
        mut account: Account,
        mut details: Value,
        next_step: Option<&str>,
    ) -> Result<Outcome> {
        if self.strict {
            self.refuse_warnings(draft, account.clone())?;
        }
        let mut loaded = destination.write(draft)?;
        account.add_notes(std::mem::take(&mut loaded.notes));
        account.notes.iter().for_each(|note| output::note(note));
        if self.json {
            loaded.notes.clone_from(&account.notes);
            let mut json = check::as_json(&loaded);
            json["warnings"] = account.warnings.clone().into();
            json["account"] = report::account::as_json(&account);
            if details.is_object() {
                details["warnings"] = json["warnings"].clone();
                json["import"] = details;
            }
            output::print_json(&json)?;
        } else {
            output::print(&report::account::as_text(&loaded.scenario, &account))?;
        }
        let out = self.out.display();
        let wrote = format!(
            "Wrote {out}. `taxiscope check {out}` lists what was assumed; `taxiscope {out}` opens it."
        );
        let last = [Some(wrote), next_step.map(str::to_owned)];
        let parts: Vec<_> = warnings(&account)
            .chain(last.into_iter().flatten())
            .collect();
        output::tell(&format!("\n{}", parts.join("\n\n")));
        Ok(Outcome::Success)
    }

    /// Some faults show only when a scenario is read back, so it is tried in a scratch folder.
    fn refuse_warnings(&self, draft: &ScenarioDraft, mut account: Account) -> Result<()> {
        let scratch = tempfile::tempdir()?;
        let trial = Destination::claim(scratch.path(), true)?.write(draft)?;
        let folder = scratch.path().join("").display().to_string();
        account.add_notes(trial.notes.iter().map(|note| note.replace(&folder, "")));
        if account.warnings.is_empty() {
            return Ok(());
        }
        account.notes.iter().for_each(|note| output::note(note));
        warnings(&account).for_each(|warning| output::tell(&warning));
        let (out, count) = (
            self.out.display(),
            counted(account.warnings.len(), "warning"),
        );
        Err(InputError::new(format!(
            "nothing was written to {out}, as --strict refuses {count}"
        ))
        .into())
    }
}

fn warnings(account: &Account) -> impl Iterator<Item = String> {
    (account.warnings.iter()).map(|warning| format!("warning: {warning}"))
}

//! What every import shares: where it writes, and the account that it ends with.

use std::path::{Path, PathBuf};

use color_eyre::Result;
use serde_json::Value;

use super::{Outcome, check, output};
use crate::formats::message::counted;
use crate::formats::{Destination, InputError, ScenarioDraft};
use crate::import::account::Account;
use crate::report;
use itertools::Itertools;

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
            "Wrote {out}. `taxiscope check {out}` lists what was assumed; `taxiscope {out}` opens it.{}",
            draft
                .further_files
                .iter()
                .map(|(name, _)| format!(
                    "\nIf a file was misread, correct {out}/{name} and import again with --reading."
                ))
                .join("")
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

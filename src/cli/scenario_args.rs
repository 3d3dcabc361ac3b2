//! The arguments that name a scenario and change its values.

use std::path::PathBuf;
use std::sync::Arc;

use color_eyre::Result;

use super::output;
use super::watch::{during, say_once};
use crate::formats::{Loaded, ScenarioSource, Setting};
use crate::scenario::Proposal;
use crate::study::Setup;

const READING: &str = "reading the scenario";
const SET_HELP: &str =
    "Change a value of the scenario, such as fleets.A.fare.per_km=3 (repeatable)";

#[derive(Clone, Debug, clap::Args)]
pub struct ScenarioArgs {
    /// A bundled name (see `list`), a YAML file, or a folder with scenario.yaml
    #[arg(value_name = "SCENARIO")]
    pub scenario: PathBuf,
    #[arg(long = "set", value_name = "KEY=VALUE", help = SET_HELP)]
    pub settings: Vec<Setting>,
    /// One period of the scenario [default: the whole day]
    #[arg(long, value_name = "NAME")]
    pub period: Option<String>,
}

#[derive(Clone, Debug, Default, clap::Args)]
pub struct SettingArgs {
    #[arg(long = "set", value_name = "KEY=VALUE", help = SET_HELP)]
    pub settings: Vec<Setting>,
}

impl ScenarioArgs {
    /// Loads the scenario, or its one period, and prints its notes.
    pub fn load(&self) -> Result<Arc<Setup>> {
        self.in_period(during(READING, || {
            ScenarioSource::open(&self.scenario)?.load(&self.settings)
        })?)
    }

    /// The same for a run on one DESIGN, whose settings then hold for the whole run. Without one,
    /// it is the scenario's first.
    pub fn load_under(&self, design: Option<&str>) -> Result<(Arc<Setup>, Proposal)> {
        let (loaded, design) = during(READING, || {
            ScenarioSource::open(&self.scenario)?.load_under(design, &self.settings)
        })?;
        Ok((self.in_period(loaded)?, design))
    }

    /// For a run that needs no design, but may start from one.
    pub fn load_from(&self, design: Option<&str>) -> Result<Arc<Setup>> {
        design.map_or_else(|| self.load(), |_| Ok(self.load_under(design)?.0))
    }

    fn in_period(&self, loaded: Loaded) -> Result<Arc<Setup>> {
        tell_notes(&loaded.notes);
        Ok(Setup::new(loaded.in_period(self.period.as_deref())?))
    }
}

/// Reads DESIGN arguments, each with its own settings, and prints their notes.
pub fn read_options(loaded: &Loaded, arguments: &[String]) -> Result<Vec<Proposal>> {
    let read = |argument: &String| {
        let (option, notes) = loaded.proposal(Some(argument))?;
        tell_notes(&notes);
        Ok(option)
    };
    arguments.iter().map(read).collect()
}

pub fn tell_notes(notes: &[String]) {
    notes.iter().for_each(|note| say_once(output::note, note));
}

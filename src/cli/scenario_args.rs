//! The arguments that name a scenario and change its values.

use std::path::PathBuf;

use color_eyre::Result;

use super::output;
use crate::equilibrium::check_memory;
use crate::formats::{ChosenDesign, Loaded, ScenarioSource, Setting};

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
    pub fn source(&self) -> Result<ScenarioSource> {
        Ok(ScenarioSource::open(&self.scenario)?)
    }

    /// Loads the scenario, or its one period, under the settings that the files among these DESIGN
    /// arguments were saved with, and prints its notes and warnings.
    pub fn load_for(&self, designs: &[String]) -> Result<Loaded> {
        let loaded = load_for(&self.source()?, designs, &self.settings)?;
        loaded.warnings().iter().for_each(|it| output::warning(it));
        Ok(loaded.in_period(self.period.as_deref())?)
    }
}

/// Loads every period of `source`, under the settings of its design files and then `settings`, and
/// prints its notes.
pub fn load_for(
    source: &ScenarioSource,
    designs: &[String],
    settings: &[Setting],
) -> Result<Loaded> {
    let loaded = source.load_for(designs, settings)?;
    loaded.notes.iter().for_each(|note| output::note(note));
    Ok(loaded)
}

/// As [`read_design`], for a design that is to be solved.
pub fn choose_design(loaded: &Loaded, argument: Option<&str>) -> Result<ChosenDesign> {
    let chosen = read_design(loaded, argument)?;
    check_memory(&loaded.scenario, Some(&chosen.design))?;
    Ok(chosen)
}

/// Reads a DESIGN argument, or takes the default design, and prints its notes.
pub fn read_design(loaded: &Loaded, argument: Option<&str>) -> Result<ChosenDesign> {
    let chosen = loaded.design(argument)?;
    chosen.notes.iter().for_each(|note| output::note(note));
    Ok(chosen)
}

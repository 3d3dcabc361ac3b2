//! What loading a scenario gives.

use std::path::PathBuf;

use indexmap::IndexMap;

use crate::formats::{InputError, Result};
use crate::scenario::Scenario;
use crate::scenario::parameters::Setting;

/// A validated scenario, with what its reader had to guess.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The scenario, with the settings applied.
    pub scenario: Scenario,
    /// The bundled name or the path, as it was given.
    pub argument: String,
    /// The settings that it was loaded with.
    pub settings: Vec<Setting>,
    /// The one period that [`Self::in_period`] has left in the scenario.
    pub period: Option<String>,
    /// What the user should hear of on every run.
    pub notes: Vec<String>,
    /// Defaults that were taken, and values that the file marks as assumed.
    pub assumptions: Vec<String>,
    /// The GeoJSON file of the zones' outlines.
    pub boundaries: Option<PathBuf>,
    /// The scenario file and the tables that were read from the disk, which nothing should overwrite.
    pub files: Vec<PathBuf>,
    /// The keys that are marked as assumed, with their comments.
    pub(crate) remarks: Vec<(String, String)>,
    /// For each design and option, in the file's order: where it is written, or why a setting rules it out.
    pub(crate) design_places: IndexMap<String, Result<String>>,
    pub(crate) option_places: IndexMap<String, Result<String>>,
}

impl Loaded {
    /// With only the period so named, or as it is if none is.
    pub fn in_period(mut self, name: Option<&str>) -> Result<Self> {
        if let Some(name) = name {
            let period = self.scenario.period_named(name).map_err(InputError::new)?;
            self.scenario = self.scenario.only_period(period);
            self.period = Some(self.scenario.periods[0].name.clone());
        }
        Ok(self)
    }

    /// What every result must carry, as its figures may mislead without it.
    pub fn warnings(&self) -> Vec<String> {
        let of_demand = self.scenario.demand_origin.warning().map(String::from);
        of_demand
            .into_iter()
            .chain(self.scenario.refit_warning())
            .collect()
    }
}

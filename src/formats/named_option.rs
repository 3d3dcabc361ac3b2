//! An option by names and ids, which keep their meaning when its scenario is changed or reordered.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{DesignIds, Loaded, Result, Setting};
use crate::scenario::{Proposal, Scenario};

/// The explorer saves these fields as they are.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NamedOption {
    pub name: String,
    pub settings: Vec<Setting>,
    pub design: DesignIds,
}

impl NamedOption {
    /// `own` is the scenario under the option's settings.
    pub fn of(option: &Proposal, own: &Scenario) -> Self {
        Self {
            name: option.name.clone(),
            settings: option.settings.clone(),
            design: DesignIds::of(&option.design, own),
        }
    }

    /// The settings of the load hold over its own.
    pub fn resolve(&self, loaded: &Loaded) -> Result<Proposal> {
        let option = Proposal::of_settings(&self.settings).beneath(&loaded.settings);
        Ok(Proposal {
            name: self.name.clone(),
            design: self.design.resolve(&option.apply(&loaded.scenario)?)?,
            ..option
        })
    }
}

/// As a user would type it for a design.
impl fmt::Display for NamedOption {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.name.is_empty() && self.settings.is_empty() {
            true => serde_json::json!(self.design).fmt(out),
            false => serde_json::json!(self).fmt(out),
        }
    }
}

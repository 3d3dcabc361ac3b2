//! The scenario that the draws change, and what its user has already decided.

use std::fmt;
use std::sync::Arc;

use crate::scenario::parameters::Setting;
use crate::scenario::{InputError, Scenario};

/// Makes the scenario afresh, with these settings after its own.
pub type Rebuild = Arc<dyn Fn(&[Setting]) -> Result<Scenario, InputError> + Send + Sync>;

#[derive(Clone)]
pub struct Base {
    pub scenario: Scenario,
    /// Those that it was loaded with. No draw overrules them.
    pub settings: Vec<Setting>,
    /// Without it, a number that shapes a table, such as `grid.capacity`, cannot be drawn.
    pub rebuild: Option<Rebuild>,
}

impl From<&Scenario> for Base {
    fn from(scenario: &Scenario) -> Self {
        Self {
            scenario: scenario.clone(),
            settings: Vec::new(),
            rebuild: None,
        }
    }
}

impl fmt::Debug for Base {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.scenario.fmt(out)
    }
}

impl Base {
    /// The keys of single values that a key with `*` stands for; otherwise the key itself.
    pub(super) fn expand(&self, key: &str) -> Vec<String> {
        match self.scenario.parameters_named(key) {
            Ok(found) => found.into_iter().map(|parameter| parameter.key).collect(),
            Err(_) => vec![key.to_owned()],
        }
    }

    pub(super) fn shapes_a_table(&self, key: &str) -> bool {
        self.rebuild.is_some() && self.scenario.parameters_named(key).is_err()
    }

    pub(super) fn under(&self, settings: &[Setting]) -> Result<Scenario, InputError> {
        let is_in_tables = settings.iter().any(|it| self.shapes_a_table(it.key()));
        let Some(rebuild) = self.rebuild.as_ref().filter(|_| is_in_tables) else {
            return self.scenario.with_settings(settings);
        };
        let mut scenario = rebuild(settings)?;
        scenario.fitted_with.clone_from(&self.scenario.fitted_with);
        // No record of the fit says which tables it had, so it has to be made again.
        (scenario.periods.iter_mut())
            .filter(|period| period.observed_pickups.is_some())
            .for_each(|period| period.constants = None);
        Ok(scenario)
    }
}

//! The scenario that the draws change, and what its user has already decided.

use crate::scenario::parameters::Setting;
use crate::scenario::{InputError, Scenario};

#[derive(Clone, Debug)]
pub(super) struct Base {
    pub scenario: Scenario,
    /// Those that it was loaded with. No draw overrules them.
    pub settings: Vec<Setting>,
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
        self.scenario.parameters_named(key).is_err()
    }

    pub(super) fn under(&self, settings: &[Setting]) -> Result<Scenario, InputError> {
        if !settings.iter().any(|it| self.shapes_a_table(it.key())) {
            return self.scenario.with_settings(settings);
        }
        let mut scenario = self.scenario.reloaded_with(settings)?;
        // No record of the fit says which tables it had, so it has to be made again.
        (scenario.periods.iter_mut())
            .filter(|period| period.observed_pickups.is_some())
            .for_each(|period| period.constants = None);
        Ok(scenario)
    }
}

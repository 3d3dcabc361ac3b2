//! The parameters now, beside those under which the zone constants were fitted.

use super::definition::{Definition, Owner, Role};
use super::parameter::Parameter;
use super::setting::{Setting, belongs_to_cruising};
use crate::scenario::message::{listed, quoted};
use crate::scenario::{InputError, Scenario};

impl Scenario {
    /// Records the parameters as they are now as those of the fit.
    pub fn mark_as_fitted(&mut self) {
        let entry = |parameter: Parameter| (parameter.key, parameter.value.to_string());
        let own = self.parameters().into_iter().filter(|it| !it.is_inherited);
        self.fitted_with = own
            .map(entry)
            .filter(|(key, value)| !self.goes_without_saying(key, value))
            .collect();
    }

    /// Whether the record of a fit leaves a value out: it is the default of a parameter that came later.
    pub fn goes_without_saying(&self, key: &str, value: &str) -> bool {
        let row = self.parameters_named(key).map(|found| found[0].definition);
        row.is_ok_and(|row| row.is_recorded_only_if_set() && row.parse(value).ok() == row.default)
    }

    /// The parameters of behaviour that differ from those of the fit, each with its value then.
    pub fn changed_since_fit(&self) -> Vec<(Parameter, String)> {
        let has_constants = self.periods.iter().any(|period| period.constants.is_some());
        if !self.market().has_zone_constants || !has_constants {
            return Vec::new();
        }
        let recorded = |key: &str| {
            let entry = self.fitted_with.iter().find(|(known, _)| known == key);
            entry.map(|(_, then)| then.clone())
        };
        // The record leaves out what was inherited, and later parameters that had their defaults.
        let unrecorded = |definition: &Definition| {
            let default = definition
                .default
                .filter(|_| definition.is_recorded_only_if_set());
            default
                .filter(|_| !self.fitted_with.is_empty())
                .map(|value| value.to_string())
        };
        let changed = |now: Parameter| {
            let (row, parent) = (now.definition, now.definition.parent());
            let then = recorded(&now.key).or_else(|| match parent {
                // A change in its parent is told once, of the parent. A fleet added since has no bearing.
                Some(_) if now.is_inherited || self.is_new(now.owner) => None,
                Some(parent) => recorded(parent.key).or_else(|| unrecorded(parent)),
                None => unrecorded(row),
            })?;
            (row.role == Role::Behaviour && row.parse(&then) != Ok(now.value))
                .then_some((now, then))
        };
        self.parameters().into_iter().filter_map(changed).collect()
    }

    /// Whether it is a fleet that the record of the fit does not name.
    fn is_new(&self, owner: Owner) -> bool {
        owner.fleet.is_some_and(|fleet| {
            let size = format!("fleets.{}.size", self.fleet(fleet).name);
            self.fitted_with.iter().all(|(key, _)| *key != size)
        })
    }

    /// What every result must say while [`Self::changed_since_fit`] has any.
    pub fn refit_warning(&self) -> Option<String> {
        let changes = self.changed_since_fit();
        let each =
            (changes.iter()).map(|(now, then)| format!("{} from {then} to {}", now.key, now.value));
        (!changes.is_empty()).then(|| {
            format!(
                "behaviour has changed since the zone constants were fitted ({}), so they no longer give the observed pick-ups; calibrate again with the same values, and save the scenario",
                listed(each)
            )
        })
    }

    /// The scenario with today's behaviour, and the policy of the fit. A fleet added since has no taxis.
    pub fn with_fitted_policy(&self) -> Result<Self, InputError> {
        // A fit made before a parameter existed has no record of it, and had its default.
        let late = self.parameters().into_iter().filter(|it| {
            it.definition.is_recorded_only_if_set() && it.definition.role == Role::Policy
        });
        let defaults = late.filter_map(|it| Some(Setting::new(it.key, it.definition.default?)));
        let mut settings = Vec::from_iter(defaults.filter(|_| !self.fitted_with.is_empty()));
        let mut is_new = vec![!self.fitted_with.is_empty(); self.fleets.len()];
        for (key, then) in &self.fitted_with {
            match self.parameters_named(key).as_deref() {
                Ok([first, ..]) => {
                    first
                        .owner
                        .fleet
                        .inspect(|fleet| is_new[fleet.index()] = false);
                    if first.definition.role == Role::Policy {
                        settings.push(Setting::new(key, then));
                    }
                }
                _ if key.starts_with("fleets.") && !belongs_to_cruising(key) => {
                    return Err(InputError::new(format!(
                        "the constants were fitted with a fleet that the scenario no longer has (fitted_with has {}); put it back, or delete fitted_with if it carried none of the observed trips",
                        quoted(key)
                    )));
                }
                // A period that is left out of this run, or a class that is gone.
                _ => {}
            }
        }
        let mut scenario = self.with_settings(&settings)?;
        // Values written by hand may name no fleet at all.
        if is_new.contains(&false) {
            let fleets = scenario.fleets.iter_mut().zip(is_new);
            fleets
                .filter(|(_, is_new)| *is_new)
                .for_each(|(fleet, _)| fleet.size = 0.0);
        }
        Ok(scenario)
    }
}

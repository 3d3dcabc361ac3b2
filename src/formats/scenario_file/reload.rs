//! Loads a scenario again with further settings, and keeps what has changed in it since.

use std::sync::Arc;

use super::document::Document;
use super::load::load;
use crate::formats::{InputError, Result};
use crate::scenario::parameters::Setting;
use crate::scenario::{Periods, Reload, Scenario};

/// For `scenario`, which `document` has just given under `settings`.
pub fn of(document: &Arc<Document>, settings: &[Setting], scenario: &Scenario) -> Reload {
    let (document, settings) = (Arc::clone(document), settings.to_vec());
    let (as_loaded, period_count) = (values(scenario), scenario.periods.len());
    Reload(Arc::new(move |now, further| {
        let mut changed = values(now);
        changed.retain(|value| !as_loaded.contains(value));
        let mut scenario = load(&document, &[&settings, &changed, further].concat())?.scenario;
        if now.periods.len() < period_count {
            keep_periods(now, &mut scenario)?;
        }
        let brings_fit = |it: &Setting| {
            ["constants", "observed"]
                .iter()
                .any(|key| it.key().starts_with(key))
        };
        if scenario.has_zones_of(now)
            && (scenario.market, scenario.vacant_search) == (now.market, now.vacant_search)
            && !further.iter().any(brings_fit)
        {
            keep_fit(now, &mut scenario);
        }
        Ok(scenario)
    }))
}

/// The parameters now and at the fit. As settings, they follow a fleet that is renamed or copied.
fn values(scenario: &Scenario) -> Vec<Setting> {
    let own = scenario
        .parameters()
        .into_iter()
        .filter(|it| !it.is_inherited);
    let now = own.map(|it| Setting::new(it.key, it.value));
    let fitted = scenario.fitted_with.iter();
    now.chain(fitted.map(|(key, value)| Setting::new(format!("fitted_with.{key}"), value)))
        .collect()
}

fn keep_periods(now: &Scenario, scenario: &mut Scenario) -> Result<()> {
    let periods = now.periods.iter().map(|period| {
        let position = scenario
            .period_named(&period.name)
            .map_err(InputError::new)?;
        Ok(scenario.periods[position].clone())
    });
    scenario.periods = Periods::new(periods.collect::<Result<_>>()?);
    Ok(())
}

fn keep_fit(now: &Scenario, scenario: &mut Scenario) {
    for (period, fitted) in scenario.periods.iter_mut().zip(now.periods.iter()) {
        period.constants.clone_from(&fitted.constants);
        period.observed_pickups.clone_from(&fitted.observed_pickups);
    }
    if scenario.fitted_with.is_empty() {
        scenario.fitted_with.clone_from(&now.fitted_with);
    }
}

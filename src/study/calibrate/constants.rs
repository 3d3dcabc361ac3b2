//! Gives a street scenario the zone constants at which it explains its observed pick-ups.

use std::fmt;

use super::observation::as_observed;
use crate::equilibrium::{Cancel, FitError, ZoneFit, fit_constants};
use crate::scenario::Scenario;
use crate::study::Error;

/// Why a scenario has no fit.
#[derive(Clone, Debug)]
pub enum FitFailure {
    /// It cannot even be tried.
    Refused(Error),
    /// Each period that failed, by name.
    Periods(Vec<(String, FitError)>),
}

impl From<Error> for FitFailure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<FitFailure> for Error {
    fn from(failure: FitFailure) -> Self {
        match failure {
            FitFailure::Refused(error) => error,
            failed => Self::no_answer(format!("no fit: {failed}")),
        }
    }
}

impl fmt::Display for FitFailure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let each = |(period, error): &(String, FitError)| match period.as_str() {
            "" => error.to_string(),
            period => format!("in period {period}, {error}"),
        };
        match self {
            Self::Refused(error) => error.fmt(out),
            Self::Periods(failed) => {
                out.write_str(&Vec::from_iter(failed.iter().map(each)).join("; "))
            }
        }
    }
}

pub fn can_be_refitted(scenario: &Scenario) -> bool {
    let mut periods = scenario.periods.iter();
    scenario.market().has_zone_constants && periods.any(|period| period.observed_pickups.is_some())
}

/// The scenario with constants that suit its behaviour. They are fitted under the policy of the
/// last fit, since today's pick-ups say nothing of a policy that is only proposed. A scenario whose
/// behaviour is as it was fitted keeps its constants.
pub fn refit(scenario: &Scenario, cancel: &Cancel) -> Result<Scenario, FitFailure> {
    let mut observed = scenario
        .periods
        .iter()
        .filter(|period| period.observed_pickups.is_some());
    if observed.all(|period| period.constants.is_some()) && scenario.changed_since_fit().is_empty()
    {
        return Ok(scenario.clone());
    }
    let (fitted, _) = fit(&scenario.with_fitted_policy().map_err(Error::from)?, cancel)?;
    let mut refitted = scenario.clone();
    for (ours, theirs) in refitted.periods.iter_mut().zip(fitted.periods.iter()) {
        ours.constants.clone_from(&theirs.constants);
    }
    refitted.fitted_with = fitted.fitted_with;
    Ok(refitted)
}

/// Fits every period that has observed pick-ups, and records the scenario's values as those fitted.
pub(super) fn fit(
    scenario: &Scenario,
    cancel: &Cancel,
) -> Result<(Scenario, Vec<ZoneFit>), FitFailure> {
    let (then, design) = as_observed(scenario)?;
    let results = fit_constants(&then, &design, cancel);
    let (mut fits, mut failed) = (Vec::new(), Vec::new());
    for (period, result) in then.periods.iter().zip(results) {
        match result {
            Ok(fit) => fits.push(fit),
            Err(error) => failed.push((period.name.clone(), error)),
        }
    }
    if !failed.is_empty() {
        return Err(FitFailure::Periods(failed));
    }
    let mut fitted = scenario.clone();
    let observed = fitted
        .periods
        .iter_mut()
        .filter(|period| period.observed_pickups.is_some());
    for (period, fit) in observed.zip(&fits) {
        period.constants = Some(fit.constants.clone());
    }
    fitted.mark_as_fitted();
    Ok((fitted, fits))
}

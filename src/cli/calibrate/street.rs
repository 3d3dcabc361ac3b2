//! `calibrate` in the street market.

use color_eyre::Result;
use serde_json::json;

use super::{FitArgs, Inputs};
use crate::cli::{Outcome, output, solve};
use crate::equilibrium::Cancel;
use crate::formats::city::Observed;
use crate::formats::message::listed;
use crate::formats::{InputError, ScenarioDraft};
use crate::report::calibration::street as report;
use crate::scenario::Scenario;
use crate::study::calibrate::street::StreetFit;
use crate::study::calibrate::{FitFailure, observed_design, set_observed_design};

pub(super) fn run(args: &FitArgs, inputs: Inputs) -> Result<Outcome> {
    let mut day = inputs.day.scenario.clone();
    let period = inputs
        .chosen
        .period
        .as_deref()
        .map(|name| day.period_named(name));
    let period = period.transpose().map_err(InputError::new)?;
    if let Some(design) = &inputs.design {
        set_observed_design(&mut day, design.clone());
    }
    if let Some(observed) = &inputs.observed {
        take_in(observed, &mut day, period)?;
    }
    let scenario = period.map_or_else(|| day.clone(), |period| day.only_period(period));
    let fit = match args.no_fit {
        true => StreetFit::score(&scenario).map_err(FitFailure::from),
        false => StreetFit::new(&scenario, &Cancel::default()),
    };
    let fit = match fit {
        Ok(fit) => fit,
        Err(failure) => return fail(failure, args, &day),
    };
    let unobserved = scenario
        .periods
        .iter()
        .filter(|period| period.observed_pickups.is_none());
    for period in unobserved {
        output::note(&format!(
            "period {} has no observed pick-ups, so it is left as it was",
            period.name
        ));
    }
    // The file comes first, so that a reader who closes the pipe does not lose the fit.
    if let Some(destination) = inputs.destination.as_ref().filter(|_| fit.converged()) {
        let whole =
            period.map(|period| with_other_periods(&fit, &day, period, &inputs.day.scenario));
        let mut draft = ScenarioDraft::copy_of(&inputs.day)?;
        draft.scenario = match whole.transpose() {
            Ok(whole) => whole.unwrap_or_else(|| fit.scenario.clone()),
            Err(failure) => return fail(failure, args, &day),
        };
        draft.remark("constants", format!("fitted to {}", args.origin()));
        destination.write(&draft)?;
    }
    let mut fitted = inputs.chosen;
    fitted.scenario = fit.scenario.clone();
    if args.json {
        output::print_json(&report::json(&fit))?;
    } else {
        let title = solve::title(&fitted, &report::subject(&fit));
        output::print(&format!("{title}\n\n{}", report::text(&fit)))?;
    }
    if !fit.converged() {
        output::tell(
            "error: a solve with these constants did not converge, so they are not to be used",
        );
        return Ok(Outcome::NoAnswer);
    }
    Ok(Outcome::Success)
}

/// Gives each period its pick-ups; `only` is the period asked for.
fn take_in(observed: &Observed, day: &mut Scenario, only: Option<usize>) -> Result<(), InputError> {
    day.observed.get_or_insert_default();
    let mut by_period = vec![None; day.periods.len()];
    for (name, pickups) in &observed.by_period {
        let period = day.period_named(name);
        by_period[period.map_err(|problem| InputError::new(format!("--periods: {problem}")))?] =
            Some(pickups);
    }
    let wanted = only.map_or(0..day.periods.len(), |only| only..only + 1);
    if wanted.len() == 1 && observed.by_period.is_empty() {
        by_period[wanted.start] = Some(&observed.pickups);
    }
    let missing = wanted.clone().filter(|&period| by_period[period].is_none());
    let missing = Vec::from_iter(missing.map(|period| &day.periods[period].name));
    if !missing.is_empty() {
        return Err(InputError::new(format!(
            "--observed does not say which pick-ups belong to {}; give it a column `period`, cut trip records with --periods, or fit one period with --period NAME",
            listed(missing)
        )));
    }
    for period in wanted {
        day.periods[period].observed_pickups = by_period[period].map(|pickups| pickups[..].into());
    }
    Ok(())
}

/// `before` is the scenario as it was loaded.
fn with_other_periods(
    fit: &StreetFit,
    day: &Scenario,
    period: usize,
    before: &Scenario,
) -> Result<Scenario, FitFailure> {
    let mut others = day
        .periods
        .iter()
        .enumerate()
        .filter(|&(other, _)| other != period);
    let is_as_fitted = is_as_fitted(day) && observed_design(day) == observed_design(before);
    let refit_others = !is_as_fitted && others.any(|(_, other)| other.constants.is_some());
    if refit_others {
        output::note(
            "the other periods were fitted under other values, so they are fitted again for --out",
        );
    }
    fit.put_back(day, period, refit_others, &Cancel::default())
}

fn is_as_fitted(scenario: &Scenario) -> bool {
    let values =
        |scenario: &Scenario| Vec::from_iter(scenario.parameters().into_iter().map(|it| it.value));
    let then = scenario.with_fitted_policy();
    scenario.changed_since_fit().is_empty()
        && then.is_ok_and(|then| values(&then) == values(scenario))
}

fn fail(failure: FitFailure, args: &FitArgs, scenario: &Scenario) -> Result<Outcome> {
    let failed = match failure {
        FitFailure::Refused(error) => return Err(error.into()),
        FitFailure::Periods(failed) => failed,
    };
    if args.json {
        let each = failed.iter().map(|(period, error)| {
            json!({"period": Some(period).filter(|name| !name.is_empty()), "reason": error.to_string()})
        });
        output::print_json(
            &json!({"scenario": scenario.name, "fitted": false, "failed": Vec::from_iter(each)}),
        )?;
    }
    for each in failed {
        output::tell(&format!(
            "error: no fit: {}",
            FitFailure::Periods(vec![each])
        ));
    }
    if args.out.is_some() {
        output::tell("Nothing was written.");
    }
    Ok(Outcome::NoAnswer)
}

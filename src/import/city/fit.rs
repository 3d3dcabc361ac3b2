//! Fits a new city to its observed pick-ups, with as many taxis on duty as that takes.

use super::street::{USUAL_OCCUPANCY, size_for};
use crate::equilibrium::Cancel;
use crate::formats::ScenarioDraft;
use crate::study::calibrate::FitFailure;
use crate::study::calibrate::street::StreetFit;

/// Where taxis must drive far to their next fare, half of their time is not enough for that.
const OCCUPANCIES: [f64; 5] = [USUAL_OCCUPANCY, 0.4, 0.3, 0.2, 0.1];

/// Gives the draft its zone constants. Unless the number of `taxis` is known, a period that cannot
/// be fitted is tried again with more. On failure the draft is as it was.
pub fn fit(draft: &mut ScenarioDraft, taxis: Option<f64>) -> Result<StreetFit, FitFailure> {
    let mut trial = draft.clone();
    let mut steps = vec![0; trial.scenario.periods.len()];
    loop {
        let failure = match StreetFit::new(&trial.scenario, &Cancel::default()) {
            Ok(fit) => {
                trial.scenario = fit.scenario.clone();
                *draft = trial;
                return Ok(fit);
            }
            Err(failure) => failure,
        };
        let (FitFailure::Periods(failed), None) = (&failure, taxis) else {
            return Err(failure);
        };
        for (step, period) in steps.iter_mut().zip(trial.scenario.periods.iter()) {
            *step += usize::from(failed.iter().any(|(name, _)| *name == period.name));
        }
        match Option::<Vec<_>>::from_iter(steps.iter().map(|&step| OCCUPANCIES.get(step).copied()))
        {
            Some(occupancies) => size_for(&mut trial, &occupancies, None),
            None => return Err(failure),
        }
    }
}

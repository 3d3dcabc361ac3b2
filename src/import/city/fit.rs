//! Fits a new city to its observed pick-ups, with as many taxis on duty as that takes.

use super::street::{USUAL_OCCUPANCY, size_for};
use crate::equilibrium::{Cancel, Solver};
use crate::formats::{ScenarioDraft, significant};
use crate::study::calibrate::FitFailure;
use crate::study::calibrate::street::StreetFit;

/// Where taxis must drive far to their next fare, half of their time is not enough for that.
const OCCUPANCIES: [f64; 5] = [USUAL_OCCUPANCY, 0.4, 0.3, 0.2, 0.1];

/// A logit gives nearly all trips to one mode beyond this difference.
const WIDEST_UTILITY: f64 = 10.0;
const BISECTIONS: usize = 24;
const TOTAL_SLACK: f64 = 0.002;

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
            Some(occupancies) => size_for(&mut trial, &occupancies, None, None),
            None => return Err(failure),
        }
    }
}

/// Sets the dislike of taxis so that today's carry `total` trips an hour, and returns it. That leaves
/// it to the model to say where they do; zone constants would spread them like all trips.
pub fn fit_total(draft: &mut ScenarioDraft, total: f64) -> Result<f64, String> {
    let mut scenario = draft.scenario.clone();
    let design = scenario.today().design;
    let widest = WIDEST_UTILITY / scenario.travellers.mode_dispersion;
    let (mut low, mut high) = (-widest, widest);
    let mut nearest = 0.0;
    for _ in 0..BISECTIONS {
        let penalty = significant((low + high) / 2.0, 6);
        scenario.travellers.taxi_penalty = penalty;
        let measures = Solver::new(&scenario).solve(&design).measures;
        if measures.converged && (measures.taxi_trips / total - 1.0).abs() < TOTAL_SLACK {
            draft.scenario = scenario;
            draft.remark(
                "travellers.taxi_penalty",
                format!("fitted, so that taxis carry {total} trips an hour"),
            );
            return Ok(penalty);
        }
        nearest = measures.taxi_trips;
        *(if nearest > total { &mut low } else { &mut high }) = penalty;
    }
    Err(format!(
        "its taxis cannot be made to carry {total} trips an hour; the nearest is {nearest:.0}"
    ))
}

//! Fits a new city's taxis to the total of their trips, where their pick-ups are not known.

use crate::equilibrium::Solver;
use crate::formats::{ScenarioDraft, significant};
use crate::scenario::ZoneConstants;

/// A logit gives nearly all trips to one mode beyond this difference.
const WIDEST_UTILITY: f64 = 10.0;
const BISECTIONS: usize = 24;
const TOTAL_SLACK: f64 = 0.002;

/// Sets the dislike of taxis, in money a ride, so that today's carry `total` trips an hour, and
/// returns it. Being the same everywhere, it leaves the model to say where they pick up.
pub fn fit_total(draft: &mut ScenarioDraft, total: f64) -> Result<f64, String> {
    let mut scenario = draft.scenario.clone();
    let (design, zones) = (scenario.today().design, scenario.city.zones().len());
    let widest = WIDEST_UTILITY / scenario.travellers.mode_dispersion;
    let mut low = if scenario.market().has_zone_constants {
        -widest
    } else {
        0.0
    };
    let (mut high, mut nearest) = (widest, 0.0);
    for _ in 0..BISECTIONS {
        let dislike = significant((low + high) / 2.0, 6);
        // `taxi_penalty` cannot be negative, so a liking for taxis goes into every zone's constant.
        scenario.travellers.taxi_penalty = dislike.max(0.0);
        let liking = ZoneConstants {
            rider: dislike,
            ..ZoneConstants::default()
        };
        for period in scenario.periods.iter_mut() {
            period.constants = (dislike < 0.0).then(|| vec![liking; zones].into());
        }
        let measures = Solver::new(&scenario).solve(&design).measures;
        if measures.converged && (measures.taxi_trips / total - 1.0).abs() < TOTAL_SLACK {
            draft.scenario = scenario;
            let key = if dislike < 0.0 {
                "constants"
            } else {
                "travellers.taxi_penalty"
            };
            draft.remark(key, format!("fitted to {total} taxi trips an hour"));
            return Ok(dislike);
        }
        nearest = measures.taxi_trips;
        *(if nearest > total { &mut low } else { &mut high }) = dislike;
    }
    Err(format!(
        "its taxis cannot be made to carry {total} trips an hour; the nearest is {nearest:.0}"
    ))
}

//! What `calibrate` prints.

mod paper;
pub mod street;

use serde_json::{Value, json};

use super::text::sections;
use super::{names, number};
use crate::formats::Loaded;
use crate::study::calibrate::{Calibrated, Calibration, FitFailure};
use paper::PaperReport;

impl Calibration {
    /// `None` if there is no fit. `loaded` is the scenario before it.
    pub fn text(&self, loaded: &Loaded) -> Option<String> {
        match &self.fit {
            Calibrated::Paper(task, fit) => Some(PaperReport { task, fit }.text()),
            Calibrated::Street(fit) => {
                let mut fitted = loaded.clone();
                fitted.scenario = fit.scenario.clone();
                let title = names::title(
                    &fitted,
                    &street::subject(fit),
                    fitted.scenario.refit_warning(),
                );
                Some(sections([title, street::text(fit)]))
            }
            Calibrated::Failed(_) => None,
        }
    }

    pub fn json(&self) -> Value {
        let failed = match &self.fit {
            Calibrated::Paper(task, fit) => return PaperReport { task, fit }.json(),
            Calibrated::Street(fit) => return street::json(fit),
            Calibrated::Failed(FitFailure::Periods(failed)) => &failed[..],
            Calibrated::Failed(FitFailure::Refused(_)) => &[],
        };
        let each = failed.iter().map(|(period, error)| {
            json!({"period": Some(period).filter(|name| !name.is_empty()), "reason": error.to_string()})
        });
        json!({"scenario": self.scenario.name, "fitted": false, "failed": Value::from_iter(each)})
    }

    /// A comment for each key that was fitted, to pick-ups from `origin`.
    pub fn remarks(&self, origin: &str) -> Vec<(String, String)> {
        let Calibrated::Paper(_, fit) = &self.fit else {
            return vec![("constants".into(), format!("fitted to {origin}"))];
        };
        let misplaced = number::percent(fit.after.score.misplaced, 1.0);
        let each = fit.values.iter().map(|value| {
            let was = value.before;
            (
                value.key.clone(),
                format!(
                    "fitted to {origin} ({misplaced} of pick-ups in the wrong zone); was {was}"
                ),
            )
        });
        each.collect()
    }
}

/// How one share of misplaced pick-ups stands to another; completes "it does ...".
fn standing(ours: f64, theirs: f64) -> &'static str {
    match theirs - ours {
        0.02.. => "better than",
        ..-0.02 => "worse than",
        _ => "about as well as",
    }
}

//! What `calibrate` prints.

mod facts;
mod paper;
pub mod street;

use serde_json::{Value, json};

use super::text::sections;
use super::{names, number};
use crate::scenario::Scenario;
use crate::study::Setup;
use crate::study::calibrate::{Calibrated, Calibration, FitFailure};
use paper::PaperReport;

impl Calibration {
    /// `None` if there is no fit. `setup` has the scenario before it.
    pub fn text(&self, setup: &Setup) -> Option<String> {
        let title = |scenario: &Scenario, subject: &str| {
            names::title(
                &setup.holding(scenario.clone()),
                subject,
                scenario.refit_warning(),
            )
        };
        let facts = self.facts.as_ref().map(facts::text).unwrap_or_default();
        Some(match &self.fit {
            Calibrated::Paper(task, fit) => PaperReport { task, fit }.text(),
            Calibrated::Street(fit) => sections([
                title(&fit.scenario, &street::subject(fit)),
                facts,
                street::text(fit),
            ]),
            Calibrated::FactsOnly => {
                sections([title(&self.scenario, "fitted to its known facts"), facts])
            }
            Calibrated::Failed(_) => return None,
        })
    }

    pub fn json(&self) -> Value {
        let mut json = self.pickups_json();
        if let Some(fit) = &self.facts {
            json["facts"] = facts::json(fit);
        }
        json
    }

    fn pickups_json(&self) -> Value {
        let failed = match &self.fit {
            Calibrated::Paper(task, fit) => return PaperReport { task, fit }.json(),
            Calibrated::Street(fit) => return street::json(fit),
            Calibrated::FactsOnly => return json!({"scenario": self.scenario.name, "fitted": true}),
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
            let moved = self
                .facts
                .iter()
                .flat_map(|it| &it.parameters)
                .filter(|it| it.after != it.before);
            let keys = moved.flat_map(|it| {
                let each = self
                    .scenario
                    .parameters_named(&it.range.key)
                    .into_iter()
                    .flatten();
                each.map(|one| {
                    (
                        one.key,
                        format!("fitted to the known facts; was {}", it.before),
                    )
                })
            });
            return keys
                .chain([("constants".into(), format!("fitted to {origin}"))])
                .collect();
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

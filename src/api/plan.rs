//! The fewest taxis, and their area, that meet limits on coverage.

use super::{Design, DrawOptions, Error, Scenario, SearchOptions, Solution};
use crate::report::plan as report;
use crate::study::Study;
use crate::study::plan::PlanRequest;

/// Set at least one limit in `search.min_coverage`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlanOptions {
    /// The limits, and how areas are built. The other fleets keep the areas that they have in its
    /// `start`, or if that is empty, in the scenario's first design. Its method and objective are
    /// not used.
    pub search: SearchOptions,
    /// What the plan is measured against; by default today.
    pub against: Option<Design>,
    /// The most licences to try; by default ten times all the scenario's taxis.
    pub max_size: Option<u32>,
    /// Asks that the limits hold in this share of the `draws`.
    pub confidence: Option<f64>,
    /// Used only with a `confidence`.
    pub draws: DrawOptions,
}

/// A number of licences with their area.
#[derive(Debug)]
#[non_exhaustive]
pub struct Plan {
    /// If false, no size meets the limits, and this is the nearest.
    pub meets_limits: bool,
    /// The fleet's licences.
    pub size: u32,
    /// The market under the plan. Its design has the size as a setting.
    pub solution: Solution,
    /// The market that the plan is measured against.
    pub baseline: Solution,
    /// From the market without the fleet, in money an hour.
    pub welfare_change: f64,
    /// The answer in plain words.
    pub recommendation: String,
    json: String,
}

impl Plan {
    /// Every figure, as `taxiscope plan --json` prints them.
    pub fn to_json(&self) -> String {
        self.json.clone()
    }
}

impl Scenario {
    /// Finds the fewest taxis of a fleet that meet the limits, and among the areas in which they
    /// do, the best for welfare.
    pub fn plan(&self, fleet: &str, options: &PlanOptions) -> Result<Plan, Error> {
        let request = PlanRequest {
            fleet: Some(fleet.to_owned()),
            search: options.search.spec(),
            against: options.against.as_ref().map(|design| design.0.to_string()),
            max_size: options.max_size,
            curve: false,
            confidence: options.confidence,
            draws: options
                .confidence
                .map(|_| options.draws.request())
                .transpose()?
                .unwrap_or_default(),
        };
        let plan = request.answer(&self.0)?;
        let json = serde_json::json!(report::json(&plan)).to_string();
        Ok(Plan {
            meets_limits: plan.is_met(),
            size: plan.size,
            welfare_change: plan.welfare_change(),
            recommendation: report::recommendation(&plan),
            json,
            baseline: Solution::new(plan.baseline),
            solution: Solution::new(plan.solved).with_notes(plan.notes),
        })
    }
}

//! The fewest taxis, and their area, that meet limits on coverage.

use super::{DrawOptions, Error, Scenario, SearchOptions, Solution};
use crate::equilibrium::{Cancel, check_memory};
use crate::formats::Setting;
use crate::formats::message::{did_you_mean, quoted};
use crate::report::plan as report;
use crate::study::plan::{self, Confidence, Request};

/// Set at least one limit in `search.min_coverage`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlanOptions {
    /// The limits, and how areas are built. The other fleets keep the areas that they have in its
    /// `start`; its method and objective are not used.
    pub search: SearchOptions,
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
    /// The market under the plan, with its design.
    pub solution: Solution,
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
        let (scenario, cancel) = (&self.loaded.scenario, Cancel::default());
        let id = scenario.fleet_named(fleet).ok_or_else(|| {
            let mend = did_you_mean(fleet, scenario.fleets.iter().map(|fleet| &*fleet.name));
            Error(format!("there is no fleet {}; {mend}", quoted(fleet)))
        })?;
        let mut request = Request::new(id, options.search.task(self)?);
        request.max_size = options.max_size;
        request.check(scenario).map_err(Error::of)?;
        check_memory(scenario, None).map_err(Error::of)?;
        if let Some(share) = options.confidence {
            let drawn = options
                .draws
                .sample(self)?
                .scenarios(&cancel, &|| {})
                .unwrap_or_default();
            request.confidence = Some(Confidence::new(share, drawn));
        }
        let plan = plan::plan(scenario, &request, &cancel, |_| {}).map_err(Error::of)?;
        let sized = self.under(&[Setting::new(format!("fleets.{fleet}.size"), plan.size)])?;
        let json = serde_json::json!(report::json(&sized.loaded, &plan)).to_string();
        Ok(Plan {
            meets_limits: plan.is_met(),
            size: plan.size,
            welfare_change: plan.welfare_change(),
            recommendation: report::recommendation(&plan),
            solution: Solution::new(sized, plan.after).with_notes(plan.notes),
            json,
        })
    }
}

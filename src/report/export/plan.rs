//! What a brief says of a plan. `plan --json` holds all of it, so a saved plan needs no new search.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::formats::{Loaded, Setting};
use crate::report::plan::{account, cost, recommendation};
use crate::study::plan::Plan;

#[derive(Clone, Debug, Deserialize)]
pub struct PlanSummary {
    pub fleet: String,
    pub size: u32,
    pub welfare_change: f64,
    pub met: bool,
    pub(super) limits: Vec<Limit>,
    pub(super) every_period: bool,
    pub(super) curve: Option<Vec<CurvePoint>>,
    pub(super) sentences: Sentences,
    pub(super) notes: Vec<String>,
    /// Present if the limits were to hold in a share of the draws.
    pub(super) confidence: Option<IgnoredAny>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct Limit {
    /// `None` for the whole city.
    pub group: Option<String>,
    pub share: f64,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct CurvePoint {
    pub size: u32,
    pub working: f64,
    /// The coverage that counts against each limit.
    pub limits: Vec<f64>,
    pub welfare_change: f64,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct Sentences {
    pub recommendation: String,
    pub cost: Option<String>,
    pub account: String,
}

impl From<&Plan> for PlanSummary {
    fn from(plan: &Plan) -> Self {
        let (scenario, constraints) = (&plan.scenario, &plan.task.constraints);
        let limits = constraints.min_coverage.iter().map(|limit| Limit {
            group: limit.segment.name(scenario),
            share: limit.share,
        });
        let curve = plan.curve.iter().map(|point| CurvePoint {
            size: point.size,
            working: point.trial.measures.working[plan.fleet.index()],
            limits: point.coverage.clone(),
            welfare_change: point.welfare_change,
        });
        Self {
            fleet: scenario.fleet(plan.fleet).name.clone(),
            size: plan.size,
            welfare_change: plan.welfare_change(),
            met: plan.is_met(),
            limits: limits.collect(),
            every_period: constraints.every_period,
            curve: Some(curve.collect()),
            sentences: Sentences {
                recommendation: recommendation(plan),
                cost: cost(plan),
                account: account(plan),
            },
            notes: plan.notes.clone(),
            confidence: plan.confidence.as_ref().map(|_| IgnoredAny),
        }
    }
}

impl PlanSummary {
    /// The scenario of the market before the plan, from that under it. A fleet that works anywhere
    /// cannot be left out of a design, so there it has no taxis.
    pub fn scenario_before(&self, planned: &Loaded) -> Loaded {
        let mut before = planned.clone();
        let fleets = before.scenario.fleets.iter_mut();
        for fleet in fleets.filter(|fleet| fleet.name == self.fleet && !fleet.rule.is_restricted())
        {
            let none = Setting::new(format!("fleets.{}.size", fleet.name), 0);
            before
                .settings
                .retain(|setting| setting.key() != none.key());
            before.settings.push(none);
            fleet.size = 0.0;
        }
        before
    }

    /// The highest limit on a group, or on the city.
    pub(super) fn limit_on(&self, group: Option<&str>) -> Option<f64> {
        let limits = self
            .limits
            .iter()
            .filter(|limit| limit.group.as_deref() == group);
        limits.map(|limit| limit.share).reduce(f64::max)
    }
}

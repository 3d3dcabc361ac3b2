//! What a brief says of a plan. `plan --json` holds all of it, so a saved plan needs no new search.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{account, recommendation};
use crate::formats::{DesignIds, NamedOption};
use crate::report::measures::{COVERAGE, TAXIS, WELFARE};
use crate::report::number;
use crate::report::sentence::area_in_words;
use crate::report::table::Table;
use crate::scenario::{Scenario, Segment};
use crate::search::{Constraints, CoverageLimit};
use crate::study::Solved;
use crate::study::plan::{Plan, PlanRequest};

#[derive(Clone, Debug, Deserialize)]
pub struct PlanSummary {
    pub fleet: String,
    pub size: u32,
    /// From the market without the fleet.
    welfare_change: f64,
    pub met: bool,
    #[serde(default)]
    pub interrupted: bool,
    pub limits: Vec<NamedLimit>,
    pub every_period: bool,
    curve: Option<Vec<SizeTried>>,
    pub sentences: Sentences,
    pub notes: Vec<String>,
    /// Present if the limits were to hold in a share of the draws.
    pub confidence: Option<IgnoredAny>,
    /// A plan that version 0.2 saved has none.
    pub baseline: Option<NamedOption>,
    /// The welfare of a plan that was saved. Its sentences are true only where that still holds.
    #[serde(skip)]
    pub saved_welfare: Option<f64>,
    /// Of a plan that was just made.
    #[serde(skip)]
    pub request: Option<PlanRequest>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct NamedLimit {
    /// `None` for the whole city.
    group: Option<String>,
    pub share: f64,
}

#[derive(Clone, Debug, Deserialize)]
pub struct SizeTried {
    pub size: u32,
    working: f64,
    design: DesignIds,
    /// The coverage that counts against each limit.
    pub limits: Vec<f64>,
    pub welfare_change: f64,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Sentences {
    pub recommendation: String,
    pub account: String,
}

impl From<&Plan> for PlanSummary {
    fn from(plan: &Plan) -> Self {
        let (scenario, constraints) = (plan.scenario(), &plan.task.constraints);
        let limits = (constraints.min_coverage.iter()).map(|limit| NamedLimit {
            group: limit.segment.name(scenario),
            share: limit.share,
        });
        let curve = plan.curve.iter().map(|point| SizeTried {
            size: point.size,
            working: point.trial.measures.working[plan.fleet.index()],
            design: DesignIds::of(&point.trial.design, scenario),
            limits: point.coverage.clone(),
            welfare_change: point.welfare_change,
        });
        Self {
            fleet: scenario.fleet(plan.fleet).name.clone(),
            size: plan.size,
            welfare_change: plan.welfare_change(),
            met: plan.is_met(),
            interrupted: plan.interrupted,
            limits: limits.collect(),
            every_period: constraints.every_period,
            curve: Some(curve.collect()),
            sentences: Sentences {
                recommendation: recommendation(plan),
                account: account(plan),
            },
            notes: plan.notes.clone(),
            confidence: plan.confidence.as_ref().map(|_| IgnoredAny),
            baseline: None,
            saved_welfare: None,
            request: Some(plan.request.clone()),
        }
    }
}

impl NamedLimit {
    pub fn label(&self) -> &str {
        self.group.as_deref().unwrap_or("Whole city")
    }
}

impl PlanSummary {
    /// Its limits on coverage.
    pub fn constraints(&self, scenario: &Scenario) -> Constraints {
        let limits = self
            .limits
            .iter()
            .filter_map(|&NamedLimit { ref group, share }| {
                let segment = group
                    .as_ref()
                    .map_or(Ok(Segment::CITY), |name| Segment::named(scenario, name));
                Some(CoverageLimit {
                    segment: segment.ok()?,
                    share,
                })
            });
        Constraints {
            min_coverage: limits.collect(),
            every_period: self.every_period,
            ..Constraints::default()
        }
    }

    /// The sizes of the curve, with each change in welfare taken from the baseline.
    pub fn curve(&self, baseline: &Solved, planned: &Solved) -> Vec<SizeTried> {
        let [before, after] = [baseline, planned].map(|it| it.equilibrium.measures.welfare);
        let shift = after - before - self.welfare_change;
        let shifted = |point: &SizeTried| SizeTried {
            welfare_change: point.welfare_change + shift,
            ..point.clone()
        };
        self.curve.iter().flatten().map(shifted).collect()
    }

    pub fn curve_table(&self, baseline: &Solved, planned: &Solved) -> Table {
        let scenario = planned.scenario();
        Table::of(self.curve(baseline, planned), |row, point| {
            row.figure("Licences", number::count(point.size))
                .figure("Working", TAXIS.cell(point.working));
            for (index, limit) in self.limits.iter().enumerate() {
                row.figure(
                    limit.label(),
                    COVERAGE.cell(point.limits.get(index).copied()),
                )
                .unit("%");
            }
            row.figure("Welfare change", WELFARE.gain(point.welfare_change))
                .unit(&number::per_hour(&scenario.currency));
            let design = point.design.resolve(scenario).unwrap_or_default();
            let area = scenario
                .fleet_named(&self.fleet)
                .and_then(|fleet| design.area(fleet));
            row.words("Area", area.map(|area| area_in_words(&scenario.city, area)));
            row.total_if(point.size == self.size);
        })
    }
}

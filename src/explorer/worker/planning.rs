//! Runs a plan, and turns each size that it found into a case that can be opened.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::equilibrium::Cancel;
use crate::explorer::case::{Case, TimeOfDay, Variant};
use crate::formats::Setting;
use crate::scenario::Design;
use crate::study::plan::{Confidence, Plan, Progress, Request, plan};
use crate::study::sensitivity::Draws;

pub struct Planned {
    pub plan: Arc<Plan>,
    /// By size: the answer, each point of the curve, and at 0 the market without the fleet.
    pub cases: BTreeMap<u32, Case>,
}

pub struct PlanJob {
    pub variant: Arc<Variant>,
    pub time: TimeOfDay,
    pub request: Request,
    /// The share of the draws in which the limits must hold.
    pub confidence: Option<f64>,
}

pub(super) fn run(
    job: PlanJob,
    cancel: &Cancel,
    observe: impl FnMut(&Progress),
) -> Result<Planned, String> {
    let (variant, mut request) = (&job.variant, job.request);
    let scenario = variant.scenario_at(job.time);
    if let Some(share) = job.confidence {
        let draws = Draws::new(variant.base_at(job.time), Vec::new(), Draws::USUAL, 0);
        let drawn = draws
            .map_err(|error| error.to_string())?
            .scenarios(cancel, &|| {});
        let draws: Vec<_> = drawn
            .ok_or("the plan was stopped")?
            .into_iter()
            .flatten()
            .collect();
        let failed = Draws::USUAL - draws.len();
        request.confidence = Some(Confidence {
            share,
            draws,
            failed,
        });
    }
    let plan = plan(&scenario, &request, cancel, observe);
    let plan = plan.map_err(|error| error.to_string())?;
    let fleet = variant.scenario().fleet(plan.fleet);
    let case = |(size, design): (u32, &Design)| {
        if size == 0 && fleet.rule.is_restricted() {
            return Ok((size, Case::new(variant, design.without(plan.fleet))));
        }
        let sized = variant.changed(&[Setting::new(format!("fleets.{}.size", fleet.name), size)]);
        Ok((
            size,
            Case::new(&sized.map_err(|error| error.to_string())?, design.clone()),
        ))
    };
    let curve = plan
        .curve
        .iter()
        .map(|point| (point.size, &point.trial.design));
    let sizes = curve.chain([(0, &plan.before.design), (plan.size, &plan.after.design)]);
    Ok(Planned {
        cases: sizes.map(case).collect::<Result<_, String>>()?,
        plan: Arc::new(plan),
    })
}

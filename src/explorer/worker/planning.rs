//! Runs a plan, and turns each size that it found into a case that can be opened.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::equilibrium::Cancel;
use crate::explorer::case::{Case, TimeOfDay, Variant};
use crate::formats::Setting;
use crate::scenario::Design;
use crate::study::plan::{Plan, Progress, Request, plan};

pub struct Planned {
    pub plan: Arc<Plan>,
    /// By size: the answer, each point of the curve, and at 0 the market without the fleet.
    pub cases: BTreeMap<u32, Case>,
}

pub(super) fn run(
    variant: &Arc<Variant>,
    time: TimeOfDay,
    request: &Request,
    cancel: &Cancel,
    observe: impl FnMut(&Progress),
) -> Result<Planned, String> {
    let plan = plan(&variant.scenario_at(time), request, cancel, observe);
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

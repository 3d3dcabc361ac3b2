//! The fewest taxis of a fleet, and the area for them, that meet limits on coverage.

mod areas;
mod confidence;
mod curve;
mod monitor;
mod request;
mod result;
mod series;
mod sizes;
mod table;
mod weigh;

use std::sync::Arc;

pub use self::monitor::Progress;
use self::monitor::{Cancelled, Monitor};
pub use self::request::{Confidence, PlanError, Request};
use self::request::{usual_max_size, with_size};
pub use self::result::{CurvePoint, DrawsMet, Plan, Verdict};
use self::sizes::SizeSearch;
use self::table::Table;
use crate::equilibrium::{Cancel, Solver};
use crate::scenario::{Design, Scenario};

/// Works on the current rayon pool, and calls `observe` on this thread. The result does not depend
/// on the threads. If `cancel` is set, it gives the fewest taxis so far, if any size has done.
pub fn plan(
    scenario: &Scenario,
    request: &Request,
    cancel: &Cancel,
    mut observe: impl FnMut(&Progress),
) -> Result<Plan, PlanError> {
    let task = request.checked_task(scenario)?;
    let mut monitor = Monitor::new(cancel, &mut observe);
    let (fleet, without_fleet) = (request.fleet, task.fixed_areas());
    let before = Solver::new(&with_size(scenario, fleet, 0)).solve_unless(&without_fleet, cancel);
    let before = Arc::new(before.ok_or(PlanError::Cancelled)?);
    if !before.measures.converged {
        return Err(PlanError::NotConverged(scenario.fleet(fleet).name.clone()));
    }
    let max_size = request.max_size.unwrap_or_else(|| usual_max_size(scenario));
    let mut table = Table::new(std::slice::from_ref(scenario), fleet, &task, &mut monitor)
        .map_err(|Cancelled| PlanError::Cancelled)?;
    let found = find(request, max_size, &mut table, &mut monitor);
    let interrupted = found.is_err();
    let found = found.or_else(|Cancelled| so_far(request, max_size, &monitor))?;
    let curve = (request.curve && !interrupted)
        .then(|| curve::trace(found.size, max_size, &mut table, &mut monitor).ok());
    let sized = with_size(scenario, fleet, found.size);
    let after = match found.size {
        0 => before.clone(),
        _ => Arc::new(Solver::new(&sized).solve(&found.design)),
    };
    // The answer so far may have rested on an estimate.
    if interrupted
        && !task
            .score(&scenario.city, &after.design, &after.measures)
            .is_feasible()
    {
        return Err(PlanError::Cancelled);
    }
    let mut notes = task.notes(scenario);
    if monitor.unconverged > 0 {
        notes.push(format!(
            "{} of the solves did not converge, and count as failing the limits",
            monitor.unconverged
        ));
    }
    Ok(Plan {
        fleet,
        size: found.size,
        verdict: found.verdict,
        scenario: sized,
        areas: table.designs.len(),
        task,
        before,
        after,
        every_area: found.every_area,
        curve: curve.flatten().unwrap_or_default(),
        confidence: found.confidence,
        interrupted,
        notes,
        evaluations: monitor.evaluations,
        solves: monitor.solves,
        seconds: monitor.seconds(),
    })
}

struct Found {
    size: u32,
    design: Design,
    verdict: Verdict,
    every_area: bool,
    confidence: Option<DrawsMet>,
}

fn find(
    request: &Request,
    max_size: u32,
    table: &mut Table,
    monitor: &mut Monitor,
) -> Result<Found, Cancelled> {
    let scenario = &table.scenarios[0];
    let (designs, every_area) = areas::first_designs(scenario, table.fleet, table.task);
    for design in designs {
        table.add(design);
    }
    let designs = table.all();
    let sizes = SizeSearch::new(scenario, designs.len(), max_size);
    let mut answer = sizes.run(table, &designs, monitor)?;
    if !every_area {
        answer = areas::improve(answer, &sizes, table, monitor)?;
    }
    let Some(asked) = &request.confidence else {
        return Ok(Found {
            size: answer.size,
            design: table.designs[answer.design].clone(),
            verdict: answer.verdict,
            every_area,
            confidence: None,
        });
    };
    let confident = confidence::in_draws(asked, table, answer, max_size, monitor)?;
    Ok(Found {
        size: confident.size,
        design: confident.design,
        verdict: confident.verdict,
        every_area: every_area && confident.weighed_all,
        confidence: Some(DrawsMet {
            asked: asked.share,
            met: confident.met,
            draws: asked.draws.len(),
            failed: asked.failed,
            central_size: (answer.verdict == Verdict::Met).then_some(answer.size),
        }),
    })
}

/// What the scenario's own values allow says nothing of the draws.
fn so_far(request: &Request, max_size: u32, monitor: &Monitor) -> Result<Found, PlanError> {
    let answer = (monitor.answer.as_ref())
        .filter(|(size, _)| request.confidence.is_none() && *size <= max_size);
    let (size, trial) = answer.ok_or(PlanError::Cancelled)?;
    Ok(Found {
        size: *size,
        design: trial.design.clone(),
        verdict: Verdict::Met,
        every_area: false,
        confidence: None,
    })
}

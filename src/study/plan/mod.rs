//! The fewest taxis of a fleet, and the area for them, that meet limits on coverage.

mod areas;
mod confidence;
mod curve;
mod monitor;
mod request;
mod result;
mod samples;
mod series;
mod sizes;
mod weigh;

use std::sync::Arc;

pub use self::monitor::PlanProgress;
use self::monitor::{Cancelled, Monitor};
use self::request::{Confidence, usual_max_size, with_size};
pub use self::request::{PlanRequest, Sizing};
pub use self::result::{CurvePoint, DrawsMet, Plan, Verdict};
use self::samples::Samples;
use self::sizes::SizeSearch;
use super::{Control, Error, ErrorKind, Setup, Study};
use crate::equilibrium::{Cancel, Solver};
use crate::scenario::Design;
use crate::scenario::message::{counted, grouped};

impl Study for PlanRequest {
    type Partial = PlanProgress;
    type Answer = Plan;

    /// The answer does not depend on the threads. Once cancelled, it gives the fewest taxis so far.
    fn run(&self, base: &Arc<Setup>, control: Control<PlanProgress>) -> Result<Plan, Error> {
        let mut request = self.resolve(base)?;
        request.notes.iter().for_each(|note| control.note(note));
        let (setup, cancel) = (Arc::clone(&request.setup), control.cancel);
        setup.check_memory(None)?;
        if let Some(share) = self.confidence {
            request.confidence = Some(Confidence::new(share, &self.draws, &setup, &control)?);
        }
        let (scenario, fleet, task) = (setup.scenario(), request.fleet, &request.task);

        let baseline = base
            .solve(&request.against, cancel)?
            .ok_or_else(interrupted)?;
        baseline.check()?;
        let without =
            Solver::new(&with_size(scenario, fleet, 0)).solve_unless(&task.fixed_areas(), cancel);
        let without = Arc::new(without.ok_or_else(interrupted)?);
        if !without.measures.converged {
            let name = &scenario.fleet(fleet).name;
            return Err(Error::no_answer(format!(
                "the market without fleet {name} did not converge"
            )));
        }

        let mut observe = |progress: &PlanProgress| {
            control.working(|| status(progress));
            (control.on_partial)(progress.clone());
        };
        let mut monitor = Monitor::new(cancel, &mut observe);
        let max_size = self.max_size.unwrap_or_else(|| usual_max_size(scenario));
        let samples = Samples::new(std::slice::from_ref(scenario), fleet, task, &mut monitor);
        let mut samples = samples.map_err(|Cancelled| interrupted())?;
        let found = find(&request, max_size, &mut samples, &mut monitor);
        let is_cut_short = found.is_err();
        let found = found
            .or_else(|Cancelled| so_far(&request, max_size, &monitor).ok_or_else(interrupted))?;
        let curve = (self.curve && !is_cut_short)
            .then(|| curve::trace(found.size, max_size, &mut samples, &mut monitor).ok());

        let option = request.option(found.size, &found.design);
        let solved = base
            .solve(&option, &Cancel::default())?
            .ok_or_else(interrupted)?;
        let after = &solved.equilibrium;
        // The answer so far may have rested on an estimate.
        if is_cut_short
            && !task
                .score(&scenario.city, &after.design, &after.measures)
                .is_feasible()
        {
            return Err(interrupted());
        }
        let mut notes = task.notes(scenario);
        if monitor.unconverged > 0 {
            notes.push(format!(
                "{} of the solves did not converge, and count as failing the limits",
                monitor.unconverged
            ));
        }
        notes.iter().for_each(|note| control.note(note));
        Ok(Plan {
            request: self.clone(),
            fleet,
            size: found.size,
            verdict: found.verdict,
            areas: samples.designs.len(),
            task: task.clone(),
            baseline,
            without,
            solved,
            every_area: found.every_area,
            curve: curve.flatten().unwrap_or_default(),
            confidence: found.confidence,
            interrupted: is_cut_short,
            notes,
            evaluations: monitor.evaluations,
            solves: monitor.solves,
            seconds: monitor.seconds(),
        })
    }
}

fn interrupted() -> Error {
    Error::new(
        ErrorKind::Cancelled,
        "the plan was interrupted before it found a size that meets the limits",
    )
}

fn status(progress: &PlanProgress) -> String {
    let (markets, size) = (
        counted(progress.evaluations as usize, "market"),
        counted(progress.size as usize, "licence"),
    );
    let so_far = (progress.answer.as_ref())
        .map(|(size, _)| format!(", {} will do", grouped(*size as usize)));
    format!(
        "{markets}, {} at {size}{}",
        progress.stage.name(),
        so_far.unwrap_or_default()
    )
}

struct Fewest {
    size: u32,
    design: Design,
    verdict: Verdict,
    every_area: bool,
    confidence: Option<DrawsMet>,
}

fn find(
    request: &Sizing,
    max_size: u32,
    samples: &mut Samples,
    monitor: &mut Monitor,
) -> Result<Fewest, Cancelled> {
    let scenario = &samples.scenarios[0];
    let (designs, every_area) = areas::first_designs(scenario, samples.fleet, samples.task);
    for design in designs {
        samples.add(design);
    }
    let designs = samples.all();
    let sizes = SizeSearch::new(scenario, designs.len(), max_size);
    let mut answer = sizes.run(samples, &designs, monitor)?;
    if !every_area {
        answer = areas::improve(answer, &sizes, samples, monitor)?;
    }
    let Some(asked) = &request.confidence else {
        return Ok(Fewest {
            size: answer.size,
            design: samples.designs[answer.design].clone(),
            verdict: answer.verdict,
            every_area,
            confidence: None,
        });
    };
    let confident = confidence::in_draws(asked, samples, answer, max_size, monitor)?;
    Ok(Fewest {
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
fn so_far(request: &Sizing, max_size: u32, monitor: &Monitor) -> Option<Fewest> {
    let answer = (monitor.answer.as_ref())
        .filter(|(size, _)| request.confidence.is_none() && *size <= max_size);
    let (size, trial) = answer?;
    Some(Fewest {
        size: *size,
        design: trial.design.clone(),
        verdict: Verdict::Met,
        every_area: false,
        confidence: None,
    })
}

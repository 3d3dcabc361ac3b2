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
pub use self::request::PlanRequest;
use self::request::{Confidence, usual_max_size, with_size};
pub use self::result::{CurvePoint, DrawsMet, Plan, Verdict};
use self::samples::Samples;
use self::sizes::{Answer, SizeSearch};
use super::{Control, Error, ErrorKind, Setup, Study};
use crate::equilibrium::{Cancel, Solver};
use crate::scenario::Design;
use crate::scenario::message::{counted, grouped};

impl Study for PlanRequest {
    type Partial = PlanProgress;
    type Answer = Plan;

    /// The answer does not depend on the threads. Once cancelled, it gives the fewest taxis so far.
    fn run(&self, base: &Arc<Setup>, control: Control<PlanProgress>) -> Result<Plan, Error> {
        let request = self.resolve(base)?;
        request.notes.iter().for_each(|note| control.note(note));
        let (setup, cancel) = (Arc::clone(&request.setup), control.cancel);
        setup.check_memory(None)?;
        let draws = self
            .confidence
            .map(|_| self.draws.sample(&setup.loaded, &control))
            .transpose()?;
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
        // The draws come after the answer at the scenario's own values, so that a stop still has that.
        let found = match (
            find(max_size, &mut samples, &mut monitor),
            self.confidence.zip(draws),
        ) {
            (Ok(central), Some((share, draws))) => match Confidence::new(share, draws, &control) {
                Err(error) if error.kind() == ErrorKind::Cancelled => Err(Cancelled),
                asked => find_in_draws(&asked?, central, max_size, &samples, &mut monitor),
            },
            (central, _) => central.map(|(answer, every_area)| Fewest {
                size: answer.size,
                design: samples.designs[answer.design].clone(),
                verdict: answer.verdict,
                every_area,
                confidence: None,
            }),
        };
        let is_cut_short = found.is_err();
        let found =
            found.or_else(|Cancelled| so_far(max_size, &monitor).ok_or_else(interrupted))?;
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
        if let Some(share) = self.confidence.filter(|_| is_cut_short) {
            notes.push(match monitor.confident {
        Some(_) => format!("this size meets the limits in {}% of the draws or more", 100.0 * share),
        None => "no size had yet met the limits in enough draws, so this is the answer at the scenario's own values, and more taxis may be needed".into(),
    });
        }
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

/// The answer at the scenario's own values, and whether every area was weighed.
fn find(
    max_size: u32,
    samples: &mut Samples,
    monitor: &mut Monitor,
) -> Result<(Answer, bool), Cancelled> {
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
    Ok((answer, every_area))
}

fn find_in_draws(
    asked: &Confidence,
    (answer, every_area): (Answer, bool),
    max_size: u32,
    samples: &Samples,
    monitor: &mut Monitor,
) -> Result<Fewest, Cancelled> {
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
            ruled_out: asked.ruled_out.clone(),
            advice: confident.advice,
            central_size: (answer.verdict == Verdict::Met).then_some(answer.size),
        }),
    })
}

/// In the draws, it is the fewest taxis so far that have done in enough of them. Failing that it is
/// the answer at the scenario's own values, which then comes without a confidence.
fn so_far(max_size: u32, monitor: &Monitor) -> Option<Fewest> {
    let central = monitor
        .answer
        .as_ref()
        .map(|(size, trial)| (*size, trial.design.clone()));
    let (size, design) = monitor
        .confident
        .clone()
        .or(central)
        .filter(|it| it.0 <= max_size)?;
    Some(Fewest {
        size,
        design,
        verdict: Verdict::Met,
        every_area: false,
        confidence: None,
    })
}

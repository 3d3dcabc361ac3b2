//! The fewest taxis that meet the limits in a share of the draws.

use super::monitor::{Cancelled, Monitor, Stage};
use super::samples::{Accuracy, Samples};
use super::series::Series;
use super::sizes::{Answer, SizeSearch};
use super::{Confidence, Verdict};
use crate::scenario::Design;
use crate::search::{in_parallel, solves_to_spend};
use crate::study::sensitivity::Advice;

/// Where not every area can be solved in every draw, so many join the central answer's.
const SHORTLIST: usize = 4;
/// Enough draws to tell which measurement would decide the answer.
const SURVEYED: usize = 60;

pub(super) struct Confident {
    pub size: u32,
    pub design: Design,
    pub verdict: Verdict,
    pub met: usize,
    /// Every area of the central samples was weighed in the draws.
    pub weighed_all: bool,
    pub advice: Option<Advice>,
}

/// `central` is the samples of the scenario's own values, and `answer` what it gave.
pub(super) fn in_draws(
    asked: &Confidence,
    central: &Samples,
    answer: Answer,
    max_size: u32,
    monitor: &mut Monitor,
) -> Result<Confident, Cancelled> {
    monitor.stage = Stage::Draws;
    let scenario = &central.scenarios[0];
    let series = central.designs.len() * asked.draws.len();
    let weighed_all = series as u64 <= solves_to_spend(scenario) || central.designs.len() == 1;
    let mut sizes = SizeSearch::new(scenario, series, max_size);
    sizes.needed = asked.needed();
    let mut samples = Samples::new(&asked.draws, central.fleet, central.task, monitor)?;
    samples.add(central.designs[answer.design].clone());
    if weighed_all {
        for design in &central.designs {
            samples.add(design.clone());
        }
    } else if answer.verdict == Verdict::Met {
        sizes.first = sizes.first.max(answer.size);
    }
    let all = samples.all();
    let mut found = sizes.run(&mut samples, &all, monitor)?;
    if !weighed_all && found.size > 0 {
        let others = shortlist(&samples, found, sizes.needed, central, monitor)?;
        let mut designs: Vec<_> = others
            .into_iter()
            .map(|design| samples.add(design))
            .collect();
        samples.sample(found.size, &designs, Accuracy::Exact, monitor)?;
        let as_often = samples
            .times_met(found.design, found.size)
            .min(sizes.needed);
        designs.retain(|&it| it != found.design && samples.times_met(it, found.size) >= as_often);
        designs.insert(0, found.design);
        found = sizes.run(&mut samples, &designs, monitor)?;
    }
    let surveyed = &asked.draws[..asked.draws.len().min(SURVEYED)];
    let found_there = in_parallel(surveyed, |_, draw| {
        Some(asked.observables.in_scenario(draw, monitor.cancel))
    });
    let margins = samples
        .series(found.design)
        .iter()
        .map(|it| vec![samples.margin(it.up_to(found.size))]);
    let pairs = Vec::from_iter(found_there.iter().map(Vec::as_slice).zip(margins));
    Ok(Confident {
        advice: asked.observables.best(&pairs),
        size: found.size,
        design: samples.designs[found.design].clone(),
        verdict: found.verdict,
        met: samples.times_met(found.design, found.size),
        weighed_all,
    })
}

/// The areas that do best in the draw that decides the answer: the last of those needed.
fn shortlist(
    samples: &Samples,
    found: Answer,
    needed: usize,
    central: &Samples,
    monitor: &mut Monitor,
) -> Result<Vec<Design>, Cancelled> {
    let margin = |series: &Series| samples.margin(series.up_to(found.size));
    let mut draws: Vec<_> = samples
        .series(found.design)
        .iter()
        .map(margin)
        .enumerate()
        .collect();
    draws.sort_by(|a, b| b.1.total_cmp(&a.1));
    let deciding = std::slice::from_ref(&samples.scenarios[draws[needed - 1].0]);
    let mut alone = Samples::new(deciding, samples.fleet, samples.task, monitor)?;
    let all: Vec<_> = central
        .designs
        .iter()
        .map(|design| alone.add(design.clone()))
        .collect();
    alone.sample(found.size, &all, Accuracy::Sure, monitor)?;
    let best = alone.by_margin(found.size).into_iter().take(SHORTLIST);
    Ok(best
        .map(|(design, _)| alone.designs[design].clone())
        .collect())
}

//! The best coverage at each size.

use super::CurvePoint;
use super::monitor::{Cancelled, Monitor, Stage};
use super::samples::{Accuracy, Samples};

/// The curve has about so many equal steps, and the plan's own size.
const STEPS: u32 = 10;

/// From no taxis to twice the plan's; where it needs none, to twice the fleet's present size.
pub(super) fn trace(
    planned: u32,
    max_size: u32,
    samples: &mut Samples,
    monitor: &mut Monitor,
) -> Result<Vec<CurvePoint>, Cancelled> {
    monitor.stage = Stage::Curve;
    let present = samples.scenarios[0].fleet(samples.fleet).size as u32;
    let middle = if planned > 0 {
        planned
    } else {
        present.max(STEPS)
    };
    let top = middle.saturating_mul(2).min(max_size);
    let mut sizes: Vec<_> = (0..=top).step_by(round_step(top) as usize).collect();
    sizes.push(planned);
    sizes.sort_unstable();
    sizes.dedup();
    let (all, mut curve) = (samples.all(), Vec::new());
    let constraints = &samples.task.constraints;
    for size in sizes {
        samples.sample(size, &all, Accuracy::Sure, monitor)?;
        // An estimate's margin is the most that it could be, so a solved one on top is the best.
        while let Some((design, _)) = samples.widest(size).filter(|top| top.1.trial.estimated) {
            samples.sample(size, &[design], Accuracy::Exact, monitor)?;
        }
        let Some((design, best)) = samples
            .widest(size)
            .filter(|top| top.1.trial.measures.converged)
        else {
            continue;
        };
        let (measures, limits) = (&best.trial.measures, constraints.min_coverage.iter());
        let without = &samples.series(design)[0].up_to(0).trial.measures;
        curve.push(CurvePoint {
            size,
            trial: best.trial.clone(),
            coverage: limits
                .map(|limit| constraints.coverage(limit, measures))
                .collect(),
            margin: constraints.coverage_margin(measures),
            welfare_change: measures.welfare - without.welfare,
        });
    }
    Ok(curve)
}

/// The least of 1, 2, 5, 10, 20 and so on that reaches `top` in about [`STEPS`] steps.
fn round_step(top: u32) -> u32 {
    let mut round = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u32.pow(power)));
    (round.find(|step| top / step <= STEPS + STEPS / 2)).unwrap_or(top)
}

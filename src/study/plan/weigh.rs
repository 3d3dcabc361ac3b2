//! Weighs many areas at one size: by estimates where those leave no doubt, and else in full.

use super::series::Sample;
use crate::equilibrium::{Cancel, Equilibrium, Estimator, Measures, Solver};
use crate::scenario::Design;
use crate::search::{Task, in_parallel};

/// With fewer areas, measuring the estimates' error would cost more than they save.
const WORTH_ESTIMATING: usize = 24;
/// Areas that are both estimated and solved, at each size.
const AUDITS: usize = 4;
/// An estimate is trusted to this many times the largest error of the audits, or else to the least.
const SAFETY: f64 = 3.0;
const LEAST_ERROR: f64 = 0.002;

/// Estimates, with how far each margin may be off.
pub(super) struct Estimates {
    estimator: Estimator,
    errors: Vec<f64>,
}

/// The market with the fleet at one size.
pub(super) struct Weigher<'a> {
    pub solver: Solver,
    pub task: &'a Task,
    pub cancel: &'a Cancel,
}

impl Weigher<'_> {
    /// Solves a few of the designs to learn how far estimates of the others err, and gives their
    /// positions and samples. In the paper's market a zone may close at a stroke, which a few
    /// audits cannot foresee, so nothing is estimated there.
    pub fn audit(&self, designs: &[&Design]) -> (Option<Estimates>, Vec<(usize, Sample)>) {
        let is_smooth = !self.solver.scenario().market().closes_zones;
        if designs.len() < WORTH_ESTIMATING || self.task.solve_all || !is_smooth {
            return (None, Vec::new());
        }
        let spread: Vec<_> = (0..=AUDITS)
            .map(|nth| nth * (designs.len() - 1) / AUDITS)
            .collect();
        let solved = in_parallel(&spread, |_, &place| {
            Some((
                place,
                self.solver.solve_unless(designs[place], self.cancel)?,
            ))
        });
        let estimates = (solved.len() == spread.len()).then(|| self.estimates(&solved));
        let samples = solved
            .into_iter()
            .map(|(place, solved)| (place, self.exact(designs[place], solved.measures)));
        (estimates.flatten(), samples.collect())
    }

    /// `None` if cancelled.
    pub fn weigh(&self, design: &Design, estimates: Option<&Estimates>) -> Option<Sample> {
        if self.cancel.is_cancelled() {
            return None;
        }
        (estimates.and_then(|estimates| self.estimate(design, estimates))).or_else(|| {
            let solved = self.solver.solve_unless(design, self.cancel)?;
            Some(self.exact(design, solved.measures))
        })
    }

    /// A solve that did not converge fails every limit.
    pub fn exact(&self, design: &Design, measures: Measures) -> Sample {
        let mut margins = self.task.constraints.margins(&measures);
        if !measures.converged {
            margins.fill(-1.0);
        }
        let city = &self.solver.scenario().city;
        Sample {
            trial: self.task.trial(city, design.clone(), measures),
            margins,
        }
    }

    fn estimates(&self, solved: &[(usize, Equilibrium)]) -> Option<Estimates> {
        let margins = |measures: &Measures| {
            (measures.converged).then(|| self.task.constraints.margins(measures))
        };
        let (_, base) = &solved[solved.len() / 2];
        let mut errors = vec![LEAST_ERROR; margins(&base.measures)?.len()];
        let estimator = self.solver.estimator_from(base);
        for (_, exact) in solved {
            let estimated = margins(&estimator.estimate(&exact.design))?;
            let pairs = estimated.into_iter().zip(margins(&exact.measures)?);
            for (error, (estimated, exact)) in errors.iter_mut().zip(pairs) {
                *error = error.max(SAFETY * (estimated - exact).abs());
            }
        }
        Some(Estimates { estimator, errors })
    }

    /// `None` if it leaves in doubt whether the limits are met.
    fn estimate(&self, design: &Design, estimates: &Estimates) -> Option<Sample> {
        let measures = Some(estimates.estimator.estimate(design)).filter(|it| it.converged)?;
        let margins = self.task.constraints.margins(&measures);
        let pairs = || margins.iter().zip(&estimates.errors);
        let is_sure = pairs().all(|(margin, error)| margin >= error)
            || pairs().any(|(margin, error)| margin + error < 0.0);
        let city = &self.solver.scenario().city;
        is_sure.then(|| Sample {
            trial: self.task.ranked(city, design.clone(), measures, true),
            margins: pairs().map(|(margin, error)| margin + error).collect(),
        })
    }
}

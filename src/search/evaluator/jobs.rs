//! Work that a climb asks for: estimates, and full solves that become the base of more.

use std::sync::Arc;

use super::{Evaluator, Paused, fingerprint, for_a_slice};
use crate::equilibrium::{Cancel, Equilibrium, Estimator, Measures, Solver};
use crate::scenario::Design;
use crate::search::{Source, Trial};

/// A design to estimate, or to solve in full as a base for estimates.
pub struct Job {
    design: Design,
    /// `None` for a full solve.
    estimator: Option<Arc<Estimator>>,
    outcome: Option<Outcome>,
}

enum Outcome {
    Estimated(Box<Measures>),
    Solved(Arc<Equilibrium>, Option<Arc<Estimator>>),
}

impl Job {
    pub fn new(design: Design, estimator: Option<Arc<Estimator>>) -> Self {
        Self {
            design,
            estimator,
            outcome: None,
        }
    }

    fn work(&self, solver: &Solver, pause: &Cancel) -> Option<Outcome> {
        match &self.estimator {
            _ if pause.is_cancelled() => None,
            Some(estimator) => Some(Outcome::Estimated(Box::new(
                estimator.estimate(&self.design),
            ))),
            None => {
                let solved = solver.solve_unless(&self.design, pause)?;
                let estimator = solved
                    .measures
                    .converged
                    .then(|| Arc::new(solver.estimator_from(&solved)));
                Some(Outcome::Solved(Arc::new(solved), estimator))
            }
        }
    }
}

impl Evaluator {
    /// The result of the first job, with an estimator if it was solved in full and converged. Idle
    /// cores take on the others. A design that has been solved is never estimated.
    pub fn do_first(
        &mut self,
        mut jobs: Vec<&mut Job>,
    ) -> Result<(Arc<Trial>, Option<Arc<Estimator>>), Paused> {
        let known = |job: &Job| {
            job.estimator
                .as_ref()
                .and(self.remembered.get(&fingerprint(&job.design)))
        };
        let first = jobs.first().ok_or(Paused)?;
        let design = first.design.clone();
        if let Some(measures) = known(first) {
            self.source = Source::Remembered;
            return Ok((self.trial(design, measures.clone(), false), None));
        }
        if first.outcome.is_none() {
            let mut open: Vec<_> = (0..jobs.len())
                .filter(|&job| jobs[job].outcome.is_none() && known(jobs[job]).is_none())
                .collect();
            // Full solves take longest, so they go first, after the job that is needed now.
            open[1..].sort_by_key(|&job| jobs[job].estimator.is_some());
            let work = |&job: &usize| Some((job, jobs[job].work(&self.solver, &self.pause)?));
            for (job, outcome) in for_a_slice(&open, work) {
                jobs[job].outcome = Some(outcome);
            }
        }
        Ok(match jobs[0].outcome.take().ok_or(Paused)? {
            Outcome::Estimated(measures) => {
                self.estimates += 1;
                self.source = Source::Estimated;
                (self.trial(design, *measures, true), None)
            }
            Outcome::Solved(equilibrium, estimator) => {
                self.remembered
                    .insert(fingerprint(&design), equilibrium.measures.clone());
                let trial = self.trial(design, equilibrium.measures.clone(), false);
                self.record(&trial, Some(equilibrium));
                (trial, estimator)
            }
        })
    }
}

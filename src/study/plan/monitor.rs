//! Counts a plan's work, and tells the caller how it goes.

use std::sync::Arc;
use std::time::Instant;

use crate::equilibrium::Cancel;
use crate::scenario::Design;
use crate::search::Trial;

/// A part of the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Sizes,
    Areas,
    Draws,
    Curve,
}

impl Stage {
    /// Its name on screen.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sizes => "trying sizes",
            Self::Areas => "searching for a better area",
            Self::Draws => "testing in the draws",
            Self::Curve => "tracing the curve",
        }
    }
}

/// Comes after each batch of solves.
#[derive(Clone, Debug)]
pub struct PlanProgress {
    pub stage: Stage,
    /// The size on trial.
    pub size: u32,
    /// The area that has come out best against the limits at that size. It may be an estimate,
    /// and among the draws there is none.
    pub leader: Option<Arc<Trial>>,
    /// The fewest taxis so far that meet the limits at the scenario's own values.
    pub answer: Option<(u32, Arc<Trial>)>,
    pub evaluations: u64,
}

/// The caller's flag was set.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cancelled;

pub(super) struct Monitor<'a> {
    pub cancel: &'a Cancel,
    observe: &'a mut dyn FnMut(&PlanProgress),
    pub stage: Stage,
    pub answer: Option<(u32, Arc<Trial>)>,
    /// The fewest taxis so far that meet the limits in enough draws, with their design.
    pub confident: Option<(u32, Design)>,
    pub evaluations: u64,
    pub solves: u64,
    pub unconverged: u64,
    began: Instant,
}

impl<'a> Monitor<'a> {
    pub fn new(cancel: &'a Cancel, observe: &'a mut dyn FnMut(&PlanProgress)) -> Self {
        Self {
            cancel,
            observe,
            stage: Stage::Sizes,
            answer: None,
            confident: None,
            evaluations: 0,
            solves: 0,
            unconverged: 0,
            began: Instant::now(),
        }
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    pub fn count(&mut self, trial: &Trial) {
        self.evaluations += 1;
        self.solves += u64::from(!trial.estimated);
        self.unconverged += u64::from(!trial.measures.converged);
    }

    pub fn report(&mut self, size: u32, leader: Option<&Arc<Trial>>) -> Result<(), Cancelled> {
        let leader = leader.filter(|_| self.stage != Stage::Draws).cloned();
        let is_fewer = self
            .answer
            .as_ref()
            .is_none_or(|&(fewest, _)| size <= fewest);
        if let Some(leader) = leader
            .as_ref()
            .filter(|it| is_fewer && it.score.is_feasible())
        {
            self.answer = Some((size, leader.clone()));
        }
        let progress = PlanProgress {
            stage: self.stage,
            size,
            leader,
            answer: self.answer.clone(),
            evaluations: self.evaluations,
        };
        (self.observe)(&progress);
        if self.cancel.is_cancelled() {
            return Err(Cancelled);
        }
        Ok(())
    }
}

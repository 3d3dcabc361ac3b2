//! What a method has to supply to be run as a search.

use std::sync::Arc;

use super::evaluator::{Evaluator, LOOK_AHEAD, Paused};
use super::{Action, Phase, PhaseProgress, Trial, Verdict};
use crate::scenario::{Design, FleetId};

/// A method's state.
pub(super) trait Strategy: Send {
    /// Weighs one design, or returns `None` when the method has ended.
    ///
    /// After [`Paused`] the same step is asked for again, so it must not have been used up.
    fn step(&mut self, evaluator: &mut Evaluator) -> Result<Option<Decision>, Paused>;

    /// Where the method departed from its exact form, for the user to be told.
    fn caveat(&self) -> Option<String> {
        None
    }

    /// Whether, once it has ended, it has solved every design that the task allows.
    fn is_exhaustive(&self) -> bool {
        false
    }
}

/// The method's part of an [`super::Event`].
pub(super) struct Decision {
    pub fleet: Option<FleetId>,
    pub phase: Phase,
    pub progress: PhaseProgress,
    pub ends_phase: bool,
    pub action: Action,
    pub tried: Arc<Trial>,
    pub rival: Option<Arc<Trial>>,
    pub verdict: Verdict,
    pub candidates: Arc<Vec<Arc<Trial>>>,
    pub candidate: Option<usize>,
}

impl Decision {
    /// Decides between `tried` and `rival` by their scores.
    pub fn new(phase: Phase, action: Action, tried: Arc<Trial>, rival: Option<Arc<Trial>>) -> Self {
        Self {
            fleet: None,
            phase,
            progress: PhaseProgress::default(),
            ends_phase: false,
            action,
            verdict: Verdict::between(&tried.score, rival.as_ref().map(|rival| &rival.score)),
            tried,
            rival,
            candidates: Arc::default(),
            candidate: None,
        }
    }
}

/// Solves each of a few designs, where they are all that there are.
pub(super) struct Listed {
    designs: Vec<Design>,
    done: usize,
}

impl Listed {
    pub fn new(designs: Vec<Design>) -> Self {
        Self { designs, done: 0 }
    }
}

impl Strategy for Listed {
    fn step(&mut self, evaluator: &mut Evaluator) -> Result<Option<Decision>, Paused> {
        let rest = &self.designs[self.done..];
        let Some(design) = rest.first() else {
            return Ok(None);
        };
        let rival = evaluator.best.as_ref().map(|(best, _)| best.clone());
        let tried = evaluator.solve(design.clone(), |_| {
            rest.iter().take(LOOK_AHEAD).cloned().collect()
        })?;
        self.done += 1;
        Ok(Some(Decision {
            progress: PhaseProgress::of(self.done, self.designs.len()),
            ends_phase: self.done == self.designs.len(),
            ..Decision::new(Phase::Enumeration, Action::Listed, tried, rival)
        }))
    }

    fn is_exhaustive(&self) -> bool {
        true
    }
}

//! What a method has to supply to be run as a search.

use std::sync::Arc;

use super::lab::{Lab, Paused};
use super::{Action, Phase, Progress, Trial, Verdict};
use crate::scenario::FleetId;

/// A method's state.
pub(super) trait Strategy: Send {
    /// Weighs one design, or returns `None` when the method has ended.
    ///
    /// After [`Paused`] the same step is asked for again, so it must not have been used up.
    fn step(&mut self, lab: &mut Lab) -> Result<Option<Decision>, Paused>;

    /// Where the method departed from its exact form, for the user to be told.
    fn caveat(&self) -> Option<String> {
        None
    }
}

/// The method's part of an [`super::Event`].
pub(super) struct Decision {
    pub fleet: Option<FleetId>,
    pub phase: Phase,
    pub progress: Progress,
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
            progress: Progress::default(),
            ends_phase: false,
            action,
            verdict: Verdict::between(&tried, rival.as_deref()),
            tried,
            rival,
            candidates: Arc::default(),
            candidate: None,
        }
    }
}

/// With no fleet to place there is one design, whatever the method.
#[derive(Default)]
pub(super) struct OnlyDesign {
    solved: bool,
}

impl Strategy for OnlyDesign {
    fn step(&mut self, lab: &mut Lab) -> Result<Option<Decision>, Paused> {
        if self.solved {
            return Ok(None);
        }
        let tried = lab.solve(lab.task().fixed_areas(), |_| Vec::new())?;
        self.solved = true;
        Ok(Some(Decision {
            progress: Progress::of(1, 1),
            ends_phase: true,
            ..Decision::new(lab.task().method.phases()[0], Action::Given, tried, None)
        }))
    }

    fn caveat(&self) -> Option<String> {
        Some("the scenario has no restricted fleet, so there is no area to design".to_owned())
    }
}

//! What one climb strives for. Tracing the front takes climbs with different aims.

use crate::search::{Objective, Score, Task, Trial};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aim {
    pub objective: Objective,
    /// Picks a point between the ends of the front.
    pub least_welfare: Option<f64>,
}

impl Aim {
    pub fn at(objective: Objective) -> Self {
        Self {
            objective,
            least_welfare: None,
        }
    }

    pub fn score(&self, trial: &Trial, task: &Task) -> Score {
        let Trial {
            design, measures, ..
        } = trial;
        let lacking = self.least_welfare.map_or(0.0, |least| {
            (least - measures.welfare).max(0.0) / least.abs().max(1.0)
        });
        Score::new(
            self.objective,
            measures,
            task.constraints.shortfall(design, measures) + lacking,
        )
    }

    pub fn prefers(&self, trial: &Trial, to: &Trial, task: &Task) -> bool {
        self.score(trial, task).beats(&self.score(to, task))
    }
}

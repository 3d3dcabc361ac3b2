//! What one climb strives for. Tracing the front takes climbs with different goals.

use crate::search::{Objective, Score, Task, Trial};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal {
    pub objective: Objective,
    /// Picks a point between the ends of the front.
    pub least_welfare: Option<f64>,
}

impl Goal {
    pub fn at(objective: Objective) -> Self {
        Self {
            objective,
            least_welfare: None,
        }
    }

    pub fn score(&self, trial: &Trial, task: &Task) -> Score {
        if *self == Self::at(task.objective) {
            return trial.score;
        }
        let measures = &trial.measures;
        let lacking = self.least_welfare.map_or(0.0, |least| {
            (least - measures.welfare).max(0.0) / least.abs().max(1.0)
        });
        let shortfall = task.constraints.shortfall(&trial.design, measures) + lacking;
        Score::new(self.objective, measures, shortfall).charged(trial.border_charge)
    }

    pub fn prefers(&self, trial: &Trial, to: &Trial, task: &Task) -> bool {
        self.score(trial, task).beats(&self.score(to, task))
    }
}

//! What one climb strives for. Tracing the front takes climbs with different goals.

use crate::search::{Objective, Reason, Score, Task, Trial};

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

    /// How much better than `anchor` a design is, as one figure and before any border cost: in
    /// nearness to the constraints until `anchor` meets them, and then in the objective.
    pub fn effect(&self, trial: &Trial, anchor: &Trial, task: &Task) -> f64 {
        let (ours, theirs) = (self.score(trial, task), self.score(anchor, task));
        let reason = self.reason(anchor, task);
        let mut effect = ours.gain_on(&theirs, reason);
        match reason {
            Reason::Welfare => effect += trial.border_charge - anchor.border_charge,
            // A zone that gets a taxi outweighs any likely change in the gap.
            Reason::WaitGap => {
                effect += ours.gain_on(&theirs, Reason::ZonesWithoutTaxis)
                    * anchor.measures.wait_gap_h
                    / 4.0;
            }
            _ => {}
        }
        match theirs.is_feasible() && !ours.is_feasible() {
            _ if !trial.measures.converged => f64::NAN,
            true => -effect.abs(),
            false => effect,
        }
    }

    /// What decides between `anchor` and the designs near it.
    pub fn reason(&self, anchor: &Trial, task: &Task) -> Reason {
        match self.objective {
            _ if !self.score(anchor, task).is_feasible() => Reason::Constraints,
            _ if task.widest_margin => Reason::Coverage,
            Objective::Welfare => Reason::Welfare,
            Objective::Equity => Reason::WaitGap,
            Objective::Coverage => Reason::Coverage,
        }
    }

    pub fn prefers(&self, trial: &Trial, to: &Trial, task: &Task) -> bool {
        self.score(trial, task).beats(&self.score(to, task))
    }
}

//! A plan as `plan --json` printed it.

use std::fs;
use std::path::Path;

use serde::Deserialize;

use crate::equilibrium::{Equilibrium, Solver};
use crate::formats::{InputError, Loaded, decode};
use crate::report::export::PlanSummary;
use crate::report::number;
use crate::scenario::Design;

/// Of welfare: far more than a solve's own error, and far less than any change to a scenario.
const TOLERANCE: f64 = 1e-6;

#[derive(Deserialize)]
pub struct SavedPlan {
    pub plan: PlanSummary,
    pub period: Option<String>,
    welfare: f64,
}

impl SavedPlan {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let bytes =
            fs::read(path).map_err(|cause| InputError::unreadable(path.display(), &cause))?;
        serde_json::from_str(&decode(&bytes)).map_err(|cause| {
            let problem = format!("this is not what `taxiscope plan --json` prints ({cause}); give a design to --design");
            InputError::at(path.display(), problem)
        })
    }

    /// The market before the plan and under it. The file's sentences are only true of the scenario
    /// that it was made in, so any other is refused.
    pub fn solve(
        &self,
        path: &Path,
        loaded: [&Loaded; 2],
        design: &Design,
    ) -> Result<[Equilibrium; 2], InputError> {
        let [before, after] = loaded.map(|loaded| &loaded.scenario);
        let without = after
            .fleet_named(&self.plan.fleet)
            .map_or(design.clone(), |fleet| design.without(fleet));
        let (before, after) = rayon::join(
            || Solver::new(before).solve(&without),
            || Solver::new(after).solve(design),
        );
        let welfare = [before.measures.welfare, after.measures.welfare];
        let saved = [self.welfare - self.plan.welfare_change, self.welfare];
        if (welfare.iter().zip(saved))
            .all(|(now, then)| (now - then).abs() <= TOLERANCE * then.abs())
        {
            return Ok([before, after]);
        }
        let [now, then] = [welfare[1], saved[1]].map(|welfare| number::fixed(welfare, 1));
        let problem = format!(
            "the plan was made for another scenario, period or --set (welfare was {then}, and is now {now}); run `taxiscope plan` again"
        );
        Err(InputError::at(path.display(), problem))
    }
}

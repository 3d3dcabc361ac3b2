//! A solved market in a user's terms.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Design, Error, Scenario};
use crate::equilibrium::Estimator;
use crate::formats::NamedOption;
use crate::report::json;
use crate::scenario::Segment;
use crate::study::{Setup, Solved};

/// The equilibrium of a scenario under one design. Money is per hour; a figure for a day is the
/// mean of its periods, weighted by their hours.
pub struct Solution {
    solved: Solved,
    notes: Vec<String>,
    estimator: OnceLock<Estimator>,
}

impl Solution {
    pub(super) fn new(solved: Solved) -> Self {
        Self {
            notes: solved.loaded().warnings(),
            solved,
            estimator: OnceLock::new(),
        }
    }

    pub(super) fn with_notes(mut self, notes: Vec<String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// The design that was solved, with any settings of its own.
    pub fn design(&self) -> Design {
        Design(NamedOption {
            name: String::new(),
            ..NamedOption::of(&self.solved.option(), self.solved.scenario())
        })
    }

    /// If false, the other figures are not an equilibrium and must not be ranked.
    pub fn converged(&self) -> bool {
        self.solved.equilibrium.measures.converged
    }

    /// Consumer plus producer surplus. Only differences between designs mean anything.
    pub fn welfare(&self) -> f64 {
        self.solved.equilibrium.measures.welfare
    }

    /// The share of all trips for which a taxi would come within the scenario's `target_wait_h`.
    pub fn coverage(&self) -> f64 {
        self.solved.equilibrium.measures.coverage.city
    }

    /// The coverage of the trips that start in a group; `None` if it has none, or there is no such group.
    pub fn group_coverage(&self, group: &str) -> Option<f64> {
        let segment = Segment::named(self.solved.scenario(), group).ok()?;
        self.solved.equilibrium.measures.coverage.of(segment)
    }

    /// One period of a day that was solved whole; `None` if there is no such period.
    pub fn period(&self, name: &str) -> Option<Self> {
        let (day, index) = (
            &self.solved.equilibrium,
            self.solved.scenario().period_named(name).ok()?,
        );
        Some(Self::new(Solved {
            setup: Setup::new(self.solved.loaded().clone().in_period(Some(name)).ok()?),
            equilibrium: Arc::clone(day.periods.get(index).unwrap_or(day)),
            ..self.solved.clone()
        }))
    }

    /// The difference in mean customer wait, in hours, summed over pairs of zones where trips start.
    pub fn wait_gap_h(&self) -> f64 {
        self.solved.equilibrium.measures.wait_gap_h
    }

    /// The zones where trips start and no fleet picks up.
    pub fn zones_without_taxis(&self) -> usize {
        self.solved.equilibrium.measures.zones_without_taxis
    }

    /// A zone's mean customer wait in hours; `None` if it has no pick-ups, or there is no such zone.
    pub fn customer_wait_h(&self, zone: &str) -> Option<f64> {
        let zone = self.solved.scenario().city.find(zone)?;
        self.solved.equilibrium.zones[zone.index()].mean_wait_h
    }

    /// What to show beside the figures: that behaviour has changed since the zone constants were
    /// fitted, and what the search that found this has to add, such as its use of a cheaper rule.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Every figure, as `taxiscope solve --json` prints them.
    pub fn to_json(&self) -> String {
        serde_json::json!(json::solution(&self.solved)).to_string()
    }

    /// Estimates the welfare of a design close to this one, several times faster than a solve, by
    /// holding the roads fixed. Use it to choose what to solve. `None` if it does not settle.
    pub fn estimate_welfare(&self, nearby: &Design) -> Result<Option<f64>, Error> {
        if !nearby
            .0
            .settings
            .iter()
            .all(|it| self.solved.loaded().settings.contains(it))
        {
            return Err(Error::bad_input(
                "an estimate cannot change settings; solve that design",
            ));
        }
        let design = nearby.0.design.resolve(self.solved.scenario())?;
        self.solved.setup.check_memory(Some(&design))?;
        // Made outside the lock, as the scenario's solver is.
        let estimator = self.estimator.get().unwrap_or_else(|| {
            let estimator = self
                .solved
                .setup
                .solver()
                .estimator_from(&self.solved.equilibrium);
            self.estimator.get_or_init(|| estimator)
        });
        let measures = estimator.estimate(&design);
        Ok(measures.converged.then_some(measures.welfare))
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        (formatter.debug_struct("Solution"))
            .field("scenario", &Scenario(Arc::clone(&self.solved.setup)))
            .field("design", &self.design())
            .field("converged", &self.converged())
            .field("welfare", &self.welfare())
            .finish_non_exhaustive()
    }
}

//! What a search is asked to do.

use super::Design;
use crate::search::{Method, Objective, Task, Unit};
use crate::study::{Limits, SearchSpec};

/// The default runs [`Method::Best`] for welfare over all restricted fleets, and ends by itself.
/// Start from it and set the fields that you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SearchOptions {
    /// How to search.
    pub method: Method,
    /// What to improve.
    pub objective: Objective,
    /// A design to start from. Its own settings hold for the whole search.
    pub start: Design,
    /// Stop after this much time. It must be a number.
    pub seconds: Option<f64>,
    /// Stop after this many designs; unlike a time limit, this repeats exactly.
    pub evaluations: Option<u64>,
    /// Decides every random draw.
    pub seed: u64,
    /// Limits that the design must meet.
    pub min_coverage: Vec<CoverageLimit>,
    /// Holds each period to those limits, and not only the day.
    pub every_period: bool,
    /// Builds areas from whole groups of zones.
    pub by_group: bool,
    /// Money an hour charged, in ranking only, for each pair of neighbours that an area's edge parts.
    pub border_cost: f64,
}

/// The least share of trips for which a taxi must come within the scenario's `target_wait_h`.
#[derive(Clone, Debug, PartialEq)]
pub struct CoverageLimit {
    group: Option<String>,
    share: f64,
}

impl CoverageLimit {
    /// For the whole city.
    pub fn city(share: f64) -> Self {
        Self { group: None, share }
    }

    /// For the trips that start in one group of zones.
    pub fn group(name: &str, share: f64) -> Self {
        let group = Some(name.to_owned());
        Self { group, share }
    }
}

impl SearchOptions {
    pub(super) fn spec(&self) -> SearchSpec {
        let has_start = self.start.fleets().next().is_some() || !self.start.0.settings.is_empty();
        let limits = self
            .min_coverage
            .iter()
            .map(|it| (it.group.clone(), it.share));
        SearchSpec {
            fleets: Vec::new(),
            start: has_start.then(|| self.start.0.to_string()),
            limits: Limits {
                min_coverage: limits.collect(),
                every_period: self.every_period,
                ..Limits::default()
            },
            how: Task {
                method: self.method,
                objective: self.objective,
                seconds: self.seconds,
                evaluations: self.evaluations,
                seed: self.seed,
                by: if self.by_group {
                    Unit::Group
                } else {
                    Unit::Zone
                },
                border_cost: self.border_cost,
                ..Task::default()
            },
        }
    }
}

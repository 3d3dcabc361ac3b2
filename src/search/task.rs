//! What a search is asked to do.

use std::sync::Arc;

use super::{Constraints, Objective, Phase, Score, Trial};
use crate::equilibrium::Measures;
use crate::scenario::{Design, FleetId, Scenario};

/// A way to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Climbs from many starts, moving all fleets' areas.
    #[default]
    Best,
    /// The paper's heuristic (section 3).
    Greedy,
    /// The paper's genetic algorithm (section 4.1).
    Genetic,
    /// Every connected area, fleet by fleet.
    Enumerate,
}

impl Method {
    /// Every method, the default first.
    pub(crate) const ALL: [Self; 4] = [Self::Best, Self::Greedy, Self::Genetic, Self::Enumerate];

    /// The word for it on the command line and in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Best => "best",
            Self::Greedy => "greedy",
            Self::Genetic => "genetic",
            Self::Enumerate => "enumerate",
        }
    }

    /// What it does, in a line.
    pub(crate) fn about(self) -> &'static str {
        match self {
            Self::Best => "climbs from many starts, adding and dropping zones of every fleet",
            Self::Greedy => "the paper's heuristic: grows an area from each zone, fleet by fleet",
            Self::Genetic => "breeds a population of random designs",
            Self::Enumerate => "tries every connected area, fleet by fleet; small cities only",
        }
    }

    /// The phases that it goes through, in order.
    pub(crate) fn phases(self) -> &'static [Phase] {
        match self {
            Self::Best => &[Phase::Starts, Phase::Climbing, Phase::Shaking],
            Self::Greedy => &[Phase::Initialization, Phase::Expansion, Phase::LocalSearch],
            Self::Genetic => &[Phase::Population, Phase::Breeding],
            Self::Enumerate => &[Phase::Enumeration],
        }
    }
}

/// The default finds the best welfare for all restricted fleets, and ends by itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Task {
    /// How to search.
    pub method: Method,
    /// What to improve.
    pub objective: Objective,
    /// What the answer must satisfy.
    pub constraints: Constraints,
    /// The fleets to place, in this order; empty for all restricted fleets.
    pub fleets: Vec<FleetId>,
    /// Other fleets keep the areas that they have here. `best` and `genetic` also start from it.
    pub start: Design,
    /// Stop after this much running time; pauses do not count.
    pub seconds: Option<f64>,
    /// Stop after this many designs have been solved or estimated.
    pub evaluations: Option<u64>,
    /// Decides every random draw.
    pub seed: u64,
    /// The most subsets that the greedy's local search may try for one fleet.
    pub subset_budget: Option<u64>,
    /// Has `best` work on the whole front of welfare against equity, not on one end of it.
    pub trace_front: bool,
}

/// Why a search cannot begin.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SearchError {
    /// The fleet may work anywhere.
    #[error("fleet {0} has the rule `anywhere` and takes no area; name a restricted fleet")]
    NotRestricted(String),
    /// The constraints on a fleet's zones contradict each other.
    #[error("zone {zone} is both required and forbidden for fleet {fleet}; drop one of the two")]
    RequiredAndForbidden {
        /// The fleet's name.
        fleet: String,
        /// The zone's id.
        zone: String,
    },
    /// No zone is left for a fleet's area.
    #[error("every zone is forbidden for fleet {0}; allow one, or leave the fleet out")]
    AllForbidden(String),
    /// Enumeration is out of reach.
    #[error(
        "fleet {fleet} has more than {millions} million possible areas here, too many to \
         enumerate; use the method `best`, or `greedy`"
    )]
    TooManyAreas {
        /// The fleet's name.
        fleet: String,
        /// The most areas that enumeration takes on.
        millions: u64,
    },
}

impl Task {
    /// Ranks a design by the objective and the constraints.
    pub fn score(&self, design: &Design, measures: &Measures) -> Score {
        let shortfall = self.constraints.shortfall(design, measures);
        Score::new(self.objective, measures, shortfall)
    }

    /// The fleets of the design that the search ends with; `fleets` must be listed.
    pub(crate) fn fleets_in_market(&self, scenario: &Scenario) -> Vec<FleetId> {
        let given: Vec<_> = self.start.fleets_in_market(scenario).collect();
        let in_market = |fleet: &FleetId| given.contains(fleet) || self.fleets.contains(fleet);
        scenario.fleet_ids().filter(in_market).collect()
    }

    pub(super) fn trial(&self, design: Design, measures: Measures, estimated: bool) -> Arc<Trial> {
        Arc::new(Trial {
            score: self.score(&design, &measures),
            design,
            measures,
            estimated,
        })
    }

    /// Whether `start` gives an area to a fleet that is to be placed.
    pub(super) fn has_start(&self) -> bool {
        self.fleets
            .iter()
            .any(|&fleet| self.start.area(fleet).is_some())
    }

    /// Whether the caller, and not the method, decides how long the search runs.
    pub(super) fn is_limited(&self) -> bool {
        self.seconds.is_some() || self.evaluations.is_some()
    }

    /// The task with its fleets listed, each once.
    pub(super) fn checked(mut self, scenario: &Scenario) -> Result<Self, SearchError> {
        let asked = std::mem::take(&mut self.fleets);
        if asked.is_empty() {
            self.fleets.extend(scenario.restricted_fleets());
        }
        for fleet in asked {
            if !self.fleets.contains(&fleet) {
                self.fleets.push(fleet);
            }
        }
        let name = |fleet| scenario.fleet(fleet).name.clone();
        let Constraints {
            required,
            forbidden,
            ..
        } = &self.constraints;
        let with_zone_rules = required.iter().chain(forbidden).map(|(fleet, _)| fleet);
        for &fleet in self.fleets.iter().chain(with_zone_rules) {
            if !scenario.fleet(fleet).rule.is_restricted() {
                return Err(SearchError::NotRestricted(name(fleet)));
            }
        }
        if let Some(&(fleet, zone)) = required.iter().find(|pair| forbidden.contains(pair)) {
            return Err(SearchError::RequiredAndForbidden {
                fleet: name(fleet),
                zone: scenario.city.zone(zone).id.clone(),
            });
        }
        for &fleet in &self.fleets {
            if (scenario.city.zone_ids()).all(|zone| forbidden.contains(&(fleet, zone))) {
                return Err(SearchError::AllForbidden(name(fleet)));
            }
        }
        Ok(self)
    }

    /// The areas of the fleets that the search does not place.
    pub(super) fn fixed_areas(&self) -> Design {
        (self.fleets.iter()).fold(self.start.clone(), |design, &fleet| design.without(fleet))
    }
}

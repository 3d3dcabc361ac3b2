//! What a search is asked to do.

use std::sync::Arc;

use super::units::Units;
use super::{Constraints, Objective, Phase, Score, SearchError, Trial, Unit, total_edge_length};
use crate::equilibrium::Measures;
use crate::scenario::{City, Design, FleetId, Scenario};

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
            Self::Best => &[Phase::Starts, Phase::Climbing, Phase::Perturbing],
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
    /// Has `best` work on the whole front of welfare against fairness, not on one end of it.
    pub trace_front: bool,
    /// What areas are built from.
    pub by: Unit,
    /// Taken from welfare, in ranking only, for each pair of neighbours that an area's edge parts.
    pub border_cost: f64,
    /// Has the greedy and enumeration solve even the designs that an estimate shows must lose.
    pub solve_all: bool,
    /// Ranks designs by how far they clear their nearest limit on coverage, whatever the objective.
    pub widest_margin: bool,
    /// The share of its usual work after which `best` ends by itself, even under a limit.
    pub effort: Option<f64>,
}

impl Task {
    /// Ranks a design by the objective and the constraints.
    pub fn score(&self, city: &City, design: &Design, measures: &Measures) -> Score {
        let shortfall = self.constraints.shortfall(design, measures);
        let score = if self.widest_margin {
            let margin = self.constraints.coverage_margin(measures);
            Score::new(Objective::Welfare, measures, shortfall).with_coverage(margin)
        } else {
            Score::new(self.objective, measures, shortfall)
        };
        score.charged(self.border_charge(city, design))
    }

    /// Whether the task asks for simple areas, at some cost to the objective.
    pub fn is_tidy(&self) -> bool {
        self.by == Unit::Group || self.border_cost > 0.0
    }

    /// What the front sets against welfare.
    pub fn fairness(&self, scenario: &Scenario) -> Objective {
        match self.objective {
            Objective::Welfare => Objective::fairness(scenario),
            asked => asked,
        }
    }

    /// The fleets of the design that the search ends with; `fleets` must be listed.
    pub(crate) fn fleets_in_market(&self, scenario: &Scenario) -> Vec<FleetId> {
        let given: Vec<_> = self.start.fleets_in_market(scenario).collect();
        let in_market = |fleet: &FleetId| given.contains(fleet) || self.fleets.contains(fleet);
        scenario.fleet_ids().filter(in_market).collect()
    }

    /// A design that has been solved in full, with its rank.
    pub(crate) fn trial(&self, city: &City, design: Design, measures: Measures) -> Arc<Trial> {
        self.ranked(city, design, measures, false)
    }

    /// As [`Self::trial`], for measures that may be an estimate.
    pub(crate) fn ranked(
        &self,
        city: &City,
        design: Design,
        measures: Measures,
        estimated: bool,
    ) -> Arc<Trial> {
        Arc::new(Trial {
            score: self.score(city, &design, &measures),
            border_charge: self.border_charge(city, &design),
            design,
            measures,
            estimated,
        })
    }

    pub(super) fn border_charge(&self, city: &City, design: &Design) -> f64 {
        if self.border_cost == 0.0 {
            return 0.0;
        }
        self.border_cost * total_edge_length(city, design) as f64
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

    /// Refuses limits and costs that mean nothing, whichever fleets are placed.
    pub(crate) fn check_figures(&self, scenario: &Scenario) -> Result<(), SearchError> {
        if self.seconds.is_some_and(f64::is_nan) {
            return Err(SearchError::SecondsNotANumber);
        }
        if !(0.0..f64::INFINITY).contains(&self.border_cost) {
            return Err(SearchError::BorderCost);
        }
        if self.by == Unit::Group && scenario.city.groups().is_empty() {
            return Err(SearchError::NoGroups);
        }
        for limit in &self.constraints.min_coverage {
            limit.check(scenario)?;
        }
        Ok(())
    }

    /// The task with its fleets listed, each once.
    pub(crate) fn checked(mut self, scenario: &Scenario) -> Result<Self, SearchError> {
        self.check_figures(scenario)?;
        self.seconds.take_if(|seconds| *seconds == f64::INFINITY);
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

    /// Where the units are not simply the groups, for the user to be told.
    pub(crate) fn notes(&self, scenario: &Scenario) -> Vec<String> {
        let mut notes = Vec::new();
        for &fleet in self.fleets.iter().filter(|_| self.by == Unit::Group) {
            let allowed = self.constraints.allowed(&scenario.city, fleet);
            let mut own = Units::new(&scenario.city, &allowed, self.by).notes(&scenario.city);
            own.retain(|note| !notes.contains(note));
            notes.extend(own);
        }
        notes
    }

    /// The areas of the fleets that the search does not place.
    pub(crate) fn fixed_areas(&self) -> Design {
        (self.fleets.iter()).fold(self.start.clone(), |design, &fleet| design.without(fleet))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::{InputError, ScenarioSource};

    #[test]
    fn no_time_limit_lets_a_search_run_for_ever() -> Result<(), InputError> {
        let scenario = ScenarioSource::open("four-zones")?.load(&[])?.scenario;
        let is_limited = |seconds| {
            let task = Task {
                seconds: Some(seconds),
                ..Task::default()
            };
            task.checked(&scenario).map(|task| task.is_limited())
        };
        assert_eq!(is_limited(f64::NAN), Err(SearchError::SecondsNotANumber));
        assert_eq!(is_limited(f64::INFINITY), Ok(false));
        assert_eq!(is_limited(1.0), Ok(true));
        Ok(())
    }
}

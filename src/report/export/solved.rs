//! A design with its result, and the scenario that it was solved in.

use crate::equilibrium::Equilibrium;
use crate::formats::Loaded;
use crate::report::layers::Subject;
use crate::scenario::Scenario;

#[derive(Clone, Copy)]
pub struct Solved<'a> {
    pub name: &'a str,
    /// Designs that are compared may differ in their parameters and fleets.
    pub loaded: &'a Loaded,
    pub equilibrium: &'a Equilibrium,
}

impl<'a> Solved<'a> {
    pub(super) fn scenario(&self) -> &'a Scenario {
        &self.loaded.scenario
    }

    pub(super) fn subject(&self, baseline: &Self) -> Subject<'a> {
        Subject {
            scenario: self.scenario(),
            design: &self.equilibrium.design,
            solved: Some(self.equilibrium),
            reference: Some(baseline.equilibrium),
            fleet: None,
        }
    }

    pub(super) fn is_comparable_with(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(Self::scenario);
        let periods = |scenario: &'a Scenario| scenario.periods.iter().map(|period| &period.name);
        let zones = |scenario: &'a Scenario| {
            scenario
                .city
                .zones()
                .iter()
                .map(|zone| (&zone.id, &zone.group))
        };
        zones(ours).eq(zones(theirs)) && periods(ours).eq(periods(theirs))
    }
}

//! What a brief is made from.

use crate::formats::city::Outlines;
use crate::report::export::plan::PlanSummary;
use crate::report::export::solved::Solved;
use crate::scenario::{GroupId, Scenario};
use crate::study::sensitivity::Summary;

pub struct Contents<'a> {
    /// At least one, all with the same zones, groups and periods. The first is the baseline.
    pub designs: &'a [Solved<'a>],
    pub plan: Option<&'a PlanSummary>,
    /// Of the same designs, in their order.
    pub ranges: Option<&'a Summary>,
    pub outlines: Option<&'a Outlines>,
    pub command: String,
}

impl<'a> Contents<'a> {
    pub fn baseline(&self) -> &'a Solved<'a> {
        &self.designs[0]
    }

    /// The last design's, which holds any change that is proposed.
    pub fn scenario(&self) -> &'a Scenario {
        self.designs[self.designs.len() - 1].scenario()
    }

    /// The designs that can be set against the baseline: both must have converged.
    pub fn alternatives(&self) -> impl Iterator<Item = &'a Solved<'a>> + Clone + use<'a> {
        let is_sound = |design: &&Solved| design.equilibrium.measures.converged;
        let has_baseline = is_sound(&self.baseline());
        self.designs[1..]
            .iter()
            .filter(move |design| has_baseline && is_sound(design))
    }

    /// The groups where trips start, and then the city as `None`.
    pub fn places(&self) -> impl Iterator<Item = Option<GroupId>> + use<'a> {
        let coverage = &self.baseline().equilibrium.measures.coverage;
        let groups = self.scenario().city.group_ids().map(Some);
        groups
            .filter(|&group| coverage.of(group).is_some())
            .chain([None])
    }

    pub fn place_name(&self, group: Option<GroupId>) -> &'a str {
        group.map_or("Whole city", |group| {
            &self.scenario().city.group(group).name
        })
    }

    /// The plan's limit on the place's coverage.
    pub fn limit_on(&self, group: Option<GroupId>) -> Option<f64> {
        self.plan?.limit_on(group.map(|_| self.place_name(group)))
    }

    /// The values set that all designs do not share.
    pub fn differing_settings(&self, design: &Solved) -> Vec<String> {
        let is_shared = |setting| {
            self.designs
                .iter()
                .all(|other| other.loaded.settings.contains(setting))
        };
        let own = design
            .loaded
            .settings
            .iter()
            .filter(|&setting| !is_shared(setting));
        own.map(ToString::to_string).collect()
    }
}

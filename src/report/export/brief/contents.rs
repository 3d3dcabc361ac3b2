//! What a brief is made from.

use crate::import::city::Outlines;
use crate::report::plan::PlanSummary;
use crate::report::table::Table;
use crate::report::{Hours, changes, names};
use crate::scenario::{Scenario, Segment};
use crate::search::Constraints;
use crate::study::Solved;
use crate::study::sensitivity::Summary;

pub struct Contents<'a> {
    /// At least one, all with the same zones, groups and periods. The first is the baseline.
    pub designs: &'a [Solved],
    pub plan: Option<&'a PlanSummary>,
    /// The plan's limits on coverage.
    pub limits: Constraints,
    /// Of the same designs, in their order.
    pub ranges: Option<&'a Summary>,
    pub outlines: Option<&'a Outlines>,
    /// Why any answer from the scenario is weak.
    pub doubts: &'a [String],
    /// The model beside the facts: each table with its notes.
    pub facts: Vec<(Table, Vec<String>)>,
    pub command: String,
    pub title: Option<&'a str>,
    pub question: Option<&'a str>,
    pub hours: Hours,
    /// What the scenario says of each option; empty where it says nothing.
    pub abouts: Vec<String>,
}

impl<'a> Contents<'a> {
    pub fn baseline(&self) -> &'a Solved {
        &self.designs[0]
    }

    /// The baseline's. The others differ from it as their settings say.
    pub fn scenario(&self) -> &'a Scenario {
        self.baseline().scenario()
    }

    /// The designs that can be set against the baseline: both must have converged.
    pub fn alternatives(&self) -> impl Iterator<Item = &'a Solved> + Clone + use<'a> {
        let is_sound = |design: &&Solved| design.equilibrium.measures.converged;
        let has_baseline = is_sound(&self.baseline());
        self.designs[1..]
            .iter()
            .filter(move |design| has_baseline && is_sound(design))
    }

    /// The segments that have trips, but for the whole city.
    pub fn parts(&self) -> impl Iterator<Item = Segment> + use<'a> {
        let coverage = &self.baseline().equilibrium.measures.coverage;
        Segment::parts(self.scenario()).filter(|&it| coverage.of(it).is_some())
    }

    pub fn name_of(&self, segment: Segment) -> String {
        names::segment(self.scenario(), segment)
    }

    pub fn heavy_losses(&self, design: &Solved) -> Option<String> {
        let [before, after] = [self.baseline(), design].map(|it| &it.equilibrium.measures);
        changes::heavy_losses(self.scenario(), before, after)
    }
}

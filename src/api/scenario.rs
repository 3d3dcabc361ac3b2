//! A loaded scenario, ready to be solved.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::{Design, Error, SearchOptions, Solution};
use crate::formats::{Destination, NamedOption, ScenarioDraft, ScenarioSource, Setting};
use crate::scenario::Proposal;
use crate::study::{CompareRequest, SearchRequest, Setup, Study};

/// A validated city with its fleets. Clones are cheap, and threads may share one.
#[derive(Clone)]
pub struct Scenario(pub(super) Arc<Setup>);

impl Scenario {
    /// Loads a bundled scenario by name, a YAML file, or a folder that holds `scenario.yaml`.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with(name_or_path, &[])
    }

    /// As [`Self::load`], with settings such as `"fleets.A.size=500"` in place of the file's values.
    pub fn load_with(name_or_path: impl AsRef<Path>, settings: &[&str]) -> Result<Self, Error> {
        Ok(Self(Setup::new(
            ScenarioSource::open(name_or_path)?.load(&parse(settings)?)?,
        )))
    }

    /// This scenario with further settings, such as `"matching=0.2"`.
    pub fn with(&self, settings: &[&str]) -> Result<Self, Error> {
        Ok(Self(self.0.with(&parse(settings)?)?))
    }

    /// Writes the scenario to a folder that holds none yet.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        Destination::claim(folder.as_ref(), false)?
            .write(&ScenarioDraft::copy_of(&self.0.loaded)?)?;
        Ok(())
    }

    /// What the reader had to guess or derive; show these to your user.
    pub fn notes(&self) -> &[String] {
        &self.0.loaded.notes
    }

    /// The ids of the zones.
    pub fn zones(&self) -> impl Iterator<Item = &str> {
        (self.0.loaded.scenario.city.zones().iter()).map(|zone| zone.id.as_str())
    }

    /// The names of the groups of zones, such as boroughs.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        (self.0.loaded.scenario.city.groups().iter()).map(|group| group.name.as_str())
    }

    /// The names of the periods of the day; none in a scenario of one steady hour.
    pub fn periods(&self) -> impl Iterator<Item = &str> {
        let names = self
            .0
            .loaded
            .scenario
            .periods
            .iter()
            .map(|period| period.name.as_str());
        names.filter(|name| !name.is_empty())
    }

    /// The scenario in just one of its periods.
    pub fn period(&self, name: &str) -> Result<Self, Error> {
        Ok(Self(Setup::new(
            self.0.loaded.clone().in_period(Some(name))?,
        )))
    }

    /// Reads a design with any settings of its own: the name of a design or an option in the scenario,
    /// a file such as a saved plan, or a mapping such as `{A: [2, 5], B: all}`.
    pub fn design(&self, name_file_or_mapping: &str) -> Result<Design, Error> {
        let (option, _) = self.0.loaded.proposal(Some(name_file_or_mapping))?;
        Ok(Design(NamedOption::of(
            &option,
            self.0.with(&option.settings)?.scenario(),
        )))
    }

    /// Finds the equilibrium under a design. It depends on the scenario and the design alone.
    pub fn solve(&self, design: &Design) -> Result<Solution, Error> {
        Ok(self.compare(std::slice::from_ref(design))?.swap_remove(0))
    }

    /// Solves several designs side by side, and gives them in the same order.
    pub fn compare(&self, designs: &[Design]) -> Result<Vec<Solution>, Error> {
        let solved = CompareRequest {
            options: self.options(designs)?,
        }
        .answer(&self.0)?;
        Ok(solved.into_iter().map(Solution::new).collect())
    }

    /// Searches on the current rayon pool, and returns the equilibrium of the best design found.
    /// It is an error if none meets the limits.
    pub fn search(&self, options: &SearchOptions) -> Result<Solution, Error> {
        let start = options.start.option(&self.0.loaded)?;
        let request = SearchRequest {
            search: options.spec(),
            prices_tidiness: false,
        };
        let mut found = request.answer(&self.0.with(&start.settings)?)?;
        found.check()?;
        found.solved.settings = start.settings;
        Ok(Solution::new(found.solved).with_notes(found.search.caveats()))
    }

    pub(super) fn options(&self, designs: &[Design]) -> Result<Vec<Proposal>, Error> {
        designs
            .iter()
            .map(|design| design.option(&self.0.loaded))
            .collect()
    }
}

pub(super) fn parse(settings: &[&str]) -> Result<Vec<Setting>, Error> {
    settings.iter().map(|text| Ok(text.parse()?)).collect()
}

impl fmt::Debug for Scenario {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = &self.0.loaded.scenario.name;
        formatter.debug_tuple("Scenario").field(name).finish()
    }
}

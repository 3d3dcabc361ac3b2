//! A loaded scenario, ready to be solved.

use std::error::Error as _;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::{Design, Error, SearchOptions, Solution};
use crate::equilibrium::{Cancel, Solver, check_memory};
use crate::formats::{DesignIds, Destination, Loaded, ScenarioDraft, ScenarioSource, Setting};
use crate::report::breach_sentence;
use crate::scenario::{self, NamedDesign};
use crate::search::Search;
use crate::study::compare::compare;

/// A validated city with its fleets. Clones are cheap, and threads may share one.
#[derive(Clone)]
pub struct Scenario {
    pub(super) loaded: Arc<Loaded>,
    solver: Arc<OnceLock<Arc<Solver>>>,
}

impl Scenario {
    /// Loads a bundled scenario by name, a YAML file, or a folder that holds `scenario.yaml`.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with(name_or_path, &[])
    }

    /// As [`Self::load`], with settings such as `"fleets.A.size=500"` in place of the file's values.
    pub fn load_with(name_or_path: impl AsRef<Path>, settings: &[&str]) -> Result<Self, Error> {
        let settings = parse(settings)?;
        let loaded = ScenarioSource::open(name_or_path).and_then(|source| source.load(&settings));
        Ok(Self::new(loaded.map_err(Error::of)?))
    }

    /// This scenario with parameters changed, such as `"matching=0.2"`. No file is read again.
    pub fn with(&self, settings: &[&str]) -> Result<Self, Error> {
        self.under(&parse(settings)?)
    }

    /// Writes the scenario to a folder that holds none yet.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let destination = Destination::claim(folder.as_ref(), false).map_err(Error::of)?;
        let written = destination.write(&ScenarioDraft::copy_of(&self.loaded).map_err(Error::of)?);
        (written.map(drop)).map_err(|error| match error.source() {
            Some(cause) => Error(format!("{error}: {cause}")),
            None => Error::of(error),
        })
    }

    /// What the reader had to guess or derive; show these to your user.
    pub fn notes(&self) -> &[String] {
        &self.loaded.notes
    }

    /// The ids of the zones.
    pub fn zones(&self) -> impl Iterator<Item = &str> {
        (self.loaded.scenario.city.zones().iter()).map(|zone| zone.id.as_str())
    }

    /// The names of the groups of zones, such as boroughs.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        (self.loaded.scenario.city.groups().iter()).map(|group| group.name.as_str())
    }

    /// The names of the periods of the day; none in a scenario of one steady hour.
    pub fn periods(&self) -> impl Iterator<Item = &str> {
        let names = self
            .loaded
            .scenario
            .periods
            .iter()
            .map(|period| period.name.as_str());
        names.filter(|name| !name.is_empty())
    }

    /// The scenario in just one of its periods.
    pub fn period(&self, name: &str) -> Result<Self, Error> {
        let loaded = Loaded::clone(&self.loaded).in_period(Some(name));
        Ok(Self::new(loaded.map_err(Error::of)?))
    }

    /// Reads a design: a name in the scenario, a file, or a mapping such as `{A: [2, 5], B: all}`.
    pub fn design(&self, name_file_or_mapping: &str) -> Result<Design, Error> {
        let chosen = (self.loaded.design(Some(name_file_or_mapping))).map_err(Error::of)?;
        Ok(Design(DesignIds::of(&chosen.design, &self.loaded.scenario)))
    }

    /// Finds the equilibrium under a design. It depends on the scenario and the design alone.
    pub fn solve(&self, design: &Design) -> Result<Solution, Error> {
        let design = self.resolve(design)?;
        let equilibrium = self.solver().solve(&design);
        Ok(Solution::new(self.clone(), Arc::new(equilibrium)))
    }

    /// Solves several designs side by side, and gives them in the same order.
    pub fn compare(&self, designs: &[Design]) -> Result<Vec<Solution>, Error> {
        let designs: Vec<_> = designs
            .iter()
            .map(|design| self.named(design))
            .collect::<Result<_, _>>()?;
        let compared = compare(self.solver(), &designs).into_iter();
        Ok(compared
            .map(|each| Solution::new(self.clone(), Arc::new(each.equilibrium)))
            .collect())
    }

    /// Searches on the current rayon pool, and returns the equilibrium of the best design found.
    /// It is an error if none meets the limits.
    pub fn search(&self, options: &SearchOptions) -> Result<Solution, Error> {
        self.check_memory(None)?;
        let mut search =
            Search::new(Arc::clone(self.solver()), options.task(self)?).map_err(Error::of)?;
        search.run(&Cancel::default(), |_| {});
        let best = (search.best_equilibrium()).ok_or_else(|| Error::of("no solve converged"))?;
        let breaches = search
            .task()
            .constraints
            .breaches(&best.design, &best.measures);
        if !breaches.is_empty() {
            let each = breaches
                .iter()
                .map(|breach| breach_sentence(breach, &self.loaded.scenario));
            let each = Vec::from_iter(each).join("; ");
            return Err(Error(format!(
                "no design found meets the limits; in the nearest, {each}"
            )));
        }
        Ok(Solution::new(self.clone(), Arc::clone(best)).with_notes(search.caveats()))
    }

    fn new(loaded: Loaded) -> Self {
        Self {
            loaded: Arc::new(loaded),
            solver: Arc::default(),
        }
    }

    /// With another scenario of the same city in place of its own.
    pub(super) fn holding(&self, scenario: scenario::Scenario) -> Self {
        let mut loaded = Loaded::clone(&self.loaded);
        loaded.scenario = scenario;
        Self::new(loaded)
    }

    pub(super) fn under(&self, settings: &[Setting]) -> Result<Self, Error> {
        let mut loaded = Loaded::clone(&self.loaded);
        loaded.scenario = loaded.scenario.with_settings(settings).map_err(Error::of)?;
        loaded.settings.extend_from_slice(settings);
        Ok(Self::new(loaded))
    }

    /// With the name that the scenario has for it, if any.
    pub(super) fn named(&self, design: &Design) -> Result<NamedDesign, Error> {
        let (name, design) = (String::new(), self.resolve(design)?);
        let known = self
            .loaded
            .scenario
            .designs
            .iter()
            .find(|named| named.design == design);
        Ok(known.cloned().unwrap_or(NamedDesign { name, design }))
    }

    pub(super) fn resolve(&self, design: &Design) -> Result<scenario::Design, Error> {
        let design = design.0.resolve(&self.loaded.scenario).map_err(Error::of)?;
        self.check_memory(Some(&design))?;
        Ok(design)
    }

    pub(super) fn check_memory(&self, design: Option<&scenario::Design>) -> Result<(), Error> {
        check_memory(&self.loaded.scenario, design).map_err(Error::of)
    }

    pub(super) fn solver(&self) -> &Arc<Solver> {
        // Made outside the lock: a rayon thread that waited in it could be handed this same call.
        self.solver.get().unwrap_or_else(|| {
            let solver = Arc::new(Solver::new(&self.loaded.scenario));
            self.solver.get_or_init(|| solver)
        })
    }
}

fn parse(settings: &[&str]) -> Result<Vec<Setting>, Error> {
    settings
        .iter()
        .map(|text| text.parse().map_err(Error::of))
        .collect()
}

impl fmt::Debug for Scenario {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = &self.loaded.scenario.name;
        formatter.debug_tuple("Scenario").field(name).finish()
    }
}

//! A loaded scenario, ready to be solved.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::{Design, Error, SearchOptions, Solution};
use crate::equilibrium::{Cancel, Solver};
use crate::formats::{DesignIds, Loaded, ScenarioSource, Setting};
use crate::search::{Search, Task};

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
        let settings = settings.iter().map(|text| text.parse().map_err(Error::of));
        let settings: Vec<Setting> = settings.collect::<Result<_, _>>()?;
        let loaded = ScenarioSource::open(name_or_path).and_then(|source| source.load(&settings));
        Ok(Self {
            loaded: Arc::new(loaded.map_err(Error::of)?),
            solver: Arc::default(),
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

    /// Reads a design: a name in the scenario, a file, or a mapping such as `{A: [2, 5], B: all}`.
    pub fn design(&self, name_file_or_mapping: &str) -> Result<Design, Error> {
        let chosen = (self.loaded.design(Some(name_file_or_mapping))).map_err(Error::of)?;
        Ok(Design(DesignIds::of(&chosen.design, &self.loaded.scenario)))
    }

    /// Finds the equilibrium under a design. It depends on the scenario and the design alone.
    pub fn solve(&self, design: &Design) -> Result<Solution, Error> {
        let equilibrium = self.solver().solve(&self.resolve(design)?);
        Ok(Solution::new(self.clone(), Arc::new(equilibrium)))
    }

    /// Searches on the current rayon pool, and returns the equilibrium of the best design found.
    pub fn search(&self, options: &SearchOptions) -> Result<Solution, Error> {
        let task = Task {
            method: options.method,
            objective: options.objective,
            start: self.resolve(&options.start)?,
            seconds: options.seconds,
            evaluations: options.evaluations,
            seed: options.seed,
            ..Task::default()
        };
        let mut search = Search::new(Arc::clone(self.solver()), task).map_err(Error::of)?;
        search.run(&Cancel::default(), |_| {});
        let best = (search.best_equilibrium()).ok_or_else(|| Error::of("no solve converged"))?;
        Ok(Solution::new(self.clone(), Arc::clone(best)).with_notes(search.caveats()))
    }

    pub(super) fn resolve(&self, design: &Design) -> Result<crate::scenario::Design, Error> {
        design.0.resolve(&self.loaded.scenario).map_err(Error::of)
    }

    pub(super) fn solver(&self) -> &Arc<Solver> {
        // Made outside the lock: a rayon thread that waited in it could be handed this same call.
        self.solver.get().unwrap_or_else(|| {
            let solver = Arc::new(Solver::new(&self.loaded.scenario));
            self.solver.get_or_init(|| solver)
        })
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = &self.loaded.scenario.name;
        formatter.debug_tuple("Scenario").field(name).finish()
    }
}

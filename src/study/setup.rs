//! A scenario that is ready to be asked, and an option that has been solved in it.

use std::sync::{Arc, OnceLock};

use super::{Error, ErrorKind};
use crate::equilibrium::{Cancel, Equilibrium, FleetResult, Solver, check_memory};
use crate::formats::Loaded;
use crate::scenario::parameters::Setting;
use crate::scenario::{Design, InputError, Proposal, Scenario};
use crate::search::{Search, Task};

/// A scenario as it was loaded, with the solver that all its designs share.
pub struct Setup {
    pub loaded: Loaded,
    solver: OnceLock<Arc<Solver>>,
    doubts: OnceLock<Vec<String>>,
}

/// An option with its result.
#[derive(Clone)]
pub struct Solved {
    pub name: String,
    /// The option's own, which `setup` has too.
    pub settings: Vec<Setting>,
    pub setup: Arc<Setup>,
    pub equilibrium: Arc<Equilibrium>,
}

impl Setup {
    pub fn new(loaded: Loaded) -> Arc<Self> {
        Arc::new(Self {
            loaded,
            solver: OnceLock::new(),
            doubts: OnceLock::new(),
        })
    }

    pub fn scenario(&self) -> &Scenario {
        &self.loaded.scenario
    }

    pub fn solver(&self) -> &Arc<Solver> {
        // Made outside the lock: a rayon thread that waited in it could be handed this same call.
        self.solver.get().unwrap_or_else(|| {
            let solver = Arc::new(Solver::new(self.scenario()));
            self.solver.get_or_init(|| solver)
        })
    }

    /// Why any answer from it is weak, beside [`Loaded::warnings`]: it is fitted to nothing, or a known
    /// fact or a check of realism fails. The first call takes about a dozen solves.
    pub fn doubts(&self) -> &[String] {
        self.doubts.get().unwrap_or_else(|| {
            let doubts = super::validate::doubts(self);
            self.doubts.get_or_init(|| doubts)
        })
    }

    /// With these settings after its own.
    pub fn with(self: &Arc<Self>, settings: &[Setting]) -> Result<Arc<Self>, InputError> {
        match settings {
            [] => Ok(Arc::clone(self)),
            _ => Ok(Self::new(
                self.loaded.under(&Proposal::of_settings(settings))?,
            )),
        }
    }

    /// With another scenario of the same city in place of its own.
    pub fn holding(&self, scenario: Scenario) -> Arc<Self> {
        let mut loaded = self.loaded.clone();
        loaded.scenario = scenario;
        Self::new(loaded)
    }

    /// Without a design, every fleet counts as working the whole city.
    pub fn check_memory(&self, design: Option<&Design>) -> Result<(), Error> {
        fits_in_memory(self.scenario(), design)
    }

    /// Solves an option under its own settings. `None` if cancelled.
    pub fn solve(
        self: &Arc<Self>,
        option: &Proposal,
        cancel: &Cancel,
    ) -> Result<Option<Solved>, Error> {
        let setup = self.with(&option.settings)?;
        setup.check_memory(Some(&option.design))?;
        let solved = setup.solver().solve_unless(&option.design, cancel);
        Ok(solved.map(|equilibrium| Solved {
            name: option.name.clone(),
            settings: option.settings.clone(),
            setup,
            equilibrium: Arc::new(equilibrium),
        }))
    }

    /// A search that has solved nothing yet, for a caller who takes it step by step.
    pub fn search(&self, task: Task) -> Result<Search, Error> {
        self.check_memory(None)?;
        Ok(Search::new(Arc::clone(self.solver()), task)?)
    }
}

pub(super) fn fits_in_memory(scenario: &Scenario, design: Option<&Design>) -> Result<(), Error> {
    check_memory(scenario, design).map_err(|error| Error::new(ErrorKind::TooLarge, error))
}

impl Solved {
    /// A result that has no name, and no settings but those of `setup`.
    pub fn plain(setup: &Arc<Setup>, equilibrium: Arc<Equilibrium>) -> Self {
        Self {
            name: String::new(),
            settings: Vec::new(),
            setup: Arc::clone(setup),
            equilibrium,
        }
    }

    pub fn loaded(&self) -> &Loaded {
        &self.setup.loaded
    }

    pub fn scenario(&self) -> &Scenario {
        self.setup.scenario()
    }

    /// By name, since two options need not have the same fleets.
    pub fn fleet_named(&self, name: &str) -> Option<&FleetResult> {
        self.equilibrium.fleet(self.scenario().fleet_named(name)?)
    }

    pub fn option(&self) -> Proposal {
        Proposal {
            settings: self.settings.clone(),
            ..Proposal::new(&self.name, self.equilibrium.design.clone())
        }
    }

    /// Refuses figures that are no equilibrium.
    pub fn check(&self) -> Result<(), Error> {
        match self.equilibrium.measures.converged {
            true => Ok(()),
            false => Err(Error::no_answer(format!(
                "the solve of {} did not converge, because {}; its figures are not an equilibrium",
                if self.name.is_empty() {
                    "the design"
                } else {
                    &self.name
                },
                self.equilibrium.termination.reason()
            ))),
        }
    }
}

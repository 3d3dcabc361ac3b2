//! What the explorer solves: a design in a scenario under given parameters.

use std::sync::{Arc, OnceLock};

use super::store::SavedDesign;
use crate::equilibrium::Solver;
use crate::formats::{ChosenDesign, DesignIds, InputError, Loaded, ScenarioSource, Setting};
use crate::scenario::{Design, Scenario};

/// A scenario under one choice of parameters. All worlds that come from one opening of a scenario
/// have the same zones and fleets, so a design or a cursor carries over from one to another.
pub struct World {
    source: Arc<ScenarioSource>,
    pub settings: Vec<Setting>,
    pub scenario: Scenario,
    solver: OnceLock<Arc<Solver>>,
}

impl World {
    pub fn new(source: ScenarioSource, loaded: Loaded) -> Arc<Self> {
        Self::sharing(Arc::new(source), loaded)
    }

    fn sharing(source: Arc<ScenarioSource>, loaded: Loaded) -> Arc<Self> {
        Arc::new(Self {
            source,
            settings: loaded.settings,
            scenario: loaded.scenario,
            solver: OnceLock::new(),
        })
    }

    pub fn source(&self) -> &ScenarioSource {
        &self.source
    }

    /// Built on first use, which is never on the drawing thread.
    pub fn solver(&self) -> &Arc<Solver> {
        (self.solver).get_or_init(|| Arc::new(Solver::new(&self.scenario)))
    }

    /// The same scenario under other settings.
    pub fn under(self: &Arc<Self>, settings: &[Setting]) -> Result<Arc<Self>, InputError> {
        if settings == self.settings {
            return Ok(Arc::clone(self));
        }
        let other = Self::sharing(Arc::clone(&self.source), self.source.load(settings)?);
        if self.shape().eq(other.shape()) {
            Ok(other)
        } else {
            let settings = other.describe_settings();
            let message = format!("with {settings} the scenario has other zones or fleets");
            Err(InputError::new(message))
        }
    }

    /// These settings with some changed. One that returns to the scenario's own value is dropped.
    pub fn changed(self: &Arc<Self>, changes: &[Setting]) -> Result<Arc<Self>, InputError> {
        let own = self.source.load(&[]);
        let own = own.map(|loaded| crate::formats::parameters(&loaded.scenario));
        let is_own = |change: &Setting| {
            (own.iter().flatten())
                .any(|own| own.key == change.key() && change.value().parse() == Ok(own.value))
        };
        let mut settings = self.settings.clone();
        settings.retain(|old| changes.iter().all(|change| change.key() != old.key()));
        settings.extend(changes.iter().filter(|change| !is_own(change)).cloned());
        self.under(&settings)
    }

    pub fn describe_settings(&self) -> String {
        let each = self.settings.iter().map(Setting::to_string);
        if self.settings.is_empty() {
            return "its own parameters".into();
        }
        each.collect::<Vec<_>>().join(", ")
    }

    fn shape(&self) -> impl Iterator<Item = (&str, Option<bool>)> {
        let Scenario { city, fleets, .. } = &self.scenario;
        let zones = city.zones().iter().map(|zone| (zone.id.as_str(), None));
        zones.chain((fleets.iter()).map(|fleet| (&*fleet.name, Some(fleet.rule.is_restricted()))))
    }
}

impl PartialEq for World {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.source, &other.source) && self.settings == other.settings
    }
}

#[derive(Clone, PartialEq)]
pub struct Case {
    pub world: Arc<World>,
    pub design: Design,
}

impl Case {
    pub fn new(world: &Arc<World>, design: Design) -> Self {
        Self {
            world: Arc::clone(world),
            design,
        }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.world.scenario
    }

    pub fn named(self, name: impl Into<String>) -> NamedCase {
        NamedCase {
            name: name.into(),
            case: self,
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct NamedCase {
    pub name: String,
    pub case: Case,
}

impl NamedCase {
    /// A design that was typed in place has no name worth showing.
    pub fn chosen(world: &Arc<World>, chosen: &ChosenDesign) -> Self {
        let is_typed = chosen.name.contains(['{', ':']);
        let name = if is_typed { "opened" } else { &chosen.name };
        Case::new(world, chosen.design.clone()).named(name)
    }

    pub fn to_saved(&self) -> SavedDesign {
        SavedDesign {
            name: self.name.clone(),
            settings: self.case.world.settings.clone(),
            design: DesignIds::of(&self.case.design, self.case.scenario()),
        }
    }

    /// Fails when the scenario has changed so that the design no longer fits it.
    pub fn from_saved(saved: &SavedDesign, opened: &Arc<World>) -> Result<Self, InputError> {
        let world = opened.under(&saved.settings)?;
        let design = saved.design.resolve(&world.scenario)?;
        Ok(Case { world, design }.named(&saved.name))
    }
}

//! What the explorer solves: a design in a scenario under given parameters.

use std::sync::{Arc, OnceLock};

use super::store::SavedDesign;
use crate::equilibrium::{Equilibrium, Solver};
use crate::formats::{ChosenDesign, DesignIds, InputError, Loaded, ScenarioSource, Setting};
use crate::scenario::{Design, Scenario};
use crate::study::sensitivity::Base;

/// A period by its position in the scenario, or `None` for the whole day.
pub type TimeOfDay = Option<usize>;

/// The part of a day's result that belongs to a time of day.
pub fn result_at(day: &Arc<Equilibrium>, time: TimeOfDay) -> &Arc<Equilibrium> {
    time.and_then(|it| day.periods.get(it)).unwrap_or(day)
}

/// A scenario under one choice of settings. All variants of a scenario have the same zones, groups
/// and periods, so a cursor carries over from one to another. Their fleets may differ.
pub struct Variant {
    source: Arc<ScenarioSource>,
    pub loaded: Loaded,
    /// For the day, and then for each period.
    solvers: Vec<OnceLock<Arc<Solver>>>,
}

impl Variant {
    pub fn new(source: ScenarioSource, loaded: Loaded) -> Arc<Self> {
        Self::sharing(Arc::new(source), loaded)
    }

    fn sharing(source: Arc<ScenarioSource>, loaded: Loaded) -> Arc<Self> {
        Arc::new(Self {
            source,
            solvers: vec![OnceLock::new(); loaded.scenario.periods.len() + 1],
            loaded,
        })
    }

    pub fn source(&self) -> &ScenarioSource {
        &self.source
    }

    pub fn scenario(&self) -> &Scenario {
        &self.loaded.scenario
    }

    pub fn settings(&self) -> &[Setting] {
        &self.loaded.settings
    }

    pub fn scenario_at(&self, time: TimeOfDay) -> Scenario {
        time.map_or_else(
            || self.scenario().clone(),
            |it| self.scenario().only_period(it),
        )
    }

    /// What draws are taken around. They leave alone any value that the user has set.
    pub fn base_at(&self, time: TimeOfDay) -> Base {
        Base {
            scenario: self.scenario_at(time),
            settings: self.settings().to_vec(),
            rebuild: None,
        }
    }

    /// Built on first use, which is never on the drawing thread.
    pub fn solver(&self, time: TimeOfDay) -> &Arc<Solver> {
        let solver = &self.solvers[time.map_or(0, |period| period + 1)];
        solver.get_or_init(|| Arc::new(Solver::new(&self.scenario_at(time))))
    }

    /// The same scenario under other settings.
    pub fn under(self: &Arc<Self>, settings: &[Setting]) -> Result<Arc<Self>, InputError> {
        if settings == self.settings() {
            return Ok(Arc::clone(self));
        }
        let other = Self::sharing(Arc::clone(&self.source), self.source.load(settings)?);
        if self.shape().eq(other.shape()) {
            Ok(other)
        } else {
            let settings = other.describe_settings();
            let message = format!("with {settings} the scenario has other zones or periods");
            Err(InputError::new(message))
        }
    }

    /// These settings with some changed. One that returns to the scenario's own value is dropped.
    pub fn changed(self: &Arc<Self>, changes: &[Setting]) -> Result<Arc<Self>, InputError> {
        if changes.iter().any(edits_fleet_list) {
            return self.under(&[self.settings(), changes].concat());
        }
        // Settings up to the last edit of the fleets use the names that held then, and must stay.
        let fixed = self.settings().iter().rposition(edits_fleet_list);
        let (fixed, later) = self.settings().split_at(fixed.map_or(0, |last| last + 1));
        let own = self.source.load(fixed);
        let own = own.map(|loaded| loaded.scenario.parameters());
        let is_own = |change: &&Setting| {
            (own.iter().flatten()).any(|own| {
                own.key == change.key() && own.definition.parse(change.value()) == Ok(own.value)
            })
        };
        let stays = |old: &&Setting| changes.iter().all(|change| change.key() != old.key());
        let settings = (fixed.iter().chain(later.iter().filter(stays)))
            .chain(changes.iter().filter(|change| !is_own(change)));
        self.under(&settings.cloned().collect::<Vec<_>>())
    }

    pub fn describe_settings(&self) -> String {
        let each = self.settings().iter().map(Setting::to_string);
        if self.settings().is_empty() {
            return "the original parameters".into();
        }
        each.collect::<Vec<_>>().join(", ")
    }

    pub fn has_fleets_of(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| {
            (it.scenario().fleets.iter()).map(|fleet| (&fleet.name, fleet.rule.is_restricted()))
        });
        ours.eq(theirs)
    }

    fn shape(&self) -> impl Iterator<Item = (&str, &str)> {
        let Scenario { city, periods, .. } = self.scenario();
        let zones = city.zones().iter().map(|zone| (&*zone.id, &*zone.group));
        zones.chain(periods.iter().map(|period| ("", &*period.name)))
    }
}

/// Whether a setting adds, renames or removes a fleet.
pub fn edits_fleet_list(setting: &Setting) -> bool {
    let key = setting.key();
    let is_named = key.ends_with(".like") || key.ends_with(".name");
    key.starts_with("fleets.") && (is_named || setting.value() == "none")
}

impl PartialEq for Variant {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.source, &other.source) && self.settings() == other.settings()
    }
}

#[derive(Clone, PartialEq)]
pub struct Case {
    pub variant: Arc<Variant>,
    pub design: Design,
}

impl Case {
    pub fn new(variant: &Arc<Variant>, design: Design) -> Self {
        Self {
            variant: Arc::clone(variant),
            design,
        }
    }

    pub fn scenario(&self) -> &Scenario {
        self.variant.scenario()
    }

    /// False for a draft with an area that is empty or in pieces, which is never solved.
    pub fn is_whole(&self) -> bool {
        let city = &self.scenario().city;
        self.design.areas().all(|(_, area)| area.is_one_piece(city))
    }

    /// The same areas in another variant, for the restricted fleets that it has by these names.
    pub fn carried_to(&self, variant: &Arc<Variant>, new_name: impl Fn(&str) -> String) -> Self {
        let (scenario, mut design) = (variant.scenario(), Design::default());
        for (fleet, area) in self.design.areas() {
            let fleet = scenario.fleet_named(&new_name(&self.scenario().fleet(fleet).name));
            if let Some(fleet) = fleet.filter(|&it| scenario.fleet(it).rule.is_restricted()) {
                design = design.with_area(fleet, area.clone());
            }
        }
        Self::new(variant, design)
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
    pub fn chosen(variant: &Arc<Variant>, chosen: &ChosenDesign) -> Self {
        let name = if chosen.is_typed {
            "opened"
        } else {
            &chosen.name
        };
        Case::new(variant, chosen.design.clone()).named(name)
    }

    pub fn to_saved(&self) -> SavedDesign {
        SavedDesign {
            name: self.name.clone(),
            settings: self.case.variant.settings().to_vec(),
            design: DesignIds::of(&self.case.design, self.case.scenario()),
        }
    }

    /// Fails when the scenario has changed so that the design no longer fits it.
    pub fn from_saved(saved: &SavedDesign, opened: &Arc<Variant>) -> Result<Self, InputError> {
        let variant = opened.under(&saved.settings)?;
        let design = saved.design.resolve(variant.scenario())?;
        Ok(Case { variant, design }.named(&saved.name))
    }

    /// As [`Self::from_saved`], but an area may be empty or in pieces.
    pub fn from_draft(saved: &SavedDesign, opened: &Arc<Variant>) -> Result<Self, InputError> {
        let variant = opened.under(&saved.settings)?;
        let design = saved.design.resolve_draft(variant.scenario())?;
        Ok(Case { variant, design }.named(&saved.name))
    }
}

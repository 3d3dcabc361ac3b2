//! What the explorer solves: a design in a scenario under given parameters.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use crate::equilibrium::Equilibrium;
use crate::formats::{DesignIds, Loaded, NamedOption, ScenarioSource, Setting};
use crate::scenario::{Design, Proposal, Scenario};
use crate::study::{Error, Setup};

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
    day: Arc<Setup>,
    periods: Vec<OnceLock<Arc<Setup>>>,
    warnings: Vec<String>,
}

impl Variant {
    pub fn new(source: ScenarioSource, loaded: Loaded) -> Arc<Self> {
        Self::sharing(Arc::new(source), Setup::new(loaded))
    }

    fn sharing(source: Arc<ScenarioSource>, day: Arc<Setup>) -> Arc<Self> {
        let periods = vec![OnceLock::new(); day.scenario().periods.len()];
        Arc::new(Self {
            source,
            warnings: day.loaded.warnings(),
            day,
            periods,
        })
    }

    pub fn source(&self) -> &ScenarioSource {
        &self.source
    }

    pub fn loaded(&self) -> &Loaded {
        &self.day.loaded
    }

    pub fn scenario(&self) -> &Scenario {
        self.day.scenario()
    }

    pub fn settings(&self) -> &[Setting] {
        &self.loaded().settings
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What a study of this time of day runs on.
    pub fn setup(&self, time: TimeOfDay) -> Arc<Setup> {
        let Some(period) = time else {
            return Arc::clone(&self.day);
        };
        Arc::clone(self.periods[period].get_or_init(|| {
            let mut loaded = self.loaded().clone();
            loaded.scenario = self.scenario().only_period(period);
            loaded.period = Some(self.period_name(time).into());
            Setup::new(loaded)
        }))
    }

    pub fn has_periods(&self) -> bool {
        self.periods.len() > 1
    }

    /// The whole day, and then each period.
    pub fn times_of_day(&self) -> Vec<TimeOfDay> {
        let periods = (0..self.periods.len()).filter(|_| self.has_periods());
        std::iter::once(None).chain(periods.map(Some)).collect()
    }

    pub fn period_named(&self, name: &str) -> TimeOfDay {
        self.scenario()
            .period_named(name)
            .ok()
            .filter(|_| self.has_periods())
    }

    pub fn period_name(&self, time: TimeOfDay) -> &str {
        time.map_or("day", |period| &self.scenario().periods[period].name)
    }

    /// The same scenario, read again under other settings.
    pub fn under(self: &Arc<Self>, settings: &[Setting]) -> Result<Arc<Self>, Error> {
        match settings == self.settings() {
            true => Ok(Arc::clone(self)),
            false => self.holding(Setup::new(self.source.load(settings)?)),
        }
    }

    /// With those of an option's settings that change anything. Parameters need no file to be read.
    pub fn with(self: &Arc<Self>, settings: &[Setting]) -> Result<Arc<Self>, Error> {
        match settings.iter().all(|it| has_already(self.scenario(), it)) {
            true => Ok(Arc::clone(self)),
            false => self.holding(self.day.with(settings)?),
        }
    }

    /// These settings with some changed. One that returns to the scenario's own value is dropped.
    pub fn changed(self: &Arc<Self>, changes: &[Setting]) -> Result<Arc<Self>, Error> {
        if changes.iter().any(Setting::edits_fleet_list) {
            return self.under(&[self.settings(), changes].concat());
        }
        // Settings up to the last edit of the fleets use the names that held then, and must stay.
        let fixed = self.settings().iter().rposition(Setting::edits_fleet_list);
        let (fixed, later) = self.settings().split_at(fixed.map_or(0, |last| last + 1));
        let stays = |old: &&Setting| changes.iter().all(|change| change.key() != old.key());
        let mut settings = fixed
            .iter()
            .chain(later.iter().filter(stays))
            .cloned()
            .collect_vec();
        let rest = self.source.load(&settings);
        let is_idle = |change: &&Setting| {
            rest.as_ref()
                .is_ok_and(|it| has_already(&it.scenario, change))
        };
        settings.extend(changes.iter().filter(|it| !is_idle(it)).cloned());
        self.under(&settings)
    }

    fn holding(&self, day: Arc<Setup>) -> Result<Arc<Self>, Error> {
        day.check_memory(None)?;
        let other = Self::sharing(Arc::clone(&self.source), day);
        match other.scenario().has_zones_of(self.scenario()) {
            true => Ok(other),
            false => Err(Error::bad_input(format!(
                "with {} the scenario has other zones or periods",
                other.describe_settings()
            ))),
        }
    }

    pub fn describe_settings(&self) -> String {
        match self.settings() {
            [] => "the original parameters".into(),
            settings => settings.iter().join(", "),
        }
    }

    /// The settings that change neither a parameter nor a fleet, such as another table of demand.
    pub fn table_settings(&self) -> impl Iterator<Item = &Setting> {
        let is_of_table = |it: &&Setting| {
            !it.key().starts_with("fleets.") && self.scenario().parameters_named(it.key()).is_err()
        };
        self.settings().iter().filter(is_of_table)
    }

    pub fn has_fleets_of(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| {
            (it.scenario().fleets.iter()).map(|fleet| (&fleet.name, fleet.rule.is_restricted()))
        });
        ours.eq(theirs)
    }
}

fn has_already(scenario: &Scenario, setting: &Setting) -> bool {
    (scenario.parameters_named(setting.key())).is_ok_and(|all| {
        all.iter()
            .all(|it| it.definition.parse(setting.value()) == Ok(it.value))
    })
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

    /// The areas, as a user would type them.
    pub fn design_text(&self) -> String {
        NamedOption {
            design: DesignIds::of(&self.design, self.scenario()),
            ..NamedOption::default()
        }
        .to_string()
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
    /// A design that was typed in place has no name of its own.
    pub fn opened(variant: &Arc<Variant>, design: Proposal) -> Self {
        let name = if design.name.is_empty() {
            "opened"
        } else {
            &design.name
        };
        Case::new(variant, design.design).named(name)
    }

    pub fn to_saved(&self) -> NamedOption {
        NamedOption {
            name: self.name.clone(),
            settings: self.case.variant.settings().to_vec(),
            design: DesignIds::of(&self.case.design, self.case.scenario()),
        }
    }

    /// Fails when the scenario has changed so that the design no longer fits it.
    pub fn from_saved(saved: &NamedOption, opened: &Arc<Variant>) -> Result<Self, Error> {
        let variant = opened.under(&saved.settings)?;
        let design = saved.design.resolve(variant.scenario())?;
        Ok(Case { variant, design }.named(&saved.name))
    }

    /// As [`Self::from_saved`], but an area may be empty or in pieces.
    pub fn from_draft(saved: &NamedOption, opened: &Arc<Variant>) -> Result<Self, Error> {
        let variant = opened.under(&saved.settings)?;
        let design = saved.design.resolve_draft(variant.scenario())?;
        Ok(Case { variant, design }.named(&saved.name))
    }
}

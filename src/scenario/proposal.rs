//! An option: a design with a policy of its own.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::parameters::{Parameter, Setting};
use super::{Design, InputError, Scenario};

/// What a user calls an option. A plain design is one without settings.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Proposal {
    /// Empty for a mapping that was typed in place.
    pub name: String,
    pub about: String,
    /// In the fleets and zones of the scenario that [`Self::apply`] gives.
    pub design: Design,
    pub settings: Vec<Setting>,
}

impl Proposal {
    pub fn new(name: impl Into<String>, design: Design) -> Self {
        Self {
            name: name.into(),
            design,
            ..Self::default()
        }
    }

    /// Settings alone, for a design that is yet to be chosen.
    pub fn of_settings(settings: &[Setting]) -> Self {
        Self {
            settings: settings.to_vec(),
            ..Self::default()
        }
    }

    /// The scenario in which the design is to be solved.
    pub fn apply(&self, scenario: &Scenario) -> Result<Scenario, InputError> {
        let is_parameter = |setting: &Setting| scenario.parameters_named(setting.key()).is_ok();
        match self.settings.iter().all(is_parameter) {
            true => scenario.with_settings(&self.settings),
            false => scenario.reloaded_with(&self.settings),
        }
    }

    /// The proposal for a scenario that already has the settings `on_top`, which must still hold
    /// afterwards. Its own give way to them, and any that it would undo is repeated.
    #[must_use]
    pub fn beneath(mut self, on_top: &[Setting]) -> Self {
        (self.settings).retain(|own| !on_top.iter().any(|top| top.covers(own)));
        let is_undone = |top: &&Setting| {
            let undoes = |own: &Setting| own.overlaps(top) && !own.edits_fleet_list();
            !top.edits_fleet_list() && self.settings.iter().any(undoes)
        };
        // Later settings may narrow the first one that is repeated, so they follow it again.
        let repeated = on_top.iter().skip_while(|top| !is_undone(top));
        let repeated = Vec::from_iter(repeated.filter(|top| !top.edits_fleet_list()).cloned());
        self.settings.extend(repeated);
        self
    }
}

type Load =
    dyn Fn(&Scenario, &[Setting]) -> Result<Scenario, InputError> + Send + Sync + RefUnwindSafe;

/// How whoever read a scenario reads it again. It keeps this module free of files.
#[derive(Clone)]
pub struct Reload(pub Arc<Load>);

impl fmt::Debug for Reload {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Reload")
    }
}

impl Scenario {
    /// As [`Self::with_settings`], but settings may also change tables and the list of fleets. It
    /// keeps this scenario's parameters, periods and fit, even if they are not those of its file.
    pub fn reloaded_with(&self, settings: &[Setting]) -> Result<Self, InputError> {
        match &self.reload {
            Some(Reload(load)) => load(self, settings),
            None => self.with_settings(settings),
        }
    }

    /// Whether results in the two can stand side by side. Their fleets may differ.
    pub fn has_zones_of(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| {
            let zones = it.city.zones().iter().map(|zone| (&*zone.id, &*zone.group));
            zones.chain(it.periods.iter().map(|period| ("", &*period.name)))
        });
        ours.eq(theirs)
    }

    /// The settings that give this scenario the fleets and the parameters of `other`.
    pub fn settings_to(&self, other: &Self) -> Result<Vec<Setting>, InputError> {
        let lacking = |ours: &Self, theirs: &Self| {
            let fleets = theirs
                .fleets
                .iter()
                .filter(|it| ours.fleet_named(&it.name).is_none());
            Vec::from_iter(fleets.map(|it| format!("fleets.{}", it.name)))
        };
        let added = (lacking(self, other).into_iter())
            .map(|fleet| Setting::new(format!("{fleet}.like"), &self.fleets[0].name));
        let removed = lacking(other, self)
            .into_iter()
            .map(|fleet| Setting::new(fleet, "none"));
        let mut settings = Vec::from_iter(added.chain(removed));
        let ours = match settings.is_empty() {
            true => self.clone(),
            false => self.reloaded_with(&settings)?,
        };
        let is_same = |it: &Parameter| {
            let same = ours.parameters_named(&it.key);
            same.is_ok_and(|same| same[0].value == it.value)
        };
        let changed = other.parameters().into_iter().filter(|it| !is_same(it));
        settings.extend(changed.map(|it| Setting::new(it.key, it.value)));
        Ok(settings)
    }

    /// The named designs, and then the options.
    pub fn proposals(&self) -> impl Iterator<Item = Proposal> {
        let designs = (self.designs.iter()).map(|it| Proposal::new(&it.name, it.design.clone()));
        designs.chain(self.options.iter().cloned())
    }

    /// The design and the settings that were observed, or else the first design.
    pub fn today(&self) -> Proposal {
        let observed = self.observed.clone().unwrap_or_default();
        let named = observed.design.or_else(|| self.designs.first().cloned());
        let mut today =
            named.map_or_else(Proposal::default, |it| Proposal::new(it.name, it.design));
        // The reader has checked that each is a setting.
        let settings = observed.settings.iter().flat_map(|text| text.parse());
        today.settings = settings.filter(|it| self.has_period_of(it)).collect();
        if today.name.is_empty() || !today.settings.is_empty() {
            today.name = self.free_name("today");
        }
        if let Ok(then) = self.with_settings(&today.settings) {
            today.design = today.design.without_free_fleets(&then);
        }
        today
    }

    /// The scenario under `observed.set`, and the design that was in force then.
    pub fn when_observed(&self) -> Result<(Self, Design), InputError> {
        let today = self.today();
        Ok((self.with_settings(&today.settings)?, today.design))
    }

    /// A design that the scenario does not have is added to it, so that a saved scenario can name it.
    pub fn set_observed_design(&mut self, name: &str, design: Design) {
        let same = || self.designs.iter().filter(|it| it.design == design);
        let known = same().find(|it| it.name == name).or_else(|| same().next());
        let named = known.cloned().unwrap_or_else(|| super::NamedDesign {
            name: self.free_name("observed"),
            design,
        });
        if !self.designs.contains(&named) {
            self.designs.push(named.clone());
        }
        self.observed.get_or_insert_default().design = Some(named);
    }

    /// `wanted`, with a number if a design or an option has that name.
    fn free_name(&self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted}-{number}"));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        (names.find(|name| self.proposals().all(|it| it.name != *name))).unwrap_or_default()
    }
}

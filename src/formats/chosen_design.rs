//! What a user gives as a design: a name in the scenario, a file, or a mapping in place.

use std::path::Path;

use itertools::Itertools;

use super::design_file::{DesignFile, DesignText};
use super::message::{did_you_mean, listed, nearest, quoted};
use super::{AreaReader, InputError, Loaded, Result, ScenarioSource};
use crate::scenario::parameters::{Role, Setting};
use crate::scenario::{Proposal, Scenario};

impl Loaded {
    /// The design or option that `argument` names, holds in place or is the path of; or else the
    /// default design. The settings of this load hold over its own. Notes for the user come with it.
    pub fn proposal(&self, argument: Option<&str>) -> Result<(Proposal, Vec<String>)> {
        let places = || self.design_places.iter().chain(&self.option_places);
        let names = || places().map(|(name, _)| name.as_str());
        let default = self.design_places.keys().next().map(String::as_str);
        let argument = argument.or(default).unwrap_or("{}").trim();
        let label = format!("design {}", quoted(argument));
        let place = match places().find(|(name, _)| *name == argument) {
            Some((_, place)) => format!("{}: {label}", place.clone()?),
            None => label.clone(),
        };
        if let Some(named) = self.scenario.proposals().find(|it| it.name == argument) {
            let named = named.beneath(&self.settings);
            let own = named
                .apply(&self.scenario)
                .map_err(|it| InputError::at(&place, it))?;
            named
                .design
                .check(&own)
                .map_err(|it| InputError::at(&place, it))?;
            return Ok((named, Vec::new()));
        }
        let path = Path::new(argument);
        if path.exists() {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            return self.proposal_in(&DesignText::open(path)?, &name);
        }
        let today = self.today();
        if argument == "today" || argument == today.name {
            return Ok((today, Vec::new()));
        }
        // Without braces, text with a colon may as well be a slip for a name that has one.
        let is_mapping = argument.split_once(": ").is_some_and(|(start, _)| {
            self.scenario.fleet_named(start).is_some() || nearest(argument, names()).is_none()
        });
        if argument.starts_with('{') || is_mapping {
            return self.proposal_in(&DesignText::typed(argument, label)?, "");
        }
        let hint = match names().next() {
            Some(_) => did_you_mean(argument, names()),
            None => "give a file, or a mapping such as '{A: [1, 2]}'".into(),
        };
        Err(InputError::new(format!(
            "there is no design or file {}; {hint}",
            quoted(argument)
        )))
    }

    /// [`Scenario::today`], with the settings of this load holding over its own.
    pub fn today(&self) -> Proposal {
        let mut today = self.scenario.today().beneath(&self.settings);
        if let Ok(own) = today.apply(&self.scenario) {
            today.design = today.design.without_free_fleets(&own);
        }
        today
    }

    /// As if it had been loaded with the proposal's settings too.
    pub fn under(&self, proposal: &Proposal) -> Result<Self> {
        let mut loaded = self.clone();
        loaded.scenario = proposal.apply(&self.scenario)?;
        let is_set = |key: &str| {
            proposal
                .settings
                .iter()
                .any(|it| it.overlaps(&Setting::new(key, "")))
        };
        loaded.remarks.retain(|(key, _)| !is_set(key));
        // Settings up to the last edit of the fleets use the names that held then, and must stay.
        let fixed = self.settings.iter().rposition(Setting::edits_fleet_list);
        let mut later = loaded.settings.split_off(fixed.map_or(0, |last| last + 1));
        let own = || {
            proposal
                .settings
                .iter()
                .take_while(|it| !it.edits_fleet_list())
        };
        later.retain(|old| !own().any(|new| new.covers(old)));
        loaded.settings.extend(later);
        loaded.settings.extend_from_slice(&proposal.settings);
        Ok(loaded)
    }

    fn proposal_in(&self, text: &DesignText, name: &str) -> Result<(Proposal, Vec<String>)> {
        let place = &text.source.file;
        let (file, field) = text.read(|name| self.scenario.fleet_named(name).is_some())?;
        let saved = file.settings(place)?;
        let mut proposal = Proposal {
            name: if file.name.is_empty() {
                name
            } else {
                &file.name
            }
            .to_owned(),
            settings: saved.clone(),
            ..Proposal::default()
        };
        let mut notes = Vec::new();
        if !file.is_for(&self.scenario.name) {
            let (then, now) = (quoted(&file.scenario), quoted(&self.scenario.name));
            notes.push(format!(
                "the design was made for the scenario {then}, not {now}"
            ));
            // Tables and behaviour describe the other city; only the policy belongs to the design.
            proposal.settings.retain(|it| is_policy(it, &self.scenario));
        }
        proposal = proposal.beneath(&self.settings);
        let under = self
            .under(&proposal)
            .map_err(|it| InputError::at(place, it))?;
        let own = &under.scenario;
        let mut reader = AreaReader::new(own);
        proposal.design = file.design.resolve(own, &mut reader, &field)?;
        proposal
            .design
            .check(own)
            .map_err(|it| InputError::at(place, it))?;
        notes.extend(reader.take_notes());
        let is_saved = !name.is_empty() && file.settings.is_some();
        if is_saved
            && !saved.iter().map(Setting::to_string).sorted().eq(under
                .settings
                .iter()
                .map(Setting::to_string)
                .sorted())
        {
            let (then, now) = (described(&saved), described(&under.settings));
            notes.push(format!(
                "the design was made with {then} but is used with {now}, so its results will differ"
            ));
        }
        let mut notes = notes
            .iter()
            .map(|note| format!("{place}: {note}"))
            .collect_vec();
        notes.extend(brought(place, &proposal.settings, &self.settings).filter(|_| is_saved));
        Ok((proposal, notes))
    }
}

fn is_policy(setting: &Setting, scenario: &Scenario) -> bool {
    (scenario.parameters_named(setting.key())).is_ok_and(|it| it[0].definition.role == Role::Policy)
}

fn described(settings: &[Setting]) -> String {
    match settings {
        [] => "no settings".into(),
        _ => listed(settings),
    }
}

/// A note on the settings of a file that its user did not give too.
fn brought(file: &str, own: &[Setting], given: &[Setting]) -> Option<String> {
    let own = listed(own.iter().filter(|it| !given.contains(it)));
    (!own.is_empty()).then(|| format!("{file} was saved with {own}, which holds for it here too"))
}

impl ScenarioSource {
    /// For a run on one design: the scenario under its settings and then `settings`, which may so
    /// speak of a fleet that a saved design adds. The proposal has no settings left to apply.
    pub fn load_under(
        &self,
        design: Option<&str>,
        settings: &[Setting],
    ) -> Result<(Loaded, Proposal)> {
        let file = design.unwrap_or_default().trim();
        let mut own = self.saved_settings(file).unwrap_or_default();
        // A fleet must be added once, and before the file's other settings speak of it.
        let is_in_both = |it: &Setting| it.edits_fleet_list() && settings.contains(it);
        own.retain(|it| is_in_both(it) || !settings.iter().any(|given| given.covers(it)));
        let given = settings
            .iter()
            .filter(|it| !(is_in_both(it) && own.contains(it)));
        let loaded = self.load(&own.iter().chain(given).cloned().collect_vec());
        let loaded = loaded.map_err(|error| match own.is_empty() {
            true => error,
            false => InputError::new(format!("{error} ({file} brings {})", listed(&own))),
        })?;
        let (mut proposal, notes) = loaded.proposal(design)?;
        let mut loaded = loaded.under(&proposal)?;
        loaded
            .notes
            .extend(brought(file, &own, settings).into_iter().chain(notes));
        proposal.settings.clear();
        Ok((loaded, proposal))
    }

    /// `None` unless `design` is a file made for this scenario. Its faults are told when it is chosen.
    pub(super) fn saved_settings(&self, design: &str) -> Option<Vec<Setting>> {
        // A pipe can be read only once.
        let path =
            Some(Path::new(design)).filter(|path| path.is_file() && !self.has_design(design))?;
        let file: DesignFile = DesignText::open(path).ok()?.read(|_| false).ok()?.0;
        file.settings(design)
            .ok()
            .filter(|_| file.is_for(self.name()))
    }
}

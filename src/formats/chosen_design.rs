//! The DESIGN of the command line: a name in the scenario, a file, or a mapping in place.

use std::path::Path;

use super::design_file::{DesignFile, DesignText};
use super::message::{did_you_mean, listed, nearest, quoted};
use super::{InputError, Loaded, Result, ScenarioSource, ZoneFinder};
use crate::scenario::Design;
use crate::scenario::parameters::Setting;

/// A design that a user asked for, checked against the scenario.
#[derive(Clone, Debug)]
pub struct ChosenDesign {
    /// Its name in the scenario, its file's name, or the mapping as it was typed.
    pub name: String,
    /// Whether `name` is a mapping, which is too long for a heading.
    pub is_typed: bool,
    /// The areas.
    pub design: Design,
    /// Ways in which the design's file does not match the scenario as loaded.
    pub notes: Vec<String>,
}

impl Loaded {
    /// The design that `argument` names, holds in place or is the path of; or else the default one.
    pub fn design(&self, argument: Option<&str>) -> Result<ChosenDesign> {
        let names = || self.design_places.iter().map(|(name, _)| name.as_str());
        let argument = argument.or(names().next()).unwrap_or("{}").trim();
        let (path, label) = (Path::new(argument), format!("design {}", quoted(argument)));
        if let Some((_, place)) = self.design_places.iter().find(|(name, _)| name == argument) {
            let named = self
                .scenario
                .designs
                .iter()
                .find(|named| named.name == argument);
            let design = named.map(|named| named.design.clone()).unwrap_or_default();
            return self.checked(argument, design, &format!("{}: {label}", place.clone()?));
        }
        if path.exists() {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            return self.design_in(&DesignText::open(path)?, &name);
        }
        // Without braces, text with a colon may as well be a slip for a name that has one.
        let starts_with_fleet = argument
            .split_once(": ")
            .map(|(start, _)| self.scenario.fleet_named(start).is_some());
        if argument.starts_with('{')
            || starts_with_fleet.is_some_and(|is| is || nearest(argument, names()).is_none())
        {
            let chosen = self.design_in(&DesignText::typed(argument, label)?, argument)?;
            return Ok(ChosenDesign {
                is_typed: true,
                ..chosen
            });
        }
        let mend = match names().next() {
            Some(_) => did_you_mean(argument, names()),
            None => "give a file, or a mapping such as '{A: [1, 2]}'".into(),
        };
        Err(InputError::new(format!(
            "there is no design or file {}; {mend}",
            quoted(argument)
        )))
    }

    fn design_in(&self, text: &DesignText, name: &str) -> Result<ChosenDesign> {
        let (scenario, place) = (&self.scenario, &text.source.file);
        let (file, field) = text.read(|name| scenario.fleet_named(name).is_some())?;
        let design = file
            .design
            .resolve(scenario, &ZoneFinder::of(&scenario.city), &field)?;
        let notes = self
            .mismatches(file)
            .map(|note| format!("{place}: {note}"))
            .collect();
        Ok(ChosenDesign {
            notes,
            ..self.checked(name, design, place)?
        })
    }

    fn mismatches(&self, file: DesignFile) -> impl Iterator<Item = String> {
        let is_other = !file.scenario.is_empty() && file.scenario != self.scenario.name;
        let scenario = is_other.then(|| {
            let (then, now) = (quoted(&file.scenario), quoted(&self.scenario.name));
            format!("the design was made for the scenario {then}, not {now}")
        });
        let flags = |mut settings: Vec<String>| {
            settings.sort();
            settings
                .iter()
                .map(|setting| format!("--set {setting}"))
                .collect::<Vec<_>>()
        };
        let now = flags(self.settings.iter().map(Setting::to_string).collect());
        let settings = (file.settings.map(flags).filter(|then| *then != now)).map(|then| {
            let [then, now] = [then, now].map(|it| {
                if it.is_empty() {
                    "no --set".into()
                } else {
                    listed(it)
                }
            });
            format!(
                "the design was made with {then} but is used with {now}, so its results will differ"
            )
        });
        scenario.into_iter().chain(settings)
    }

    fn checked(&self, name: &str, design: Design, place: &str) -> Result<ChosenDesign> {
        (design.check(&self.scenario)).map_err(|fault| InputError::at(place, fault))?;
        Ok(ChosenDesign {
            name: name.to_owned(),
            is_typed: false,
            design,
            notes: Vec::new(),
        })
    }
}

impl ScenarioSource {
    /// Loads with the settings that the files among `designs` were saved with, and then `settings`.
    /// Files that differ in theirs bring none, as the designs are to be solved on equal terms.
    pub fn load_for(&self, designs: &[String], settings: &[Setting]) -> Result<Loaded> {
        let mut saved = designs.iter().filter_map(|design| {
            let design = design.trim();
            Some((design, self.saved_settings(design)?))
        });
        let Some((file, mut brought)) = saved.next() else {
            return self.load(settings);
        };
        let is_same = |other: &[Setting]| {
            other.len() == brought.len() && other.iter().all(|it| brought.contains(it))
        };
        let are_agreed = saved.all(|(_, other)| is_same(&other));
        brought.retain(|old| settings.iter().all(|new| new.key() != old.key()));
        if brought.is_empty() || !are_agreed {
            return self.load(settings);
        }
        let flags = listed(brought.iter().map(|setting| format!("--set {setting}")));
        let mut loaded = (self.load(&[&brought, settings].concat()))
            .map_err(|error| InputError::new(format!("{error} ({file} brings {flags})")))?;
        let reach = if designs.len() > 1 {
            ", to every design"
        } else {
            ""
        };
        loaded.notes.push(format!(
            "{file} was saved with {flags}, which is applied here too{reach}"
        ));
        Ok(loaded)
    }

    /// `None` unless `design` is a file made for this scenario. Its faults are told when it is chosen.
    fn saved_settings(&self, design: &str) -> Option<Vec<Setting>> {
        // A pipe can be read only once.
        let path =
            Some(Path::new(design)).filter(|path| path.is_file() && !self.has_design(design))?;
        let file = DesignText::open(path).ok()?.read(|_| false).ok()?.0;
        let settings: Vec<Setting> = file
            .settings?
            .iter()
            .map(|text| text.parse().ok())
            .collect::<Option<_>>()?;
        let is_renamed = settings
            .iter()
            .any(|it| it.key() == "name" && it.value() == file.scenario);
        (file.scenario.is_empty() || file.scenario == self.name() || is_renamed).then_some(settings)
    }
}

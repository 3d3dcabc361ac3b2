//! The DESIGN of the command line: a name in the scenario, a file, or a mapping in place.

use super::message::listed;
use super::{InputError, Loaded, Result, ScenarioSource};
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
        let (proposal, notes) = self.proposal(argument)?;
        let is_typed = proposal.name.is_empty();
        let name = if is_typed {
            argument.unwrap_or("{}").trim().to_owned()
        } else {
            proposal.name
        };
        Ok(ChosenDesign {
            name,
            is_typed,
            design: proposal.design,
            notes,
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
}

//! The designs that have names: the scenario's own and those that the user kept.

use std::path::PathBuf;

use super::case::{Case, NamedCase};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Scenario,
    /// From a file, or typed in place.
    Opened,
    Kept,
    /// Being edited when an explorer ended, and not the one that was resumed.
    Unfinished,
}

pub struct Listed {
    pub name: String,
    pub origin: Origin,
    /// Or why the design does not fit the scenario as it now is.
    pub case: Result<Case, String>,
    pub file: Option<PathBuf>,
}

/// Names are unique.
#[derive(Default)]
pub struct DesignList {
    entries: Vec<Listed>,
}

impl DesignList {
    pub fn entries(&self) -> &[Listed] {
        &self.entries
    }

    pub fn get(&self, name: &str) -> Option<&Listed> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    /// The name that the case got last.
    pub fn name_of(&self, case: &Case) -> Option<&str> {
        let holds = |entry: &&Listed| entry.case.as_ref() == Ok(case);
        self.entries.iter().rfind(holds).map(|entry| &*entry.name)
    }

    /// `None` for one that does not fit the scenario.
    pub fn named(&self, name: &str) -> Option<NamedCase> {
        Some(self.get(name)?.case.clone().ok()?.named(name))
    }

    /// Under the name that it has in the list, or else under one that it could be kept by.
    pub fn distinctly_named(&self, NamedCase { name, case }: NamedCase) -> NamedCase {
        let name = self
            .name_of(&case)
            .map_or_else(|| self.free_name(&name), String::from);
        case.named(name)
    }

    /// `wanted`, or that with the first number that makes it new.
    pub fn free_name(&self, wanted: &str) -> String {
        if self.get(wanted).is_none() {
            return wanted.into();
        }
        let stem = match wanted.rsplit_once('-') {
            Some((stem, number)) if number.parse::<u8>().is_ok() => stem,
            _ => wanted,
        };
        let mut numbered = (2..).map(|number| format!("{stem}-{number}"));
        (numbered.find(|name| self.get(name).is_none())).unwrap_or_default()
    }

    pub fn add(&mut self, mut entry: Listed) {
        entry.name = self.free_name(&entry.name);
        self.entries.push(entry);
    }

    pub fn remove(&mut self, name: &str) -> Option<Listed> {
        let index = self.entries.iter().position(|entry| entry.name == name)?;
        Some(self.entries.remove(index))
    }
}

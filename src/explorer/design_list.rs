//! The designs that have names: the scenario's own and those that the user kept.

use std::path::PathBuf;

use super::case::Case;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Scenario,
    Kept,
    /// Being edited when an explorer ended, and not the one that was resumed.
    Unfinished,
}

pub struct Entry {
    pub name: String,
    pub origin: Origin,
    /// Or why the design does not fit the scenario as it now is.
    pub case: Result<Case, String>,
    pub file: Option<PathBuf>,
}

/// Names are unique.
#[derive(Default)]
pub struct DesignList {
    entries: Vec<Entry>,
}

impl DesignList {
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn get(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    /// The name that the case got last.
    pub fn name_of(&self, case: &Case) -> Option<&str> {
        let holds = |entry: &&Entry| entry.case.as_ref() == Ok(case);
        self.entries.iter().rfind(holds).map(|entry| &*entry.name)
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

    pub fn add(&mut self, mut entry: Entry) {
        entry.name = self.free_name(&entry.name);
        self.entries.push(entry);
    }

    pub fn remove(&mut self, name: &str) -> Option<Entry> {
        let index = self.entries.iter().position(|entry| entry.name == name)?;
        Some(self.entries.remove(index))
    }
}

//! Writes a scenario as a folder: a commented `scenario.yaml` and its tables.

mod destination;

mod replace;
mod tables;
mod text;

use std::collections::BTreeMap;

pub use destination::{Destination, WriteError};

use super::{InputError, Loaded, Result};
use crate::scenario::Scenario;

/// A scenario that is about to be written.
#[derive(Clone, Debug)]
pub struct ScenarioDraft {
    pub scenario: Scenario,
    /// The comment beside a key such as `links` or `fleets.A.size`. `check` lists those that
    /// start with "assumed".
    pub remarks: BTreeMap<String, String>,
    /// GeoJSON in WGS 84, whose features have an `id` property.
    pub boundaries: Option<Vec<u8>>,
    /// Files that go with the scenario and are no part of it, each with its name.
    pub further_files: Vec<(&'static str, Vec<u8>)>,
}

impl ScenarioDraft {
    /// The scenario as loaded, settings included, with its marks on assumed values.
    pub fn copy_of(loaded: &Loaded) -> Result<Self> {
        let read = |path: &std::path::PathBuf| {
            std::fs::read(path).map_err(|cause| InputError::unreadable(path.display(), &cause))
        };
        Ok(Self {
            scenario: loaded.scenario.clone(),
            remarks: loaded.remarks.iter().cloned().collect(),
            boundaries: loaded.boundaries.as_ref().map(read).transpose()?,
            further_files: Vec::new(),
        })
    }

    pub fn remark(&mut self, key: &str, comment: impl Into<String>) {
        self.remarks.insert(key.to_owned(), comment.into());
    }
}

#[cfg(test)]
mod tests;

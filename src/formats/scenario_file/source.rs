//! Finds a scenario by name or path.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::{Document, FILE_NAME};
use super::load::load;
use super::loaded::Loaded;
use crate::formats::folder::{Folder, successor_of};
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::yaml::Node;
use crate::formats::{InputError, Result};
use crate::scenario::parameters::Setting;

/// A bundled scenario or a scenario file, ready to be loaded with any settings.
#[derive(Clone, Debug)]
pub struct ScenarioSource(Arc<Document>);

impl ScenarioSource {
    /// Opens a YAML file, a folder that holds `scenario.yaml`, or else the bundled scenario so named.
    pub fn open(name_or_path: impl AsRef<Path>) -> Result<Self> {
        let path = name_or_path.as_ref();
        let typed = path.to_string_lossy();
        let bundled = Folder::bundled().find(|(name, _)| name.eq_ignore_ascii_case(&typed));
        let document = match (scenario_file(path), bundled) {
            (Some(file), None) => Document::on_disk(&file, &typed)?,
            (Some(file), Some((name, _))) if path.is_dir() => {
                let mut document = Document::on_disk(&file, &typed)?;
                let note = format!(
                    "reading {}, not the bundled scenario {name}",
                    file.display()
                );
                document.notes.push(note);
                document
            }
            (_, Some((name, folder))) => Document::bundled(name, folder)?,
            (None, None) => return Err(not_found(path)),
        };
        Ok(Self(Arc::new(document)))
    }

    /// The scenarios built into the program, those to start with first.
    pub fn bundled() -> Vec<Self> {
        Folder::bundled()
            .filter_map(|(name, folder)| Document::bundled(name, folder).ok())
            .map(|document| Self(Arc::new(document)))
            .collect()
    }

    /// The bundled name or the absolute path, which [`Self::open`] takes back.
    pub fn key(&self) -> &str {
        &self.0.key
    }

    /// For one of the older bundled cities, the name of the one that takes its place.
    pub fn successor(&self) -> Option<&'static str> {
        successor_of(self.key())
    }

    /// The scenario's description, without loading its tables.
    pub fn about(&self) -> &str {
        (self.0.root.get("about").and_then(Node::as_text)).unwrap_or_default()
    }

    /// Validates the scenario with `settings` applied in order. Tables are read again only when
    /// a setting changes them.
    pub fn load(&self, settings: &[Setting]) -> Result<Loaded> {
        load(&self.0, settings)
    }

    pub(crate) fn name(&self) -> &str {
        Some(self.0.root.name())
            .filter(|name| !name.is_empty())
            .unwrap_or(&self.0.default_name)
    }

    pub(crate) fn has_design(&self, name: &str) -> bool {
        let mut lists = ["designs", "options"]
            .into_iter()
            .flat_map(|key| self.0.root.get(key));
        lists.any(|list| list.get(name).is_some())
    }
}

fn scenario_file(path: &Path) -> Option<PathBuf> {
    if !path.is_dir() {
        return path.exists().then(|| path.to_owned());
    }
    let folder = Folder::Disk(path.to_owned());
    let mut files = [FILE_NAME, "scenario.yml"]
        .into_iter()
        .filter_map(|name| folder.path_of(name));
    files.find(|file| file.exists())
}

fn not_found(path: &Path) -> InputError {
    if path.is_dir() {
        let problem = format!(
            "this folder has no {FILE_NAME}; name the YAML file, or make one with `taxiscope import`"
        );
        return InputError::at(path.display(), problem);
    }
    let typed = path.to_string_lossy();
    let mend = if path.extension().is_some() || path.components().count() > 1 {
        "check the path".into()
    } else {
        did_you_mean(&typed, Folder::bundled().map(|(name, _)| name))
    };
    let name = if typed.len() > 50 {
        typed.to_string()
    } else {
        quoted(&typed)
    };
    InputError::new(format!(
        "there is no file or bundled scenario {name}; {mend}"
    ))
}

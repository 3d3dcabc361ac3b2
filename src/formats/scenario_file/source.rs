//! Finds a scenario by name or path, and keeps what need not be read twice.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::tables::Tables;
use super::{Loaded, Setting, load, remarks};
use crate::formats::folder::{Folder, Input};
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::yaml::{self, Field, Node, Source};
use crate::formats::{InputError, Result};

pub const FILE_NAME: &str = "scenario.yaml";

/// A bundled scenario or a scenario file, ready to be loaded with any settings.
#[derive(Clone, Debug)]
pub struct ScenarioSource(Arc<Document>);

#[derive(Debug)]
pub(super) struct Document {
    pub key: String,
    pub file: String,
    /// The name of a scenario that states none.
    pub default_name: String,
    pub folder: Folder,
    pub root: Node,
    pub notes: Vec<String>,
    /// The comments that mark values as assumed, by line.
    pub remarks: HashMap<u32, String>,
    /// The tables last read, with the settings that shaped them.
    tables: Mutex<Option<(Vec<Setting>, Tables)>>,
}

impl ScenarioSource {
    /// Opens a YAML file, a folder that holds `scenario.yaml`, or else the bundled scenario so named.
    pub fn open(name_or_path: impl AsRef<Path>) -> Result<Self> {
        let path = name_or_path.as_ref();
        let typed = path.to_string_lossy();
        let bundled = Folder::bundled().find(|(name, _)| name.eq_ignore_ascii_case(&typed));
        let document = match (scenario_file(path), bundled) {
            (Some(file), None) => Document::on_disk(&file)?,
            (Some(file), Some((name, _))) if path.is_dir() => {
                let mut document = Document::on_disk(&file)?;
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

    /// The scenarios built into the program, by name.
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

    /// The scenario's description, without loading its tables.
    pub fn about(&self) -> &str {
        (self.0.root.get("about").and_then(Node::as_text)).unwrap_or_default()
    }

    /// Validates the scenario with `settings` applied in order. Tables are read again only when
    /// a setting changes them.
    pub fn load(&self, settings: &[Setting]) -> Result<Loaded> {
        let mut root = self.0.root.clone();
        let source = Source {
            file: self.0.file.clone(),
            arguments: settings.iter().map(Setting::label).collect(),
        };
        load::check_outline(&Field::root(&root, &source))?;
        for (position, setting) in settings.iter().enumerate() {
            setting.apply(&mut root, position)?;
        }
        load::load(&self.0, &Field::root(&root, &source), settings)
    }
}

impl Document {
    fn bundled(name: &str, folder: Folder) -> Result<Self> {
        let input = folder.open(FILE_NAME).map_err(InputError::new)??;
        Self::read(input, folder, name.into(), name.into())
    }

    fn on_disk(file: &Path) -> Result<Self> {
        let absolute = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        let named = match absolute.parent() {
            Some(folder) if absolute.file_stem() == Path::new(FILE_NAME).file_stem() => {
                folder.file_name()
            }
            _ => absolute.file_stem(),
        };
        let name = named.unwrap_or_default().to_string_lossy().into_owned();
        let folder = Folder::Disk(file.parent().map(Path::to_owned).unwrap_or_default());
        Self::read(
            Input::open(file)?,
            folder,
            absolute.display().to_string(),
            name,
        )
    }

    fn read(input: Input, folder: Folder, key: String, default_name: String) -> Result<Self> {
        let file = input.name.clone();
        let (text, note) = yaml::read(input)?;
        Ok(Self {
            root: yaml::parse(&text, &file)?,
            remarks: remarks::by_line(&text),
            notes: note.into_iter().collect(),
            tables: Mutex::default(),
            key,
            file,
            default_name,
            folder,
        })
    }

    /// The tables under `settings`, from `read` unless they are the ones read last.
    pub fn tables(
        &self,
        settings: &[Setting],
        read: impl FnOnce() -> Result<Tables>,
    ) -> Result<Tables> {
        let mut shaping = settings.to_vec();
        shaping.retain(Setting::changes_tables);
        let mut kept = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        match &*kept {
            Some((last, tables)) if *last == shaping => Ok(tables.clone()),
            _ => Ok(kept.insert((shaping, read()?)).1.clone()),
        }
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

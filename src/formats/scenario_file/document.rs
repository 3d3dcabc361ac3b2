//! A scenario file as it was parsed, which keeps what need not be read twice.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::remarks;
use super::settings::shapes_tables;
use super::tables::Tables;
use crate::formats::folder::{Folder, Input, successor_of};
use crate::formats::yaml::{self, Node};
use crate::formats::{InputError, Result};
use crate::scenario::parameters::Setting;

pub const FILE_NAME: &str = "scenario.yaml";

#[derive(Debug)]
pub struct Document {
    /// The bundled name or the absolute path.
    pub key: String,
    /// The name or path as it was given.
    pub argument: String,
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

impl Document {
    pub fn bundled(name: &str, folder: Folder) -> Result<Self> {
        let input = folder.open(FILE_NAME).map_err(InputError::new)??;
        let mut document = Self::read(input, folder, name.into(), name.into())?;
        let note = |successor| {
            format!(
                "{name} is kept for the results that were quoted from it; its successor is {successor}, whose taxis cruise"
            )
        };
        document.notes.extend(successor_of(name).map(note));
        Ok(document)
    }

    pub fn on_disk(file: &Path, argument: &str) -> Result<Self> {
        let absolute = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        let named = match absolute.parent() {
            Some(folder) if absolute.file_stem() == Path::new(FILE_NAME).file_stem() => {
                folder.file_name()
            }
            _ => absolute.file_stem(),
        };
        let name = named.unwrap_or_default().to_string_lossy().into_owned();
        let folder = Folder::Disk(file.parent().map(Path::to_owned).unwrap_or_default());
        let document = Self::read(
            Input::open(file)?,
            folder,
            absolute.display().to_string(),
            name,
        )?;
        Ok(Self {
            argument: argument.into(),
            ..document
        })
    }

    fn read(input: Input, folder: Folder, key: String, default_name: String) -> Result<Self> {
        let file = input.name.clone();
        let (text, note) = yaml::read_text(input)?;
        Ok(Self {
            root: yaml::parse(&text, &file)?,
            remarks: remarks::by_line(&text),
            notes: note.into_iter().collect(),
            tables: Mutex::default(),
            argument: key.clone(),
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
        shaping.retain(shapes_tables);
        let mut kept = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        match &*kept {
            Some((last, tables)) if *last == shaping => Ok(tables.clone()),
            _ => Ok(kept.insert((shaping, read()?)).1.clone()),
        }
    }
}

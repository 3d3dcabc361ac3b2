//! Where files come from: the disk, or the scenarios built into the program.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::message::did_you_mean;
use super::{InputError, Result};

static BUNDLE: Dir = include_dir!("$CARGO_MANIFEST_DIR/scenarios");
/// The scenarios to start with. The others follow in alphabetical order, and then the older cities.
const LEADING: [&str; 4] = [
    "chicago-weekday",
    "new-york-green",
    "new-york-history",
    "hong-kong-fleets",
];

/// The cities in the folder `older`, each with the one that takes its place.
const OLDER: [(&str, &str); 7] = [
    ("chicago-2024", "chicago-weekday"),
    ("new-york-2024", "new-york-green"),
    ("new-york-2013", "new-york-history"),
    ("hong-kong-2024", "hong-kong-fleets"),
    ("chicago", "chicago-weekday"),
    ("hong-kong", "hong-kong-fleets"),
    ("new-york", "new-york-green"),
];

pub fn successor_of(name: &str) -> Option<&'static str> {
    OLDER
        .iter()
        .find(|(older, _)| *older == name)
        .map(|&(_, successor)| successor)
}

/// An open file, with the name that messages call it by.
pub struct Input {
    pub name: String,
    pub reader: Box<dyn Read + Send>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| InputError::unreadable(&name, &cause))?;
        let reader = Box::new(file);
        Ok(Self { name, reader })
    }

    /// The whole file, unless it is longer than `megabytes`.
    pub fn read(self, megabytes: usize) -> Result<Vec<u8>> {
        let most = megabytes << 20;
        let mut bytes = Vec::new();
        (self.reader.take(most as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| InputError::unreadable(&self.name, &cause))?;
        if bytes.len() > most {
            let problem = format!("the file is over the limit of {megabytes} MB");
            return Err(InputError::at(&self.name, problem));
        }
        Ok(bytes)
    }
}

/// The folder of a scenario.
#[derive(Clone, Debug)]
pub enum Folder {
    Disk(PathBuf),
    Bundled(&'static Dir<'static>),
}

impl Folder {
    /// The bundled scenarios' names and folders.
    pub fn bundled() -> impl Iterator<Item = (&'static str, Self)> {
        let named =
            |dir: &'static Dir| Some((dir.path().file_name()?.to_str()?, Self::Bundled(dir)));
        let mut all: Vec<_> = BUNDLE
            .dirs()
            .filter(|dir| dir.files().count() > 0)
            .filter_map(named)
            .collect();
        all.sort_by_key(|(name, _)| {
            LEADING
                .iter()
                .position(|it| it == name)
                .unwrap_or(LEADING.len())
        });
        let older = OLDER
            .iter()
            .filter_map(|(name, _)| BUNDLE.get_dir(format!("older/{name}")));
        all.into_iter().chain(older.filter_map(named))
    }

    /// Where `name` is on the disk, if this folder is there.
    pub fn path_of(&self, name: &str) -> Option<PathBuf> {
        let Self::Disk(folder) = self else {
            return None;
        };
        // A scenario written on Windows may use its separator and any letter case.
        let path = folder.join(name.replace('\\', "/"));
        let same_name = |file: &String| file.eq_ignore_ascii_case(name);
        let found = (!path.exists())
            .then(|| self.file_names().into_iter().find(same_name))
            .flatten();
        Some(found.map_or(path, |file| folder.join(file)))
    }

    /// Opens `name`, or says which file was probably meant.
    pub fn open(&self, name: &str) -> std::result::Result<Result<Input>, String> {
        if let Self::Bundled(dir) = self
            && let Some(file) = bundled_file(dir, name)
        {
            let name = file.path().display().to_string();
            let reader = Box::new(file.contents());
            return Ok(Ok(Input { name, reader }));
        }
        match self.path_of(name) {
            Some(path) if path.exists() => Ok(Input::open(&path)),
            _ => {
                let mut tables = self.file_names();
                tables.retain(|file| !file.starts_with('.') && !file.ends_with(".yaml"));
                Err(match tables.is_empty() {
                    true => "check the name".into(),
                    false => did_you_mean(name, tables.iter().map(String::as_str)),
                })
            }
        }
    }

    pub fn file_names(&self) -> Vec<String> {
        let paths: Vec<PathBuf> = match self {
            Self::Bundled(dir) => dir.files().map(|file| file.path().to_owned()).collect(),
            Self::Disk(folder) => (Path::new(".").join(folder).read_dir().into_iter())
                .flatten()
                .filter_map(|entry| Some(entry.ok()?.path()))
                .collect(),
        };
        let mut names: Vec<_> = (paths.iter())
            .filter_map(|path| Some(path.file_name()?.to_str()?.to_owned()))
            .collect();
        names.sort();
        names
    }
}

/// A table that scenarios share is stored once, and named from the others by a path with `../`.
fn bundled_file(dir: &'static Dir, mut name: &str) -> Option<&'static include_dir::File<'static>> {
    let mut folder = dir.path();
    while let Some(rest) = name.strip_prefix("../") {
        (folder, name) = (folder.parent()?, rest);
    }
    BUNDLE.get_file(folder.join(name))
}

//! Puts a scenario's files in place only once all are on the disk and have been read back.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::tables::{self, BOUNDARIES, DEMAND, LINKS, MAP, Names, STEMS, ZONES};
use super::{ScenarioDraft, text};
use crate::formats::atomic::folder_of;
use crate::formats::folder::Folder;
use crate::formats::message::listed;
use crate::formats::scenario_file::FILE_NAME;
use crate::formats::{InputError, Loaded, Result, ScenarioSource};

const FILE_NAMES: [&str; 6] = [FILE_NAME, ZONES, LINKS, DEMAND, MAP, BOUNDARIES];

/// A folder that a scenario may be written to. Files of other names in it are never touched.
#[derive(Clone, Debug)]
pub struct Destination {
    folder: PathBuf,
    force: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("nothing was written to {}: {cause}", folder.display())]
pub struct WriteError {
    folder: PathBuf,
    /// An [`InputError`] or an [`io::Error`].
    pub cause: Failure,
}

type Failure = Box<dyn std::error::Error + Send + Sync>;

impl Destination {
    /// Checks, before any long work, that nothing would be overwritten without `force`.
    pub fn claim(folder: &Path, force: bool) -> Result<Self> {
        let folder = folder.to_owned();
        let destination = Self { folder, force };
        destination.check()?;
        Ok(destination)
    }

    /// Refuses, even with `force`, to overwrite a file that the scenario is being made from.
    pub fn spare(&self, inputs: &[impl AsRef<Path>]) -> Result<()> {
        let names = FILE_NAMES
            .map(String::from)
            .into_iter()
            .chain(self.further_tables());
        let own: Vec<_> = names
            .map(|name| self.folder.join(name).canonicalize().ok())
            .collect();
        let is_own = |input: &&Path| {
            input
                .canonicalize()
                .is_ok_and(|path| own.contains(&Some(path)))
        };
        match inputs.iter().map(AsRef::as_ref).find(is_own) {
            Some(input) => Err(InputError::at(
                input.display(),
                "the scenario would overwrite this input; choose another folder",
            )),
            None => Ok(()),
        }
    }

    /// The folder's own name, which makes a fair name for the scenario.
    pub fn name(&self) -> String {
        let absolute = self
            .folder
            .canonicalize()
            .unwrap_or_else(|_| self.folder.clone());
        let name = absolute.file_name().unwrap_or("scenario".as_ref());
        name.to_string_lossy().into_owned()
    }

    /// The tables of format 2 that a scenario already in the folder uses, and that go with it.
    fn further_tables(&self) -> Vec<String> {
        let text = fs::read_to_string(self.folder.join(FILE_NAME)).unwrap_or_default();
        let mut names = Folder::Disk(self.folder.clone()).file_names();
        names.retain(|name| {
            let is_ours = name.ends_with(".csv") && STEMS.iter().any(|stem| name.starts_with(stem));
            is_ours && text.contains(&format!(": {name}"))
        });
        names
    }

    fn check(&self) -> Result<()> {
        let error = |problem: String| Err(InputError::at(self.folder.display(), problem));
        if self.folder.exists() && !self.folder.is_dir() {
            return error("this is a file; a scenario is written to a folder".into());
        }
        let found = |name: &&str| self.folder.join(name).symlink_metadata().is_ok();
        let taken: Vec<_> = FILE_NAMES.into_iter().filter(found).collect();
        match taken.iter().find(|name| self.folder.join(name).is_dir()) {
            Some(name) => error(format!("{name} in it is a folder; choose another folder")),
            None if taken.is_empty() || self.force => Ok(()),
            None => {
                let problem = format!(
                    "the folder already has {}; choose another, or overwrite it",
                    listed(taken)
                );
                Err(InputError::at(self.folder.display(), problem).flagged("--force"))
            }
        }
    }

    /// Writes the scenario and returns it as it reads back.
    pub fn write(&self, draft: &ScenarioDraft) -> std::result::Result<Loaded, WriteError> {
        self.try_write(draft).map_err(|cause| WriteError {
            folder: self.folder.clone(),
            cause,
        })
    }

    fn try_write(&self, draft: &ScenarioDraft) -> std::result::Result<Loaded, Failure> {
        let replaced = self.further_tables();
        let names = Names::choose(&draft.scenario, |name| {
            self.folder.join(name).symlink_metadata().is_ok()
                && replaced.iter().all(|it| it != name)
        });
        let mut files = tables::files(&draft.scenario, &names)?;
        files.extend(draft.boundaries.clone().map(|bytes| (BOUNDARIES, bytes)));
        files.push((FILE_NAME, text::scenario_yaml(draft, &names)?.into_bytes()));
        // Beside the destination, so that a rename stays on one file system.
        let nearest = self.folder.ancestors().find(|folder| folder.is_dir());
        let scratch = tempfile::Builder::new()
            .prefix(".taxiscope-")
            .tempdir_in(nearest.unwrap_or(".".as_ref()))?;
        let staged = scratch.path().join("scenario");
        fs::create_dir(&staged)?;
        for (name, bytes) in &files {
            let mut file = File::create(staged.join(name))?;
            file.write_all(bytes)?;
            file.sync_all()?;
        }
        let loaded = self.read_back(&staged)?;
        self.check()?;
        self.move_in(&staged, files.iter().map(|&(name, _)| name))?;
        Ok(loaded)
    }

    fn read_back(&self, staged: &Path) -> Result<Loaded> {
        let (from, to) = (
            staged.join("").display().to_string(),
            self.folder.join("").display().to_string(),
        );
        let loaded = ScenarioSource::open(staged).and_then(|source| source.load(&[]));
        let mut loaded =
            loaded.map_err(|error| InputError::new(error.to_string().replace(&from, "")))?;
        loaded
            .notes
            .iter_mut()
            .for_each(|note| *note = note.replace(&from, &to));
        loaded.boundaries = loaded.boundaries.map(|_| self.folder.join(BOUNDARIES));
        let moved = |file: &PathBuf| Some(self.folder.join(file.file_name()?));
        loaded.files = loaded.files.iter().filter_map(moved).collect();
        Ok(loaded)
    }

    fn move_in<'a>(&self, staged: &Path, names: impl Iterator<Item = &'a str>) -> io::Result<()> {
        if !self.folder.exists() {
            fs::create_dir_all(folder_of(&self.folder))?;
            return fs::rename(staged, &self.folder);
        }
        for name in names {
            let (new, old) = (staged.join(name), self.folder.join(name));
            if let Ok(old) = old.metadata() {
                fs::set_permissions(&new, old.permissions())?;
            }
            fs::rename(new, old)?;
        }
        Ok(())
    }
}

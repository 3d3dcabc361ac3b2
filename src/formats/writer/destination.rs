//! Puts a scenario's files in place only once all are on the disk and have been read back.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::replace::{Files, Replacement};
use super::tables::{self, BOUNDARIES, DEMAND, LINKS, MAP, Names, STEMS, ZONES};
use super::{ScenarioDraft, text};
use crate::formats::folder::Folder;
use crate::formats::message::listed;
use crate::formats::scenario_file::FILE_NAME;
use crate::formats::{InputError, Loaded, Result, ScenarioSource, decode, yaml};

const FILE_NAMES: [&str; 6] = [FILE_NAME, ZONES, LINKS, DEMAND, MAP, BOUNDARIES];

/// A folder that a scenario may be written to. Files of other names in it are never touched.
#[derive(Clone, Debug)]
pub struct Destination {
    folder: PathBuf,
    force: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("{} {}: {cause}", if *is_undone { "nothing was written to" } else { "the new scenario is in force, with its tables in a hidden subfolder of" }, folder.display())]
pub struct WriteError {
    folder: PathBuf,
    is_undone: bool,
    /// An [`InputError`] or an [`io::Error`].
    pub cause: Failure,
}

const TOO_INVOLVED: &str = "its scenario.yaml cannot be changed in place without changing more, as where it uses anchors; choose another folder";

type Written = std::result::Result<Loaded, WriteError>;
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

        let taken: Vec<_> = FILE_NAMES
            .into_iter()
            .filter(|name| self.has(name))
            .collect();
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
    pub fn write(&self, draft: &ScenarioDraft) -> Written {
        let replaced = self.further_tables();
        let names = Names::choose(&draft.scenario, |name| {
            self.has(name) && replaced.iter().all(|it| it != name)
        });
        let (mut files, text) = contents(draft, &names).map_err(|it| self.failure(it))?;
        let tables = Vec::from_iter(files.iter().map(|it| it.0));
        files.extend(draft.further_files.iter().cloned());
        self.put(
            &files,
            &|prefix| Ok(with_prefix(&text, &tables, prefix)),
            &|_| Ok(()),
        )
    }

    /// Writes `draft`, which was made from `loaded`. In that scenario's own folder only what differs is
    /// changed, so that comments and further columns stay. Anywhere else it takes the folder's name.
    pub fn revise(&self, loaded: &Loaded, mut draft: ScenarioDraft) -> Written {
        let own = self.folder.join(FILE_NAME);
        if !own.canonicalize().is_ok_and(|own| {
            loaded
                .files
                .iter()
                .any(|it| it.canonicalize().is_ok_and(|it| it == own))
        }) {
            draft.scenario.name = self.name();
            return self.write(&draft);
        }
        let is_replaced =
            |name: &str| name.starts_with("constants") && self.is_plain_table_of_constants(name);
        let replaced = Vec::from_iter(
            self.further_tables()
                .into_iter()
                .filter(|it| is_replaced(it)),
        );
        let is_taken = |name: &str| self.has(name) && replaced.iter().all(|it| it != name);
        let read = || -> std::result::Result<_, Failure> {
            let before = ScenarioDraft::copy_of(&ScenarioSource::open(&own)?.load(&[])?)?;
            Ok((
                fs::read(&own)?,
                Names::choose(&before.scenario, is_taken),
                before,
            ))
        };
        let (bytes, old_names, before) = read().map_err(|it| self.failure(it))?;
        let names = Names::choose(&draft.scenario, is_taken);
        let (old_files, old_text) = contents(&before, &old_names).map_err(|it| self.failure(it))?;
        let (mut files, new_text) = contents(&draft, &names).map_err(|it| self.failure(it))?;
        files.retain(|file| !old_files.contains(file));
        let changed = Vec::from_iter(files.iter().map(|it| it.0));
        // The user's file may have another name for a table, so each changed one must be named anew.
        let old_text = with_prefix(&old_text, &changed, "old/");
        let line_end = if bytes.contains(&b'\r') { "\r\n" } else { "\n" };
        let text = |prefix: &str| {
            let text = yaml::revise(
                &decode(&bytes),
                &old_text,
                &with_prefix(&new_text, &changed, prefix),
            );
            text.map(|it| it.replace('\n', line_end))
                .ok_or(io::Error::other(TOO_INVOLVED))
        };
        let check = |read: &Loaded| {
            let mut read = ScenarioDraft::copy_of(read)?;
            read.scenario.name.clone_from(&draft.scenario.name);
            let is_same =
                text::scenario_yaml(&read, &names).is_ok_and(|it| yaml::are_alike(&it, &new_text));
            is_same.then_some(()).ok_or(InputError::new(TOO_INVOLVED))
        };
        self.put(&files, &text, &check)
    }

    fn has(&self, name: &str) -> bool {
        self.folder.join(name).symlink_metadata().is_ok()
    }

    /// Whether it holds nothing that a new fit would lose.
    fn is_plain_table_of_constants(&self, name: &str) -> bool {
        let text = decode(&fs::read(self.folder.join(name)).unwrap_or_default());
        let mut headings = text.lines().next().unwrap_or_default().split(',');
        headings.all(|it| ["zone", "period", "rider", "driver"].contains(&it))
            && !text.contains("\n#")
    }

    fn failure(&self, cause: impl Into<Failure>) -> WriteError {
        WriteError {
            folder: self.folder.clone(),
            is_undone: true,
            cause: cause.into(),
        }
    }

    fn put(
        &self,
        files: &Files,
        text: &dyn Fn(&str) -> io::Result<String>,
        check: &dyn Fn(&Loaded) -> Result<()>,
    ) -> Written {
        self.check().map_err(|it| self.failure(it))?;
        let missing = Vec::from_iter(self.folder.ancestors().take_while(|it| !it.exists()));
        let put = || {
            fs::create_dir_all(&self.folder).map_err(|it| self.failure(it))?;
            let replacement =
                Replacement::prepare(&self.folder, files, text).map_err(|it| self.failure(it))?;
            let loaded = self
                .read_back(&replacement, check)
                .map_err(|it| self.failure(it))?;
            (replacement.commit()).map_err(|it| WriteError {
                is_undone: it.is_undone,
                ..self.failure(it.cause)
            })?;
            Ok(loaded)
        };
        // Only empty folders can be removed so.
        put().inspect_err(|_| missing.iter().for_each(|it| drop(fs::remove_dir(it))))
    }

    fn read_back(
        &self,
        replacement: &Replacement,
        check: &dyn Fn(&Loaded) -> Result<()>,
    ) -> Result<Loaded> {
        // The trial's path is absolute, and the user's may not be.
        let folder = replacement.trial().with_file_name("").display().to_string();
        let as_in_place = |text: &str| {
            replacement
                .as_in_place(text)
                .replace(&folder, &self.folder.join("").display().to_string())
        };
        let loaded = ScenarioSource::open(replacement.trial()).and_then(|source| source.load(&[]));
        let mut loaded = loaded.map_err(|error| {
            InputError::new(
                replacement
                    .as_in_place(&error.to_string())
                    .replace(&folder, ""),
            )
        })?;
        check(&loaded)?;
        loaded
            .notes
            .iter_mut()
            .for_each(|note| *note = as_in_place(note));
        for file in loaded.files.iter_mut().chain(&mut loaded.boundaries) {
            *file = as_in_place(&file.display().to_string()).into();
        }
        Ok(loaded)
    }
}

/// The scenario's tables, and its `scenario.yaml`.
fn contents<'a>(draft: &ScenarioDraft, names: &'a Names) -> io::Result<(Files<'a>, String)> {
    let mut files = tables::files(&draft.scenario, names)?;
    for (_, bytes) in files.iter_mut().filter(|(_, bytes)| !bytes.is_ascii()) {
        // Without this mark, spreadsheets take UTF-8 for a local code page.
        bytes.splice(..0, "\u{feff}".bytes());
    }
    files.extend(draft.boundaries.clone().map(|bytes| (BOUNDARIES, bytes)));
    Ok((files, text::scenario_yaml(draft, names)?))
}

/// The text that the program writes, with `prefix` before the name of each of these tables.
fn with_prefix(text: &str, tables: &[&str], prefix: &str) -> String {
    let line = |line: &str| match line.split_once(": ") {
        Some((key, rest)) if tables.contains(&rest.split(' ').next().unwrap_or_default()) => {
            format!("{key}: {prefix}{rest}\n")
        }
        _ => format!("{line}\n"),
    };
    text.lines().map(line).collect()
}

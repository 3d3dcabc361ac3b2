//! Replaces a scenario's files so that, whenever it is stopped, the scenario is wholly old or wholly new.
//!
//! Only one file can be replaced in one step, so `scenario.yaml` decides. The new tables are first
//! written to a hidden subfolder, and `scenario.yaml` is replaced by one that reads them there. The
//! tables that are in sight then matter to nothing, and are replaced one by one. Last comes the
//! `scenario.yaml` that reads those.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempDir};

use crate::formats::scenario_file::FILE_NAME;

const PREFIX: &str = ".taxiscope-";
const REPLACED: &str = "replaced";

/// Files with their names.
pub type Files<'a> = Vec<(&'a str, Vec<u8>)>;

/// A new scenario that is on the disk, but not yet in force. Dropping it leaves no trace.
pub struct Replacement<'a> {
    folder: &'a Path,
    names: Vec<&'a str>,
    hidden: TempDir,
    /// The `scenario.yaml` that reads the hidden tables.
    interim: NamedTempFile,
}

/// Why the files are not all replaced, and whether the old scenario is back in force.
pub struct Stopped {
    pub cause: io::Error,
    pub is_undone: bool,
}

impl<'a> Replacement<'a> {
    /// `text` gives `scenario.yaml` for tables whose names follow a prefix.
    pub fn prepare(
        folder: &'a Path,
        files: &Files<'a>,
        text: &dyn Fn(&str) -> io::Result<String>,
    ) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        let hidden = builder.prefix(PREFIX).tempdir_in(folder)?;
        let prefix = format!(
            "{}/",
            hidden.path().file_name().unwrap_or_default().display()
        );
        // Opened by hand so that it gets the usual permissions, not a temporary file's.
        let mut interim = builder
            .suffix(".yaml")
            .make_in(folder, |path| File::create_new(path))?;
        let own = text("")?.into_bytes();
        for (name, bytes) in files
            .iter()
            .map(|(name, bytes)| (*name, bytes))
            .chain([(FILE_NAME, &own)])
        {
            let mut file = File::create(hidden.path().join(name))?;
            file.write_all(bytes)?;
            file.sync_all()?;
            if let Ok(old) = folder.join(name).metadata() {
                file.set_permissions(old.permissions())?;
            }
        }
        interim.write_all(text(&prefix)?.as_bytes())?;
        interim.as_file().sync_all()?;
        fs::create_dir(hidden.path().join(REPLACED))?;
        Ok(Self {
            folder,
            names: files.iter().map(|it| it.0).collect(),
            hidden,
            interim,
        })
    }

    /// The scenario file from which the new scenario can be read already.
    pub fn trial(&self) -> &Path {
        self.interim.path()
    }

    /// A path or a message about the trial, as it will be once the files are in place.
    pub fn as_in_place(&self, text: &str) -> String {
        let name = |path: &Path| path.file_name().unwrap_or_default().display().to_string();
        text.replace(&name(self.trial()), FILE_NAME)
            .replace(&(name(self.hidden.path()) + "/"), "")
    }

    pub fn commit(self) -> Result<(), Stopped> {
        let Self {
            folder,
            names,
            hidden,
            interim,
        } = self;
        let places = |name: &str| -> [PathBuf; 3] {
            [
                folder.join(name),
                hidden.path().join(name),
                hidden.path().join(REPLACED).join(name),
            ]
        };
        let exists = |path: &Path| path.symlink_metadata().is_ok();
        let [scenario, new_scenario, old_scenario] = places(FILE_NAME);
        let switch = || {
            if exists(&scenario) {
                duplicate(&scenario, &old_scenario)?;
            }
            interim.persist(&scenario).map(drop).map_err(|it| it.error)
        };
        switch().map_err(|cause| Stopped {
            cause: about(FILE_NAME, cause),
            is_undone: true,
        })?;

        let mut touched = Vec::new();
        let replace = |&name: &&'a str| {
            let [own, new, old] = places(name);
            if exists(&own) {
                fs::rename(&own, old).map_err(|it| about(name, it))?;
            }
            touched.push(name);
            duplicate(&new, &own).map_err(|it| about(name, it))
        };
        let Err(cause) = names
            .iter()
            .try_for_each(replace)
            .and_then(|()| fs::rename(new_scenario, &scenario))
        else {
            return Ok(());
        };
        let restore = |name| match places(name) {
            [own, _, old] if exists(&old) => fs::rename(old, own),
            [own, ..] if exists(&own) => fs::remove_file(own),
            _ => Ok(()),
        };
        let is_undone = touched
            .into_iter()
            .chain([FILE_NAME])
            .try_for_each(restore)
            .is_ok();
        if !is_undone {
            // The scenario in force reads its tables there.
            drop(hidden.keep());
        }
        Err(Stopped { cause, is_undone })
    }
}

/// Not every file system has hard links.
fn duplicate(from: &Path, to: &Path) -> io::Result<()> {
    fs::hard_link(from, to).or_else(|_| fs::copy(from, to).map(drop))
}

fn about(name: &str, cause: io::Error) -> io::Error {
    io::Error::new(
        cause.kind(),
        format!("{name} cannot be replaced ({cause}); close any program that has it open"),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_that_cannot_be_replaced_leaves_all_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let names = ["a.csv", "b.csv", FILE_NAME];
        names
            .iter()
            .for_each(|name| fs::write(folder.path().join(name), "old").unwrap());
        let files = ["a.csv", "new.csv", "b.csv"]
            .map(|name| (name, b"new".to_vec()))
            .to_vec();
        let replacement =
            Replacement::prepare(folder.path(), &files, &|it| Ok(it.to_owned())).unwrap();
        // A folder in the way stands in for a lock.
        fs::create_dir(replacement.hidden.path().join(REPLACED).join("b.csv")).unwrap();
        let stopped = replacement.commit().unwrap_err();
        assert!(stopped.is_undone && stopped.cause.to_string().starts_with("b.csv cannot"));
        assert_eq!(
            names.map(|it| fs::read(folder.path().join(it)).unwrap()),
            [b"old"; 3]
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}

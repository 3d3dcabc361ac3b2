//! Saved state: a folder for each scenario, with a file for each kept design and each draft.
//!
//! No file has two writers, so explorers that run at once need not merge anything. A kept design
//! is written once, under a new name. A draft belongs to the explorer that holds its lock.

mod record;

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::SystemTime;

pub use record::Record;
use record::Unreadable;

use crate::formats::write_atomically;

const KEPT: &str = "kept";
const DRAFT: &str = "draft";

/// Where state goes, if the environment names a place; `variable` looks one up.
pub fn state_home(variable: impl Fn(&str) -> Option<PathBuf>) -> Option<PathBuf> {
    let folder = |name: &str| variable(name).filter(|path| !path.as_os_str().is_empty());
    let home = folder("XDG_STATE_HOME")
        .or_else(|| folder("LOCALAPPDATA"))
        .or_else(|| Some(folder("HOME")?.join(".local/state")));
    Some(home?.join("taxiscope"))
}

pub struct Store {
    folder: PathBuf,
    draft: PathBuf,
    /// Held until the process ends, however it ends.
    draft_lock: OnceLock<Option<File>>,
}

pub struct Stored {
    pub path: PathBuf,
    pub record: Record,
}

/// What a scenario's folder held.
#[derive(Default)]
pub struct Found {
    /// Oldest first.
    pub kept: Vec<Stored>,
    /// Oldest first.
    pub drafts: Vec<Stored>,
    pub problems: Vec<String>,
}

impl Store {
    /// Writes nothing, except to set unreadable files aside.
    pub fn open(home: &Path, scenario: &str) -> (Self, Found) {
        let folder = home.join(folder_name(scenario));
        let mut found = Found::default();
        for path in files_by_age(&folder) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let list = match name.split('-').next() {
                Some(KEPT) => &mut found.kept,
                Some(DRAFT) => &mut found.drafts,
                _ => continue,
            };
            match fs::read(&path).map(|bytes| Record::parse(&bytes)) {
                Ok(Ok(record)) => list.push(Stored { path, record }),
                Ok(Err(why)) => found.problems.push(set_aside(&path, why)),
                Err(error) => {
                    (found.problems).push(format!("Cannot read {}: {error}.", path.display()));
                }
            }
        }
        let store = Self {
            draft: new_file(&folder, DRAFT),
            draft_lock: OnceLock::new(),
            folder,
        };
        (store, found)
    }

    /// Carries on in an earlier draft's file, unless an explorer that is still running has it.
    pub fn adopt(&mut self, draft: &Path) {
        if let Ok(lock) = lock(draft) {
            self.draft = draft.into();
            self.draft_lock = OnceLock::from(lock);
        }
    }

    /// A name for a kept design's file that no explorer has used.
    pub fn new_kept_file(&self) -> PathBuf {
        new_file(&self.folder, KEPT)
    }

    pub fn write(&self, path: &Path, record: &Record) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        write_atomically(path, &serde_json::to_vec_pretty(record)?)
    }

    pub fn write_draft(&self, record: &Record) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        (self.draft_lock).get_or_init(|| lock(&self.draft).ok().flatten());
        self.write(&self.draft, record)
    }

    pub fn remove(&self, path: &Path) -> io::Result<()> {
        let _ = fs::remove_file(path.with_extension("lock"));
        match fs::remove_file(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            outcome => outcome,
        }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }
}

struct InUse;

/// The lock is a file of its own, because each save replaces the draft's. `None` where the file
/// system has no locks.
fn lock(draft: &Path) -> Result<Option<File>, InUse> {
    let path = draft.with_extension("lock");
    let Ok(file) = File::options().append(true).create(true).open(path) else {
        return Ok(None);
    };
    match file.try_lock() {
        Ok(()) => Ok(Some(file)),
        Err(TryLockError::WouldBlock) => Err(InUse),
        Err(TryLockError::Error(_)) => Ok(None),
    }
}

/// A bundled scenario's name as it is; a path's last letters and its FNV-1a hash, which unlike the
/// standard hasher's is the same in every release.
fn folder_name(scenario: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-';
    if scenario.chars().all(is_plain) {
        return scenario.into();
    }
    let hash = scenario
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
    let plain = scenario.replace(|c| !is_plain(c), "_");
    format!("{}-{hash:016x}", &plain[plain.len().saturating_sub(32)..])
}

fn files_by_age(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "json"))
        .collect();
    paths.sort_by_cached_key(|path| {
        let modified = fs::metadata(path).and_then(|facts| facts.modified());
        (modified.ok(), path.clone())
    });
    paths
}

fn new_file(folder: &Path, kind: &str) -> PathBuf {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let (process, count) = (std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    folder.join(format!("{kind}-{}-{process}-{count}.json", now.as_micros()))
}

/// Renames a file that cannot be used, and returns what to tell the user.
fn set_aside(path: &Path, why: Unreadable) -> String {
    let (ending, fault) = match why {
        Unreadable::Damaged => ("damaged", "A saved file is damaged"),
        Unreadable::Newer => (
            "newer",
            "A saved file is from a newer taxiscope (upgrade to open it)",
        ),
    };
    let mut aside = path.with_extension(format!("json.{ending}"));
    while aside.exists() {
        aside.as_mut_os_string().push("~");
    }
    match fs::rename(path, &aside) {
        Ok(()) => format!("{fault}; set aside as {}", aside.display()),
        Err(_) => format!("{fault}; left alone as {}", path.display()),
    }
}

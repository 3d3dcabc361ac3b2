//! Writes a file whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::InputError;

const MOST_SYMLINKS: usize = 40;

/// Replaces the file in one step, so that a full disk or a kill leaves the old one whole.
///
/// Its permissions and any symlink to it are kept. A pipe or a device is written in place.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match replaceable_file(path)? {
        Some(target) => stage(&target, bytes)?.commit(),
        None => OpenOptions::new().append(true).open(path)?.write_all(bytes),
    }
}

/// Finds a mistyped path before the long work, not after it.
pub fn check_writable(path: &Path) -> Result<(), InputError> {
    let fault = match folder_of(path) {
        _ if path.is_dir() => "this is a folder; name a file".to_owned(),
        folder if !folder.is_dir() => {
            format!("there is no folder {}; make it first", folder.display())
        }
        _ => return Ok(()),
    };
    Err(InputError::at(path.display(), fault))
}

/// A file's new content, safe on the disk beside it. Dropping it leaves no trace.
struct Staged {
    content: NamedTempFile,
    target: PathBuf,
}

impl Staged {
    fn commit(self) -> io::Result<()> {
        self.content.persist(self.target)?;
        Ok(())
    }
}

fn stage(target: &Path, bytes: &[u8]) -> io::Result<Staged> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".taxiscope-").suffix(".part");
    // Opened by hand so that a new file gets the usual permissions, not a temporary file's.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut content = builder.make_in(folder_of(target), create)?;
    if let Ok(old) = fs::metadata(target) {
        // A rename would replace even a file that its owner has write-protected.
        OpenOptions::new().append(true).open(target)?;
        content.as_file().set_permissions(old.permissions())?;
    }
    content.as_file_mut().write_all(bytes)?;
    content.as_file().sync_all()?;
    let target = target.to_owned();
    Ok(Staged { content, target })
}

/// The ordinary file that `path` leads to or would create; `None` for a pipe or a device.
fn replaceable_file(path: &Path) -> io::Result<Option<PathBuf>> {
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return Ok(None);
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_SYMLINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        // Standard output that the shell sent to a file must stay the same open file.
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    (path.parent())
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_link_and_the_permissions_behind_it_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn the_old_file_is_untouched_until_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        fs::write(&file, "old").unwrap();
        let staged = stage(&file, b"new").unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"old");
        drop(staged);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_device_is_not_replaced() {
        assert_eq!(replaceable_file(Path::new("/dev/null")).unwrap(), None);
    }
}

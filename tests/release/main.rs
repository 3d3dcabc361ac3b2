//! The promises to those who use a release: its library calls, commands, flags and JSON fields keep
//! working, and what it wrote opens whole. Each release has a folder, whose `written/` and
//! `commands.txt` come from that version's program, and are never to be made again by a later one.

#[path = "../common/mod.rs"]
mod common;
#[cfg(unix)]
#[path = "../explorer/terminal.rs"]
#[expect(dead_code, reason = "the explorer's own tests use the rest")]
mod terminal;

mod commands;
mod v0_1;
mod v0_2;

use std::fs;
use std::path::Path;

/// A scratch folder with the content of these, which lie beside this file.
fn copy_of(folders: &[&str]) -> tempfile::TempDir {
    fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
        fs::create_dir_all(to)?;
        for entry in fs::read_dir(from)? {
            let entry = entry?;
            let (from, to) = (entry.path(), to.join(entry.file_name()));
            if from.is_dir() {
                copy(&from, &to)
            } else {
                fs::copy(from, to).map(drop)
            }?;
        }
        Ok(())
    }
    let scratch = tempfile::tempdir().expect("a scratch folder can be made");
    let here = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release");
    for folder in folders {
        copy(&here.join(folder), scratch.path()).expect("it can be filled");
    }
    scratch
}

fn run(folder: &tempfile::TempDir, line: &str) -> common::Run {
    common::run_in(folder.path(), &line.split(' ').collect::<Vec<_>>())
}

//! A scratch folder, with a small scenario whose files a test can replace one by one.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::number;

use crate::common::{Run, run_in};

pub const SCENARIO: &str = include_str!("../fixtures/format-1/scenario.yaml");
pub const ZONES: &str = include_str!("../fixtures/format-1/zones.csv");
pub const LINKS: &str = include_str!("../fixtures/format-1/links.csv");
pub const DEMAND: &str = include_str!("../fixtures/format-1/demand.csv");
pub const MAP: &str = include_str!("../fixtures/format-1/map.csv");

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().expect("a scratch folder can be made"))
    }

    pub fn town() -> Self {
        Self::empty()
            .with("scenario.yaml", SCENARIO)
            .with("zones.csv", ZONES)
            .with("links.csv", LINKS)
            .with("demand.csv", DEMAND)
            .with("map.csv", MAP)
    }

    /// The town in the street market, with periods, groups and a fit.
    pub fn street_town() -> Self {
        let files = fs::read_dir(fixture("format-2"))
            .expect("the fixture is there")
            .flatten();
        files.fold(Self::town(), |town, file| {
            let content = fs::read(file.path()).expect("it can be read");
            town.with(&file.file_name().to_string_lossy(), content)
        })
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("it is in the folder")).expect("it can be made");
        fs::write(path, content).expect("it can be written");
        self
    }

    /// Replaces the first `old` in a file.
    #[track_caller]
    pub fn changing(self, name: &str, old: &str, new: &str) -> Self {
        let text = self.read(name);
        assert!(text.contains(old), "{name} has no {old:?}");
        self.with(name, text.replacen(old, new, 1))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("the file is there")
    }

    /// Runs a command line whose arguments hold no spaces.
    pub fn run(&self, line: &str) -> Run {
        self.run_args(&line.split(' ').collect::<Vec<_>>())
    }

    pub fn run_args(&self, args: &[&str]) -> Run {
        run_in(self.0.path(), args)
    }

    #[track_caller]
    pub fn welfare(&self, scenario: &str) -> f64 {
        number(&self.run(&format!("solve {scenario} --json")).json()["welfare"])
    }

    /// The names in a folder, hidden ones too.
    pub fn listing(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder))
            .expect("the folder is there")
            .flatten();
        let mut names: Vec<_> = entries
            .map(|entry| entry.file_name().display().to_string())
            .collect();
        names.sort();
        names
    }
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures")
        .join(name)
}

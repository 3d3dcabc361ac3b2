//! Runs the built program, as a user or a script would.
#![allow(dead_code, reason = "each test crate uses its own share of these")]

use std::path::{Path, PathBuf};
use std::process::Command;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_taxiscope");

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the program in the project's folder.
pub fn run(args: &[&str]) -> Run {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), args)
}

pub fn run_in(folder: &Path, args: &[&str]) -> Run {
    let output = Command::new(PROGRAM)
        .args(args)
        .current_dir(folder)
        .output();
    let output = output.expect("the program starts");
    Run {
        status: output.status.code().expect("no signal ends the program"),
        stdout: String::from_utf8(output.stdout).expect("results are UTF-8"),
        // Whether a run is slow enough to report progress depends on the machine.
        stderr: (String::from_utf8(output.stderr).expect("messages are UTF-8"))
            .split_inclusive('\n')
            .filter(|line| !line.starts_with("working: "))
            .collect(),
    }
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok().stdout).expect("the result is JSON")
    }

    /// The message of a run that was refused as bad input.
    #[track_caller]
    pub fn refused(self) -> String {
        assert_eq!(self.status, 2, "{self:?}");
        assert_eq!(self.stdout, "");
        self.stderr
    }
}

/// What a successful run prints.
#[track_caller]
pub fn ok(args: &[&str]) -> String {
    run(args).ok().stdout
}

/// The result of a successful run; `args` includes `--json`.
#[track_caller]
pub fn json(args: &[&str]) -> serde_json::Value {
    run(args).json()
}

/// The message of a run that exits with status 2.
#[track_caller]
pub fn refused(args: &[&str]) -> String {
    run(args).refused()
}

/// The folder of public data files, which are not part of the project.
pub fn data_folder() -> PathBuf {
    let folder = std::env::var_os("TAXISCOPE_DATA");
    folder
        .expect("TAXISCOPE_DATA names the folder of public data files")
        .into()
}

pub fn text_of(path: &Path) -> &str {
    path.to_str().expect("test paths are UTF-8")
}

#[track_caller]
pub fn number(value: &serde_json::Value) -> f64 {
    value.as_f64().expect("a number")
}

/// `tolerance` is relative.
#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    let allowed = tolerance * expected.abs();
    assert!(
        (found - expected).abs() <= allowed,
        "{found} is not {expected}"
    );
}

/// The text may wrap the phrase over lines.
#[track_caller]
pub fn assert_says(text: &str, phrase: &str) {
    let unwrapped = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        text.contains(phrase) || unwrapped.contains(phrase),
        "no `{phrase}` in:\n{text}"
    );
}

/// The result without the fields that hold a duration of the run.
pub fn timeless(mut result: serde_json::Value) -> serde_json::Value {
    fn strip(value: &mut serde_json::Value) {
        match value {
            serde_json::Value::Object(fields) => {
                fields.retain(|name, _| !name.contains("seconds"));
                fields.values_mut().for_each(strip);
            }
            serde_json::Value::Array(items) => items.iter_mut().for_each(strip),
            _ => {}
        }
    }
    strip(&mut result);
    result
}

/// Runs a command line whose arguments hold no spaces.
pub fn run_line(line: &str) -> Run {
    run(&line.split_whitespace().collect::<Vec<_>>())
}

/// Whether a benchmark's command line names this part, or names none.
pub fn chosen(part: &str) -> bool {
    let mut names = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .peekable();
    names.peek().is_none() || names.any(|name| name == part)
}

/// The folder of a bundled scenario.
pub fn bundled(scenario: &str) -> std::path::PathBuf {
    let all = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("scenarios");
    Some(all.join(scenario))
        .filter(|folder| folder.is_dir())
        .unwrap_or_else(|| all.join("older").join(scenario))
}

/// The paths by which a bundled scenario names its tables. It may share one with another scenario.
pub fn bundled_tables(scenario: &str) -> Vec<String> {
    let text =
        std::fs::read_to_string(bundled(scenario).join("scenario.yaml")).expect("a scenario");
    let words = text
        .split([' ', ',', '}', '\n'])
        .filter(|word| word.ends_with(".csv"));
    words.map(str::to_owned).collect()
}

/// Where a bundled scenario's table of this name is, if it has one.
pub fn bundled_table(scenario: &str, name: &str) -> std::path::PathBuf {
    let path = bundled_tables(scenario)
        .into_iter()
        .find(|path| path.ends_with(name));
    bundled(scenario).join(path.as_deref().unwrap_or(name))
}

//! The flags of `import city` as text, so that a reading can hold them and give them back.

use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, Args as _, Command, FromArgMatches};
use indexmap::IndexMap;

use super::Flags;
use crate::formats::InputError;
use crate::import::city::Reading;

/// These are about one run, and are not saved.
const OF_THE_RUN: [&str; 5] = ["reading", "out", "force", "strict", "json"];
/// What these say is saved in the description of each file.
const OF_THE_FILES: [&str; 10] = [
    "trips",
    "observed",
    "column",
    "keep",
    "clock",
    "combine",
    "date-order",
    "matrix",
    "period-hours",
    "observed-hours",
];

pub struct Args {
    pub flags: Box<Flags>,
    /// The values of each flag that was given, as they were typed. A switch has none.
    typed: IndexMap<String, Vec<String>>,
}

fn command() -> Command {
    Flags::augment_args(Command::new("taxiscope import city").no_binary_name(true))
}

fn takes_path(flag: &str) -> bool {
    let is_file = |arg: &clap::Arg| {
        arg.get_value_names()
            .is_some_and(|names| names[0] == "FILE")
    };
    command()
        .get_arguments()
        .any(|arg| arg.get_long() == Some(flag) && is_file(arg))
}

impl Args {
    pub fn has(&self, flag: &str) -> bool {
        self.typed.contains_key(flag)
    }

    /// With the flags of the reading at `path` beneath those that were typed.
    pub fn over(self, reading: &Reading, path: &Path) -> Result<Self, InputError> {
        let wrong = |problem: String| InputError::at(path.display(), problem);
        let all = || self.typed.keys().chain(reading.flags.keys());
        if let Some(flag) = all().find(|flag| OF_THE_FILES.contains(&flag.as_str())) {
            return Err(wrong(format!(
                "a reading says this of each of its files, so edit it there, and leave out --{flag}"
            )));
        } else if let Some(flag) = reading
            .flags
            .keys()
            .find(|flag| OF_THE_RUN.contains(&flag.as_str()))
        {
            return Err(wrong(format!(
                "--{flag} cannot be saved; give it on the command line"
            )));
        }
        let mut words = Vec::new();
        for (flag, values) in reading.flags.iter().filter(|(flag, _)| !self.has(flag)) {
            let whole = |value: &String| {
                if takes_path(flag) {
                    Reading::path_from(path, value)
                } else {
                    value.clone()
                }
            };
            words.extend(
                values
                    .as_slice()
                    .iter()
                    .map(|value| format!("--{flag}={}", whole(value))),
            );
        }
        for (flag, values) in &self.typed {
            words.extend(values.iter().map(|value| format!("--{flag}={value}")));
            words.extend(values.is_empty().then(|| format!("--{flag}")));
        }
        let parsed =
            (command().try_get_matches_from(words)).and_then(|it| Self::from_arg_matches(&it));
        parsed.map_err(|error| {
            let text = error.to_string();
            wrong(format!(
                "under `flags`, {}",
                text.lines()
                    .next()
                    .unwrap_or_default()
                    .trim_start_matches("error: ")
            ))
        })
    }

    /// Whether any typed flag would be saved, and so changes a reading.
    pub fn changes_a_reading(&self) -> bool {
        self.typed
            .keys()
            .any(|flag| !OF_THE_RUN.contains(&flag.as_str()))
    }

    /// Those for the reading in `folder`.
    pub fn to_save(&self, folder: &Path) -> IndexMap<String, Vec<String>> {
        let mut saved = self.typed.clone();
        saved.retain(|flag, _| !OF_THE_RUN.iter().chain(&OF_THE_FILES).any(|it| it == flag));
        for (_, paths) in saved.iter_mut().filter(|(flag, _)| takes_path(flag)) {
            paths
                .iter_mut()
                .for_each(|path| *path = Reading::path_in(folder, path));
        }
        saved
    }

    /// The files that flags name, but for the reading.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let files = self
            .typed
            .iter()
            .filter(|(flag, _)| *flag != "reading" && takes_path(flag));
        files.flat_map(|(_, paths)| paths.iter().map(PathBuf::from))
    }
}

impl FromArgMatches for Args {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let typed = |arg: &clap::Arg| {
            let id = arg.get_id().as_str();
            let values = matches
                .get_raw(id)
                .filter(|_| matches.value_source(id) == Some(ValueSource::CommandLine))?;
            let values = values.filter(|_| arg.get_action().takes_values());
            Some((
                arg.get_long()?.to_owned(),
                values.map(|it| it.display().to_string()).collect(),
            ))
        };
        Ok(Self {
            typed: command().get_arguments().filter_map(typed).collect(),
            flags: Box::new(Flags::from_arg_matches(matches)?),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl clap::Args for Args {
    fn augment_args(command: Command) -> Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args_for_update(command)
    }
}

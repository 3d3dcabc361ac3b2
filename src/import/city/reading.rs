//! The reading: all that an import was told and has settled, saved for the user to correct and give back.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use indexmap::IndexMap;
use itertools::Itertools;
use schemars::JsonSchema;
use serde::Deserialize;

use super::report::ImportReport;
use super::time::DateOrder;
use super::trips::{Clock, Description, FileReport, Role, Texts};
use crate::formats::Result;
use crate::formats::folder::Input;
use crate::formats::yaml::{self, Field, Source, scalar};

pub const READING: &str = "reading.yaml";
/// The `format` that this release writes, and the latest that it reads.
const FORMAT: u32 = 1;
const COMMENT_COLUMN: usize = 40;

static SCHEMA: LazyLock<serde_json::Value> = LazyLock::new(yaml::schema_of::<Reading>);

#[derive(Default, Deserialize, JsonSchema)]
pub struct Reading {
    #[serde(default, rename = "format")]
    _format: u32,
    /// a mapping of the flags of `import city` to their values, such as {zones: zones.shp}
    #[serde(default)]
    pub flags: IndexMap<String, Texts>,
    /// a list of files
    #[serde(default)]
    pub trips: Vec<Description>,
    /// a list of files
    #[serde(default)]
    pub observed: Vec<Description>,
}

impl Reading {
    /// The paths of its trip files then lead from the working folder, as they led from its own.
    pub fn open(path: &Path) -> Result<Self> {
        let file = path.display().to_string();
        let node = yaml::parse(&yaml::read_text(Input::open(path)?)?.0, &file)?;
        let source = Source {
            file,
            arguments: Vec::new(),
        };
        let root = Field::root(&node, &source);
        root.check_format(FORMAT)?;
        let mut reading: Self = yaml::read(&root, &SCHEMA)?;
        for description in reading.trips.iter_mut().chain(&mut reading.observed) {
            description.file = Self::path_from(path, &description.file);
        }
        Ok(reading)
    }

    /// Where a path in the reading at `reading` leads.
    pub fn path_from(reading: &Path, path: &str) -> String {
        reading.with_file_name(path).display().to_string()
    }

    /// `path` as a reading in `folder` has it: relative, so that both can be moved together.
    pub fn path_in(folder: &Path, path: &str) -> String {
        let (from, to) = (resolved(folder), resolved(path.as_ref()));
        let shared = from
            .components()
            .zip(to.components())
            .take_while(|(a, b)| a == b)
            .count();
        if !to
            .components()
            .take(shared)
            .any(|it| matches!(it, Component::Normal(_)))
        {
            return to.display().to_string();
        }
        let parts = from
            .components()
            .skip(shared)
            .map(|_| Component::ParentDir)
            .chain(to.components().skip(shared));
        parts.map(|it| it.as_os_str().display()).join("/")
    }

    /// The text for the scenario in `folder`. `flags` are those that do not describe a trip file.
    pub fn text(
        flags: &IndexMap<String, Vec<String>>,
        report: &ImportReport,
        folder: &Path,
    ) -> String {
        let mut text = format!(
            "# How this scenario's files were read. To correct it, edit this file and import again:\n\
             #   taxiscope import city --reading FOLDER/{READING} --out FOLDER --force\n\
             # That writes the scenario afresh. Paths lead from this folder.\n#\n\
             # service: files of one service are averaged, and services are added.\n\
             # keep: a value, a list, `not VALUE`, `not negative`, `blank` or `all`.\n\
             # columns: by role, which is one of\n"
        );
        for roles in &Role::all().map(|(name, _)| name).chunks(8) {
            let _ = writeln!(text, "#   {}", { roles }.join(", "));
        }
        text += &format!("format: {FORMAT}\n\nflags:\n");
        for (flag, values) in flags {
            text += &line(&format!("  {flag}: {}", values_text(values)), "");
        }
        for (key, files) in [
            ("trips", &report.trip_files),
            ("observed", &report.observed_files),
        ] {
            if !files.is_empty() {
                text += &format!(
                    "\n{key}:\n{}",
                    files.iter().map(|it| file_text(it, folder)).join("\n")
                );
            }
        }
        text
    }
}

/// Without links or dots, as far as the path exists.
fn resolved(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let known = whole
        .ancestors()
        .find_map(|start| Some((start.canonicalize().ok()?, whole.strip_prefix(start).ok()?)));
    known.map_or(whole.clone(), |(start, rest)| {
        start.components().chain(rest.components()).collect()
    })
}

fn values_text(values: &[String]) -> String {
    match values {
        [only] => scalar(only),
        _ => format!("[{}]", values.iter().map(|it| scalar(it)).join(", ")),
    }
}

fn line(text: &str, comment: &str) -> String {
    match comment
        .replace(
            |it: char| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}'),
            " ",
        )
        .as_str()
    {
        "" => format!("{text}\n"),
        comment => format!("{text:COMMENT_COLUMN$}  # {comment}\n"),
    }
}

fn file_text(report: &FileReport, folder: &Path) -> String {
    let own = &report.description;
    let entry = |key: &str, value: &str, comment: &str| {
        line(format!("    {key}: {value}").trim_end(), comment)
    };
    let mut text = line(
        &format!("  - file: {}", scalar(&Reading::path_in(folder, &own.file))),
        "",
    );
    if !own.part.is_empty() {
        text += &entry("part", &scalar(&own.part), "");
    }
    text += &entry("service", &scalar(&own.service), "");
    for (key, entries) in [("columns", &own.columns), ("keep", &own.keep)] {
        text += &entry(key, if entries.is_empty() { "{}" } else { "" }, "");
        for (name, values) in entries {
            let kinds = report
                .kinds
                .iter()
                .find(|(heading, kinds)| key == "keep" && heading == name && !kinds.is_empty());
            let comment = kinds
                .map(|(_, kinds)| format!("it has {kinds}"))
                .unwrap_or_default();
            text += &entry(
                &format!("  {}", scalar(name)),
                &values_text(values.as_slice()),
                &comment,
            );
        }
    }
    text += &match own.hours_covered {
        Some(hours) => entry(
            "hours_covered",
            &hours.to_string(),
            "what its counts are divided by",
        ),
        None => entry("# hours_covered", "", &format!("found: {}", report.period)),
    };
    text.extend(
        (own.hours_per_count)
            .map(|it| entry("hours_per_count", &it.to_string(), "as its heading says")),
    );
    text.extend(own.date_order.map(|it| {
        entry(
            "date_order",
            if it == DateOrder::Dmy { "dmy" } else { "mdy" },
            "dmy or mdy",
        )
    }));
    let of_clock = "city or utc, for times that do not state their own";
    match own.clock {
        Some(clock) => {
            text + &entry(
                "clock",
                if clock == Clock::Utc { "utc" } else { "city" },
                of_clock,
            )
        }
        None if own.columns.contains_key("start") => text + &entry("# clock", "", of_clock),
        None => text,
    }
}

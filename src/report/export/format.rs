//! Which export a file's name asks for, and whether it may be written there.

use std::path::Path;

use crate::formats::{InputError, Loaded, check_writable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Html,
    GeoJson,
    Csv,
    Svg,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Html, Self::GeoJson, Self::Csv, Self::Svg];

    /// By the file's ending, in any case.
    pub fn of(path: &Path) -> Option<Self> {
        let ending = path.extension()?.to_str()?.to_lowercase();
        let ending = if ending == "htm" { "html" } else { &ending };
        Self::ALL
            .into_iter()
            .find(|format| format.ending() == ending)
    }

    pub fn ending(self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::GeoJson => "geojson",
            Self::Csv => "csv",
            Self::Svg => "svg",
        }
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::Html => "a brief to hand in",
            Self::GeoJson => "the zones, for a GIS",
            Self::Csv => "a table, for a spreadsheet",
            Self::Svg => "maps",
        }
    }
}

/// Finds what is wrong with `path` before any long work. Results may replace earlier results, but
/// never what they were made from.
pub fn check_destination(path: &Path, loaded: &Loaded) -> Result<Format, InputError> {
    check_writable(path)?;
    let mut inputs = loaded.files.iter().chain(&loaded.boundaries);
    let is_input = |out| inputs.any(|input| input.canonicalize().is_ok_and(|input| input == out));
    let problem = match Format::of(path) {
        None => "end the name with .csv, .geojson, .svg or .html",

        _ if path.canonicalize().is_ok_and(is_input) => {
            "this file is part of the scenario; choose another name for the results"
        }
        Some(format) => return Ok(format),
    };
    Err(InputError::at(path.display(), problem))
}

//! Results as CSV, GeoJSON, SVG and HTML. [`Export::write`] picks one by the file's ending.

mod brief;
mod command;
mod format;
mod map;
mod markup;
mod plan;
mod poster;
mod solved;
mod tables;

use std::io;
use std::path::{Path, PathBuf};

pub use command::command_line;
pub use format::{Format, check_destination};
pub use plan::PlanSummary;
pub use solved::Solved;
pub use tables::TableKind;

use crate::formats::city::Outlines;
use crate::formats::{InputError, Loaded, write_atomically};
use crate::report::sentence::and;
use crate::study::sensitivity::Summary;
use brief::Contents;

/// More designs than this do not fit side by side in a brief.
pub const MOST_DESIGNS: usize = 6;

/// What to write. A brief holds all of it; the other formats hold the last design.
pub struct Export<'a> {
    /// The baseline comes first.
    designs: Vec<Solved<'a>>,
    /// The plan of which the designs are the before and the after.
    pub plan: Option<PlanSummary>,
    /// Draws of the same designs, in their order.
    pub ranges: Option<&'a Summary>,
    /// The command that repeats the export; without one, it is made up from the designs.
    pub command: Option<String>,
    /// In place of the one that the file's name suggests.
    pub table: Option<TableKind>,
}

/// What a user should hear of a file that was written.
pub struct Written {
    /// `the fleets of chicago, under today`.
    pub what: String,
    pub notes: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error(transparent)]
    Refused(#[from] InputError),
    #[error("the solve of {0} did not converge, so no table is written")]
    NotConverged(String),
    #[error("cannot write {}: {cause}", path.display())]
    Unwritable { path: PathBuf, cause: io::Error },
}

impl<'a> Export<'a> {
    pub fn new(designs: Vec<Solved<'a>>) -> Self {
        Self {
            designs,
            plan: None,
            ranges: None,
            command: None,
            table: None,
        }
    }

    /// A brief also solves each design's benchmark, so this can take as long as the designs did.
    pub fn write(&self, path: &Path) -> Result<Written, ExportError> {
        let last =
            (self.designs.last()).ok_or_else(|| InputError::new("there is no design to write"))?;
        let format = check_destination(path, last.loaded)?;
        let unwritable = |cause| ExportError::Unwritable {
            path: path.to_owned(),
            cause,
        };
        let mut notes = Vec::new();
        let boundaries = last
            .loaded
            .boundaries
            .as_deref()
            .filter(|_| format != Format::Csv);
        let outlines = boundaries
            .map(|path| Outlines::read(path, &last.scenario().city, &mut notes))
            .transpose()?;
        let (what, bytes) = match format {
            Format::Csv | Format::GeoJson if !last.equilibrium.measures.converged => {
                return Err(ExportError::NotConverged(last.name.to_owned()));
            }
            Format::Csv => {
                let table = self.table.unwrap_or_else(|| TableKind::named_in(path));
                table.check(last.scenario())?;
                (
                    table.what(),
                    tables::csv(table, last, &last.loaded.warnings()).map_err(unwritable)?,
                )
            }
            Format::GeoJson => {
                let outlines = outlines.ok_or_else(|| no_boundaries(last.loaded))?;
                (
                    "the zones",
                    tables::geojson(last, &outlines, &last.loaded.warnings()).into(),
                )
            }
            Format::Svg => (
                "maps",
                poster::svg(last, outlines.as_ref())
                    .map_err(unwritable)?
                    .into(),
            ),
            Format::Html => {
                let contents = self.contents(path, outlines.as_ref())?;
                (
                    "a brief",
                    brief::html(&contents).map_err(unwritable)?.into(),
                )
            }
        };
        write_atomically(path, &bytes).map_err(unwritable)?;
        let shown = if format == Format::Html {
            &self.designs[..]
        } else {
            std::slice::from_ref(last)
        };
        let names: Vec<_> = shown.iter().map(|design| design.name.to_owned()).collect();
        let what = format!("{what} of {}, under {}", last.scenario().name, and(names));
        Ok(Written { what, notes })
    }

    fn contents<'b>(
        &'b self,
        path: &Path,
        outlines: Option<&'b Outlines>,
    ) -> Result<Contents<'b>, InputError> {
        let (first, others) = (&self.designs[0], &self.designs[1..]);
        if self.designs.len() > MOST_DESIGNS {
            let problem =
                format!("a report has room for {MOST_DESIGNS} designs; split them over several");
            return Err(InputError::at(path.display(), problem));
        }
        if let Some(other) = others.iter().find(|other| !other.is_comparable_with(first)) {
            let problem = format!(
                "{} and {} differ in their zones, groups or periods, so they cannot be compared",
                first.name, other.name
            );
            return Err(InputError::at(path.display(), problem));
        }
        Ok(Contents {
            designs: &self.designs,
            plan: self.plan.as_ref(),
            ranges: self.ranges,
            outlines,
            command: (self.command.clone())
                .unwrap_or_else(|| command::repeating(&self.designs, path)),
        })
    }
}

fn no_boundaries(loaded: &Loaded) -> InputError {
    InputError::new(format!(
        "scenario {} has no zone boundaries. Give the city's GeoJSON or shapefile with --boundaries FILE, \
         or export a .csv table and join it to your own layer by `id`; .svg and .html need no boundaries",
        loaded.scenario.name
    ))
}

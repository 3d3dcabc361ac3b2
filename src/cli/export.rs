//! `taxiscope export`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use color_eyre::Result;
use color_eyre::eyre::WrapErr;
use rayon::prelude::*;

use super::compare::{outcome_of_all, solve_all};
use super::scenario_args::ScenarioArgs;
use super::solve::solve_benchmark;
use super::{Outcome, output};
use crate::equilibrium::Measures;
use crate::formats::city::Outlines;
use crate::formats::{InputError, Loaded, write_atomically};
use crate::report::comparison::Compared;
use crate::report::export::{self, Dossier, TableKind};

/// More designs than this do not fit side by side.
const MOST_DESIGNS: usize = 6;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// A name, a file or a mapping; repeat it to compare designs in HTML [default: the first; in HTML, all]
    #[arg(long = "design", value_name = "DESIGN")]
    designs: Vec<String>,
    /// The file to write, ending in .csv, .geojson, .svg or .html
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The table that a CSV file holds [default: the one in the file's name, or else zones]
    #[arg(long)]
    table: Option<TableKind>,
    /// Zone boundaries (GeoJSON or shapefile) for a scenario that has none
    #[arg(long, value_name = "FILE")]
    boundaries: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Csv(TableKind),
    GeoJson,
    Svg,
    Html,
}

pub fn run(args: Args) -> Result<Outcome> {
    let format = args.format()?;
    let loaded = args.scenario.load()?;
    let boundaries = args.boundaries.as_deref().or(loaded.boundaries.as_deref());
    args.check_destination(&loaded)?;
    let outlines = outlines(format, boundaries, &loaded)?;
    let designs = solve_all(&loaded, &args.designs(format, &loaded)?)?;
    let (scenario, first) = (&loaded.scenario, &designs[0]);
    let outcome = outcome_of_all(&designs);
    let bytes = match (format, &outlines) {
        // A table has no place for a warning.
        (Format::Csv(_) | Format::GeoJson, _) if outcome != Outcome::Success => return Ok(outcome),
        (Format::Csv(table), _) => export::csv(table, scenario, &first.equilibrium)?,
        (Format::GeoJson, Some(outlines)) => {
            export::geojson(scenario, &first.equilibrium, outlines).into()
        }
        (Format::GeoJson, None) => return Err(no_boundaries(&loaded).into()),
        (Format::Svg, _) => export::svg(scenario, first, outlines.as_ref()).into(),
        (Format::Html, _) => export::html(&Dossier {
            loaded: &loaded,
            designs: &designs,
            benchmarks: &benchmarks(&loaded, &designs),
            outlines: outlines.as_ref(),
        })
        .into(),
    };
    let out = args.out.display();
    write_atomically(&args.out, &bytes).wrap_err_with(|| format!("cannot write {out}"))?;
    let names: Vec<_> = designs.iter().map(|design| design.name.as_str()).collect();
    let what = match format {
        Format::Csv(TableKind::Zones) if args.table.is_none() => {
            "the zones (--table gives fleets or links)"
        }
        Format::Csv(TableKind::Zones) | Format::GeoJson => "the zones",
        Format::Csv(TableKind::Fleets) => "the fleets",
        Format::Csv(TableKind::Links) => "the links",
        Format::Svg => "a map",
        Format::Html => "a report",
    };
    output::tell(&format!(
        "Wrote {out}: {what} of {}, under {}.",
        scenario.name,
        names.join(", ")
    ));
    Ok(outcome)
}

impl Args {
    fn format(&self) -> Result<Format, InputError> {
        let lower = |part: Option<&std::ffi::OsStr>| {
            part.unwrap_or_default().to_string_lossy().to_lowercase()
        };
        let stem = lower(self.out.file_stem());
        let in_name = |table: &TableKind| {
            table
                .to_possible_value()
                .is_some_and(|name| stem.contains(name.get_name()))
        };
        // Backwards, since a scenario's name is more likely to hold "zones" than the others.
        let named = TableKind::value_variants()
            .iter()
            .rev()
            .copied()
            .find(in_name);
        let problem = match lower(self.out.extension()).as_str() {
            "csv" => {
                return Ok(Format::Csv(
                    self.table.or(named).unwrap_or(TableKind::Zones),
                ));
            }
            _ if self.table.is_some() => "--table is for a file that ends in .csv",
            "geojson" => return Ok(Format::GeoJson),
            "svg" => return Ok(Format::Svg),
            "html" | "htm" => return Ok(Format::Html),
            _ => "end the name with .csv, .geojson, .svg or .html; `solve --json` gives JSON",
        };
        Err(InputError::at(self.out.display(), problem))
    }

    fn designs(&self, format: Format, loaded: &Loaded) -> Result<Vec<String>> {
        let named = loaded
            .scenario
            .designs
            .iter()
            .map(|named| named.name.clone());
        let problem = match (format, self.designs.len()) {
            (Format::Html, 0) if named.len() > 1 => {
                if named.len() > MOST_DESIGNS {
                    output::note(&format!(
                        "the report shows the first {MOST_DESIGNS} designs; choose others with --design"
                    ));
                }
                return Ok(named.take(MOST_DESIGNS).collect());
            }
            (_, 0) => return Ok(vec![named.into_iter().next().unwrap_or("{}".into())]),
            (_, 1) | (Format::Html, ..=MOST_DESIGNS) => return Ok(self.designs.clone()),
            (Format::Html, _) => {
                format!("a report has room for {MOST_DESIGNS} designs; split them over several")
            }
            _ => "only an .html report holds several designs; give --design once".into(),
        };
        Err(InputError::at(self.out.display(), problem).into())
    }

    /// Results may replace earlier results, but never what they were made from.
    fn check_destination(&self, loaded: &Loaded) -> Result<(), InputError> {
        let folder = self.out.parent().filter(|folder| *folder != Path::new(""));
        let out = self.out.canonicalize().ok();
        let mut inputs = loaded
            .files
            .iter()
            .chain(&loaded.boundaries)
            .chain(&self.boundaries);
        let problem = if folder.is_some_and(|folder| !folder.is_dir()) {
            "its folder does not exist; make it first"
        } else if self.out.is_dir() {
            "this is a folder; name a file"
        } else if out.is_some() && inputs.any(|input| input.canonicalize().ok() == out) {
            "this file is part of the scenario; choose another name for the results"
        } else {
            return Ok(());
        };
        Err(InputError::at(self.out.display(), problem))
    }
}

fn outlines(format: Format, path: Option<&Path>, loaded: &Loaded) -> Result<Option<Outlines>> {
    let Some(path) = path.filter(|_| !matches!(format, Format::Csv(_))) else {
        return Ok(None);
    };
    let mut notes = Vec::new();
    let outlines = Outlines::read(path, &loaded.scenario.city, &mut notes)?;
    notes.iter().for_each(|note| output::note(note));
    Ok(Some(outlines))
}

fn no_boundaries(loaded: &Loaded) -> InputError {
    InputError::new(format!(
        "scenario {} has no zone boundaries. Give the city's GeoJSON or shapefile with --boundaries FILE, \
         or export a .csv table and join it to your own layer by `id`; .svg and .html need no boundaries",
        loaded.scenario.name
    ))
}

fn benchmarks(loaded: &Loaded, designs: &[Compared]) -> Vec<Option<Measures>> {
    let solve = |design: &Compared| solve_benchmark(&loaded.scenario, &design.equilibrium.design);
    designs.par_iter().map(solve).collect()
}

//! `taxiscope export`.

use std::path::{Path, PathBuf};

use color_eyre::Result;

use super::compare::{outcome_of_all, solve_all};
use super::scenario_args::ScenarioArgs;
use super::{Outcome, output};
use crate::formats::{InputError, Loaded};
use crate::report::export::{
    Export, ExportError, Format, MOST_DESIGNS, Solved, TableKind, check_destination, command_line,
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// A name, a file or a mapping; repeat it to compare designs in HTML, the baseline first [default: the first; in HTML, all]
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

pub fn run(args: Args) -> Result<Outcome> {
    let mut loaded = args.scenario.load_for(&args.designs)?;
    loaded.boundaries = args.boundaries.clone().or(loaded.boundaries);
    let format = check_destination(&args.out, &loaded)?;
    if args.table.is_some() && format != Format::Csv {
        return Err(InputError::at(
            args.out.display(),
            "--table is for a file that ends in .csv",
        )
        .into());
    }
    let designs = solve_all(&loaded, &args.designs(format, &loaded)?)?;
    let outcome = outcome_of_all(&designs);
    let solved = designs.iter().map(|design| Solved {
        name: &design.name,
        loaded: &loaded,
        equilibrium: &design.equilibrium,
    });
    let mut export = Export::new(solved.collect());
    export.table = args.table;
    Ok(write(export, &args.out)?.unwrap_or(outcome))
}

/// Writes the export under the command that was typed, and says what it holds. Gives an outcome only
/// if there was nothing to write.
pub fn write(mut export: Export, out: &Path) -> Result<Option<Outcome>> {
    let typed = std::env::args_os().skip(1);
    export.command = Some(command_line(
        typed.map(|word| word.to_string_lossy().into_owned()),
    ));
    let written = match export.write(out) {
        Ok(written) => written,
        Err(ExportError::Refused(error)) => return Err(error.into()),
        Err(error @ ExportError::NotConverged(_)) => {
            output::tell(&format!("error: {error}"));
            return Ok(Some(Outcome::NoAnswer));
        }
        Err(error) => return Err(error.into()),
    };
    written.notes.iter().for_each(|note| output::note(note));
    output::tell(&format!("Wrote {}: {}.", out.display(), written.what));
    Ok(None)
}

impl Args {
    fn designs(&self, format: Format, loaded: &Loaded) -> Result<Vec<String>> {
        let scenario = &loaded.scenario;
        let mut named: Vec<_> = scenario
            .designs
            .iter()
            .map(|named| named.name.clone())
            .collect();
        let problem = match (format, self.designs.len()) {
            (Format::Html, 0) if named.len() > 1 => {
                // The design in force is the natural baseline.
                let in_force = scenario
                    .observed
                    .as_ref()
                    .and_then(|then| then.design.as_ref());
                named.sort_by_key(|name| in_force.is_none_or(|design| design.name != *name));
                if named.len() > MOST_DESIGNS {
                    output::note(&format!(
                        "the report shows the first {MOST_DESIGNS} designs; choose others with --design"
                    ));
                }
                named.truncate(MOST_DESIGNS);
                return Ok(named);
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
}

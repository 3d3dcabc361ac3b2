//! `taxiscope export`.

mod ranges;
mod saved_plan;

use std::path::{Path, PathBuf};

use color_eyre::Result;

use super::compare::{outcome_of_all, solve_all};
use super::scenario_args::{ScenarioArgs, choose_design};
use super::search::watch::cancel_on_interrupt;
use super::sensitivity::DrawArgs;
use super::{Outcome, output};
use crate::equilibrium::{Cancel, Equilibrium};
use crate::formats::{InputError, Loaded};
use crate::report::export::{
    Export, ExportError, Format, MOST_DESIGNS, PlanSummary, Solved, TableKind, check_destination,
    command_line,
};
use saved_plan::SavedPlan;

const EXAMPLES: &str = "Examples:
  taxiscope export chicago-2024 --design today --design south-side --out a.html
  taxiscope export chicago-2024 --plan plan.json --out brief.html
  taxiscope export chicago-2024 --period night --out groups.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("draws", |draws| draws.help("How many sets of parameters to draw for a brief's ranges [default: 50]")))]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// A name, a file or a mapping; repeat it to compare designs in HTML, the baseline first [default: the first; in HTML, all]
    #[arg(long = "design", value_name = "DESIGN")]
    designs: Vec<String>,
    /// What `plan --json` printed, in place of designs
    #[arg(long, value_name = "FILE", conflicts_with = "designs")]
    plan: Option<PathBuf>,
    /// The file to write, ending in .csv, .geojson, .svg or .html
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The table that a CSV file holds [default: the one in the file's name, or else zones]
    #[arg(long)]
    table: Option<TableKind>,
    /// Zone boundaries (GeoJSON or shapefile) for a scenario that has none
    #[arg(long, value_name = "FILE")]
    boundaries: Option<PathBuf>,
    #[command(flatten)]
    draws: DrawArgs,
    /// Decides the draws
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write a brief without ranges, which take most of its time
    #[arg(long, conflicts_with_all = ["draws", "vary"])]
    no_ranges: bool,
}

/// Where an export goes, and what it takes beyond its designs.
pub struct Request<'a> {
    pub out: &'a Path,
    pub table: Option<TableKind>,
    /// What a brief's ranges are drawn with, and their seed.
    pub draws: Option<(&'a DrawArgs, u64)>,
    /// Without one, Ctrl-C is taken over once the draws start.
    pub cancel: Option<&'a Cancel>,
}

pub fn run(mut args: Args) -> Result<Outcome> {
    let saved = args.plan.as_deref().map(SavedPlan::read).transpose()?;
    if let (Some(saved), Some(path)) = (&saved, &args.plan) {
        args.designs = vec![path.to_string_lossy().into_owned()];
        args.scenario.period = args.scenario.period.or(saved.period.clone());
    }
    let mut loaded = args.scenario.load_for(&args.designs)?;
    // The export lists its settings, and its reader does not have the file that brought them.
    (loaded.notes).retain(|note| !note.contains(" was saved with "));
    loaded.boundaries = args.boundaries.clone().or(loaded.boundaries);
    let format = args.format(&loaded)?;
    let request = Request {
        out: &args.out,
        table: args.table,
        draws: (!args.no_ranges).then_some((&args.draws, args.seed)),
        cancel: None,
    };
    if let (Some(saved), Some(path)) = (saved, &args.plan) {
        let design = choose_design(&loaded, Some(&args.designs[0]))?.design;
        let [before, after] = saved.solve(
            path,
            [&saved.plan.scenario_before(&loaded), &loaded],
            &design,
        )?;
        return request.write_plan(saved.plan, &loaded, [&before, &after]);
    }
    let designs = solve_all(&loaded, &args.designs(format, &loaded)?)?;
    let outcome = outcome_of_all(&designs);
    let solved = designs.iter().map(|design| Solved {
        name: &design.name,
        loaded: &loaded,
        equilibrium: &design.equilibrium,
    });
    match request.write(solved.collect(), None)? {
        Outcome::Success => Ok(outcome),
        other => Ok(other),
    }
}

impl Request<'_> {
    /// `planned` has the fleet at the plan's size, and `markets` are those before and under it.
    pub fn write_plan(
        &self,
        plan: PlanSummary,
        planned: &Loaded,
        markets: [&Equilibrium; 2],
    ) -> Result<Outcome> {
        let before = plan.scenario_before(planned);
        let designs = vec![
            Solved {
                name: "no plan",
                loaded: &before,
                equilibrium: markets[0],
            },
            Solved {
                name: "the plan",
                loaded: planned,
                equilibrium: markets[1],
            },
        ];
        self.write(designs, Some(plan))
    }

    /// Writes the export under the command that was typed, and says what it holds.
    pub fn write(&self, designs: Vec<Solved>, plan: Option<PlanSummary>) -> Result<Outcome> {
        let (mut ranges, mut outcome) = (None, Outcome::Success);
        if let Some((draws, seed)) = self
            .draws
            .filter(|_| Format::of(self.out) == Some(Format::Html))
        {
            let cancel = self.cancel.cloned().map_or_else(cancel_on_interrupt, Ok)?;
            ranges = ranges::ranges(&designs, draws, seed, &cancel)?;
            if cancel.is_cancelled() {
                outcome = Outcome::Interrupted;
            }
        }
        let typed = std::env::args_os()
            .skip(1)
            .map(|word| word.to_string_lossy().into_owned());
        let mut export = Export::new(designs);
        (export.plan, export.ranges, export.table) = (plan, ranges.as_ref(), self.table);
        export.command = Some(command_line(typed));
        match export.write(self.out) {
            Ok(written) => {
                written.notes.iter().for_each(|note| output::note(note));
                output::tell(&format!("Wrote {}: {}.", self.out.display(), written.what));
                Ok(outcome)
            }
            Err(ExportError::Refused(error)) => Err(error.into()),
            Err(error @ ExportError::NotConverged(_)) => {
                output::tell(&format!("error: {error}"));
                Ok(Outcome::NoAnswer)
            }
            Err(error) => Err(error.into()),
        }
    }
}

impl Args {
    fn format(&self, loaded: &Loaded) -> Result<Format, InputError> {
        let format = check_destination(&self.out, loaded)?;
        let asks_for_draws = self.draws.draws.is_some() || !self.draws.vary.is_empty();
        let compares = self.plan.is_some()
            || match self.designs.len() {
                0 => loaded.scenario.designs.len() > 1,
                given => given > 1,
            };
        let problem = if self.table.is_some() && format != Format::Csv {
            "--table is for a file that ends in .csv"
        } else if asks_for_draws && !(format == Format::Html && compares) {
            "--draws and --vary are for an .html brief of a plan, or of two designs or more"
        } else {
            return Ok(format);
        };
        Err(InputError::at(self.out.display(), problem))
    }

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

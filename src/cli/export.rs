//! `taxiscope export`.

use std::path::PathBuf;
use std::sync::Arc;

use color_eyre::Result;

use super::compare::HoursArgs;
use super::scenario_args::{ScenarioArgs, read_options, tell_notes};
use super::sensitivity::DrawArgs;
use super::values::one_of;
use super::{Outcome, output, watch};
use crate::report::export::{Export, SavedPlan, Sureness, TableKind, command_line};
use crate::study::Setup;

const EXAMPLES: &str = "Examples:
  taxiscope export new-york-green --title 'Green cabs' --question 'What would revive them?' --out brief.html
  taxiscope export new-york-green --design in-force --design airports --out brief.html
  taxiscope export chicago-weekday --plan plan.json --out brief.html
  taxiscope export chicago-weekday --period night --out groups.csv";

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
    #[arg(long, value_parser = one_of(&TableKind::ALL, TableKind::name, TableKind::about))]
    table: Option<TableKind>,
    /// Zone boundaries (GeoJSON or shapefile) for a scenario that has none
    #[arg(long, value_name = "FILE")]
    boundaries: Option<PathBuf>,
    #[command(flatten)]
    draws: DrawArgs,

    /// Write a brief without ranges, which take most of its time
    #[arg(long, conflicts_with_all = ["draws", "vary"])]
    no_ranges: bool,
    #[command(flatten)]
    brief: BriefArgs,
}

/// What a user may say of a brief.
#[derive(clap::Args)]
pub struct BriefArgs {
    /// The brief's title [default: its finding]
    #[arg(long, value_name = "TEXT", requires = "out")]
    title: Option<String>,
    /// The question that the brief answers, to stand under its title
    #[arg(long, value_name = "TEXT", requires = "out")]
    question: Option<String>,
    #[command(flatten)]
    hours: HoursArgs,
}

impl BriefArgs {
    pub fn export(&self, out: PathBuf) -> Export {
        Export {
            title: self.title.clone(),
            question: self.question.clone(),
            hours: self.hours.hours(),
            ..Export::to(out)
        }
    }
}

pub fn run(mut args: Args) -> Result<Outcome> {
    let saved = args.plan.as_deref().map(SavedPlan::read).transpose()?;
    args.scenario.period = args
        .scenario
        .period
        .or(saved.as_ref().and_then(|it| it.period.clone()));
    let setup = args.scenario.load()?;
    let mut export = Export {
        options: read_options(&setup.loaded, &args.designs)?,
        sureness: match args.no_ranges {
            true => Sureness::Untested,
            false => Sureness::Draw(args.draws.request()),
        },
        table: args.table,
        boundaries: args.boundaries,
        ..args.brief.export(args.out)
    };
    if let Some(saved) = saved {
        (export.options, export.plan) = (saved.options(&setup.loaded)?, Some(saved.plan));
    }
    write(export, &setup)
}

/// Writes the export under the command that was typed, and says what it holds.
pub fn write(mut export: Export, setup: &Arc<Setup>) -> Result<Outcome> {
    let typed = std::env::args_os().skip(1);
    export.command = Some(command_line(
        typed.map(|word| word.to_string_lossy().into_owned()),
    ));
    let written = watch::run(&export, setup)?;
    tell_notes(&written.notes);
    output::tell(&format!(
        "Wrote {}: {}.",
        export.path.display(),
        written.what
    ));
    Ok(watch::outcome_of(written.failures))
}

//! `taxiscope compare`.

use color_eyre::Result;

use super::scenario_args::{ScenarioArgs, read_options};
use super::{Outcome, output, watch};
use crate::report::comparison;
use crate::study::CompareRequest;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Two or more designs: names, files or mappings. The others are measured against the first
    #[arg(value_name = "DESIGN", required = true, num_args = 2..)]
    designs: Vec<String>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let setup = args.scenario.load()?;
    let options = read_options(&setup.loaded, &args.designs)?;
    let solved = watch::run(&CompareRequest { options }, &setup)?;
    match args.json {
        true => output::print_json(&comparison::json(&setup.loaded, &solved))?,
        false => output::print(&comparison::text(&setup.loaded, &solved))?,
    }
    Ok(watch::outcome_of(
        solved.iter().filter_map(|each| each.check().err()),
    ))
}

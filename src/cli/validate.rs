//! `taxiscope validate`.

use color_eyre::Result;

use super::scenario_args::ScenarioArgs;
use super::{Outcome, output, watch};
use crate::study::validate::ValidateRequest;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let setup = args.scenario.load()?;
    let validation = watch::run(&ValidateRequest, &setup)?;
    match args.json {
        true => output::print_json(&validation.json(&setup.loaded))?,
        false => output::print(&validation.text(&setup.loaded))?,
    }
    Ok(watch::outcome_of(validation.check().err()))
}

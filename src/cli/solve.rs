//! `taxiscope solve`.

use std::sync::Arc;

use color_eyre::Result;

use super::scenario_args::ScenarioArgs;
use super::{Outcome, output, watch};
use crate::report::{json, solution};
use crate::scenario::Proposal;
use crate::study::{CompareRequest, Setup};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// A design's name, a file, or a mapping such as '{A: [2, 5, 6], B: all}' [default: the
    /// scenario's first]
    #[arg(long)]
    design: Option<String>,
    /// List every zone, not only those with the longest waits
    #[arg(long)]
    zones: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (setup, design) = args.scenario.load_under(args.design.as_deref())?;
    print(&setup, design, args.json, args.zones)
}

/// Solves one design and prints its result.
pub fn print(setup: &Arc<Setup>, design: Proposal, json: bool, all_zones: bool) -> Result<Outcome> {
    let solved = &watch::run(
        &CompareRequest {
            options: vec![design],
        },
        setup,
    )?[0];
    match json {
        true => output::print_json(&json::solution(solved))?,
        false => output::print(&solution::text(solved, all_zones))?,
    }
    Ok(watch::outcome_of(solved.check().err()))
}

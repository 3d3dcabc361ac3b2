//! `taxiscope solve`.

use std::sync::Arc;

use color_eyre::Result;

use super::scenario_args::ScenarioArgs;
use super::{Outcome, output, watch};
use crate::report::solution::Extras;
use crate::report::{json, solution};
use crate::scenario::Proposal;
use crate::study::{CompareRequest, Setup, Solved};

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
    /// Also print the total of welfare, the wait gap, the benchmark and the residuals, as the paper's market always does
    #[arg(long)]
    details: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (setup, design) = args.scenario.load_under(args.design.as_deref())?;
    let solved = solve(&setup, design)?;
    let today = if args.json {
        None
    } else {
        today(&args.scenario, &solved)?
    };
    show(
        &solved,
        args.json,
        Extras {
            today: today.as_ref(),
            all_zones: args.zones,
            details: args.details,
        },
    )
}

/// Solves one design and prints its result.
pub fn print(setup: &Arc<Setup>, design: Proposal, json: bool, all_zones: bool) -> Result<Outcome> {
    show(
        &solve(setup, design)?,
        json,
        Extras {
            all_zones,
            ..Extras::default()
        },
    )
}

/// What a report in the street market measures `solved` against, unless that is today's policy.
pub fn today(scenario: &ScenarioArgs, solved: &Solved) -> Result<Option<Solved>> {
    if !solved.scenario().market().leads_with_coverage || watch::INTERRUPT.is_cancelled() {
        return Ok(None);
    }
    let setup = scenario.load()?;
    let today = setup.loaded.today();
    let own = setup.with(&today.settings)?;
    let is_same = own.loaded.settings == solved.loaded().settings
        && today.design == solved.equilibrium.design;
    if is_same || !own.scenario().has_zones_of(solved.scenario()) {
        return Ok(None);
    }
    Ok(Some(solve(&setup, today)?).filter(|today| today.check().is_ok()))
}

fn solve(setup: &Arc<Setup>, design: Proposal) -> Result<Solved> {
    Ok(watch::run(
        &CompareRequest {
            options: vec![design],
        },
        setup,
    )?
    .remove(0))
}

fn show(solved: &Solved, json: bool, extras: Extras) -> Result<Outcome> {
    match json {
        true => output::print_json(&json::solution(solved))?,
        false => output::print(&watch::during(watch::REPORTING, || {
            solution::text(solved, extras)
        }))?,
    }
    Ok(watch::outcome_of(solved.check().err()))
}

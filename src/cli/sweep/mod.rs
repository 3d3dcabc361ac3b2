//! `taxiscope sweep`.

mod job;
mod progress;
mod run;
mod vary;

use std::path::PathBuf;
use std::str::FromStr;

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use self::job::{Job, Work};
use self::run::Run;
use self::vary::{Plan, Vary};
use super::Outcome;
use super::scenario_args::{ScenarioArgs, choose_design, load};
use super::search::check_destination;
use super::search::task_args::{TaskArgs, objective_parser};
use super::search::watch::cancel_on_interrupt;
use crate::formats::{Loaded, ScenarioSource};
use crate::search::Objective;

const EXAMPLES: &str = "Examples:
  taxiscope sweep four-zones --vary split.A=0,700,890
  taxiscope sweep four-zones --vary fleet_total=3200,2830,2500 --all-areas --csv
  taxiscope sweep four-zones --vary demand=base,demand-swapped.csv
  taxiscope sweep four-zones --vary fleets.A.fare.per_km=4,3 --vary fleets.A.fare.per_hour=50,40
  taxiscope sweep chicago --vary split.neighbourhood=100:500:100 --out split.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// A key and its values; repeat it for keys that move together
    ///
    /// KEY is any key of --set, `split.FLEET` (that fleet's taxis, taken from the unrestricted
    /// fleet) or `fleet_total` (all fleets scaled alike). A value may be a range FROM:TO:STEP, or
    /// `base` for the scenario's own.
    #[arg(long, required = true, value_name = "KEY=V1,V2...")]
    vary: Vec<Vary>,
    /// Solve this design at each value, and do not search
    #[arg(long, conflicts_with_all = ["objective", "all_areas", "method", "fleets", "from"])]
    design: Option<String>,
    /// Search for this objective only [default: both]
    #[arg(long, value_parser = objective_parser())]
    objective: Option<Objective>,
    /// Also list every area at each value (small scenarios)
    #[arg(long)]
    all_areas: bool,
    /// Also write the rows here as they finish: CSV or JSON by the extension, else a table. The
    /// same command then resumes from the folder FILE.progress
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Do only every Nth value, from the Kth on; shards with one --out fill it together
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    /// Print the rows as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print the rows as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    task: TaskArgs,
}

#[derive(Clone, Copy, Debug)]
struct Shard {
    /// Counts from 1.
    number: usize,
    of: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text
            .split_once('/')
            .and_then(|(number, of)| number.parse().ok().zip(of.parse().ok()));
        let valid = parts.filter(|(number, of)| (1..=*of).contains(number));
        let shard = valid.map(|(number, of)| Self { number, of });
        shard.ok_or("give K/N with K from 1 to N, such as 2/8")
    }
}

pub fn run(args: Args) -> Result<Outcome> {
    let cancel = cancel_on_interrupt()?;
    let plan = Plan::new(&args.vary)?;
    let source = args.scenario.source()?;
    let base = load(&source, &args.scenario.settings)?;
    // Every value is checked before the first is searched.
    let jobs = (0..plan.points.len()).map(|point| {
        job(&args, &source, &base, &plan, point)
            .wrap_err_with(|| format!("at {}", plan.label(point)))
    });
    let jobs = jobs.collect::<Result<Vec<_>>>()?;
    if let Some(out) = &args.out {
        check_destination(out)?;
    }
    Run::new(&args, &base, &plan, &jobs)?.complete(&cancel)
}

fn job(
    args: &Args,
    source: &ScenarioSource,
    base: &Loaded,
    plan: &Plan,
    point: usize,
) -> Result<Job> {
    let settings: Vec<_> = base
        .settings
        .iter()
        .cloned()
        .chain(plan.settings(point))
        .collect();
    let loaded = source.load(&settings)?;
    let mut task = args.task.task(&loaded)?;
    let work = match &args.design {
        Some(design) => {
            task.start = choose_design(&loaded, Some(design))?.design;
            task.fleets
                .retain(|&fleet| task.start.area(fleet).is_some());
            Work::Solve(task.start.clone())
        }
        None => Work::Search {
            objectives: args
                .objective
                .map_or_else(|| Objective::ALL.to_vec(), |only| vec![only]),
            all_areas: args.all_areas,
        },
    };
    let mut scenario = loaded.scenario;
    let market = task.fleets_in_market(&scenario);
    plan.resize_fleets(point, &mut scenario, &market)?;
    Ok(Job {
        label: plan.label(point),
        scenario,
        task,
        work,
    })
}

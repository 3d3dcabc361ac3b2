//! `taxiscope sweep`.

use color_eyre::Result;

use super::batch_args::BatchArgs;
use super::scenario_args::{ScenarioArgs, tell_notes};
use super::search::{TaskArgs, objective_parser};
use super::{Outcome, watch};
use crate::search::Objective;
use crate::study::sweep::{SweepRequest, Vary, Work};

const EXAMPLES: &str = "Examples:
  taxiscope sweep new-york-green --design in-force --vary fleets.green.fare_factor=0.6:1.2:0.1 --out fares.svg
  taxiscope sweep four-zones --vary split.A=100:1100:200 --cross demand_scale=1,1.3 --out split.html
  taxiscope sweep four-zones --vary fleet_total=3200,2830,2500 --all-areas --csv
  taxiscope sweep four-zones --vary fleets.A.fare.per_km=4,3 --vary fleets.A.fare.per_hour=50,40";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// A key and its values; repeat it for keys that move together
    ///
    /// KEY is any key of --set, `split.FLEET` (that fleet's taxis, taken from the unrestricted
    /// fleet), `fleet_total` (all fleets scaled alike) or `fare_scale` (a factor on all fares). A
    /// value may be a range FROM:TO:STEP, or `base` for the scenario's own.
    #[arg(long, required = true, value_name = "KEY=V1,V2...")]
    vary: Vec<Vary>,
    /// Another key, each of whose values is taken with each value of --vary; repeatable
    #[arg(long, value_name = "KEY=V1,V2...")]
    cross: Vec<Vary>,
    /// Solve this design at each value, and do not search
    #[arg(long, conflicts_with_all = ["objective", "all_areas", "method", "fleets", "from"])]
    design: Option<String>,
    /// Search for this objective only [default: welfare, and also equity in the paper's market or
    /// coverage in the street market]
    #[arg(long, value_parser = objective_parser())]
    objective: Option<Objective>,
    /// Also list every area at each value, and in a chart draw a line for each (small scenarios)
    #[arg(long)]
    all_areas: bool,
    /// Fit the zone constants again wherever a value changes behaviour (street market)
    #[arg(long)]
    refit: bool,
    #[command(flatten)]
    batch: BatchArgs,
    #[command(flatten)]
    task: TaskArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let mut search = args.task.spec();
    search.start = args.design.clone().or(search.start);
    let setup = args.scenario.load_from(search.start.as_deref())?;
    let request = SweepRequest {
        vary: args
            .vary
            .into_iter()
            .chain(args.cross.into_iter().map(Vary::crossed))
            .collect(),
        work: match args.design {
            Some(_) => Work::Solve,
            None => Work::Search {
                objective: args.objective,
                all_areas: args.all_areas,
            },
        },
        search,
        refit: args.refit,
        resume: args.batch.resume(),
    };
    let swept = args.batch.run(&request, &setup)?;
    tell_notes(&swept.remarks());
    Ok(watch::outcome_of(swept.failure()))
}

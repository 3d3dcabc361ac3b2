//! `taxiscope sensitivity`.

use color_eyre::Result;

use super::batch_args::BatchArgs;
use super::scenario_args::{ScenarioArgs, read_options};
use super::{Outcome, output, watch};
use crate::report::number;
use crate::scenario::Uncertainty;
use crate::study::sensitivity::{DrawRequest, Draws, SensitivityRequest, parse_range};

const EXAMPLES: &str = "Examples:
  taxiscope sensitivity chicago-weekday today south-side --period midday
  taxiscope sensitivity chicago-weekday today south-side --vary demand_scale=0.9..1.2
  taxiscope sensitivity new-york-2024 in-force unrestricted --out draws.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Two or more designs: names, files or mappings. The others are measured against the first
    #[arg(value_name = "DESIGN", required = true, num_args = 2..)]
    designs: Vec<String>,
    #[command(flatten)]
    draws: DrawArgs,

    #[command(flatten)]
    batch: BatchArgs,
}

/// The flags that say what to draw, for every command that asks how sure an answer is.
#[derive(clap::Args)]
pub struct DrawArgs {
    /// How many sets of parameters to draw [default: 200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=Draws::MOST as i64))]
    draws: Option<u32>,
    /// A range to draw any number of --set from, in place of the scenario's `uncertainty`; repeatable
    #[arg(long, value_name = "KEY=LOW..HIGH", value_parser = parse_range)]
    vary: Vec<Uncertainty>,
    /// Decides every random draw
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl DrawArgs {
    pub fn request(&self) -> DrawRequest {
        DrawRequest {
            count: self.draws.map(|count| count as usize),
            vary: self.vary.clone(),
            seed: self.seed,
        }
    }
}

pub fn run(args: Args) -> Result<Outcome> {
    let setup = args.scenario.load()?;
    let request = SensitivityRequest {
        options: read_options(&setup.loaded, &args.designs)?,
        draws: args.draws.request(),
        resume: args.batch.resume(),
    };
    let drawn = args.batch.run(&request, &setup)?;
    if drawn.summary.failed > 0 && drawn.summary.solved > 0 {
        let (failed, all) = (
            number::count(drawn.summary.failed),
            number::counted(drawn.finished.len(), "draw"),
        );
        output::note(&format!(
            "{failed} of {all} failed; the figures rest on the others"
        ));
    }
    Ok(watch::outcome_of(drawn.check().err()))
}

//! `taxiscope sensitivity`.

use std::sync::{Arc, OnceLock};

use color_eyre::Result;

use super::batch::{self, Batch, BatchArgs, Format};
use super::compare::choose_designs;
use super::scenario_args::{ScenarioArgs, load_for};
use super::search::watch::cancel_on_interrupt;
use super::{Outcome, output, solve};
use crate::equilibrium::Cancel;
use crate::formats::progress::Fingerprint;
use crate::formats::{InputError, Loaded, ScenarioSource, Setting};
use crate::report::number;
use crate::report::sensitivity::Sensitivity;
use crate::scenario::Uncertainty;
use crate::study::sensitivity::{Alternative, Base, Draw, Draws, parse_range};

const EXAMPLES: &str = "Examples:
  taxiscope sensitivity chicago-2024 today south-side --period midday
  taxiscope sensitivity chicago-2024 today south-side --vary demand_scale=0.9..1.2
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
    /// Decides the draws
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    batch: BatchArgs,
}

/// The flags that say what to draw, for every command that asks how sure an answer is.
#[derive(clap::Args)]
pub struct DrawArgs {
    /// How many sets of parameters to draw [default: 200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=Draws::MOST as i64))]
    pub draws: Option<u32>,
    /// A range to draw any number of --set from, in place of the scenario's `uncertainty`; repeatable
    #[arg(long, value_name = "KEY=LOW..HIGH", value_parser = parse_range)]
    pub vary: Vec<Uncertainty>,
}

impl DrawArgs {
    /// Checks the ranges, and notes any that `--set` overrules.
    pub fn sample(&self, loaded: &Loaded, seed: u64) -> Result<Draws, InputError> {
        let count = self.draws.map_or(Draws::USUAL, |count| count as usize);
        let draws = Draws::new(base_of(loaded), self.vary.clone(), count, seed)?;
        draws.notes().iter().for_each(|note| output::note(note));
        Ok(draws)
    }
}

pub fn base_of(loaded: &Loaded) -> Base {
    let (argument, own, period) = (
        loaded.argument.clone(),
        loaded.settings.clone(),
        loaded.period.clone(),
    );
    let source = OnceLock::new();
    let rebuild = move |drawn: &[Setting]| {
        let source = source
            .get_or_init(|| ScenarioSource::open(&argument))
            .clone()?;
        let loaded = source.load(&[&own, drawn].concat())?;
        Ok(loaded.in_period(period.as_deref())?.scenario)
    };
    Base {
        scenario: loaded.scenario.clone(),
        settings: loaded.settings.clone(),
        rebuild: Some(Arc::new(rebuild)),
    }
}

struct Run {
    loaded: Loaded,
    draws: Draws,
    alternatives: Vec<Alternative>,
}

pub fn run(args: Args) -> Result<Outcome> {
    let cancel = cancel_on_interrupt()?;
    let scenario = &args.scenario;
    let loaded = load_for(&scenario.source()?, &args.designs, &scenario.settings)?;
    let loaded = loaded.in_period(scenario.period.as_deref())?;
    let designs = choose_designs(&loaded, &args.designs)?;
    let run = Run {
        alternatives: Alternative::of_designs(&designs),
        draws: args.draws.sample(&loaded, args.seed)?,
        loaded,
    };
    run.draws
        .warning()
        .iter()
        .for_each(|it| output::warning(it));
    let Some(draws) = batch::complete(&run, &args.batch, &cancel)? else {
        return Ok(Outcome::Interrupted);
    };
    let failed = draws.iter().filter(|draw| draw.outcomes.is_err()).count();
    if failed > 0 && failed == draws.len() {
        output::tell("error: no draw could be fitted and solved; narrow the ranges");
        return Ok(Outcome::NoAnswer);
    }
    if failed > 0 {
        let (failed, all) = (number::count(failed), number::counted(draws.len(), "draw"));
        output::note(&format!(
            "{failed} of {all} failed; the figures rest on the others"
        ));
    }
    Ok(Outcome::Success)
}

impl Batch for Run {
    type Part = Draw;
    const NOUN: &str = "draw";

    fn parts(&self) -> usize {
        self.draws.count()
    }

    fn runs_side_by_side(&self) -> bool {
        true
    }

    fn label(&self, draw: usize) -> String {
        Vec::from_iter(self.draws.settings(draw).iter().map(ToString::to_string)).join(", ")
    }

    fn fingerprints(&self) -> impl Iterator<Item = Fingerprint> {
        let shared = Fingerprint::of_scenario(self.draws.base()).and(&self.alternatives);
        (0..self.parts()).map(move |draw| shared.clone().and(&(draw, self.draws.settings(draw))))
    }

    fn run(&self, draw: usize, cancel: &Cancel) -> Result<Option<Draw>> {
        Ok(self.draws.solve(draw, &self.alternatives, cancel))
    }

    fn render(&self, done: &[(usize, &Draw)], format: Format) -> Result<String> {
        let finished = done.iter().map(|&(_, draw)| draw).collect();
        let report = Sensitivity::new(&self.draws, &self.alternatives, finished);
        Ok(match format {
            Format::Csv => report.csv()?,
            Format::Json => format!("{:#}\n", report.json(&self.loaded)),
            Format::Table => {
                let mut draws = number::counted(self.parts(), "draw");
                if done.len() < self.parts() {
                    draws = format!("{} of {draws}", number::count(done.len()));
                }
                let subject = format!("{} designs over {draws}", self.alternatives.len());
                format!(
                    "{}\n\n{}\n",
                    solve::title_with(&self.loaded, &subject, self.draws.warning()),
                    report.text()
                )
            }
        })
    }
}

//! `taxiscope compare`.

use color_eyre::Result;
use rayon::prelude::*;

use super::scenario_args::{ScenarioArgs, choose_design};
use super::solve::{is_typed_in_place, outcome_of, title};
use super::{Outcome, output};
use crate::equilibrium::Solver;
use crate::formats::Loaded;
use crate::report::comparison::{self, Compared};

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
    let loaded = args.scenario.load()?;
    let scenario = &loaded.scenario;
    let compared = solve_all(&loaded, &args.designs)?;
    let (baseline, others) = (&compared[0], &compared[1..]);
    if args.json {
        output::print_json(&comparison::json(&loaded, baseline, others))?;
    } else {
        let title = title(&loaded, &format!("{} designs", compared.len()));
        output::print(&format!(
            "{title}\n\n{}",
            comparison::text(scenario, baseline, others)
        ))?;
    }
    Ok(outcome_of_all(&compared))
}

/// Reads and solves DESIGN arguments, and gives each a short name of its own.
pub fn solve_all(loaded: &Loaded, designs: &[String]) -> Result<Vec<Compared>> {
    let designs = designs
        .iter()
        .map(|design| choose_design(loaded, Some(design)));
    let designs = designs.collect::<Result<Vec<_>, _>>()?;
    let solver = Solver::new(&loaded.scenario);
    Ok((designs.par_iter().enumerate())
        .map(|(index, chosen)| {
            let namesakes = designs
                .iter()
                .filter(|other| other.name == chosen.name)
                .count();
            Compared {
                name: if namesakes > 1 || is_typed_in_place(chosen) {
                    format!("design {}", index + 1)
                } else {
                    chosen.name.clone()
                },
                equilibrium: solver.solve(&chosen.design),
            }
        })
        .collect())
}

pub fn outcome_of_all(compared: &[Compared]) -> Outcome {
    let outcomes = compared
        .iter()
        .map(|each| outcome_of(&each.name, &each.equilibrium));
    outcomes
        .max_by_key(|&outcome| outcome as u8)
        .unwrap_or(Outcome::Success)
}

//! `taxiscope compare`.

use color_eyre::Result;

use super::scenario_args::{ScenarioArgs, choose_design};
use super::solve::{outcome_of, title};
use super::{Outcome, output};
use crate::equilibrium::Solver;
use crate::formats::Loaded;
use crate::report::comparison;
use crate::scenario::NamedDesign;
use crate::study::compare::{Compared, compare};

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
    let loaded = args.scenario.load_for(&args.designs)?;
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

/// Reads DESIGN arguments. One that is typed in place has no name.
pub fn choose_designs(loaded: &Loaded, arguments: &[String]) -> Result<Vec<NamedDesign>> {
    let choose = |argument: &String| {
        let chosen = choose_design(loaded, Some(argument))?;
        Ok(NamedDesign {
            name: if chosen.is_typed {
                String::new()
            } else {
                chosen.name
            },
            design: chosen.design,
        })
    };
    arguments.iter().map(choose).collect()
}

/// Reads and solves DESIGN arguments.
pub fn solve_all(loaded: &Loaded, arguments: &[String]) -> Result<Vec<Compared>> {
    let designs = choose_designs(loaded, arguments)?;
    Ok(compare(&Solver::new(&loaded.scenario), &designs))
}

pub fn outcome_of_all(compared: &[Compared]) -> Outcome {
    let outcomes = compared
        .iter()
        .map(|each| outcome_of(&each.name, &each.equilibrium));
    outcomes
        .max_by_key(|&outcome| outcome as u8)
        .unwrap_or(Outcome::Success)
}

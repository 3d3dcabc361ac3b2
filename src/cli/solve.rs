//! `taxiscope solve`.

use color_eyre::Result;

use super::scenario_args::{ScenarioArgs, choose_design};
use super::{Outcome, output};
use crate::equilibrium::{Cancel, Equilibrium, Solver};
use crate::formats::{ChosenDesign, Loaded};
use crate::report::solution::Solution;
use crate::report::{json, names, text};
use crate::scenario::Scenario;
use crate::study::benchmark;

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
    let loaded = args.scenario.load_for(args.design.as_slice())?;
    let design = choose_design(&loaded, args.design.as_deref())?;
    print(&loaded, &design, args.json, args.zones)
}

/// Solves one design and prints what `solve` prints.
pub fn print_solution(loaded: &Loaded, design: &ChosenDesign, json: bool) -> Result<Outcome> {
    print(loaded, design, json, false)
}

fn print(loaded: &Loaded, design: &ChosenDesign, json: bool, all_zones: bool) -> Result<Outcome> {
    let scenario = &loaded.scenario;
    let equilibrium = Solver::new(scenario).solve(&design.design);
    if json {
        output::print_json(&json::solution(loaded, &equilibrium))?;
    } else {
        let named = format!("design {}", design.name);
        let title = title(
            loaded,
            if design.is_typed {
                "the design given"
            } else {
                &named
            },
        );
        output::print(&format!(
            "{title}\n\n{}",
            report(scenario, &equilibrium, all_zones)
        ))?;
    }
    Ok(outcome_of(&design.name, &equilibrium))
}

/// The scenario, the subject, the time of day and every value that `--set` changed; then warnings.
pub fn title(loaded: &Loaded, subject: &str) -> String {
    title_with(loaded, subject, loaded.warnings())
}

/// As [`title`], for a command that refits, and so has warnings of its own.
pub fn title_with(
    loaded: &Loaded,
    subject: &str,
    warnings: impl IntoIterator<Item = String>,
) -> String {
    let settings: Vec<_> = loaded.settings.iter().map(ToString::to_string).collect();
    let with = if settings.is_empty() { "" } else { ", with " };
    let when =
        names::time_of_day(&loaded.scenario).map_or(String::new(), |when| format!(", in {when}"));
    let title = format!(
        "{}: {subject}{when}{with}{}",
        loaded.scenario.name,
        settings.join(", ")
    );
    let warnings = warnings
        .into_iter()
        .map(|warning| format!("WARNING: {warning}"));
    text::sections(
        [title]
            .into_iter()
            .chain(warnings)
            .map(|part| text::paragraph(&part, 2)),
    )
}

/// The planner's report, for which the benchmark is solved too.
pub fn report(scenario: &Scenario, equilibrium: &Equilibrium, all_zones: bool) -> String {
    let benchmark = benchmark::solve(scenario, &equilibrium.design, &Cancel::default());
    Solution {
        scenario,
        equilibrium,
        benchmark,
        all_zones,
    }
    .text()
}

/// Also says on standard error if the solve did not converge.
pub fn outcome_of(design: &str, equilibrium: &Equilibrium) -> Outcome {
    if equilibrium.measures.converged {
        return Outcome::Success;
    }
    output::tell(&format!(
        "error: the solve of design {design} did not converge; its figures are not an equilibrium"
    ));
    Outcome::NoAnswer
}

//! `taxiscope search`.

mod constraint_args;
mod task_args;

use std::path::{Path, PathBuf};

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

pub(super) use self::constraint_args::ConstraintArgs;
pub(super) use self::task_args::{AreaArgs, TaskArgs, objective_parser};
use super::scenario_args::ScenarioArgs;
use super::{Outcome, output, solve, watch};
use crate::formats::{check_writable, write_design};
use crate::report::chart::{Charted, Figure};
use crate::report::export::Format;
use crate::report::names;
use crate::report::solution::Extras;
use crate::search::Objective;
use crate::study::{SearchRequest, Solved};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// What to improve
    #[arg(long, default_value = "welfare", value_parser = objective_parser())]
    objective: Objective,
    /// Also list the front of welfare against coverage (equity in the paper's market); `best` then
    /// searches along all of it
    #[arg(long)]
    front: bool,
    /// With --by group or --border-cost, skip the second search that shows what tidiness gives up
    #[arg(long)]
    no_comparison: bool,
    /// Save the design found, for --design; or, by the ending .svg or .html, a chart of the search
    /// and of any front. Repeat it for both
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// Also print the total of welfare, the wait gap, the benchmark and the residuals, as the paper's market always does
    #[arg(long)]
    details: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    task: TaskArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let setup = args.scenario.load_from(args.task.from.as_deref())?;
    args.out.iter().try_for_each(|out| check_writable(out))?;
    setup
        .loaded
        .warnings()
        .iter()
        .for_each(|it| output::warning(it));
    let mut search = args.task.spec();
    (search.how.objective, search.how.trace_front) = (args.objective, args.front);
    let found = watch::run(
        &SearchRequest {
            search,
            prices_tidiness: !args.no_comparison,
        },
        &setup,
    )?;

    // A reader that closes the pipe must not cost the design, nor a full disk the report.
    let saved = Vec::from_iter(args.out.iter().map(|out| match Figure::is_named_by(out) {
        true => draw(out, &found),
        false => save(out, &found.solved),
    }));
    if args.json {
        output::print_json(&found.json())?;
    } else {
        let today = solve::today(&args.scenario, &found.solved)?;
        let extras = Extras {
            today: today.as_ref(),
            all_zones: false,
            details: args.details,
        };
        output::print(&watch::during(watch::REPORTING, || found.text(extras)))?;
    }
    saved.into_iter().collect::<Result<()>>()?;
    Ok(watch::outcome_of(found.check().err()))
}

pub(super) fn draw(out: &Path, answer: &impl Charted) -> Result<()> {
    watch::during(watch::REPORTING, || answer.figure()).write(out)?;
    output::note(&format!("saved the chart to {}", out.display()));
    Ok(())
}

pub(super) fn save(out: &Path, solved: &Solved) -> Result<()> {
    let (design, scenario) = (&solved.equilibrium.design, solved.scenario());
    write_design(out, design, scenario, &solved.loaded().settings).wrap_err_with(|| {
        format!(
            "cannot save the design ({}) to {}",
            names::design(scenario, design, 0),
            out.display()
        )
    })?;
    output::note(&format!("saved the design to {}", out.display()));
    if let Some(format) = Format::of(out) {
        output::note(&format!(
            "that is a design in YAML, whatever its name; for {}, give it to `taxiscope export --design`",
            format.about()
        ));
    }
    Ok(())
}

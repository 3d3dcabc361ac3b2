//! `taxiscope plan`.

use std::path::PathBuf;

use color_eyre::Result;

use super::scenario_args::ScenarioArgs;
use super::search::{AreaArgs, ConstraintArgs, draw, save};
use super::sensitivity::DrawArgs;
use super::values::share;
use super::{Outcome, export, output, watch};
use crate::formats::{InputError, check_writable};
use crate::report::export::{Format, Sureness};
use crate::report::plan as report;
use crate::search::Task;
use crate::study::SearchSpec;
use crate::study::plan::PlanRequest;

#[derive(clap::Args)]
#[command(mut_arg("min_coverage", |limit| limit.required(true)))]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// The fleet to size and, if it is restricted, to give an area [default: the only restricted
    /// fleet]
    #[arg(long)]
    fleet: Option<String>,
    /// The design or option that the plan changes: the other fleets keep their areas in it [default: the scenario's first]
    #[arg(long, value_name = "DESIGN")]
    from: Option<String>,
    /// The design or option to measure the plan against [default: today]
    #[arg(long, value_name = "DESIGN")]
    against: Option<String>,
    /// The most licences to try [default: ten times all the scenario's taxis]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    max_size: Option<u32>,
    /// Also give the best coverage at each size
    #[arg(long)]
    curve: bool,
    /// Meet the limits in this share of the draws from the scenario's `uncertainty`, such as 0.9
    #[arg(long, value_name = "SHARE", value_parser = confidence, allow_negative_numbers = true)]
    confidence: Option<f64>,
    #[command(flatten)]
    draws: DrawArgs,
    /// Where areas are too many to try them all, stop each search for one after this many designs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evaluations: Option<u64>,
    /// Write a brief without ranges, which take most of its time
    #[arg(long)]
    no_ranges: bool,
    /// Write a brief (.html), maps (.svg; with --curve, its chart) or tables (.csv, .geojson); by any other ending, the
    /// design with the fleet's size, for --design
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    brief: export::BriefArgs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    areas: AreaArgs,
    #[command(flatten)]
    constraints: ConstraintArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (setup, draws) = (args.scenario.load()?, args.draws.request());
    setup
        .loaded
        .warnings()
        .iter()
        .for_each(|it| watch::say_once(output::warning, it));
    let format = args.out.as_deref().and_then(Format::of);
    let mut export = args
        .out
        .clone()
        .filter(|_| format.is_some())
        .map(|out| args.brief.export(out));
    if let Some(export) = &mut export {
        if format == Some(Format::Html) && !args.no_ranges {
            export.sureness = Sureness::Draw(draws.clone());
        }
        export.check(&setup.loaded)?;
    }
    args.out.as_deref().map(check_writable).transpose()?;
    if draws.is_stated()
        && args.confidence.is_none()
        && (format != Some(Format::Html) || args.no_ranges)
    {
        let problem = "--draws and --vary have no effect here; add --confidence, such as 0.9";
        return Err(InputError::new(problem).into());
    }
    let request = PlanRequest {
        fleet: args.fleet,
        search: SearchSpec {
            start: args.from,
            limits: args.constraints.limits(),
            how: Task {
                evaluations: args.evaluations,
                seed: draws.seed,
                ..args.areas.task()
            },
            ..SearchSpec::default()
        },
        against: args.against,
        max_size: args.max_size,
        curve: args.curve || format == Some(Format::Html),
        confidence: args.confidence,
        draws,
    };
    let plan = watch::run(&request, &setup)?;

    // A reader that closes the pipe must not cost the file, nor a full disk the report.
    let saved = match (&args.out, export) {
        (Some(out), _) if plan.interrupted && out.exists() => {
            output::note(&format!(
                "the plan was interrupted, so {} is left as it was",
                out.display()
            ));
            Ok(())
        }
        (Some(out), _) if args.curve && format == Some(Format::Svg) => draw(out, &plan),
        (_, Some(export)) => export::write(export.of_plan(&plan), &setup).map(drop),
        (Some(out), None) => save(out, &plan.solved),
        (None, None) => Ok(()),
    };
    let printed = match args.json {
        true => output::print_json(&report::json(&plan)),
        false => output::print(&watch::during(watch::REPORTING, || {
            report::text(&setup, &plan)
        })),
    };
    saved.and(printed)?;
    Ok(watch::outcome_of(report::failure(&plan)))
}

fn confidence(text: &str) -> Result<f64, &'static str> {
    (share(text).ok().filter(|&share| share > 0.0))
        .ok_or("give a share above 0 and up to 1, such as 0.9")
}

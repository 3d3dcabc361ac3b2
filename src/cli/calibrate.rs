//! `taxiscope calibrate`.

use std::path::{Path, PathBuf};

use color_eyre::Result;
use itertools::Itertools;

use super::import_city::trip_args::{self, TripArgs};
use super::scenario_args::ScenarioArgs;
use super::{Outcome, output, watch};
use crate::formats::message::listed;
use crate::formats::table::{Table, heading_key};
use crate::formats::{Destination, InputError, Loaded, ScenarioDraft, Setting};
use crate::import::city::{Observed, Outlines};
use crate::study::Setup;
use crate::study::calibrate::{CalibrateRequest, Pickups};

const OBSERVED_TABLE: &str = "observed.pickups";

const EXAMPLES: &str = "Examples:
  taxiscope calibrate chicago-weekday --set matching=0.15 --out refitted
  taxiscope calibrate mycity --observed pickups.csv --design today --out fitted";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    fit: FitArgs,
    #[command(flatten)]
    reading: TripArgs,
}

#[derive(clap::Args)]
struct FitArgs {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Observed pick-ups: a count for each zone, a table of trips, or the trip records [default:
    /// the scenario's own]
    #[arg(long, value_name = "FILE")]
    observed: Vec<PathBuf>,
    /// The design in force when they were observed [default: the scenario's `observed.design`, or
    /// else its first]
    #[arg(long)]
    design: Option<String>,
    /// The fleets that were observed [default: all; in the paper's market, the one that the file is
    /// named after]
    #[arg(long, value_name = "A,B", value_delimiter = ',', alias = "fleet")]
    fleets: Vec<String>,
    /// Also move the parameters under `uncertainty`, as little as it takes, until the known facts hold
    #[arg(long, conflicts_with = "no_fit")]
    facts: bool,
    /// Only score the scenario as it is, as on hours that the fit has not seen
    #[arg(long, conflicts_with_all = ["dispersions", "out"])]
    no_fit: bool,
    /// A folder to write the fitted scenario to
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Overwrite a scenario that is already there
    #[arg(long, requires = "out")]
    force: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    paper: PaperArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "In the paper's market")]
#[group(id = "paper")]
struct PaperArgs {
    /// Fit the dispersions too
    #[arg(long)]
    dispersions: bool,
    /// Fit only the zones' shares, even where the file gives pick-ups an hour
    #[arg(long)]
    shares_only: bool,
    /// The share of zones to leave out of the fit and test it on [default: 0.25]
    #[arg(long, value_name = "SHARE", value_parser = hold_out)]
    hold_out: Option<f64>,
}

fn hold_out(text: &str) -> Result<f64, &'static str> {
    let share = text
        .parse()
        .ok()
        .filter(|share| (0.0..=0.5).contains(share));
    share.ok_or("it must be a number from 0 to 0.5")
}

pub fn run(
    Args {
        fit: mut args,
        reading,
    }: Args,
) -> Result<Outcome> {
    let (period, mut trip_files) = (args.scenario.period.take(), args.observed.clone());
    if let Some(table) = args.observed.iter().find(|path| has_periods(path)) {
        if trip_files.drain(..).count() > 1 {
            let problem =
                "a table with a column `period` is read alone; put all the pick-ups in it";
            return Err(InputError::at(format!("--observed {}", table.display()), problem).into());
        }
        // Whole, so that the scenario's own file of that name is never taken for it.
        let path = std::path::absolute(table)?;
        args.scenario
            .settings
            .push(Setting::new(OBSERVED_TABLE, path.display()));
    }
    let (mut day, design) = match args.design.as_deref() {
        None => (args.scenario.load()?.loaded.clone(), None),
        design => args
            .scenario
            .load_under(design)
            .map(|(setup, design)| (setup.loaded.clone(), Some(design)))?,
    };
    day.settings
        .retain(|setting| setting.key() != OBSERVED_TABLE);
    let destination = args
        .out
        .as_deref()
        .map(|out| Destination::claim(out, args.force))
        .transpose()?;
    destination
        .iter()
        .try_for_each(|destination| destination.spare(&args.observed))?;

    let request = CalibrateRequest {
        pickups: (!trip_files.is_empty())
            .then(|| read_pickups(&trip_files, reading, &day))
            .transpose()?,
        design,
        period,
        facts: args.facts,
        scores_only: args.no_fit,
        fleets: args.fleets,
        dispersions: args.paper.dispersions,
        shares_only: args.paper.shares_only,
        hold_out: args.paper.hold_out,
    };
    let setup = Setup::new(day);
    let calibration = watch::run(&request, &setup)?;
    let failure = calibration.check().err();

    // The file comes first, so that a reader who closes the pipe does not lose the fit.
    if let Some(destination) = destination.filter(|_| failure.is_none()) {
        let origin = match args.observed.is_empty() {
            true => "the observed pick-ups".to_owned(),
            false => listed(args.observed.iter().map(|path| path.display())),
        };
        let mut draft = ScenarioDraft::copy_of(&setup.loaded)?;
        draft.scenario = calibration.scenario.clone();
        draft.remarks.extend(calibration.remarks(&origin));
        destination.revise(&setup.loaded, draft)?;
    }
    if args.json {
        output::print_json(&calibration.json())?;
    } else if let Some(text) = calibration.text(&setup) {
        output::print(&text)?;
    }
    let outcome = watch::outcome_of(failure);
    match args.out {
        _ if args.no_fit => {}
        Some(_) if outcome != Outcome::Success => output::tell("Nothing was written."),
        Some(out) => output::tell(&format!(
            "\nWrote the fitted scenario to {}.",
            out.display()
        )),
        None if outcome != Outcome::Success => {}
        None => output::tell("\nNothing was changed; --out DIR writes the fitted scenario."),
    }
    Ok(outcome)
}

/// Whether the file is a table like a scenario's own `observed.pickups` for a day.
fn has_periods(path: &Path) -> bool {
    let is_period = |heading: &String| heading_key(heading) == "period";
    path.is_file()
        && Table::open(path, None, &[]).is_ok_and(|table| table.headings().iter().any(is_period))
}

fn read_pickups(paths: &[PathBuf], reading: TripArgs, loaded: &Loaded) -> Result<Pickups> {
    let city = &loaded.scenario.city;
    let outlines =
        (loaded.boundaries.as_ref()).map(|path| Outlines::read(path, city, &mut Vec::new()));
    let (outlines, bar) = (outlines.transpose()?, trip_args::reading_bar());
    let observed = Observed::read(paths, &reading.into(), city, outlines.as_ref(), &bar)?;
    observed
        .reports
        .iter()
        .for_each(|report| output::note(&report.in_words()));
    let stems = paths.iter().filter_map(|path| path.file_stem());
    Ok(Pickups {
        by_zone: observed.pickups,
        by_period: observed.by_period,
        is_per_hour: observed.is_per_hour,
        file_stems: stems
            .map(|stem| stem.to_string_lossy().into_owned())
            .collect_vec(),
    })
}

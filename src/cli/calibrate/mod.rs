//! `taxiscope calibrate`.

mod paper;
mod street;

use std::path::{Path, PathBuf};

use color_eyre::Result;

use super::import_city::trip_args::{self, TripArgs};
use super::scenario_args::{ScenarioArgs, load_for, read_design};
use super::{Outcome, output};
use crate::formats::city::{Observed, Outlines};
use crate::formats::message::listed;
use crate::formats::table::{Table, heading_key};
use crate::formats::{Destination, InputError, Loaded, Setting};
use crate::scenario::{MarketKind, NamedDesign};

const OBSERVED_TABLE: &str = "observed.pickups";

const EXAMPLES: &str = "Examples:
  taxiscope calibrate chicago-2024 --set matching=0.15 --out refitted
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
    paper: paper::Args,
}

/// What a fit of either market starts from.
struct Inputs {
    /// With all its periods.
    day: Loaded,
    /// With only the period asked for, if one was.
    chosen: Loaded,
    design: Option<NamedDesign>,
    observed: Option<Observed>,
    destination: Option<Destination>,
}

pub fn run(Args { fit: args, reading }: Args) -> Result<Outcome> {
    let mut settings = args.scenario.settings.clone();
    let mut trip_files = args.observed.clone();
    if let Some(table) = args.observed.iter().find(|path| has_periods(path)) {
        if trip_files.drain(..).count() > 1 {
            let problem =
                "a table with a column `period` is read alone; put all the pick-ups in it";
            return Err(
                InputError::new(format!("--observed {}: {problem}", table.display())).into(),
            );
        }
        // Whole, so that the scenario's own file of that name is never taken for it.
        let path = std::path::absolute(table)?;
        settings.push(Setting::new(OBSERVED_TABLE, path.display()));
    }
    let mut day = load_for(&args.scenario.source()?, args.design.as_slice(), &settings)?;
    day.settings
        .retain(|setting| setting.key() != OBSERVED_TABLE);
    let market = day.scenario.market;
    if market == MarketKind::Street {
        args.paper.refuse_any()?;
    }
    let design = args
        .design
        .as_deref()
        .map(|design| read_design(&day, Some(design)));
    let destination = args
        .out
        .as_deref()
        .map(|out| Destination::claim(out, args.force));
    let destination = destination.transpose()?;
    destination
        .iter()
        .try_for_each(|destination| destination.spare(&args.observed))?;
    let inputs = Inputs {
        chosen: day.clone().in_period(args.scenario.period.as_deref())?,
        design: design.transpose()?.map(|chosen| NamedDesign {
            name: chosen.name,
            design: chosen.design,
        }),
        observed: read_observed(&trip_files, reading, &day)?,
        destination,
        day,
    };
    let outcome = match market {
        MarketKind::Paper => paper::run(&args, inputs)?,
        MarketKind::Street => street::run(&args, inputs)?,
    };
    match args.out {
        _ if args.no_fit || outcome != Outcome::Success => {}
        Some(out) => output::tell(&format!(
            "\nWrote the fitted scenario to {}.",
            out.display()
        )),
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

fn read_observed(
    paths: &[PathBuf],
    reading: TripArgs,
    loaded: &Loaded,
) -> Result<Option<Observed>> {
    if paths.is_empty() {
        return Ok(None);
    }
    let city = &loaded.scenario.city;
    let outlines = loaded
        .boundaries
        .as_ref()
        .map(|path| Outlines::read(path, city, &mut Vec::new()));
    let (outlines, bar) = (outlines.transpose()?, trip_args::reading_bar());
    let observed = Observed::read(paths, &reading.into(), city, outlines.as_ref(), &bar)?;
    for report in &observed.reports {
        output::note(&report.in_words());
    }
    Ok(Some(observed))
}

impl FitArgs {
    /// Where the pick-ups came from, for a comment in the scenario written.
    fn origin(&self) -> String {
        match self.observed.is_empty() {
            true => "the observed pick-ups".to_owned(),
            false => listed(self.observed.iter().map(|path| path.display())),
        }
    }
}

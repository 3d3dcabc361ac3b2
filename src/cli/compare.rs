//! `taxiscope compare`.

use color_eyre::Result;

use super::scenario_args::{ScenarioArgs, read_options};
use super::values::finite;
use super::{Outcome, output, watch};
use crate::formats::InputError;
use crate::report::{Hours, comparison};
use crate::study::CompareRequest;

const EXAMPLES: &str = "Examples:
  taxiscope compare new-york-green in-force airports uptown fare-cut give-up
  taxiscope compare chicago-weekday --period midday --csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Two or more designs or options: names, files or mappings. The others are measured against
    /// the first [default: today, and all that the scenario names]
    #[arg(value_name = "DESIGN", num_args = 2..)]
    designs: Vec<String>,
    /// Also print every measure, and the zones that each option changes most
    #[arg(long)]
    details: bool,
    #[command(flatten)]
    hours: HoursArgs,
    /// Print a row of CSV for each option
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

/// The hours by which money an hour becomes money a shift and a year.
#[derive(clap::Args)]
pub struct HoursArgs {
    /// The hours of a driver's shift [default: 8]
    #[arg(long, value_name = "H", value_parser = |text: &str| hours(text, 24), allow_negative_numbers = true)]
    shift_hours: Option<f64>,
    /// How many hours like the one solved make a year [default: 365 times the hours of the periods; without periods, 3,000]
    #[arg(long, value_name = "H", value_parser = |text: &str| hours(text, 366 * 24), allow_negative_numbers = true)]
    year_hours: Option<f64>,
}

impl HoursArgs {
    pub fn hours(&self) -> Hours {
        Hours {
            shift: self.shift_hours,
            year: self.year_hours,
        }
    }
}

fn hours(text: &str, most: u16) -> Result<f64, String> {
    let hours = finite(text).filter(|&it| it > 0.0 && it <= most.into());
    hours.ok_or_else(|| format!("give hours above 0 and up to {most}"))
}

pub fn run(args: Args) -> Result<Outcome> {
    let (setup, hours) = (args.scenario.load()?, args.hours.hours());
    let options = match args.designs.is_empty() {
        true => comparison::every_option(&setup.loaded)?,
        false => read_options(&setup.loaded, &args.designs)?,
    };
    if options.len() < 2 {
        return Err(InputError::new(
            "the scenario names nothing to compare with today; give two designs or more",
        )
        .into());
    }
    let solved = watch::run(&CompareRequest { options }, &setup)?;
    match (args.json, args.csv) {
        (true, _) => output::print_json(&comparison::json(&setup.loaded, &solved))?,
        (_, true) => output::print(&comparison::csv(&solved, hours)?)?,
        _ => output::print(&watch::during(watch::REPORTING, || {
            comparison::text(&setup, &solved, hours, args.details, output::width())
        }))?,
    }
    Ok(watch::outcome_of(
        solved.iter().filter_map(|each| each.check().err()),
    ))
}

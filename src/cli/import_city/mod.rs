//! `taxiscope import city`.

mod fitting;
mod flags;
pub mod trip_args;
mod zone_args;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use color_eyre::Result;
pub use flags::Args;
use trip_args::TripArgs;
use zone_args::ZoneArgs;

use super::Outcome;
use super::import_network::{above_zero, choice};
use super::import_output::OutputArgs;
use crate::equilibrium::check_memory;
use crate::formats::InputError;
use crate::import::city::{
    self, BoundaryOptions, Description, Hire, ImportedCity, READING, Reading, Request, TaxiTrips,
    TripOptions,
};
use crate::scenario::{Design, MarketKind};

#[derive(clap::Args)]
pub struct Flags {
    /// Zone boundaries: GeoJSON, shapefile, GeoPackage, KML, KMZ, TopoJSON, ESRI JSON or CSV with WKT; FILE#LAYER picks a layer
    #[arg(long, value_name = "FILE", required_unless_present = "saved")]
    zones: Option<PathBuf>,
    /// Follow the reading.yaml that an import saved, as you have corrected it, in place of flags and guesses
    #[arg(long = "reading", value_name = "FILE")]
    saved: Option<PathBuf>,
    /// All hired trips, those of taxis included, as records or origin-destination tables: CSV, Parquet, xlsx or OMX, packed or not [default: estimated with --population, or made up]
    #[arg(long, value_name = "FILE", num_args = 1..)]
    trips: Vec<PathBuf>,
    /// Scale the trips to this total, as for a sample
    #[arg(long, value_name = "N", value_parser = above_zero)]
    trips_per_hour: Option<f64>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    census: CensusArgs,
    #[command(flatten)]
    taxis: TaxiArgs,
    #[command(flatten)]
    geography: ZoneArgs,
    #[command(flatten)]
    reading: TripArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Without trip records")]
struct CensusArgs {
    /// Estimate the demand from this field of the boundaries, which counts each zone's residents
    #[arg(long, value_name = "FIELD", conflicts_with = "trips")]
    population: Option<String>,
    /// The field that counts each zone's jobs
    #[arg(long, value_name = "FIELD")]
    jobs: Option<String>,
    /// A table with a row for each zone, if those fields are its columns
    #[arg(long, value_name = "FILE")]
    census: Option<PathBuf>,
    /// The length of the mean trip [default: 0.35 times the root of the town's area]
    #[arg(long, value_name = "KM", value_parser = above_zero)]
    mean_trip_km: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Taxis")]
struct TaxiArgs {
    /// The taxi trips alone, to fit a street market to: records, an origin-destination table or pick-ups by zone
    #[arg(long, value_name = "FILE", num_args = 1..)]
    observed: Vec<PathBuf>,
    /// The hours that those counts add up [default: from their times, or else --period-hours]
    #[arg(long, value_name = "H", value_parser = above_zero)]
    observed_hours: Option<f64>,
    /// Scale the taxi trips to this total, as for a sample
    #[arg(long, value_name = "N", value_parser = above_zero)]
    observed_per_hour: Option<f64>,
    /// The trips an hour that taxis carry, to fit the market to where their pick-ups are not known
    #[arg(long, value_name = "N", value_parser = above_zero, conflicts_with = "observed")]
    taxi_trips_per_hour: Option<f64>,
    /// The taxi market [default: street with --observed, --hire, --population or --taxi-trips-per-hour, or else paper]
    #[arg(long, ignore_case = true, value_parser = market())]
    market: Option<MarketKind>,
    /// How riders get a taxi in the street market [default: booked]
    #[arg(long, value_name = "HOW", value_parser = choice([
    ("booked", "By telephone or an app", Hire::Booked),
    ("hailed", "In the street, or at a rank", Hire::Hailed),
]))]
    hire: Option<Hire>,
    /// The taxis on duty in the busiest period [default: enough to be occupied for 35% of the time, or 50% if hailed]
    #[arg(long, value_name = "N", value_parser = above_zero)]
    taxis: Option<f64>,
}

fn market() -> impl TypedValueParser<Value = MarketKind> {
    let kinds = [MarketKind::Paper, MarketKind::Street];
    PossibleValuesParser::new(kinds.map(MarketKind::name))
        .map(move |name| kinds[usize::from(name.eq_ignore_ascii_case(kinds[1].name()))])
}

pub fn run(mut args: Args) -> Result<Outcome> {
    let (mut saved, mut is_saved_already) = (Reading::default(), false);
    if let Some(path) = args.flags.saved.clone() {
        saved = Reading::open(&path)?;
        let own = args.flags.output.out.join(READING).canonicalize().ok();
        is_saved_already = !args.changes_a_reading() && path.canonicalize().ok() == own;
        args = args.over(&saved, &path)?;
    }
    let paths =
        |files: &[Description]| Vec::from_iter(files.iter().map(|it| PathBuf::from(&it.file)));
    args.flags.trips.extend(paths(&saved.trips));
    args.flags.taxis.observed.extend(paths(&saved.observed));
    let inputs = args
        .inputs()
        .chain(paths(&saved.trips))
        .chain(paths(&saved.observed));
    let destination = args.flags.output.claim(&Vec::from_iter(inputs))?;
    let (flags, idle) = (args.to_save(&args.flags.output.out), idle_flags(&args));
    let args = *args.flags;
    let (geography, taxis) = (args.geography, args.taxis);
    let zones = args.zones.ok_or_else(|| {
        InputError::new("the reading names no `zones` among its flags; give --zones")
    })?;
    if args.trips.is_empty() && !taxis.observed.is_empty() && args.census.population.is_none() {
        return Err(InputError::new(
            "--observed needs all hired trips too; give --trips, or --population to estimate them",
        )
        .into());
    }
    let (has_periods, is_observed) = (args.reading.periods.is_some(), !taxis.observed.is_empty());
    if has_periods && args.trips.is_empty() {
        return Err(
            InputError::new("--periods cuts up the trips of --trips, and none were given").into(),
        );
    }
    let census = args.census;
    let counts = Vec::from_iter(
        census
            .population
            .into_iter()
            .flat_map(|it| [Some(it), census.jobs.clone()])
            .flatten(),
    );
    let usual_market = if is_observed
        || taxis.hire.is_some()
        || !counts.is_empty()
        || taxis.taxi_trips_per_hour.is_some()
    {
        MarketKind::Street
    } else {
        MarketKind::Paper
    };
    let market = taxis.market.unwrap_or(usual_market);
    let is_format_2 = has_periods || is_observed || market == MarketKind::Street;
    let request = Request {
        name: destination.name(),
        boundaries: BoundaryOptions {
            counts,
            census: census.census,
            ..geography.boundaries(zones, is_format_2)
        },
        mean_trip_km: census.mean_trip_km,
        trip_files: args.trips,
        trip_options: TripOptions {
            described: saved.trips,
            ..args.reading.into()
        },
        trips_per_hour: args.trips_per_hour,
        speed_kmh: geography.speed,
        links: geography.link,
        links_file: geography.links,
        market,
        hire: taxis.hire.unwrap_or_default(),
        observed: TaxiTrips {
            files: taxis.observed,
            described: saved.observed,
            hours: taxis.observed_hours,
            per_hour: taxis.observed_per_hour,
            total_only: taxis.taxi_trips_per_hour,
        },
        taxis: taxis.taxis,
    };
    let ImportedCity {
        mut draft,
        report,
        mut account,
    } = city::import(&request, &trip_args::reading_bar())?;
    for (flag, needed) in idle {
        account.warn(
            format!("--{flag} did nothing"),
            format!("it needs --{needed}"),
        );
    }
    // A reading that is followed as it stands keeps the user's comments.
    if !is_saved_already {
        let text = Reading::text(&flags, &report, &args.output.out);
        draft.further_files.push((READING, text.into_bytes()));
    }
    let mut details = serde_json::to_value(&report)?;
    let mut outcome = Outcome::Success;
    if is_observed && market == MarketKind::Street {
        check_memory(&draft.scenario, Some(&Design::default()))?;
        details["fit"] =
            fitting::fit(&mut draft, request.taxis, &mut account).unwrap_or_else(|failure| {
                outcome = Outcome::NoAnswer;
                failure
            });
    }
    if let Some(total) = request.observed.total_only {
        check_memory(&draft.scenario, None)?;
        outcome = fitting::fit_total(&mut draft, total, &mut account);
    }
    let next_step = fitting::next_step(&draft.scenario, &request, &args.output.out);
    args.output
        .finish(&destination, &draft, account, details, Some(&next_step))?;
    Ok(outcome)
}

/// The flags that can do nothing, each with the one that it needs.
fn idle_flags(args: &Args) -> Vec<(&'static str, &'static str)> {
    let flags = &args.flags;
    let needs = [
        (
            "hours days time-zone clock combine period-hours column keep date-order matrix",
            "trips",
            flags.trips.len() + flags.taxis.observed.len() > 0,
        ),
        (
            "observed-hours observed-per-hour",
            "observed",
            !flags.taxis.observed.is_empty(),
        ),
        (
            "hire",
            "market street",
            flags.taxis.market != Some(MarketKind::Paper),
        ),
        (
            "jobs census mean-trip-km",
            "population",
            args.has("population"),
        ),
    ];
    let unmet = needs.into_iter().filter(|&(.., is_met)| !is_met);
    let each =
        unmet.flat_map(|(flags, needed, _)| flags.split(' ').map(move |flag| (flag, needed)));
    each.filter(|(flag, _)| args.has(flag)).collect()
}

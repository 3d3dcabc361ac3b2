//! `taxiscope import city`.

mod fitting;
pub mod trip_args;
mod zone_args;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use color_eyre::Result;
use trip_args::TripArgs;
use zone_args::ZoneArgs;

use super::Outcome;
use super::import_network::above_zero;
use super::import_output::OutputArgs;
use crate::equilibrium::check_memory;
use crate::formats::InputError;
use crate::import::city::{self, ImportedCity, Request, TaxiTrips};
use crate::scenario::{Design, MarketKind};

#[derive(clap::Args)]
pub struct Args {
    /// Zone boundaries: GeoJSON, shapefile, GeoPackage, KML, KMZ, TopoJSON, ESRI JSON or CSV with WKT; FILE#LAYER picks a layer
    #[arg(long, value_name = "FILE")]
    zones: PathBuf,
    /// All hired trips, those of taxis included, as records or origin-destination tables: CSV, Parquet, xlsx or OMX, packed or not [default: made-up demand]
    #[arg(long, value_name = "FILE", num_args = 1..)]
    trips: Vec<PathBuf>,
    /// Scale the trips to this total, as for a sample
    #[arg(long, value_name = "N", value_parser = above_zero)]
    trips_per_hour: Option<f64>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    taxis: TaxiArgs,
    #[command(flatten)]
    geography: ZoneArgs,
    #[command(flatten)]
    reading: TripArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Taxis")]
struct TaxiArgs {
    /// The taxi trips alone, to fit a street market to: records, an origin-destination table or pick-ups by zone
    #[arg(long, value_name = "FILE", num_args = 1.., requires = "trips")]
    observed: Vec<PathBuf>,
    /// The hours that those counts add up [default: from their times, or else --period-hours]
    #[arg(long, value_name = "H", value_parser = above_zero, requires = "observed")]
    observed_hours: Option<f64>,
    /// Scale the taxi trips to this total, as for a sample
    #[arg(long, value_name = "N", value_parser = above_zero, requires = "observed")]
    observed_per_hour: Option<f64>,
    /// The taxi market [default: street with --observed, or else paper]
    #[arg(long, ignore_case = true, value_parser = market())]
    market: Option<MarketKind>,
    /// The taxis on duty in the busiest period [default: enough to be occupied half the time]
    #[arg(long, value_name = "N", value_parser = above_zero)]
    taxis: Option<f64>,
}

fn market() -> impl TypedValueParser<Value = MarketKind> {
    let kinds = [MarketKind::Paper, MarketKind::Street];
    PossibleValuesParser::new(kinds.map(MarketKind::name))
        .map(move |name| kinds[usize::from(name.eq_ignore_ascii_case(kinds[1].name()))])
}

pub fn run(args: Args) -> Result<Outcome> {
    let (geography, taxis) = (args.geography, args.taxis);
    let tables = [&geography.links, &geography.groups].into_iter().flatten();
    let inputs = args
        .trips
        .iter()
        .chain(&taxis.observed)
        .chain([&args.zones])
        .chain(tables);
    let destination = args.output.claim(&Vec::from_iter(inputs))?;
    let (has_periods, is_observed) = (args.reading.periods.is_some(), !taxis.observed.is_empty());
    if has_periods && args.trips.is_empty() {
        return Err(
            InputError::new("--periods cuts up the trips of --trips, and none were given").into(),
        );
    }
    let usual_market = if is_observed {
        MarketKind::Street
    } else {
        MarketKind::Paper
    };
    let market = taxis.market.unwrap_or(usual_market);
    let is_format_2 = has_periods || is_observed || market == MarketKind::Street;
    let request = Request {
        name: destination.name(),
        boundaries: geography.boundaries(args.zones, is_format_2),
        trip_files: args.trips,
        trip_options: args.reading.into(),
        trips_per_hour: args.trips_per_hour,
        speed_kmh: geography.speed,
        links: geography.link,
        links_file: geography.links,
        market,
        observed: TaxiTrips {
            files: taxis.observed,
            hours: taxis.observed_hours,
            per_hour: taxis.observed_per_hour,
        },
        taxis: taxis.taxis,
    };
    let ImportedCity {
        mut draft,
        report,
        mut account,
    } = city::import(&request, &trip_args::reading_bar())?;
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
    let next_step = fitting::next_step(&draft.scenario, &args.output.out);
    args.output
        .finish(&destination, &draft, account, details, Some(&next_step))?;
    Ok(outcome)
}

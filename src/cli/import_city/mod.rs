//! `taxiscope import city`.

pub mod trip_args;

use std::path::PathBuf;

use color_eyre::Result;
use encoding_rs::Encoding;
use trip_args::TripArgs;

use super::import_network::above_zero;
use super::{Outcome, check, output};
use crate::formats::Destination;
use crate::formats::city::{self, BoundaryOptions, Findings, Request};
use crate::formats::message::quoted;
use crate::report::number;

#[derive(clap::Args)]
pub struct Args {
    /// Zone boundaries: GeoJSON or a shapefile, zipped or not
    #[arg(long, value_name = "FILE")]
    zones: PathBuf,
    /// Trip records or origin-destination tables: CSV, gzipped CSV, Parquet, xlsx or OMX [default: made-up demand]
    #[arg(long, value_name = "FILE", num_args = 1..)]
    trips: Vec<PathBuf>,
    /// Scale the trips to this total, as for a sample
    #[arg(long, value_name = "N", value_parser = above_zero)]
    trips_per_hour: Option<f64>,
    /// The folder to write the scenario to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Overwrite a scenario that is already there
    #[arg(long)]
    force: bool,
    /// Print the scenario's totals and the account of the import as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    geography: GeographyArgs,
    #[command(flatten)]
    reading: TripArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Zones and roads")]
struct GeographyArgs {
    /// The field that holds the zones' ids; records that share one are merged [default: the one the trips use]
    #[arg(long, value_name = "FIELD")]
    id_field: Option<String>,
    /// The field that holds the zones' names
    #[arg(long, value_name = "FIELD")]
    name_field: Option<String>,
    /// The boundaries' coordinate system: EPSG:CODE, a PROJ definition, metres or feet [default: as stated]
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
    /// The encoding of a shapefile's text, such as big5 or windows-1250 [default: as stated, or detected]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// A bridge, tunnel or ferry between two zones, by id or name (repeatable)
    #[arg(long, value_name = "A,B")]
    link: Vec<String>,
    /// A table of such links, with the columns from and to
    #[arg(long, value_name = "FILE")]
    links: Option<PathBuf>,
    /// One driving speed for the whole city [default: from timed trips, or else 30]
    #[arg(long, value_name = "KMH", value_parser = speed)]
    speed: Option<f64>,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    city::encoding_named(name)
        .ok_or("give a name such as utf-8, big5, gbk, shift_jis or windows-1252")
}

fn speed(text: &str) -> Result<f64, &'static str> {
    let kmh = text.parse().ok().filter(|kmh| (1.0..=200.0).contains(kmh));
    kmh.ok_or("it must be a number from 1 to 200, in km/h")
}

pub fn run(args: Args) -> Result<Outcome> {
    let geography = args.geography;
    let inputs: Vec<_> = args
        .trips
        .iter()
        .chain([&args.zones])
        .chain(&geography.links)
        .collect();
    Destination::claim(&args.out, true)?.spare(&inputs)?;
    let destination = Destination::claim(&args.out, args.force)?;
    let request = Request {
        name: destination.name(),
        boundaries: BoundaryOptions {
            path: args.zones,
            id_field: geography.id_field,
            name_field: geography.name_field,
            crs: geography.crs,
            encoding: geography.encoding,
        },
        trip_files: args.trips,
        trip_options: args.reading.into(),
        trips_per_hour: args.trips_per_hour,
        speed_kmh: geography.speed,
        links: geography.link,
        links_file: geography.links,
    };
    let (draft, findings) = city::import(&request, &trip_args::reading_bar())?;
    let mut loaded = destination.write(&draft)?;
    loaded.notes.splice(0..0, notes(&findings, &request));
    loaded.notes.iter().for_each(|note| output::note(note));
    if args.json {
        let mut json = serde_json::to_value(check::as_json(&loaded))?;
        json["import"] = serde_json::to_value(&findings)?;
        output::print_json(&json)?;
    } else {
        output::print(&check::overview(&loaded.scenario))?;
    }
    let warnings: String = findings
        .warnings
        .iter()
        .map(|warning| format!("\nwarning: {warning}\n"))
        .collect();
    let out = args.out.display();
    output::tell(&format!(
        "{warnings}\nWrote {out}. `taxiscope check {out}` lists what was assumed; `taxiscope {out}` opens it."
    ));
    Ok(Outcome::Success)
}

fn notes(findings: &Findings, request: &Request) -> Vec<String> {
    let ids = (findings.id_field.as_deref())
        .map_or("are numbered in the file's order".into(), |field| {
            format!("take their ids from {}", quoted(field))
        });
    let names = findings
        .name_field
        .as_deref()
        .map(|field| format!(" and their names from {}", quoted(field)));
    let mut notes = vec![format!("zones {ids}{}", names.unwrap_or_default())];
    notes.extend(findings.notes.iter().cloned());
    notes.extend(
        findings
            .added_links
            .iter()
            .map(|link| format!("linked {}", link.about)),
    );
    if findings
        .added_links
        .iter()
        .any(|link| link.crossing_km.is_some())
    {
        notes.push(
            "boundaries show no bridges or tunnels; name the real ones with --link A,B".into(),
        );
    }
    notes.extend(findings.trip_files.iter().map(trip_args::account));
    if let Some((found, wanted)) = findings.trips_per_hour_in_files.zip(request.trips_per_hour) {
        notes.push(format!(
            "scaled from {} to {} trips an hour",
            number::fixed(found, number::decimals_to_show(found, 1)),
            number::plain(wanted)
        ));
    }
    match findings.measured_speed_kmh {
        _ if request.speed_kmh.is_some() => {}
        Some(kmh) => notes.push(format!(
            "speeds come from the timed trips: {kmh:.0} km/h on average"
        )),
        None => notes.push(
            "too few trips are timed to give speeds, so one is assumed; --speed sets it".into(),
        ),
    }
    notes
}

//! The arguments that say how to read boundaries and lay roads.

use std::path::PathBuf;

use crate::cli::import_network::choice;
use crate::formats::boundaries::TextEncoding;
use crate::import::city::{Axes, BoundaryOptions, GroupSource};

#[derive(clap::Args)]
#[command(next_help_heading = "Zones and roads")]
pub struct ZoneArgs {
    /// The field that holds the zones' ids; records that share one are merged [default: the one the trips use]
    #[arg(long, value_name = "FIELD")]
    id_field: Option<String>,
    /// The field that holds the zones' names
    #[arg(long, value_name = "FIELD")]
    name_field: Option<String>,
    /// The field that holds the zones' boroughs or districts [default: found, with --observed, --periods or --market street]
    #[arg(long, value_name = "FIELD")]
    group_field: Option<String>,
    /// A table with the columns zone and group, for boundaries that have no such field
    #[arg(long, value_name = "FILE", conflicts_with = "group_field")]
    pub groups: Option<PathBuf>,
    /// The boundaries' coordinate system: EPSG:CODE, a PROJ definition, metres or feet [default: as stated]
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
    /// The order of the boundaries' coordinates [default: lon-lat, unless no city could lie there]
    #[arg(long, value_name = "ORDER", value_parser = choice([
        ("lon-lat", "Longitude or easting first, as the formats prescribe", Axes::LonLat),
        ("lat-lon", "Latitude or northing first", Axes::LatLon),
    ]))]
    zone_axes: Option<Axes>,
    /// The encoding of a shapefile's text, such as big5 or windows-1250 [default: as stated, or detected]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<TextEncoding>,
    /// A bridge, tunnel or ferry between two zones, by id or name (repeatable)
    #[arg(long, value_name = "A,B")]
    pub link: Vec<String>,
    /// A table of such links, with the columns from and to
    #[arg(long, value_name = "FILE")]
    pub links: Option<PathBuf>,
    /// One driving speed for the whole city [default: from timed trips, or else 30]
    #[arg(long, value_name = "KMH", value_parser = speed)]
    pub speed: Option<f64>,
}

fn encoding(name: &str) -> Result<TextEncoding, &'static str> {
    TextEncoding::named(name)
        .ok_or("give a name such as utf-8, big5, gbk, shift_jis or windows-1252")
}

fn speed(text: &str) -> Result<f64, &'static str> {
    let kmh = text.parse().ok().filter(|kmh| (1.0..=200.0).contains(kmh));
    kmh.ok_or("it must be a number from 1 to 200, in km/h")
}

impl ZoneArgs {
    /// Groups are looked for only if the scenario needs the format that holds them anyway.
    pub fn boundaries(&self, path: PathBuf, is_format_2: bool) -> BoundaryOptions {
        BoundaryOptions {
            path,
            id_field: self.id_field.clone(),
            name_field: self.name_field.clone(),
            groups: match (self.group_field.clone(), self.groups.clone()) {
                (Some(field), _) if field.is_empty() => GroupSource::None,
                (Some(field), _) => GroupSource::Field(field),
                (_, Some(table)) => GroupSource::Table(table),
                _ if is_format_2 => GroupSource::Guess,
                _ => GroupSource::None,
            },
            crs: self.crs.clone(),
            axes: self.zone_axes,
            encoding: self.encoding,
            ..BoundaryOptions::default()
        }
    }
}

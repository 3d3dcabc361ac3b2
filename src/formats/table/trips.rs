//! Trips between zones: a list of pairs, a square matrix, or an OMX file.

use std::path::Path;

use super::records::Kind;
use super::{Column, Content, Row, Table, Wanted, square};
use crate::formats::folder::Input;
use crate::formats::{Dimension, Result};

pub const ORIGIN: Wanted = Wanted::new(
    "origin",
    &[
        "origin_id",
        "origin_zone",
        "origin_zone_id",
        "o_zone_id",
        "o_zone",
        "from",
        "from_zone",
        "from_zone_id",
        "from_id",
        "orig",
        "origin_taz",
        "o_taz",
        "from_taz",
        "pu_location_id",
        "pickup_zone",
        "pickup",
        "source",
        "start",
        "start_zone",
        "place_of_residence",
        "o",
        "i",
    ],
);
pub const DESTINATION: Wanted = Wanted::new(
    "destination",
    &[
        "destination_id",
        "destination_zone",
        "destination_zone_id",
        "d_zone_id",
        "d_zone",
        "to",
        "to_zone",
        "to_zone_id",
        "to_id",
        "dest",
        "dest_id",
        "dest_zone",
        "destination_taz",
        "dest_taz",
        "d_taz",
        "to_taz",
        "do_location_id",
        "dropoff_zone",
        "dropoff",
        "target",
        "end",
        "end_zone",
        "place_of_work",
        "d",
        "j",
    ],
);
pub const TRIPS: Wanted = Wanted::new(
    "trips",
    &[
        "demand",
        "volume",
        "flow",
        "flows",
        "trip_count",
        "trips_total",
        "total_trips",
        "n_trips",
        "num_trips",
        "number_of_trips",
        "hourly_trips",
        "trip",
        "count",
        "journeys",
        "rides",
        "od_flow",
        "vol",
        "value",
    ],
)
.measuring(Dimension::Flow);

/// The largest figure for one pair of zones.
const MOST_TRIPS: f64 = 1e9;

/// Takes an origin, a destination and their trips, or says what is wrong with them.
pub type TripSink<'a> = dyn FnMut(&str, &str, f64) -> std::result::Result<(), String> + 'a;

/// Hands each pair of the file to `sink`, and returns the notes. `part` names a sheet or matrix.
///
/// The blank and zero cells of a matrix are passed over, but for those on its diagonal.
pub fn read_trips(path: &Path, part: Option<&str>, sink: &mut TripSink) -> Result<Vec<String>> {
    trips_in_file(Input::open(path)?, part, sink)
}

pub fn trips_in_file(input: Input, part: Option<&str>, sink: &mut TripSink) -> Result<Vec<String>> {
    let content = Content::of(input)?;
    if content.kind == Kind::Omx {
        return read_omx(content.input, part, sink);
    }
    let hints = [&ORIGIN, &DESTINATION, &TRIPS];
    trips_in_table(Table::of_content(content, part, &hints)?, sink)
}

pub fn trips_in_table(mut table: Table, sink: &mut TripSink) -> Result<Vec<String>> {
    if table.is_square() {
        square::read(&mut table, sink)?;
    } else {
        read_list(&mut table, sink)?;
    }
    Ok(table.take_notes())
}

#[cfg(feature = "omx")]
use super::omx::read_omx;

#[cfg(not(feature = "omx"))]
fn read_omx(input: Input, _: Option<&str>, _: &mut TripSink) -> Result<Vec<String>> {
    let problem = "this build has no `omx` feature; save the matrix as CSV";
    Err(crate::formats::InputError::at(input.name, problem))
}

pub fn check_trips(trips: f64) -> std::result::Result<f64, &'static str> {
    match trips {
        _ if trips < 0.0 => Err("trips cannot be negative"),
        _ if trips > MOST_TRIPS => Err("one pair of zones cannot have over a billion trips"),
        _ => Ok(trips),
    }
}

fn trips_in(row: Row, column: Column) -> Result<f64> {
    check_trips(row.number(column)?).map_err(|mend| row.wrong(column, mend))
}

fn read_list(table: &mut Table, sink: &mut TripSink) -> Result<()> {
    let (origin, destination) = (table.require(&ORIGIN)?, table.require(&DESTINATION)?);
    let trips = table.require(&TRIPS)?;
    table.note_unused(&[origin, destination, trips].map(Some));
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        if let Some(blank) = [origin, destination]
            .into_iter()
            .find(|&end| row.text(end).is_empty())
        {
            return Err(row.wrong(blank, "it must be a zone id"));
        }
        sink(
            row.text(origin),
            row.text(destination),
            trips_in(row, trips)?,
        )
        .map_err(|problem| row.error(problem))?;
    }
    Ok(())
}

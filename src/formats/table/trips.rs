//! Trips between zones: a list of pairs, a square matrix, or an OMX file.

use std::collections::BTreeSet;
use std::path::Path;

use super::column::{Column, Wanted};
#[cfg(feature = "omx")]
use super::omx::read_omx;
use super::reader::Table;
use super::square;
use super::trip_columns::{
    DESTINATION, DESTINATION_WORDS, ORIGIN, ORIGIN_WORDS, TRIPS, TripSink, check_trips, end_column,
    is_missing, remaining_column,
};
use crate::formats::container::{Content, Kind};
use crate::formats::folder::Input;
use crate::formats::message::{listed, quoted};
use crate::formats::warning;
use crate::formats::{Result, normal_id};

const PERIOD: Wanted = Wanted::new(
    "period",
    &[
        "time_period",
        "demand_period",
        "time_of_day",
        "hour",
        "date",
    ],
);

/// Hands each pair of the file to `sink`, and returns the notes. `part` names a sheet or matrix.
///
/// The blank and zero cells of a matrix are passed over, but for those on its diagonal.
pub fn read_trips(path: &Path, part: Option<&str>, sink: &mut TripSink) -> Result<Vec<String>> {
    read_trips_among(path, part, &[], sink)
}

/// As [`read_trips`]. The ids of the `zones` settle which rows of an OMX file are whose.
pub fn read_trips_among(
    path: &Path,
    part: Option<&str>,
    zones: &[&str],
    sink: &mut TripSink,
) -> Result<Vec<String>> {
    trips_in_content(Content::open(path, part)?, zones, sink)
}

pub fn trips_in_file(input: Input, part: Option<&str>, sink: &mut TripSink) -> Result<Vec<String>> {
    trips_in_content(Content::of(input, part)?, &[], sink)
}

pub fn trips_in_content(
    content: Content,
    zones: &[&str],
    sink: &mut TripSink,
) -> Result<Vec<String>> {
    if content.kind == Kind::Omx {
        return read_omx(content, zones, sink);
    }
    trips_in_table(
        Table::of_content(content, &[&ORIGIN, &DESTINATION, &TRIPS])?,
        sink,
    )
}

pub fn trips_in_table(mut table: Table, sink: &mut TripSink) -> Result<Vec<String>> {
    if table.is_square() {
        square::read(&mut table, sink)?;
    } else {
        read_list(&mut table, sink)?;
    }
    Ok(table.take_notes())
}

#[cfg(not(feature = "omx"))]
fn read_omx(content: Content, _: &[&str], _: &mut TripSink) -> Result<Vec<String>> {
    let problem = "this build has no `omx` feature; save the matrix as CSV";
    Err(crate::formats::InputError::at(content.input.name, problem))
}

fn columns(table: &mut Table) -> Result<([Column; 2], Column)> {
    let end = |wanted, words| {
        let found = (table.find(wanted)?).or_else(|| end_column(table.headings(), words));
        found.ok_or_else(|| table.lacks(wanted))
    };
    let ends = [
        end(&ORIGIN, ORIGIN_WORDS)?,
        end(&DESTINATION, DESTINATION_WORDS)?,
    ];
    if let Some(trips) = table.find(&TRIPS)? {
        return Ok((ends, trips));
    }
    let trips = remaining_column(table.headings(), ends).ok_or_else(|| table.lacks(&TRIPS))?;
    let heading = quoted(&table.headings()[trips.index]);
    table.note(format!("took the column {heading} for the trips"));
    Ok((ends, trips))
}

/// Rows for the same pair add up, which makes several periods one very busy hour.
fn warn_of_periods(table: &mut Table) {
    let Ok(Some(column)) = table.find(&PERIOD) else {
        return;
    };
    let periods: BTreeSet<_> = table.first_cells(column).map(quoted).collect();
    if periods.len() > 1 {
        let problem = format!(
            "the trips of {} were added up as one hour's",
            listed(periods)
        );
        table.note(warning(
            problem,
            "keep the rows of one period, as trips an hour",
        ));
    }
}

fn read_list(table: &mut Table, sink: &mut TripSink) -> Result<()> {
    let (ends, trips) = columns(table)?;
    table.note_unused(&[ends[0], ends[1], trips].map(Some));
    warn_of_periods(table);
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        if let Some(blank) = ends.into_iter().find(|&end| row.text(end).is_empty()) {
            return Err(row.wrong(blank, "it must be a zone id"));
        }
        let [origin, destination] = ends.map(|end| row.text(end));
        let count = match row.parse(trips) {
            Ok(count) => check_trips(count).map_err(|mend| row.wrong(trips, mend))?,
            // Gravity models have no figure for a distance of zero.
            Err(_)
                if normal_id(origin) == normal_id(destination) && is_missing(row.text(trips)) =>
            {
                0.0
            }
            Err(fault) => return Err(row.wrong(trips, fault)),
        };
        sink(origin, destination, count).map_err(|problem| row.error(problem))?;
    }
    Ok(())
}

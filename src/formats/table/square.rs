//! Trips as a square matrix, with origins down the side and destinations along the top.

use std::collections::HashSet;

use super::column::Column;
use super::header::{self, labels_match, side};
use super::reader::Table;
use super::row::Row;
use super::trip_columns::{DESTINATION, ORIGIN, TRIPS, TripSink, check_trips, is_missing};
use crate::formats::message::quoted;
use crate::formats::warning;
use crate::formats::{Result, normal_id};

impl Table {
    /// Whether the headings are the zones that also run down the first column.
    pub fn is_square(&self) -> bool {
        let has = |wanted| self.find(wanted).is_ok_and(|found| found.is_some());
        !(has(&ORIGIN) && has(&DESTINATION) && has(&TRIPS))
            && labels_match(self.headings(), &self.ahead)
    }
}

pub fn read(table: &mut Table, sink: &mut TripSink) -> Result<()> {
    let side = side(&table.ahead);
    add_missing_corner(table, side);
    let destinations = destinations(table, side)?;
    let mut has_totals = table
        .headings()
        .iter()
        .any(|heading| header::is_total(heading));
    let mut origins = HashSet::new();
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        let origin = row.text(Column::at(side));
        if header::is_total(origin) {
            has_totals = true;
        } else if origins.insert(origin.to_owned()) {
            read_row(row, origin, &destinations, sink)?;
        } else {
            return Err(row.error(format!("zone {} has two rows; keep one", quoted(origin))));
        }
    }
    table
        .note("read as a square matrix, with origins down the side and destinations along the top");
    if has_totals {
        table.note("skipped the totals of rows or columns");
    }
    let across = destinations.iter().filter(|(_, id)| !id.is_empty()).count();
    if origins.len() != across {
        let down = origins.len();
        table.note(warning(
            format!("the matrix has {down} origins but {across} destinations"),
            "is it whole?",
        ));
    }
    Ok(())
}

/// R starts the header with the first zone, which puts each id one column too far left.
fn add_missing_corner(table: &mut Table, side: usize) {
    let (headings, rows) = (table.headings(), &table.ahead);
    let is_wider = rows.iter().all(|row| row.cells.len() == headings.len() + 1);
    let starts_with_a_zone = !headings[side + 1..].contains(&headings[side])
        && rows.iter().any(|row| row.cell(side) == headings[side]);
    if is_wider && starts_with_a_zone {
        table.columns.headings.insert(side, String::new());
    }
}

fn destinations(table: &Table, side: usize) -> Result<Vec<(Column, String)>> {
    let mut seen = HashSet::new();
    let headings = table.headings().iter().enumerate().skip(side + 1);
    (headings.filter(|(_, id)| !header::is_total(id)))
        .map(|(index, id)| match id.is_empty() || seen.insert(id) {
            true => Ok((Column::at(index), id.clone())),
            false => Err(table.error(format!("zone {} heads two columns; keep one", quoted(id)))),
        })
        .collect()
}

fn read_row(
    row: Row,
    origin: &str,
    destinations: &[(Column, String)],
    sink: &mut TripSink,
) -> Result<()> {
    for (column, destination) in destinations {
        let text = row.text(*column);
        let wrong = |mend: &dyn std::fmt::Display| {
            let (destination, value) = (quoted(destination), quoted(text));
            row.error(format!(
                "the cell for destination {destination} is {value}; {mend}"
            ))
        };
        let is_own = normal_id(origin) == normal_id(destination);
        let trips = match text {
            // Accounting formats print zero as a dash.
            "" | "-" | "–" => 0.0,
            _ if is_own && is_missing(text) => 0.0,
            _ => row.parse(*column).map_err(|fault| wrong(&fault))?,
        };
        check_trips(trips).map_err(|mend| wrong(&mend))?;
        if trips > 0.0 || is_own {
            sink(origin, destination, trips).map_err(|problem| row.error(problem))?;
        }
    }
    Ok(())
}

//! Trips as a square matrix, with origins down the side and destinations along the top.

use std::collections::HashSet;

use super::column::Column;
use super::header::{self, labels_match, side};
use super::reader::Table;
use super::row::Row;
use super::trip_columns::{
    DESTINATION, DESTINATION_WORDS, ORIGIN, ORIGIN_WORDS, TRIPS, TripSink, check_trips, is_missing,
    names_end,
};
use crate::formats::message::quoted;
use crate::formats::units::heading_key;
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
    let is_transposed = has_origins_along_the_top(table, side);
    let sink: &mut TripSink = &mut |down, across, trips| match is_transposed {
        true => sink(across, down, trips),
        false => sink(down, across, trips),
    };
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
    table.note(match is_transposed {
        true => {
            "read as a square matrix, with destinations down the side and origins along the top"
        }
        false => {
            "read as a square matrix, with origins down the side and destinations along the top"
        }
    });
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

/// The corner cell names the side and then the top, as in `Destination \ Origin`. Any other corner
/// that starts with the destination may name either, and gets a warning.
fn has_origins_along_the_top(table: &mut Table, side: usize) -> bool {
    let corner = table.headings()[side].clone();
    let names = |text: &str, words| {
        let mut each = text
            .split(|it: char| !it.is_alphabetic())
            .map(heading_key)
            .chain([heading_key(text)]);
        each.any(|word| word.len() > 1 && !word.starts_with("col") && names_end(&word, words))
    };
    let (first, second) = corner.split_once(['\\', '/']).unwrap_or((&corner, ""));
    let is_transposed = names(first, DESTINATION_WORDS) && !names(first, ORIGIN_WORDS);
    if is_transposed && !(corner.contains('\\') && names(second, ORIGIN_WORDS)) {
        table.note(warning(
            format!("the corner cell {} was taken to say that destinations run down the side", quoted(&corner)),
            "write `destination \\ origin` there if they do, or `origin \\ destination` if they run along the top",
        ));
    }
    is_transposed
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

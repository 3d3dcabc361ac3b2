//! The cells of one row, as text, numbers and yes or no.

use std::cell::Cell;
use std::fmt::Display;

use super::column::Column;
use super::record::Record;
use crate::formats::message::{counted, quoted};
use crate::formats::number::{self, DecimalMark, NumberFault};
use crate::formats::units::heading_key;
use crate::formats::yaml::{Place, Source};
use crate::formats::{InputError, Result, Unit};

/// What all the rows of a table share.
pub(super) struct Columns {
    pub source: Source,
    pub headings: Vec<String>,
    pub marks: Vec<DecimalMark>,
    /// A column in which the current row was asked for a formula that has no result.
    pub uncomputed_in_use: Cell<Option<Column>>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub(super) columns: &'a Columns,
    pub(super) record: &'a Record,
}

impl<'a> Row<'a> {
    /// The row's line in its file or sheet.
    pub fn line(self) -> usize {
        match self.record.place {
            Place::Line(line) => line as usize,
            Place::Argument(_) => 1,
        }
    }

    /// The cell's text, trimmed; blank if the row is too short to have it.
    pub fn text(self, column: Column) -> &'a str {
        if self.record.uncomputed.contains(&column.index) {
            self.columns.uncomputed_in_use.set(Some(column));
        }
        self.record.cell(column.index)
    }

    /// Whether the row has values beyond the header, so that its cells may have shifted.
    pub fn is_ragged(self) -> bool {
        let (record, columns) = (self.record, self.columns.headings.len());
        record.cells.len() > columns && record.width() > columns
    }

    pub fn check_width(self) -> Result<()> {
        if !self.is_ragged() {
            return Ok(());
        }
        Err(self.error(format!(
            "the row has {} but the header has {}; put quotes round any name or number that holds the separator",
            counted(self.record.width(), "cell"),
            self.columns.headings.len()
        )))
    }

    /// The number in km, hours, km/h, km² or per hour if a unit is stated, or else as written.
    pub fn number(self, column: Column) -> Result<f64> {
        self.parse(column)
            .map_err(|fault| self.wrong(column, fault))
    }

    /// As [`Self::number`], without the cost of an error message.
    pub fn try_number(self, column: Column) -> Option<f64> {
        self.parse(column).ok()
    }

    /// The number as it is written, with the unit that the cell itself names, as in `30 mph`.
    pub fn number_and_unit(self, column: Column) -> Result<(f64, Option<Unit>)> {
        let with_unit = split_unit(self.text(column), column).and_then(|(digits, unit)| {
            Some((number::parse(digits, self.mark(column)).ok()?, unit))
        });
        match with_unit {
            Some((value, unit)) => Ok((value, Some(unit))),
            None => Ok((self.number(Column::at(column.index))?, None)),
        }
    }

    fn mark(self, column: Column) -> DecimalMark {
        (self.columns.marks.get(column.index).copied()).unwrap_or(DecimalMark::Point)
    }

    /// The column, if it is there and this row has something in it.
    pub fn filled(self, column: Option<Column>) -> Option<Column> {
        column.filter(|&column| !self.text(column).is_empty())
    }

    pub fn yes_or_no(self, column: Column) -> Result<bool> {
        match (
            self.try_number(column),
            heading_key(self.text(column)).as_str(),
        ) {
            (Some(1.0), _) | (None, "true" | "t" | "yes" | "y") => Ok(true),
            (Some(0.0), _) | (None, "false" | "f" | "no" | "n") => Ok(false),
            _ => Err(self.wrong(column, "it must be true or false")),
        }
    }

    pub(super) fn parse(self, column: Column) -> std::result::Result<f64, NumberFault> {
        let text = self.text(column);
        if text.is_empty() {
            return Err(NumberFault::NotANumber);
        }
        if self.record.uncomputed.contains(&column.index) {
            return Err(NumberFault::Uncomputed);
        }
        let mark = self.mark(column);
        match number::parse(text, mark) {
            Ok(value) => Ok(column.unit.map_or(value, |unit| unit.convert(value))),
            Err(fault) => {
                let (digits, unit) = split_unit(text, column).ok_or(fault)?;
                Ok(unit.convert(number::parse(digits, mark)?))
            }
        }
    }

    pub fn error(self, problem: impl Display) -> InputError {
        InputError::at(self.columns.source.describe(self.record.place), problem)
    }

    /// "HEADING is VALUE; MEND".
    pub fn wrong(self, column: Column, mend: impl Display) -> InputError {
        let heading = self.columns.headings.get(column.index);
        let heading = quoted(heading.map_or("", String::as_str));
        let value = match self.text(column) {
            "" => "blank".into(),
            text => quoted(text),
        };
        self.error(format!("{} is {value}; {mend}", heading.trim_matches('`')))
    }
}

/// Splits a cell such as `1.4 km`.
fn split_unit(text: &str, column: Column) -> Option<(&str, Unit)> {
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic)?);
    Some((digits.trim_end(), Unit::named(unit, column.dimension?)?))
}

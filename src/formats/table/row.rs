//! The cells of one row, as text, numbers and yes or no.

use std::fmt::Display;

use super::{Column, Table, heading_key};
use crate::formats::message::{counted, quoted};
use crate::formats::number::{self, DecimalMark, NumberFault};
use crate::formats::yaml::Place;
use crate::formats::{InputError, Result, Unit};

#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
}

impl<'a> Row<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// The row's line in its file or sheet.
    pub fn line(self) -> usize {
        match self.table.current.place {
            Place::Line(line) => line as usize,
            Place::Argument(_) => 1,
        }
    }

    /// The cell's text, trimmed; blank if the row is too short to have it.
    pub fn text(self, column: Column) -> &'a str {
        self.table.current.cell(column.index)
    }

    /// Whether the row has values beyond the header, so that its cells may have shifted.
    pub fn is_ragged(self) -> bool {
        let (record, columns) = (&self.table.current, self.table.headings.len());
        record.cells.len() > columns && record.width() > columns
    }

    pub(in crate::formats) fn check_width(self) -> Result<()> {
        if !self.is_ragged() {
            return Ok(());
        }
        Err(self.error(format!(
            "the row has {} but the header has {}; put quotes round any name or number that holds the separator",
            counted(self.table.current.width(), "cell"),
            self.table.headings.len()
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
        let mark = (self.table.marks.get(column.index).copied()).unwrap_or(DecimalMark::Point);
        match number::parse(text, mark) {
            Ok(value) => Ok(column.unit.map_or(value, |unit| unit.convert(value))),
            Err(fault) => {
                let (digits, unit) = split_unit(text, column).ok_or(fault)?;
                Ok(unit.convert(number::parse(digits, mark)?))
            }
        }
    }

    pub fn error(self, problem: impl Display) -> InputError {
        InputError::at(
            self.table.source.describe(self.table.current.place),
            problem,
        )
    }

    /// "HEADING is VALUE; MEND".
    pub fn wrong(self, column: Column, mend: impl Display) -> InputError {
        let heading = self.table.headings.get(column.index);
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

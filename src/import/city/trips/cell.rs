//! The cells of a trip file's row, whatever the file's format.

use std::ops::ControlFlow;

use crate::formats::{Dimension, InputError, Unit};
use crate::import::city::keys::is_blank;
use crate::import::city::time::{DateOrder, Moment, date_time, read_moment};

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    not(feature = "parquet"),
    allow(dead_code, reason = "only Parquet has typed cells")
)]
pub enum Cell<'a> {
    /// Empty for a missing value.
    Text(&'a str),
    Number(f64),
    /// One with more digits than a float holds, as the id of an H3 cell has.
    Whole(i64),
    /// Seconds since 1970 on the file's own clock.
    Time(i64),
}

impl Cell<'_> {
    pub fn is_blank(self) -> bool {
        matches!(self, Self::Text(text) if is_blank(text))
    }

    pub fn moment(self, order: DateOrder) -> Option<Moment> {
        match self {
            Self::Text(text) => read_moment(text, order),
            Self::Number(number) => Moment::from_number(number),
            Self::Whole(whole) => Moment::from_number(whole as f64),
            Self::Time(seconds) => Moment::at(seconds),
        }
    }

    pub fn to_text(self) -> String {
        match self {
            Self::Text(text) => text.to_owned(),
            Self::Number(number) => number.to_string(),
            Self::Whole(whole) => whole.to_string(),
            Self::Time(seconds) => date_time(seconds)
                .map(|time| format!("{} {}", time.date(), time.time()))
                .unwrap_or_default(),
        }
    }
}

pub trait Cells {
    fn cell(&self, column: usize) -> Cell<'_>;
    /// The cell as a finite number, in the file's own unit.
    fn number(&self, column: usize) -> Option<f64>;
    /// The line of a text file, or the row of any other.
    fn line(&self) -> u64;
    /// Whether the row has more cells than there are headings, so that they may have shifted.
    fn is_ragged(&self) -> bool;
}

impl dyn Cells + '_ {
    /// In hours or kilometres: a number in the column's `unit`, or one with its own, as in `3.5 km`
    /// or `0:12:30`.
    pub fn measure(&self, (column, unit): (usize, f64), dimension: Dimension) -> Option<f64> {
        if let Some(number) = self.number(column) {
            return Some(number * unit);
        }
        let Cell::Text(text) = self.cell(column) else {
            return None;
        };
        if dimension == Dimension::Time && text.matches(':').count() == 2 {
            return Some(read_moment(text, DateOrder::Mdy)?.second? as f64 / 3600.0);
        }
        let (digits, unit) = text.split_at(text.find(char::is_alphabetic)?);
        Some(Unit::named(unit, dimension)?.convert(digits.trim().parse().ok()?))
    }
}

pub type Visit<'a> = &'a mut dyn FnMut(&dyn Cells) -> Result<ControlFlow<()>, InputError>;

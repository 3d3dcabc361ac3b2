//! The rows of a trip file, whether it is a text table, a workbook or Parquet.

use std::fs::File;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::parquet::ParquetFile;
use crate::formats::table::{Column, DESTINATION, ORIGIN, Row, TRIPS, Table};
use crate::formats::{Dimension, InputError, Unit};

/// Rows between two reports of progress.
const PROGRESS_ROWS: u64 = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    not(feature = "parquet"),
    allow(dead_code, reason = "only Parquet has typed cells")
)]
pub enum Cell<'a> {
    /// Empty for a missing value.
    Text(&'a str),
    Number(f64),
    /// Seconds since 1970 on the file's own clock.
    Time(i64),
}

impl Cell<'_> {
    pub fn is_blank(self) -> bool {
        let missing = ["", "na", "n/a", "nan", "null", "none", "\\N"];
        matches!(self, Self::Text(text) if missing.iter().any(|m| m.eq_ignore_ascii_case(text)))
    }

    pub fn to_text(self) -> String {
        match self {
            Self::Text(text) => text.to_owned(),
            Self::Number(number) => number.to_string(),
            Self::Time(seconds) => (chrono::DateTime::from_timestamp(seconds, 0))
                .map(|time| time.naive_utc().to_string())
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
    /// In hours or kilometres: a number in the column's `unit`, or one with its own, as in `3.5 km`.
    pub fn measure(&self, (column, unit): (usize, f64), dimension: Dimension) -> Option<f64> {
        if let Some(number) = self.number(column) {
            return Some(number * unit);
        }
        let Cell::Text(text) = self.cell(column) else {
            return None;
        };
        let (digits, unit) = text.split_at(text.find(char::is_alphabetic)?);
        Some(Unit::named(unit, dimension)?.convert(digits.trim().parse().ok()?))
    }
}

pub type Visit<'a> = &'a mut dyn FnMut(&dyn Cells) -> Result<ControlFlow<()>, InputError>;

/// An open trip file. It is read once, front to back.
pub enum Source {
    Table(Box<Table>),
    Parquet(Box<ParquetFile>),
}

/// A trip file and, for a workbook or an OMX file, the part of it to read.
#[derive(Clone, Debug)]
pub struct TripFile {
    pub path: PathBuf,
    pub part: Option<String>,
}

impl TripFile {
    pub fn open(&self) -> Result<Source, InputError> {
        // Files are read more than once: first to learn their layout.
        if (self.path.metadata()).is_ok_and(|file| !file.is_file() && !file.is_dir()) {
            return Err(self.error("it is a pipe or a device; save the trips to a file first"));
        }
        if starts_with(&self.path, b"PAR1") {
            return Ok(Source::Parquet(Box::new(ParquetFile::open(&self.path)?)));
        }
        let table = Table::open(
            &self.path,
            self.part.as_deref(),
            &[&ORIGIN, &DESTINATION, &TRIPS],
        )?;
        Ok(Source::Table(Box::new(table)))
    }

    pub fn is_omx(&self) -> bool {
        starts_with(&self.path, b"\x89HDF")
    }

    pub fn size(&self) -> u64 {
        self.path.metadata().map_or(0, |file| file.len())
    }

    /// The file's name without its folder, for notes that end up in the scenario.
    pub fn name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string()
    }

    pub fn error(&self, problem: impl std::fmt::Display) -> InputError {
        InputError::at(self.path.display(), problem)
    }
}

fn starts_with(path: &Path, mark: &[u8; 4]) -> bool {
    let mut start = [0; 4];
    path.is_file()
        && File::open(path).is_ok_and(|mut file| file.read_exact(&mut start).is_ok())
        && start == *mark
}

impl Source {
    pub fn headings(&self) -> Vec<String> {
        match self {
            Self::Table(table) => table.headings().to_vec(),
            Self::Parquet(file) => file.headings(),
        }
    }

    pub fn is_square(&self) -> bool {
        matches!(self, Self::Table(table) if table.is_square())
    }

    /// Visits each row, of which only `columns` may be asked for, and returns the reader's notes.
    /// `progress` is told how many bytes of the file are done.
    pub fn scan(
        self,
        columns: &[usize],
        progress: &dyn Fn(u64),
        visit: Visit,
    ) -> Result<Vec<String>, InputError> {
        let mut table = match self {
            Self::Parquet(file) => return file.scan(columns, progress, visit),
            Self::Table(table) => table,
        };
        let mut rows = 0;
        while let Some(row) = table.next_row()? {
            if visit(&row)?.is_break() {
                break;
            }
            rows += 1;
            if rows % PROGRESS_ROWS == 0 {
                progress(table.bytes_read());
            }
        }
        Ok(table.take_notes())
    }
}

impl Cells for Row<'_> {
    fn cell(&self, column: usize) -> Cell<'_> {
        Cell::Text(Row::text(*self, Column::at(column)))
    }

    fn number(&self, column: usize) -> Option<f64> {
        (self.try_number(Column::at(column))).filter(|number| number.is_finite())
    }

    fn line(&self) -> u64 {
        Row::line(*self) as u64
    }

    fn is_ragged(&self) -> bool {
        Row::is_ragged(*self)
    }
}

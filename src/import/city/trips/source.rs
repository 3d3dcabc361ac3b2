//! The rows of a trip file, whether it is a text table, a workbook or Parquet.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::cell::{Cell, Cells, Visit};
use super::parquet::ParquetFile;
use crate::formats::InputError;
use crate::formats::container::{self, Kind};
use crate::formats::table::{Column, DESTINATION, ORIGIN, Row, TRIPS, Table};

/// Rows between two reports of progress.
const PROGRESS_ROWS: u64 = 1 << 14;

/// An open trip file. It is read once, front to back.
pub enum Source {
    Table(Box<Table>),
    Parquet(Box<ParquetFile>),
}

/// A trip file and the part of it to read: a member of an archive, a sheet or a matrix.
#[derive(Clone, Debug)]
pub struct TripFile {
    pub path: PathBuf,
    pub part: Option<String>,
    /// The tables that the path holds: more than one only in an archive.
    pub tables: usize,
    kind: Kind,
}

impl TripFile {
    /// The file, or each table of an archive that holds several.
    pub fn all_in(path: &Path, part: Option<&str>) -> Result<Vec<Self>, InputError> {
        // Files are read more than once: first to learn their layout.
        if path
            .metadata()
            .is_ok_and(|file| !file.is_file() && !file.is_dir())
        {
            let problem = "it is a pipe or a device; save the trips to a file first";
            return Err(InputError::at(path.display(), problem));
        }
        let members = container::tables_in(path)?;
        let parts = match part {
            None if members.len() > 1 => members.iter().map(|name| Some(name.as_str())).collect(),
            _ => vec![part],
        };
        let file = |&part: &Option<&str>| {
            Ok(Self {
                path: path.to_owned(),
                part: part.map(str::to_owned),
                tables: members.len().max(1),
                kind: container::kind_of(path, part)?,
            })
        };
        parts.iter().map(file).collect()
    }

    pub fn open(&self) -> Result<Source, InputError> {
        let (path, part) = (&self.path, self.part.as_deref());
        Ok(match self.kind {
            Kind::Parquet => Source::Parquet(Box::new(ParquetFile::open(
                path,
                container::seekable(path, part)?,
            )?)),
            _ => Source::Table(Box::new(Table::open(
                path,
                part,
                &[&ORIGIN, &DESTINATION, &TRIPS],
            )?)),
        })
    }

    pub fn is_omx(&self) -> bool {
        self.kind == Kind::Omx
    }

    /// The archive that it shares with other tables.
    pub fn archive(&self) -> Option<PathBuf> {
        (self.tables > 1).then(|| self.path.clone())
    }

    /// Roughly, for a table in an archive.
    pub fn size(&self) -> u64 {
        self.path.metadata().map_or(0, |file| file.len()) / self.tables as u64
    }

    /// The file's name without its folder, for notes that end up in the scenario.
    pub fn name(&self) -> String {
        self.with_member(self.path.file_name().unwrap_or_default().display())
    }

    pub fn error(&self, problem: impl Display) -> InputError {
        InputError::at(self.with_member(self.path.display()), problem)
    }

    fn with_member(&self, file: impl Display) -> String {
        match self.part.as_ref().filter(|_| self.tables > 1) {
            Some(member) => format!("{file}#{member}"),
            None => file.to_string(),
        }
    }
}

impl Source {
    pub fn headings(&self) -> Vec<String> {
        match self {
            Self::Table(table) => table.headings().to_vec(),
            Self::Parquet(file) => file.headings(),
        }
    }

    /// For each column whose times are stored in UTC, the time zone that they are meant in.
    pub fn time_zones(&self) -> Vec<Option<String>> {
        match self {
            Self::Table(table) => vec![None; table.headings().len()],
            Self::Parquet(file) => file.time_zones(),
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

//! The one reader of tables: CSV however it was saved, gzipped CSV, workbooks, and lists in YAML.
//!
//! Rows stream through one reused record. Only the first few thousand are held, to find the
//! header and to learn how numbers are written.

mod column;
mod delimited;
mod header;
mod in_place;
mod marks;
#[cfg(feature = "omx")]
mod omx;
mod records;
mod row;
mod square;
mod trips;
#[cfg(feature = "xlsx")]
mod workbook;

use std::collections::VecDeque;
use std::fmt::Display;
use std::path::Path;

pub use super::units::heading_key;
pub use column::{Column, Wanted};
pub(super) use records::{Content, Record};
pub use row::Row;
pub use trips::read_trips;
pub(super) use trips::{DESTINATION, ORIGIN, TRIPS, check_trips, trips_in_file, trips_in_table};

use super::folder::Input;
use super::message::{counted, listed, quoted};
use super::number::DecimalMark;
use super::yaml::Source;
use super::{InputError, Result};
use records::{Progress, Records};

/// How many cells are read ahead.
const SAMPLE_CELLS: usize = 60_000;

pub struct Table {
    source: Source,
    headings: Vec<String>,
    marks: Vec<DecimalMark>,
    ahead: VecDeque<Record>,
    rest: Box<dyn Records>,
    current: Record,
    progress: Progress,
    notes: Vec<String>,
}

impl Table {
    /// Opens a file. The header is the row, and in a workbook the sheet, that best fits `hints`.
    pub fn open(path: &Path, sheet: Option<&str>, hints: &[&Wanted]) -> Result<Self> {
        Self::of_content(Content::of(Input::open(path)?)?, sheet, hints)
    }

    pub(super) fn of_content(
        content: Content,
        sheet: Option<&str>,
        hints: &[&Wanted],
    ) -> Result<Self> {
        let progress = content.progress.clone();
        let (file, mut rest) = content.records(sheet, hints)?;
        let mut ahead = sample(rest.as_mut())?;
        let header = header::take(&mut ahead, hints)
            .ok_or_else(|| InputError::at(&file, "the file is empty; export the table again"))?;
        // One more than the headings, for a matrix without a corner.
        let marks = marks::of_columns(&ahead, header.headings.len() + 1, rest.usual_mark());
        let mut table = Self {
            source: Source {
                file,
                arguments: Vec::new(),
            },
            marks: marks.by_column,
            headings: header.headings,
            ahead,
            rest,
            current: Record::default(),
            progress,
            notes: Vec::new(),
        };
        if marks.has_guessed_commas {
            table.note("a comma before three digits, as in 1,250, was taken to separate thousands");
        }
        if header.rows_above > 0 {
            let rows = counted(header.rows_above, "row");
            table.note(format!("skipped {rows} above the header"));
        }
        Ok(table)
    }

    /// The file, as messages name it.
    pub fn name(&self) -> &str {
        &self.source.file
    }

    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    /// How much of the file has been read, as it lies on the disk.
    pub fn bytes_read(&self) -> u64 {
        self.progress.bytes()
    }

    /// The next row that holds data. Blank rows, comments and totals are passed over.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        loop {
            match self.ahead.pop_front() {
                Some(record) => self.current = record,
                None if self.rest.read(&mut self.current)? => {}
                None => return Ok(None),
            }
            if self.current.is_filler() || self.repeats_the_header() {
                continue;
            }
            if !self.is_row_of_totals() {
                return Ok(Some(Row::new(self)));
            }
            let place = self.source.describe(self.current.place);
            self.notes.push(format!("{place}: skipped a row of totals"));
        }
    }

    /// A full row of three or more cells is about a zone that is really called `Total` or `Sum`.
    fn is_row_of_totals(&self) -> bool {
        let columns = self.headings.len();
        header::is_total(self.current.cell(0))
            && self.rest.may_have_totals()
            && (columns < 3 || (1..columns).any(|index| self.current.cell(index).is_empty()))
    }

    /// Files that were joined end to end have their header again in the middle.
    fn repeats_the_header(&self) -> bool {
        let is_word = |text: &String| text.starts_with(char::is_alphabetic);
        self.headings.first().is_some_and(is_word)
            && (self.headings.iter().enumerate())
                .all(|(index, heading)| self.current.cell(index) == heading)
    }

    pub fn error(&self, problem: impl Display) -> InputError {
        InputError::at(self.name(), problem)
    }

    pub fn note(&mut self, text: impl Display) {
        self.notes.push(format!("{}: {text}", self.name()));
    }

    /// Notes the columns that are none of `used`, so that a misspelt optional one is seen.
    pub(super) fn note_unused(&mut self, used: &[Option<Column>]) {
        let is_used = |index| used.iter().flatten().any(|column| column.index == index);
        let unused: Vec<_> = (self.headings.iter().enumerate())
            .filter(|&(index, heading)| !heading.is_empty() && !is_used(index))
            .map(|(_, heading)| quoted(heading))
            .collect();
        if !unused.is_empty() {
            let count = counted(unused.len(), "column");
            self.note(format!("{count} not used: {}", listed(unused)));
        }
    }

    /// What was guessed or skipped. Call it once, after the last row.
    pub fn take_notes(&mut self) -> Vec<String> {
        if let Some(note) = self.rest.note() {
            self.note(note);
        }
        std::mem::take(&mut self.notes)
    }
}

fn sample(records: &mut dyn Records) -> Result<VecDeque<Record>> {
    let mut sample = VecDeque::new();
    let mut record = Record::default();
    let mut cells = 0;
    while (cells < SAMPLE_CELLS || sample.len() < 10) && records.read(&mut record)? {
        if !record.is_filler() {
            cells += record.cells.len() + record.cells.as_slice().len() / 32;
            sample.push_back(record.clone());
        }
    }
    Ok(sample)
}

/// Hands over every row of a table that has no header, blank rows included.
pub(super) fn for_each_record(
    input: Input,
    mut take: impl FnMut(&Record, &Source) -> Result<()>,
) -> Result<()> {
    let (file, mut records) = Content::of(input)?.records(None, &[])?;
    let source = Source {
        file,
        arguments: Vec::new(),
    };
    let mut record = Record::default();
    while records.read(&mut record)? {
        take(&record, &source)?;
    }
    Ok(())
}

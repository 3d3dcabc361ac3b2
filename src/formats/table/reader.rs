//! A table's header and rows.
//!
//! Rows stream through one reused record. Only the first few thousand are held, to find the
//! header and to learn how numbers are written.

use std::cell::Cell;
use std::collections::VecDeque;
use std::fmt::Display;
use std::path::Path;

use super::column::{Column, Wanted};
use super::delimited::{Delimited, LONGEST_ROW_MB};
use super::record::{Record, Records};
use super::row::{Columns, Row};
#[cfg(feature = "xlsx")]
use super::workbook::open_sheet;
use super::{header, marks};
use crate::formats::container::{BytesRead, Content, Kind};
use crate::formats::folder::Input;
use crate::formats::message::{counted, listed, quoted};
use crate::formats::number::{DecimalMark, NumberFault};
use crate::formats::yaml::Source;
use crate::formats::{InputError, Result};

/// How many cells are read ahead.
const SAMPLE_CELLS: usize = 60_000;
/// A zone's outline, written out in one cell, can be this long.
const LONGEST_SHAPE_MB: usize = 64;

pub struct Table {
    pub(super) columns: Columns,
    pub(super) ahead: VecDeque<Record>,
    rest: Box<dyn Records>,
    current: Record,
    bytes_read: BytesRead,
    notes: Vec<String>,
}

impl Table {
    /// Opens a file. The header is the row, and in a workbook the sheet, that best fits `hints`.
    /// `part` names a sheet, or a member of an archive.
    pub fn open(path: &Path, part: Option<&str>, hints: &[&Wanted]) -> Result<Self> {
        Self::of_content(Content::open(path, part)?, hints)
    }

    pub fn of_input(input: Input, part: Option<&str>, hints: &[&Wanted]) -> Result<Self> {
        Self::of_content(Content::of(input, part)?, hints)
    }

    pub(super) fn of_content(content: Content, hints: &[&Wanted]) -> Result<Self> {
        Self::with_rows_up_to(LONGEST_ROW_MB, content, hints)
    }

    /// A table whose cells may hold whole outlines.
    pub fn of_shapes(content: Content, hints: &[&Wanted]) -> Result<Self> {
        Self::with_rows_up_to(LONGEST_SHAPE_MB, content, hints)
    }

    fn with_rows_up_to(megabytes: usize, content: Content, hints: &[&Wanted]) -> Result<Self> {
        let bytes_read = content.bytes_read.clone();
        let (source, mut rest) = records_of(content, hints, megabytes)?;
        let mut ahead = sample(rest.as_mut())?;
        let header = header::take(&mut ahead, hints).ok_or_else(|| {
            InputError::at(&source.file, "the file is empty; export the table again")
        })?;
        // One more than the headings, for a matrix without a corner.
        let marks = marks::of_columns(&ahead, header.headings.len() + 1, rest.usual_mark());
        let mut table = Self {
            ahead,
            bytes_read,
            ..Self::new(source, header.headings, marks.by_column, rest)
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

    pub(super) fn new(
        source: Source,
        headings: Vec<String>,
        marks: Vec<DecimalMark>,
        rest: Box<dyn Records>,
    ) -> Self {
        Self {
            columns: Columns {
                source,
                headings,
                marks,
                uncomputed_in_use: Cell::new(None),
            },
            ahead: VecDeque::new(),
            rest,
            current: Record::default(),
            bytes_read: BytesRead::default(),
            notes: Vec::new(),
        }
    }

    pub fn find(&self, wanted: &Wanted) -> Result<Option<Column>> {
        (wanted.find_in(self.headings())).map_err(|problem| self.error(problem))
    }

    pub fn require(&self, wanted: &Wanted) -> Result<Column> {
        self.find(wanted)?.ok_or_else(|| self.lacks(wanted))
    }

    pub fn lacks(&self, wanted: &Wanted) -> InputError {
        self.error(wanted.missing_from(self.headings()))
    }

    fn row(&self) -> Row<'_> {
        Row {
            columns: &self.columns,
            record: &self.current,
        }
    }

    /// The file, as messages name it.
    pub fn name(&self) -> &str {
        &self.columns.source.file
    }

    pub fn headings(&self) -> &[String] {
        &self.columns.headings
    }

    /// The column's cells in the rows that are held to learn the table's habits. Ask before reading rows.
    pub fn first_cells(&self, column: Column) -> impl Iterator<Item = &str> {
        self.ahead.iter().map(move |row| row.cell(column.index))
    }

    /// How much of the file has been read, as it lies on the disk.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read.get()
    }

    /// The next row that holds data. Blank rows, comments and totals are passed over.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        if let Some(column) = self.columns.uncomputed_in_use.take() {
            return Err(self.row().wrong(column, NumberFault::Uncomputed));
        }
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
                return Ok(Some(self.row()));
            }
            let place = self.columns.source.describe(self.current.place);
            self.notes.push(format!("{place}: skipped a row of totals"));
        }
    }

    /// A full row of three or more cells is about a zone that is really called `Total` or `Sum`.
    fn is_row_of_totals(&self) -> bool {
        let columns = self.columns.headings.len();
        header::is_total(self.current.cell(0))
            && self.rest.may_have_totals()
            && (columns < 3 || (1..columns).any(|index| self.current.cell(index).is_empty()))
    }

    /// Files that were joined end to end have their header again in the middle.
    fn repeats_the_header(&self) -> bool {
        let is_word = |text: &String| text.starts_with(char::is_alphabetic);
        self.columns.headings.first().is_some_and(is_word)
            && (self.columns.headings.iter().enumerate())
                .all(|(index, heading)| self.current.cell(index) == heading)
    }

    pub fn error(&self, problem: impl Display) -> InputError {
        InputError::at(self.name(), problem)
    }

    pub fn note(&mut self, text: impl Display) {
        self.notes.push(format!("{}: {text}", self.name()));
    }

    /// Notes the columns that are none of `used`, so that a misspelt optional one is seen.
    pub fn note_unused(&mut self, used: &[Option<Column>]) {
        let is_used = |index| used.iter().flatten().any(|column| column.index == index);
        let unused: Vec<_> = (self.columns.headings.iter().enumerate())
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

fn records_of(
    Content {
        kind, input, part, ..
    }: Content,
    hints: &[&Wanted],
    longest_row_mb: usize,
) -> Result<(Source, Box<dyn Records>)> {
    let refuse = |mend| InputError::at(&input.name, format!("this is {}{mend}", kind.in_words()));
    let (file, records): (_, Box<dyn Records>) = match kind {
        Kind::Text if part.is_none() => (
            input.name.clone(),
            Box::new(Delimited::new(input, longest_row_mb)?),
        ),
        Kind::Workbook => open_sheet(input, part.as_deref(), hints)?,
        Kind::Text => return Err(refuse(", which has no sheets or matrices to choose from")),
        Kind::Omx => {
            return Err(refuse(
                ", which can only hold demand; give this table as CSV or xlsx",
            ));
        }
        _ => return Err(refuse("; save this table as CSV or xlsx")),
    };
    let arguments = Vec::new();
    Ok((Source { file, arguments }, records))
}

#[cfg(not(feature = "xlsx"))]
fn open_sheet(input: Input, _: Option<&str>, _: &[&Wanted]) -> Result<(String, Box<dyn Records>)> {
    let problem = "this build has no `xlsx` feature; save the table as CSV";
    Err(InputError::at(input.name, problem))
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
pub fn for_each_record(
    input: Input,
    mut take: impl FnMut(&Record, &Source) -> Result<()>,
) -> Result<()> {
    let (source, mut records) = records_of(Content::of(input, None)?, &[], LONGEST_ROW_MB)?;
    let mut record = Record::default();
    while records.read(&mut record)? {
        take(&record, &source)?;
    }
    Ok(())
}

//! What a file holds, judged by its first bytes, and the rows that come out of it.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use csv::StringRecord;
use flate2::read::MultiGzDecoder;

use super::Wanted;
use super::delimited::Delimited;
use crate::formats::folder::Input;
use crate::formats::number::DecimalMark;
use crate::formats::text::without_spreadsheet_guard;
use crate::formats::yaml::Place;
use crate::formats::{InputError, Result};

/// One row's cells, before the header gives them a meaning.
#[derive(Clone, Debug)]
pub struct Record {
    pub cells: StringRecord,
    pub place: Place,
}

impl Default for Record {
    fn default() -> Self {
        Self {
            cells: StringRecord::new(),
            place: Place::Line(0),
        }
    }
}

impl Record {
    /// The cell's text, trimmed; blank if the row is too short to have it.
    pub fn cell(&self, index: usize) -> &str {
        let raw = self.cells.get(index).unwrap_or_default();
        let text = raw.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        match text.as_bytes() {
            // The CSV parser sees no quotes where a space follows the separator.
            [b'"', .., b'"'] if raw.starts_with(' ') => text[1..text.len() - 1].trim(),
            _ => without_spreadsheet_guard(text),
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|index| self.cell(index))
    }

    /// The number of cells up to the last that is not blank.
    pub fn width(&self) -> usize {
        (0..self.cells.len())
            .rfind(|&index| !self.cell(index).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// A blank row, a comment, the fence of a pasted code block, or a DOS end-of-file mark.
    pub fn is_filler(&self) -> bool {
        let first = self.cell(0);
        let is_remark = ["#", "```", "\x1a"]
            .iter()
            .any(|mark| first.starts_with(mark));
        (first.is_empty() || is_remark) && self.width() <= usize::from(is_remark)
    }
}

pub trait Records: Send {
    /// Fills `record` with the next row; false at the end.
    fn read(&mut self, record: &mut Record) -> Result<bool>;

    /// The decimal mark to assume where no number shows one.
    fn usual_mark(&self) -> DecimalMark {
        DecimalMark::Point
    }

    fn may_have_totals(&self) -> bool {
        true
    }

    fn note(&self) -> Option<String> {
        None
    }
}

#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicU64>);

impl Progress {
    pub fn bytes(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

struct Counted<R>(R, Progress);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.0.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Workbook,
    Omx,
}

/// A file, unpacked if it was gzipped. Its extension plays no part.
pub struct Content {
    pub kind: Kind,
    pub input: Input,
    pub(super) progress: Progress,
}

impl Content {
    pub fn of(Input { name, reader }: Input) -> Result<Self> {
        let progress = Progress::default();
        let unreadable = |cause| InputError::unreadable(&name, &cause);
        let counted = Box::new(Counted(reader, progress.clone()));
        let (mut start, mut reader) = peek(counted).map_err(unreadable)?;
        if start.starts_with(b"\x1f\x8b") {
            (start, reader) = peek(Box::new(MultiGzDecoder::new(reader))).map_err(unreadable)?;
        }
        let kind = match start.as_slice() {
            b"PK\x03\x04" | b"\xd0\xcf\x11\xe0" => Kind::Workbook,
            b"\x89HDF" => Kind::Omx,
            b"PAR1" => {
                let problem = "this is a Parquet file; save this table as CSV or xlsx";
                return Err(InputError::at(name, problem));
            }
            _ => Kind::Text,
        };
        let input = Input { name, reader };
        Ok(Self {
            kind,
            input,
            progress,
        })
    }

    /// The rows, and the name that messages give to where they come from.
    pub(super) fn records(
        self,
        sheet: Option<&str>,
        hints: &[&Wanted],
    ) -> Result<(String, Box<dyn Records>)> {
        let name = self.input.name.clone();
        match (self.kind, sheet) {
            (Kind::Text, None) => Ok((name, Box::new(Delimited::new(self.input)?))),
            (Kind::Text, Some(_)) => Err(InputError::at(
                name,
                "this is a text file, which has no sheets or matrices to choose from",
            )),
            (Kind::Omx, _) => Err(InputError::at(
                name,
                "this is an OMX file, which can only hold demand; give this table as CSV or xlsx",
            )),
            (Kind::Workbook, _) => open_sheet(self.input, sheet, hints),
        }
    }
}

#[cfg(feature = "xlsx")]
use super::workbook::open_sheet;

#[cfg(not(feature = "xlsx"))]
fn open_sheet(input: Input, _: Option<&str>, _: &[&Wanted]) -> Result<(String, Box<dyn Records>)> {
    let problem = "this build has no `xlsx` feature; save the table as CSV";
    Err(InputError::at(input.name, problem))
}

fn peek(mut reader: Box<dyn Read + Send>) -> io::Result<(Vec<u8>, Box<dyn Read + Send>)> {
    let mut start = Vec::new();
    reader.by_ref().take(4).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(reader))))
}

//! Rows of text split by commas, semicolons, tabs or bars.

use std::io::{self, Read};

use super::record::{Record, Records};
use crate::formats::folder::Input;
use crate::formats::number::{self, DecimalMark};
use crate::formats::text::TextReader;
use crate::formats::yaml::Place;
use crate::formats::{InputError, Result};

const SEPARATORS: [u8; 4] = *b",;\t|";
const ROWS_SNIFFED: usize = 60;
pub const LONGEST_ROW_MB: usize = 1;

pub struct Delimited {
    name: String,
    reader: csv::Reader<Rationed>,
    separator: u8,
    longest_row_mb: usize,
}

/// Stops a quote that is never closed from drawing the rest of the file into one cell.
struct Rationed {
    text: TextReader<Box<dyn Read + Send>>,
    left_for_row: usize,
    has_ended: bool,
}

impl Read for Rationed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.left_for_row {
            0 => 0,
            _ => self.text.read(buffer)?,
        };
        self.left_for_row = self.left_for_row.saturating_sub(count);
        self.has_ended = count == 0;
        Ok(count)
    }
}

impl Delimited {
    pub fn new(Input { name, reader }: Input, longest_row_mb: usize) -> Result<Self> {
        let mut text = TextReader::new(reader);
        let start = (text.peek()).map_err(|cause| InputError::unreadable(&name, &cause))?;
        if start.bytes().take(1000).any(|byte| byte == 0) {
            let problem = "this is not a table; save it as CSV or xlsx";
            return Err(InputError::at(name, problem));
        }
        let declared = declared_separator(start);
        let separator = declared.unwrap_or_else(|| likeliest_separator(start));
        let rationed = Rationed {
            text,
            left_for_row: 0,
            has_ended: false,
        };
        let mut rows = Self {
            name,
            reader: splitter(separator).from_reader(rationed),
            separator,
            longest_row_mb,
        };
        if declared.is_some() {
            rows.read(&mut Record::default())?;
        }
        Ok(rows)
    }
}

impl Records for Delimited {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        let first_line = self.reader.position().line();
        self.reader.get_mut().left_for_row = self.longest_row_mb << 20;
        let found =
            (self.reader.read_record(&mut record.cells)).map_err(|cause| match cause.kind() {
                csv::ErrorKind::Io(cause) => InputError::unreadable(&self.name, cause),
                _ => InputError::at(&self.name, cause),
            })?;
        // The text ends every line, so only a broken row runs into the end.
        let rationed = self.reader.get_ref();
        if rationed.has_ended && (found || rationed.left_for_row == 0) {
            let problem = format!(
                "a quote is never closed, or the row is over the limit of {} MB; close or remove the quote",
                self.longest_row_mb
            );
            return Err(InputError::at(
                format!("{} line {first_line}", self.name),
                problem,
            ));
        }
        let mut line = self.reader.position().line().saturating_sub(1);
        if line > first_line {
            line -= record.cells.as_slice().matches('\n').count() as u64;
        }
        record.place = Place::Line(line as u32);
        Ok(found)
    }

    /// Programs write semicolons where the comma marks decimals, but people choose them too.
    fn usual_mark(&self) -> DecimalMark {
        match self.separator {
            b',' => DecimalMark::Point,
            _ => DecimalMark::Unknown,
        }
    }

    fn note(&self) -> Option<String> {
        self.reader.get_ref().text.note()
    }
}

fn splitter(separator: u8) -> csv::ReaderBuilder {
    let mut builder = csv::ReaderBuilder::new();
    (builder.delimiter(separator).has_headers(false))
        .flexible(true)
        .buffer_capacity(64 * 1024);
    builder
}

/// Excel's `sep=;` line.
fn declared_separator(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator] => Some(*separator),
        _ => None,
    }
}

/// The separator that yields the most cells in which no other separator is left over.
fn likeliest_separator(text: &str) -> u8 {
    let is_clean = |cell: &&str| {
        !cell.bytes().any(|byte| SEPARATORS.contains(&byte))
            || number::parse(cell.trim(), DecimalMark::Comma).is_ok()
    };
    // The commas between the points of an unquoted shape would outnumber any other separator.
    let has_part_of_a_shape = |cell: &str| {
        let shapes = ["POLYGON", "LINESTRING"];
        let is_open = |open, close| cell.matches(open).count() > cell.matches(close).count();
        (shapes.iter().any(|shape| cell.contains(shape)) && is_open('(', ')'))
            || (cell.contains("[[") && is_open('[', ']'))
    };
    let clean_cells = |separator: u8| -> usize {
        let rows = splitter(separator)
            .from_reader(text.as_bytes())
            .into_records();
        (rows.take(ROWS_SNIFFED).flatten())
            .filter(|row| row.len() > 1)
            .filter(|row| !row.iter().any(has_part_of_a_shape))
            .map(|row| row.iter().filter(is_clean).count())
            .sum()
    };
    (SEPARATORS.into_iter())
        .min_by_key(|&separator| std::cmp::Reverse(clean_cells(separator)))
        .unwrap_or(b',')
}

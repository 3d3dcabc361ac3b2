//! The rows that come out of a file, before the header gives their cells a meaning.

use csv::StringRecord;

use crate::formats::Result;
use crate::formats::number::DecimalMark;
use crate::formats::text::without_spreadsheet_guard;
use crate::formats::yaml::Place;

#[derive(Clone, Debug)]
pub struct Record {
    pub cells: StringRecord,
    pub place: Place,
    /// The cells of a workbook whose formulas have no stored result.
    pub uncomputed: Vec<usize>,
}

impl Default for Record {
    fn default() -> Self {
        Self {
            cells: StringRecord::new(),
            place: Place::Line(0),
            uncomputed: Vec::new(),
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

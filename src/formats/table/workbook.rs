//! Rows of a spreadsheet: xlsx, and also xls, xlsb and ods.

use std::collections::{BTreeSet, VecDeque};
use std::io::{Cursor, Read};
use std::sync::Arc;

use calamine::{Data, Dimensions, Range, Reader, SheetVisible, Sheets};

use super::column::Wanted;
use super::header;
use super::record::{Record, Records};
use super::trip_columns::TRIPS;
use crate::formats::folder::Input;
use crate::formats::guard::guarded;
use crate::formats::message::{did_you_mean, listed, quoted};
use crate::formats::number::is_ambiguous;
use crate::formats::warning;
use crate::formats::yaml::Place;
use crate::formats::{InputError, Result};

const MAX_MEGABYTES: usize = 256;
/// A sheet is held as one rectangle, with its empty cells.
const MOST_CELLS: u64 = 20_000_000;
const ROWS_SEARCHED: usize = 40;

struct Workbook {
    sheets: Sheets<Cursor<Arc<[u8]>>>,
    /// Scripts that write formulas store no result or a zero, and ask for them to be worked out.
    awaits_calculation: bool,
}

struct Sheet {
    name: String,
    cells: Range<Data>,
    /// The rows and columns, in `cells`, of formulas that have no stored result.
    uncomputed: BTreeSet<(usize, usize)>,
    next: usize,
    note: Option<String>,
}

/// The sheet called `name`, or else the one whose header best fits `hints`.
pub fn open_sheet(
    input: Input,
    name: Option<&str>,
    hints: &[&Wanted],
) -> Result<(String, Box<dyn Records>)> {
    let file = input.name.clone();
    let bytes: Arc<[u8]> = input.read(MAX_MEGABYTES)?.into();
    let open = || {
        Ok(Workbook {
            awaits_calculation: awaits_calculation(&bytes).unwrap_or(false),
            sheets: calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(drop)?,
        })
    };
    let sheet = guarded(open, drop)
        .map_err(|_| "this is a damaged or locked workbook; save the table as CSV".to_owned())
        .and_then(|mut workbook| match name {
            Some(name) => named_sheet(&mut workbook, name),
            None => likeliest_sheet(&mut workbook, hints),
        })
        .map_err(|problem| InputError::at(&file, problem))?;
    Ok((
        format!("{file} sheet {}", quoted(&sheet.name)),
        Box::new(sheet),
    ))
}

fn named_sheet(workbook: &mut Workbook, name: &str) -> std::result::Result<Sheet, String> {
    let names = workbook.sheets.sheet_names();
    let Some(name) = names
        .iter()
        .find(|found| found.trim().eq_ignore_ascii_case(name.trim()))
    else {
        let mend = did_you_mean(name, names.iter().map(String::as_str));
        return Err(format!("there is no sheet {}; {mend}", quoted(name)));
    };
    let read = || Sheet::read(workbook, name).map_err(|cause| cause.to_string());
    guarded(read, |cause| cause).map_err(|cause| {
        format!(
            "sheet {} cannot be read ({cause}); save it as CSV",
            quoted(name)
        )
    })
}

fn awaits_calculation(xlsx: &[u8]) -> Option<bool> {
    let mut archive = zip::ZipArchive::new(Cursor::new(xlsx)).ok()?;
    let mut settings = String::new();
    let entry = archive.by_name("xl/workbook.xml").ok()?;
    entry.take(1 << 20).read_to_string(&mut settings).ok()?;
    let flags = [r#"fullCalcOnLoad="1""#, r#"fullCalcOnLoad="true""#];
    Some(flags.iter().any(|flag| settings.contains(flag)))
}

fn likeliest_sheet(
    workbook: &mut Workbook,
    hints: &[&Wanted],
) -> std::result::Result<Sheet, String> {
    let names: Vec<_> = (workbook.sheets.sheets_metadata().iter())
        .filter(|sheet| sheet.visible == SheetVisible::Visible)
        .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .collect();
    let mut best: Option<(usize, Sheet)> = None;
    let mut fits = Vec::new();
    for name in &names {
        let sheet = named_sheet(workbook, name)?;
        if sheet.cells.is_empty() {
            continue;
        }

        let fit = sheet.fit(hints);
        fits.push((name, fit));
        if best.as_ref().is_none_or(|(best, _)| fit > *best) {
            best = Some((fit, sheet));
        }
    }
    let (best, mut sheet) = best.ok_or("the workbook is empty; export the table again")?;
    fits.retain(|(name, _)| **name != sheet.name);
    if !fits.is_empty() {
        let note = format!(
            "this sheet was read, and not {}",
            listed(fits.iter().map(|(name, _)| quoted(name)))
        );
        sheet.note = Some(match fits.iter().any(|&(_, fit)| fit == best && fit > 0) {
            true => warning(
                note + ", though another holds such a table too",
                "put all rows on one sheet, or name one as FILE#NAME in a scenario, or as an import's matrix",
            ),
            false => note,
        });
    }
    Ok(sheet)
}

impl Sheet {
    /// A formula without a result is given as its own text, so that it cannot pass for a blank.
    fn read(workbook: &mut Workbook, name: &str) -> std::result::Result<Self, calamine::Error> {
        let mut cells = workbook.sheets.worksheet_range(name)?;
        if let Sheets::Xlsx(xlsx) = &mut workbook.sheets {
            fill_merged_labels(
                &mut cells,
                &xlsx.merge_cells_by_sheet_name(name).unwrap_or_default(),
            );
        }
        // The formulas of the older formats cannot all be decoded, and always have their results.
        let formulas = workbook.sheets.worksheet_formula(name).unwrap_or_default();
        let (top, left) = formulas.start().unwrap_or_default();
        let mut lacking: Vec<_> = (formulas.used_cells())
            .map(|(row, column, text)| ((top + row as u32, left + column as u32), text))
            .collect();
        let is_empty = |at| {
            cells
                .get_value(at)
                .is_none_or(|value| *value == Data::Empty)
        };
        let is_zero = |at| cells.get_value(at) == Some(&Data::Float(0.0));
        let has_no_results = workbook.awaits_calculation
            && lacking.iter().all(|&(at, _)| is_empty(at) || is_zero(at));
        lacking.retain(|&(at, _)| has_no_results || is_empty(at));
        let mut uncomputed = BTreeSet::new();
        if let Some(end) = formulas.end().filter(|_| !lacking.is_empty()) {
            let (first, last) = cells.start().zip(cells.end()).unwrap_or((end, end));
            let first = (first.0.min(top), first.1.min(left));
            let last = (last.0.max(end.0), last.1.max(end.1));
            if u64::from(last.0 - first.0 + 1) * u64::from(last.1 - first.1 + 1) > MOST_CELLS {
                return Err("a formula lies far outside the table".into());
            }
            cells = cells.range(first, last);
            for (at, text) in lacking {
                cells.set_value(at, Data::String(format!("={text}")));
                uncomputed.insert(((at.0 - first.0) as usize, (at.1 - first.1) as usize));
            }
        }
        Ok(Self {
            name: name.to_owned(),
            cells,
            uncomputed,
            next: 0,
            note: None,
        })
    }

    /// Twice the hints that the best row names. A square matrix names none, yet fits those of trips.
    fn fit(&self, hints: &[&Wanted]) -> usize {
        let record = |row| {
            let mut record = Record::default();
            self.fill(row, &mut record);
            record
        };
        let first_rows = (0..self.cells.height().min(ROWS_SEARCHED)).map(record);
        let mut rows: VecDeque<_> = first_rows.filter(|row| !row.is_filler()).collect();
        let named = rows.iter().map(|row| header::fit(row, hints)).max();
        let is_square = hints.iter().any(|wanted| wanted.name == TRIPS.name)
            && header::take(&mut rows, hints)
                .is_some_and(|header| header::labels_match(&header.headings, &rows));
        (2 * named.unwrap_or(0)).max(if is_square { 5 } else { 0 })
    }

    fn fill(&self, row: usize, record: &mut Record) {
        let first_row = self.cells.start().map_or(0, |(row, _)| row);
        record.place = Place::Line(first_row.saturating_add(row as u32 + 1));
        let uncomputed = self.uncomputed.range((row, 0)..(row + 1, 0));
        record.uncomputed = uncomputed.map(|&(_, column)| column).collect();
        record.cells.clear();
        for cell in &self.cells[row] {
            record.cells.push_field(&text_of(cell));
        }
    }
}

impl Records for Sheet {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        if self.next >= self.cells.height() {
            return Ok(false);
        }
        self.fill(self.next, record);
        self.next += 1;
        Ok(true)
    }

    fn note(&self) -> Option<String> {
        self.note.clone()
    }
}

/// A label that is merged down the first column stands for each of its rows, as pandas writes them.
fn fill_merged_labels(cells: &mut Range<Data>, merged: &[Dimensions]) {
    let Some(((_, left), (bottom, _))) = cells.start().zip(cells.end()) else {
        return;
    };
    for area in merged
        .iter()
        .filter(|area| area.start.1 == left && area.end.1 == left)
    {
        if let Some(label) = cells.get_value(area.start).cloned() {
            (area.start.0..=area.end.0.min(bottom))
                .for_each(|row| cells.set_value((row, left), label.clone()));
        }
    }
}

fn text_of(cell: &Data) -> String {
    match cell {
        Data::DateTime(moment) if moment.is_datetime() && (1.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        // A time of day or a duration is stored as a fraction of a day.
        Data::DateTime(time) => {
            let seconds = (time.as_f64() * 86_400.0).round() as u64;
            format!(
                "{:02}:{:02}:{:02}",
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60
            )
        }
        // A fourth decimal keeps a true number from being read by the style of text cells near it.
        Data::Float(number) if is_ambiguous(&number.to_string()) => format!("{number:.4}"),
        _ => cell.to_string(),
    }
}

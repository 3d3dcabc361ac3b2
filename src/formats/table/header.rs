//! Finds the header among titles, export details, group names and a row of units.

use std::collections::{HashSet, VecDeque};

use super::column::Wanted;
use super::record::Record;
use crate::formats::units::heading_key;
use crate::formats::{IdIndex, Unit};

/// The header is looked for among this many rows.
const ROWS_SEARCHED: usize = 40;

pub struct Header {
    pub headings: Vec<String>,
    pub rows_above: usize,
}

/// Removes the header, and all above it, from the first rows of a table.
pub fn take(rows: &mut VecDeque<Record>, hints: &[&Wanted]) -> Option<Header> {
    let first_rows = &rows.make_contiguous()[..];
    let first_rows = &first_rows[..first_rows.len().min(ROWS_SEARCHED)];
    let rows_above = best_named(first_rows, hints).or_else(|| first_full(first_rows))?;
    let header = rows.drain(..=rows_above).next_back()?;
    let mut headings: Vec<_> = (header.texts().take(header.width()))
        .map(str::to_owned)
        .collect();
    let has_units = rows.len() > 1 && is_row_of_units(&rows[0], &rows[1]);
    if let Some(units) = rows.pop_front_if(|_| has_units) {
        for (heading, unit) in headings.iter_mut().zip(units.texts()) {
            if Unit::is_named_by(unit) && !heading_key(heading).ends_with(&heading_key(unit)) {
                *heading = format!("{heading} ({unit})");
            }
        }
    }
    Some(Header {
        headings,
        rows_above,
    })
}

/// How many of `hints` the row names.
pub fn fit(row: &Record, hints: &[&Wanted]) -> usize {
    let keys: Vec<_> = row.texts().map(heading_key).collect();
    let is_named = |wanted: &&&Wanted| keys.iter().any(|key| wanted.match_of(key).is_some());
    hints.iter().filter(is_named).count()
}

fn best_named(rows: &[Record], hints: &[&Wanted]) -> Option<usize> {
    let fits = rows.iter().map(|row| fit(row, hints)).enumerate();
    let (position, best) = fits.min_by_key(|&(_, fit)| std::cmp::Reverse(fit))?;
    (best >= hints.len().clamp(1, 2)).then_some(position)
}

/// The first row as full as the fuller rows of the table. A square matrix has a blank corner.
fn first_full(rows: &[Record]) -> Option<usize> {
    let filled = |row: &Record| 1 + row.texts().skip(1).filter(|text| !text.is_empty()).count();
    let mut counts: Vec<_> = rows.iter().map(filled).collect();
    counts.sort_unstable();
    let full = *counts.get(counts.len() * 3 / 4)?;
    // A header may lack a name, as R leaves out the corner of a matrix.
    let least = if full > 3 { full - 1 } else { full };
    rows.iter().position(|row| filled(row) >= least)
}

/// Units stand above numbers. A column without one is blank in such a row, or has a dash.
fn is_row_of_units(row: &Record, below: &Record) -> bool {
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let is_blank = |text: &str| heading_key(text).is_empty();
    let filled = || {
        row.texts()
            .zip(below.texts())
            .filter(|(text, _)| !is_blank(text))
    };
    let units = filled().filter(|(text, below)| Unit::is_named_by(text) && is_number(below));
    !row.texts().any(is_number) && 2 * units.count() >= filled().count()
}

pub fn is_total(text: &str) -> bool {
    // This is asked of every row, and nearly all start with a digit.
    let words = "total totals grandtotal subtotal rowtotal columntotal sum all allzones gesamt insgesamt summe \
                 totaal totale totalgénéral totalgeneral итого 合计 合計";
    text.len() <= 16 && text.starts_with(char::is_alphabetic) && {
        let key = heading_key(text);
        words.split(' ').any(|word| word == key)
    }
}

/// The column of a square matrix's origins. A spreadsheet may have blank ones to its left.
pub fn side(rows: &VecDeque<Record>) -> usize {
    let first_filled = |row: &Record| row.texts().position(|text| !text.is_empty());
    rows.iter().filter_map(first_filled).min().unwrap_or(0)
}

/// Whether the headings are the zones that also run down the first column.
pub fn labels_match(headings: &[String], rows: &VecDeque<Record>) -> bool {
    let side = side(rows);
    let across = headings.get(side + 1..).unwrap_or_default();
    let index = IdIndex::new(across.iter().map(String::as_str));
    let down: HashSet<_> = rows.iter().map(|row| row.cell(side)).collect();
    let shared = down
        .iter()
        .filter(|id| !id.is_empty() && index.find(id).is_some());
    // Rows of a list that has lost its header would repeat their origins.
    2 * down.len() > rows.len() && 2 * shared.count() > down.len().min(across.len())
}

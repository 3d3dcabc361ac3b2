//! The first rows of a trip file, from which its layout is guessed.

use std::ops::ControlFlow;

use super::cell::{Cell, Cells};
use super::source::Source;
use crate::formats::InputError;
use crate::formats::message::quoted;
use crate::formats::units::heading_key;
use itertools::Itertools;

const ROWS: usize = 2000;

#[derive(Debug, Default)]
pub struct Sample {
    pub headings: Vec<String>,
    /// For each column whose times are stored in UTC, the time zone that they are meant in.
    pub time_zones: Vec<Option<String>>,
    rows: Vec<SampleRow>,
}

/// Each cell as text, empty where it is blank, and as a number where it is one.
#[derive(Debug)]
struct SampleRow(Vec<(String, Option<f64>)>);

impl Sample {
    pub fn take(source: Source) -> Result<Self, InputError> {
        let (headings, time_zones) = (source.headings(), source.time_zones());
        let columns: Vec<_> = (0..headings.len()).collect();
        let mut rows = Vec::new();
        source.scan(&columns, &|_| (), &mut |row| {
            let text = |cell: Cell| match cell.is_blank() {
                true => String::new(),
                false => cell.to_text(),
            };
            let cells = columns
                .iter()
                .map(|&at| (text(row.cell(at)), row.number(at)));
            rows.push(SampleRow(cells.collect()));
            Ok(match rows.len() {
                ..ROWS => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            })
        })?;
        Ok(Self {
            headings,
            time_zones,
            rows,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_whole_file(&self) -> bool {
        self.rows.len() < ROWS
    }

    pub fn rows(&self) -> impl Iterator<Item = &dyn Cells> + Clone {
        self.rows.iter().map(|row| row as &dyn Cells)
    }

    pub fn filled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let texts = self.rows.iter().map(move |row| row.0[column].0.as_str());
        texts.filter(|text| !text.is_empty())
    }

    pub fn numbers(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        self.rows.iter().filter_map(move |row| row.0[column].1)
    }

    /// The share of a column's filled cells that pass a test; 0 for an empty column.
    pub fn share(&self, column: usize, passes: impl Fn(&str) -> bool) -> f64 {
        let passed = self.filled(column).filter(|text| passes(text)).count();
        passed as f64 / self.filled(column).count().max(1) as f64
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        2 * self.numbers(column).count() > self.filled(column).count()
    }

    pub fn varies(&self, column: usize) -> bool {
        let mut texts = self.filled(column);
        texts
            .next()
            .is_some_and(|first| texts.any(|text| text != first))
    }

    /// How many rows differ from all before them in some of `columns`.
    pub fn distinct(&self, columns: &[usize]) -> usize {
        let cells = self
            .rows
            .iter()
            .map(|row| columns.iter().map(|&at| &row.0[at].0).collect_vec());
        cells.unique().count()
    }

    /// The column that a description or a user calls so, whatever its case and punctuation.
    pub fn column(&self, label: &str) -> Option<usize> {
        let (columns, key) = (0..self.headings.len(), heading_key(label));
        (columns.clone().find(|&at| self.label(at) == label)).or_else(|| {
            columns
                .into_iter()
                .find(|&at| !key.is_empty() && heading_key(&self.headings[at]) == key)
        })
    }

    pub fn require(&self, label: &str) -> Result<usize, String> {
        (self.column(label))
            .ok_or_else(|| format!("it has no column {}. {}", quoted(label), self.its_columns()))
    }

    /// The heading, or for a column without one of its own, such as `column 3`.
    pub fn label(&self, column: usize) -> String {
        let heading = &self.headings[column];
        match heading.is_empty() || self.headings[..column].contains(heading) {
            true => format!("column {}", column + 1),
            false => heading.clone(),
        }
    }

    /// In backticks, for a message.
    pub fn heading(&self, column: usize) -> String {
        quoted(&self.headings[column])
    }

    /// A sentence that lists the headings.
    pub fn its_columns(&self) -> String {
        let all: Vec<_> = self.headings.iter().map(|text| quoted(text)).collect();
        format!("Its columns: {}", all.join(", "))
    }
}

impl Cells for SampleRow {
    fn cell(&self, column: usize) -> Cell<'_> {
        Cell::Text(&self.0[column].0)
    }

    fn number(&self, column: usize) -> Option<f64> {
        self.0[column].1
    }

    fn line(&self) -> u64 {
        0
    }

    fn is_ragged(&self) -> bool {
        false
    }
}

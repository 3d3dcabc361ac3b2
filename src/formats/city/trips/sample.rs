//! The first rows of a trip file, from which its layout is guessed.

use std::collections::HashSet;
use std::ops::ControlFlow;

use geo::Coord;

use super::source::{Cell, Source};
use crate::formats::InputError;

const ROWS: usize = 2000;

#[derive(Debug, Default)]
pub struct Sample {
    pub headings: Vec<String>,
    /// Each cell as text, empty where it is blank, and as a number where it is one.
    rows: Vec<Vec<(String, Option<f64>)>>,
}

impl Sample {
    pub fn take(source: Source) -> Result<Self, InputError> {
        let headings = source.headings();
        let columns: Vec<_> = (0..headings.len()).collect();
        let mut rows = Vec::new();
        source.scan(&columns, &|_| (), &mut |row| {
            let text = |cell: Cell| {
                if cell.is_blank() {
                    String::new()
                } else {
                    cell.to_text()
                }
            };
            rows.push(
                columns
                    .iter()
                    .map(|&at| (text(row.cell(at)), row.number(at)))
                    .collect(),
            );
            Ok(match rows.len() {
                ..ROWS => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            })
        })?;
        Ok(Self { headings, rows })
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn texts(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row[column].0.as_str())
    }

    pub fn filled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.texts(column).filter(|text| !text.is_empty())
    }

    pub fn points(&self, (east, north): (usize, usize)) -> impl Iterator<Item = Option<Coord>> {
        (self.rows.iter()).map(move |row| row[east].1.zip(row[north].1).map(Coord::from))
    }

    /// The share of a column's filled cells that pass a test; 0 for an empty column.
    pub fn share(&self, column: usize, passes: impl Fn(&str) -> bool) -> f64 {
        let passed = self.filled(column).filter(|text| passes(text)).count();
        passed as f64 / self.filled(column).count().max(1) as f64
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        let numbers = self
            .rows
            .iter()
            .filter(|row| row[column].1.is_some())
            .count();
        2 * numbers > self.filled(column).count()
    }

    /// Whether two rows agree in all of `columns`.
    pub fn repeats(&self, columns: &[usize]) -> bool {
        let mut seen = HashSet::new();
        !(self.rows.iter())
            .all(|row| seen.insert(columns.iter().map(|&at| &row[at].0).collect::<Vec<_>>()))
    }
}

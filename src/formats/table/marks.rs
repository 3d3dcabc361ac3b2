//! Works out what `1,234` and `1.234` mean in each column, from the numbers around them.

use std::collections::VecDeque;

use super::record::Record;
use crate::formats::number::{self, DecimalMark};

#[derive(Clone, Copy, Default)]
struct Evidence {
    decimal_point: bool,
    decimal_comma: bool,
    /// A number such as `1200`, whose writer does not separate thousands.
    bare_thousand: bool,
    doubtful_point: bool,
    doubtful_comma: bool,
    has_words: bool,
}

impl Evidence {
    fn add(&mut self, text: &str) {
        self.has_words |= text.starts_with(char::is_alphabetic);
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            self.bare_thousand |= text.len() > 3;
        } else if number::is_ambiguous(text) {
            self.doubtful_point |= text.contains('.');
            self.doubtful_comma |= text.contains(',');
        } else if !self.decimal_point || text.contains(',') {
            let mark = number::mark_shown_by(text);
            self.decimal_point |= mark == Some(DecimalMark::Point);
            self.decimal_comma |= mark == Some(DecimalMark::Comma);
        }
    }

    fn mark(self) -> Option<DecimalMark> {
        let unseparated = |doubtful: bool| doubtful && self.bare_thousand;
        proven(self.decimal_point, self.decimal_comma).or(proven(
            unseparated(self.doubtful_point),
            unseparated(self.doubtful_comma),
        ))
    }
}

fn proven(point: bool, comma: bool) -> Option<DecimalMark> {
    match (point, comma) {
        (true, false) => Some(DecimalMark::Point),
        (false, true) => Some(DecimalMark::Comma),
        (true, true) => Some(DecimalMark::Unknown),
        (false, false) => None,
    }
}

pub struct Marks {
    pub by_column: Vec<DecimalMark>,
    /// Whether some `1,234` had nothing but the usual mark to go by.
    pub has_guessed_commas: bool,
}

/// A column goes by its own numbers, then by the other columns', and last by `usual`.
pub fn of_columns(rows: &VecDeque<Record>, columns: usize, usual: DecimalMark) -> Marks {
    let mut evidence = vec![Evidence::default(); columns];
    for row in rows {
        for (column, text) in evidence.iter_mut().zip(row.texts()) {
            column.add(text);
        }
    }
    // A stray `1,5` among names or remarks says nothing of the other columns.
    let numeric = || evidence.iter().filter(|column| !column.has_words);
    let whole_table = proven(
        numeric().any(|column| column.decimal_point),
        numeric().any(|column| column.decimal_comma),
    );
    let fallback = whole_table.filter(|&mark| mark != DecimalMark::Unknown);
    let settled = |column: &Evidence| column.mark().or(fallback);
    let is_guessed = |column: &Evidence| column.doubtful_comma && settled(column).is_none();
    Marks {
        by_column: evidence
            .iter()
            .map(|column| settled(column).unwrap_or(usual))
            .collect(),
        has_guessed_commas: usual == DecimalMark::Point && numeric().any(is_guessed),
    }
}

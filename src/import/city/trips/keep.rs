//! Which rows of a file are trips: by the values of some columns, and once for each id.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::cell::{Cell, Cells};
use crate::import::city::keys::loose_key;

pub const ALL: &str = "all";
pub const NOT: &str = "not ";
pub const NOT_NEGATIVE: &str = "not negative";
pub const BLANK: &str = "blank";
/// A column with more values than this does not sort rows into a few kinds. Hours are 24, and days 31.
pub const MOST_KINDS: usize = 31;
/// Remembering more would take over 60 MB.
const MOST_IDS: usize = 3_500_000;

/// One entry of a description's `keep`, and the kinds of row that it has met.
pub struct Rule {
    pub column: usize,
    /// These two are by [`loose_key`].
    wanted: Vec<String>,
    unwanted: Vec<String>,
    drops_negative: bool,
    /// One more than [`MOST_KINDS`] at most.
    pub kinds: Vec<Kind>,
}

pub struct Kind {
    pub value: String,
    pub rows: u64,
    pub is_kept: bool,
}

impl Rule {
    pub fn new(column: usize, items: &[String]) -> Self {
        let mut rule = Self {
            column,
            wanted: Vec::new(),
            unwanted: Vec::new(),
            drops_negative: false,
            kinds: Vec::new(),
        };
        for item in items {
            match item.strip_prefix(NOT) {
                _ if item == ALL => {}
                _ if item == NOT_NEGATIVE => rule.drops_negative = true,
                Some(value) => rule.unwanted.push(loose_key(value)),
                None => rule.wanted.push(loose_key(item)),
            }
        }
        rule
    }

    pub fn keeps(&mut self, row: &dyn Cells) -> bool {
        if self.drops_negative {
            if is_negative(row, self.column) {
                return false;
            } else if self.wanted.is_empty() && self.unwanted.is_empty() {
                return true;
            }
        }
        let number;
        let value = match row.cell(self.column) {
            blank if blank.is_blank() => BLANK,
            Cell::Text(text) => text,
            other => {
                number = other.to_text();
                &number
            }
        };
        if let Some(kind) = self.kinds.iter_mut().find(|kind| kind.value == value) {
            kind.rows += 1;
            return kind.is_kept;
        }
        let is_among = |keys: &[String]| !keys.is_empty() && keys.contains(&loose_key(value));
        let is_kept =
            (self.wanted.is_empty() || is_among(&self.wanted)) && !is_among(&self.unwanted);
        if self.kinds.len() <= MOST_KINDS {
            self.kinds.push(Kind {
                value: value.to_owned(),
                rows: 1,
                is_kept,
            });
        }
        is_kept
    }

    /// The values to keep that no row has, which are probably misspelt.
    pub fn unmet(&self) -> impl Iterator<Item = &String> {
        let is_met = |key: &String| self.kinds.iter().any(|kind| loose_key(&kind.value) == *key);
        (self.wanted.iter()).filter(move |key| self.kinds.len() <= MOST_KINDS && !is_met(key))
    }
}

/// Money may have its sign before a currency's, as in `-$8.75`.
pub fn is_negative(row: &dyn Cells, column: usize) -> bool {
    match row.cell(column) {
        Cell::Text(text) => {
            text.contains('-') && text.contains(|digit| ('1'..='9').contains(&digit))
        }
        _ => row.number(column).is_some_and(|number| number < 0.0),
    }
}

/// Finds the rows that say again what an earlier row with the same id said.
pub struct Repeats {
    id: usize,
    columns: Vec<usize>,
    seen: HashSet<u64>,
}

impl Repeats {
    /// `columns` are all that have a role.
    pub fn new(id: usize, columns: Vec<usize>) -> Self {
        Self {
            id,
            columns,
            seen: HashSet::new(),
        }
    }

    pub fn has_seen(&mut self, row: &dyn Cells) -> bool {
        if row.cell(self.id).is_blank() {
            return false;
        }
        let mut hasher = DefaultHasher::new();
        for &column in &self.columns {
            match row.cell(column) {
                Cell::Text(text) => text.hash(&mut hasher),
                Cell::Number(number) => number.to_bits().hash(&mut hasher),
                Cell::Whole(whole) | Cell::Time(whole) => whole.hash(&mut hasher),
            }
        }
        match self.is_full() {
            true => self.seen.contains(&hasher.finish()),
            false => !self.seen.insert(hasher.finish()),
        }
    }

    pub fn is_full(&self) -> bool {
        self.seen.len() >= MOST_IDS
    }
}

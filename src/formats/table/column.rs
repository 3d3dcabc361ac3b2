//! Finds a column by any of its usual names, with the unit that its heading states.

use super::{Table, heading_key};
use crate::formats::message::{listed, nearest, quoted};
use crate::formats::{Dimension, InputError, Result, Unit};

/// A column to look for.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// The heading that messages ask for.
    pub name: &'static str,
    synonyms: &'static [&'static str],
    dimension: Option<Dimension>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    pub index: usize,
    /// The unit that the heading states.
    pub unit: Option<Unit>,
    pub(super) dimension: Option<Dimension>,
}

impl Column {
    /// The column at `index`, holding text or plain numbers.
    pub fn at(index: usize) -> Self {
        Self {
            index,
            unit: None,
            dimension: None,
        }
    }

    /// The same column, with its numbers left in whatever unit they are.
    pub(in crate::formats) fn as_written(self) -> Self {
        Self::at(self.index)
    }
}

impl Wanted {
    /// Case, spaces and punctuation do not count. Where several names are present, the first wins.
    pub const fn new(name: &'static str, synonyms: &'static [&'static str]) -> Self {
        Self {
            name,
            synonyms,
            dimension: None,
        }
    }

    /// Lets a unit follow any of the names, as in `time (min)`.
    pub const fn measuring(mut self, dimension: Dimension) -> Self {
        self.dimension = Some(dimension);
        self
    }

    /// Whether the heading is this column's, but for an ending that is no known unit.
    fn starts(&self, heading: &str) -> bool {
        let word = self.name.split('_').next().unwrap_or(self.name);
        strip_name(&heading_key(heading), word).is_some()
    }

    /// The rank of the name that a heading's key matches, and the unit that it states.
    pub(super) fn match_of(&self, key: &str) -> Option<(usize, Option<Unit>)> {
        let names = std::iter::once(&self.name).chain(self.synonyms);
        names.enumerate().find_map(|(rank, name)| {
            let rest = strip_name(key, name)?;
            if !rest.is_empty() {
                return Some((rank, Some(Unit::named(rest, self.dimension?)?)));
            }
            // The name may itself be or end in a unit, as `minutes` and `length_km` do.
            let ending = name.rsplit('_').next().unwrap_or(name);
            Some((rank, self.dimension.and_then(|of| Unit::named(ending, of))))
        })
    }
}

fn strip_name<'a>(key: &'a str, name: &str) -> Option<&'a str> {
    let mut letters = name.chars().filter(|c| c.is_alphanumeric());
    letters.try_fold(key, |rest, c| rest.strip_prefix(c.to_ascii_lowercase()))
}

impl Table {
    pub fn find(&self, wanted: &Wanted) -> Result<Option<Column>> {
        let mut matches: Vec<_> = (self.headings.iter().enumerate())
            .filter_map(|(index, heading)| Some((wanted.match_of(&heading_key(heading))?, index)))
            .collect();
        matches.sort_by_key(|&((rank, _), _)| rank);
        match matches.as_slice() {
            [(first, a), (second, b), ..] if first == second => Err(self.error(format!(
                "columns {} and {} are both headed {}; keep one",
                a + 1,
                b + 1,
                quoted(&self.headings[*a])
            ))),
            &[((_, unit), index), ..] => Ok(Some(Column {
                index,
                unit,
                dimension: wanted.dimension,
            })),
            [] => Ok(None),
        }
    }

    pub fn require(&self, wanted: &Wanted) -> Result<Column> {
        self.find(wanted)?.ok_or_else(|| self.lacks(wanted))
    }

    pub(in crate::formats) fn lacks(&self, wanted: &Wanted) -> InputError {
        let headings = || {
            self.headings
                .iter()
                .map(String::as_str)
                .filter(|heading| !heading.is_empty())
        };
        let name = quoted(wanted.name);
        if let Some((heading, dimension)) = headings()
            .find(|heading| wanted.starts(heading))
            .zip(wanted.dimension)
        {
            let (heading, units) = (quoted(heading), listed(Unit::names_of(dimension)));
            return self.error(format!(
                "no column {name}; if {heading} holds it, convert it and state one of these units in its heading: {units}"
            ));
        }
        self.error(match nearest(wanted.name, headings()) {
            _ if self.headings.len() == 1 => format!(
                "no column {name}, as the header {} is one cell; separate columns with commas, semicolons or tabs",
                listed(headings().map(quoted))
            ),
            Some(near) => format!("no column {name}; if {} holds it, rename that", quoted(near)),
            None => format!(
                "no column {name} among {}; add it, or rename the one that holds it",
                listed(headings().map(quoted))
            ),
        })
    }
}

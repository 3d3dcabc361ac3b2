//! Finds a column by any of its usual names, with the unit that its heading states.

use crate::formats::message::{listed, nearest, quoted};
use crate::formats::units::heading_key;
use crate::formats::{Dimension, Unit};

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

impl Wanted {
    /// The column among `headings`; an error if two have the same claim.
    pub fn find_in(&self, headings: &[String]) -> Result<Option<Column>, String> {
        // Programs keep working copies of a column under names such as `_zone_id`.
        let claim = |(index, heading): (usize, &String)| {
            let (rank, unit) = self.match_of(&heading_key(heading))?;
            Some(((rank, heading.starts_with('_')), unit, index))
        };
        let mut matches: Vec<_> = headings.iter().enumerate().filter_map(claim).collect();
        matches.sort_by_key(|&(rank, ..)| rank);
        match *matches.as_slice() {
            [(rank, unit, a), (rival, its_unit, b), ..] if (rank, unit) == (rival, its_unit) => {
                let (heading, a, b) = (quoted(&headings[a]), a + 1, b + 1);
                Err(format!(
                    "columns {a} and {b} are both headed {heading}; keep one"
                ))
            }
            [(_, unit, index), ..] => Ok(Some(Column {
                index,
                unit,
                dimension: self.dimension,
            })),
            [] => Ok(None),
        }
    }

    /// What to tell a user whose `headings` lack this column.
    pub(super) fn missing_from(&self, headings: &[String]) -> String {
        let filled = || (headings.iter().map(String::as_str)).filter(|heading| !heading.is_empty());
        let name = quoted(self.name);
        let with_odd_unit = filled().find(|heading| self.starts(heading));
        if let Some((heading, dimension)) = with_odd_unit.zip(self.dimension) {
            let (heading, units) = (quoted(heading), listed(Unit::names_of(dimension)));
            return format!(
                "no column {name}; if {heading} holds it, convert it and state one of these units in its heading: {units}"
            );
        }
        match nearest(self.name, filled()) {
            _ if headings.len() == 1 => format!(
                "no column {name}, as the header {} is one cell; separate columns with commas, semicolons or tabs",
                listed(filled().map(quoted))
            ),
            Some(near) => format!(
                "no column {name}; if {} holds it, rename that",
                quoted(near)
            ),
            None => format!(
                "no column {name} among {}; add it, or rename the one that holds it",
                listed(filled().map(quoted))
            ),
        }
    }
}

//! A network as its files give it, before its units are known.

use std::fmt::Display;

use geo::Coord;

use crate::formats::message::counted;
use crate::formats::warning;
use crate::formats::{InputError, Result, Unit};
use crate::import::account::FileAccount;

/// The curve of the Bureau of Public Roads, which both formats mean where they give no other.
pub const BPR_ALPHA: f64 = 0.15;
pub const BPR_POWER: f64 = 4.0;
const UNLIMITED_CAPACITY: f64 = 99_999.0;

#[derive(Clone, Debug, Default)]
pub struct ImportOptions {
    /// The scenario's name.
    pub name: String,
    pub units: UnitChoice,
    /// For links whose capacity is zero or missing.
    pub capacity: Option<f64>,
    pub capacity_per: Option<CapacityPer>,
    /// Adds the way back to each link that has none.
    pub two_way: bool,
    /// Scales the trips to this total.
    pub trips_per_hour: Option<f64>,
    /// The matrix or sheet that holds the trips.
    pub matrix: Option<String>,
}

/// What the capacities in a file are those of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CapacityPer {
    Lane,
    Link,
}

/// Units that a file states or a user gives.
#[derive(Clone, Copy, Debug, Default)]
pub struct UnitChoice {
    pub length: Option<Unit>,
    pub time: Option<Unit>,
    pub speed: Option<Unit>,
    /// The unit that GMNS keeps for widths, in which some files give their lengths too.
    pub short_length: Option<Unit>,
}

pub struct Network {
    /// The file of links, and what became of its rows.
    pub source: FileAccount,
    pub nodes: Vec<Node>,
    pub links: Vec<RawLink>,
    /// Whether [`RawLink::pace`] is a speed, not a time.
    pub has_speeds: bool,
    pub stated: UnitChoice,
    /// The longitude and latitude of its middle. With one, the nodes' positions are in km.
    pub place: Option<Coord>,
    pub notes: Vec<String>,
}

pub struct Node {
    pub id: String,
    pub name: String,
    pub position: Option<(f64, f64)>,
    pub through: bool,
    /// That of its zone, where the files give an outline.
    pub area_km2: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct RawLink {
    /// Positions in [`Network::nodes`].
    pub from: usize,
    pub to: usize,
    pub length: Amount,
    /// The free-flow time or speed.
    pub pace: Amount,
    /// A speed given beside a time, which shows what units the time and the length are in.
    pub listed_speed: Option<f64>,
    /// Zero where the file has none.
    pub capacity: f64,
    pub alpha: f64,
    pub power: f64,
    pub toll: f64,
    pub line: usize,
}

/// A figure in its column's unit, unless it has its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Amount {
    pub value: f64,
    pub unit: Option<Unit>,
}

/// An origin's and a destination's positions in [`Network::nodes`], and their trips.
pub type NodeTrips = (usize, usize, f64);

impl Amount {
    pub fn bare(value: f64) -> Self {
        Self { value, unit: None }
    }

    /// In km, hours or km/h.
    pub fn converted(self, column_unit: Unit) -> f64 {
        self.unit.unwrap_or(column_unit).convert(self.value)
    }
}

impl RawLink {
    pub fn reversed(&self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            ..*self
        }
    }
}

impl Network {
    pub fn error(&self, problem: impl Display) -> InputError {
        InputError::at(&self.source.file, problem)
    }

    pub fn note(&mut self, text: impl Display) {
        self.notes.push(format!("{}: {text}", self.source.file));
    }

    pub fn warn(&mut self, problem: impl Display, mend: impl Display) {
        self.note(warning(problem, mend));
    }

    pub fn link_error(&self, link: &RawLink, problem: impl Display) -> InputError {
        let (from, to) = (&self.nodes[link.from].id, &self.nodes[link.to].id);
        let place = format!("{} line {}", self.source.file, link.line);
        InputError::at(place, format!("the link from {from} to {to} {problem}"))
    }

    pub fn add_ways_back(&mut self, ways_back: Vec<RawLink>) {
        if !ways_back.is_empty() {
            let count = counted(ways_back.len(), "two-way link");
            self.note(format!("added the way back for {count} listed once"));
        }
        self.links.extend(ways_back);
    }

    /// Gives `fallback` to links without a capacity; `mend` is the advice if there is none.
    pub fn fill_capacities(&mut self, fallback: Option<f64>, mend: &str) -> Result<usize> {
        let lacking: Vec<_> = (0..self.links.len())
            .filter(|&at| self.links[at].capacity == 0.0)
            .collect();
        let count = counted(lacking.len(), "link");
        for &at in &lacking {
            let link = self.links[at];
            let is_never_delayed =
                link.alpha == 0.0 || (link.pace.value == 0.0 && !self.has_speeds);
            let capacity = fallback.or(is_never_delayed.then_some(UNLIMITED_CAPACITY));
            self.links[at].capacity = capacity.ok_or_else(|| {
                self.link_error(
                    &link,
                    format!("has a capacity that is zero or missing ({count} in all); {mend}"),
                )
            })?;
        }
        match fallback {
            _ if lacking.is_empty() => {}
            Some(capacity) => self.note(format!("{count} with zero or missing capacity got {capacity} vehicles an hour")),
            None => self.note(format!("{count} with zero or missing capacity got {UNLIMITED_CAPACITY}, as flow never delays them")),
        }
        Ok(lacking.len())
    }
}

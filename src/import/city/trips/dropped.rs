//! Accounts for every row of a trip file: kept, or dropped for one stated reason.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::formats::message::{counted, quoted};
use crate::import::city::zones::NoZone;

const EXAMPLES: usize = 5;
/// Past the first rows dropped for a reason, no more examples are looked for.
const ROWS_WITH_EXAMPLES: u64 = 10_000;

/// In the order in which rows are tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    Ragged,
    NotKept,
    Repeated,
    NoTime,
    OtherDay,
    OtherHour,
    NoPlace,
    Total,
    UnknownZone,
    SharedName,
    Outside,
}

impl From<NoZone> for Reason {
    fn from(cause: NoZone) -> Self {
        match cause {
            NoZone::Blank => Self::NoPlace,
            NoZone::Total => Self::Total,
            NoZone::Unknown => Self::UnknownZone,
            NoZone::SharedName => Self::SharedName,
            NoZone::Outside => Self::Outside,
        }
    }
}

impl Reason {
    pub fn about(self) -> &'static str {
        match self {
            Self::Ragged => "more cells than headings",
            Self::NotKept => "of a kind that is not kept",
            Self::Repeated => "the same trip again",
            Self::Total => "a total of other rows",
            Self::NoTime => "no start time that can be read",
            Self::OtherDay => "on another day than --days",
            Self::OtherHour => "at another hour than --hours or --periods",
            Self::NoPlace => "origin or destination left blank",
            Self::UnknownZone => "a zone that the city lacks",
            Self::SharedName => "a name that several zones share",
            Self::Outside => "a point outside every zone",
        }
    }

    /// Whether these rows are meant to be left out, so that no trip is lost with them.
    pub fn is_filter(self) -> bool {
        matches!(
            self,
            Self::NotKept | Self::Repeated | Self::OtherDay | Self::OtherHour | Self::Total
        )
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Dropped {
    pub rows: u64,
    /// As counted in the file, not per hour.
    pub trips: f64,
    pub first_line: u64,
    /// Some of the values at fault.
    pub examples: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct RowCounts {
    pub rows: u64,
    pub rows_kept: u64,
    pub trips_kept: f64,
    pub dropped: BTreeMap<Reason, Dropped>,
}

impl RowCounts {
    pub fn keep(&mut self, trips: f64) {
        self.rows += 1;
        self.rows_kept += 1;
        self.trips_kept += trips;
    }

    pub fn drop(&mut self, reason: Reason, line: u64, trips: f64, value: impl FnOnce() -> String) {
        self.rows += 1;
        let dropped = self.dropped.entry(reason).or_default();
        if dropped.rows == 0 {
            dropped.first_line = line;
        }
        dropped.rows += 1;
        dropped.trips += trips;
        if dropped.rows <= ROWS_WITH_EXAMPLES && dropped.examples.len() < EXAMPLES {
            let value = value();
            if !value.is_empty() && !dropped.examples.contains(&value) {
                dropped.examples.push(value);
            }
        }
    }

    /// The share of the wanted trips that could not be used.
    pub fn share_lost(&self) -> f64 {
        let faults = self
            .dropped
            .iter()
            .filter(|(reason, _)| !reason.is_filter());
        let lost: f64 = faults.map(|(_, dropped)| dropped.trips).sum();
        lost / (lost + self.trips_kept).max(f64::MIN_POSITIVE)
    }

    /// One line for each reason.
    pub fn explanations(&self) -> impl Iterator<Item = String> {
        self.dropped.iter().map(|(reason, dropped)| {
            let mut line = counted(dropped.rows as usize, "row");
            if dropped.trips != dropped.rows as f64 {
                line += &format!(" ({})", counted(dropped.trips.round() as usize, "trip"));
            }
            line += &format!(": {}", reason.about());
            if !dropped.examples.is_empty() {
                let examples: Vec<_> = dropped.examples.iter().map(|text| quoted(text)).collect();
                line += &format!(", such as {}", examples.join(", "));
            }
            if !reason.is_filter() && dropped.first_line > 0 {
                line += &format!(" (first on line {})", dropped.first_line);
            }
            line
        })
    }
}

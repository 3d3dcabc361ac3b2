//! Columns that the user names.

use std::str::FromStr;

use super::heading::{End, Meaning};
use super::sample::Sample;
use crate::formats::units::{KM_PER_MILE, heading_key};

/// `ROLE=HEADING`. An empty heading says that no column has the role.
#[derive(Clone, Debug)]
pub struct ColumnChoice {
    pub(super) meaning: Meaning,
    pub(super) heading: String,
}

fn roles() -> [(&'static str, Meaning); 21] {
    let (origin, destination) = (Some(End::Origin), Some(End::Destination));
    [
        ("origin", Meaning::Zone(origin, String::new())),
        ("destination", Meaning::Zone(destination, String::new())),
        ("origin-lon", Meaning::East(origin)),
        ("origin-lat", Meaning::North(origin)),
        ("destination-lon", Meaning::East(destination)),
        ("destination-lat", Meaning::North(destination)),
        ("route", Meaning::Route),
        ("start", Meaning::Time(End::Origin)),
        ("end", Meaning::Time(End::Destination)),
        ("year", Meaning::Year),
        ("month", Meaning::Month),
        ("week", Meaning::Week),
        ("day", Meaning::DayOfMonth),
        ("weekday", Meaning::Weekday),
        ("hour", Meaning::Hour),
        ("trips", Meaning::Trips),
        ("days", Meaning::Days),
        ("seconds", Meaning::Duration(Some(1.0 / 3600.0))),
        ("minutes", Meaning::Duration(Some(1.0 / 60.0))),
        ("km", Meaning::Distance(Some(1.0))),
        ("miles", Meaning::Distance(Some(KM_PER_MILE))),
    ]
}

impl FromStr for ColumnChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (role, heading) = text.split_once('=').unwrap_or_default();
        let known = (roles().into_iter()).find(|(name, _)| role.trim().eq_ignore_ascii_case(name));
        let unknown = || format!("write ROLE=HEADING; the roles are {}", Self::role_names());
        Ok(Self {
            meaning: known.ok_or_else(unknown)?.1,
            heading: heading.trim().to_owned(),
        })
    }
}

impl ColumnChoice {
    pub fn role_names() -> String {
        roles().map(|(name, _)| name).join(", ")
    }

    /// A choice is for the files that have its heading.
    pub(super) fn applies_to(&self, headings: &[String]) -> bool {
        self.heading.is_empty() || self.column_among(headings).is_some()
    }

    fn column_among(&self, headings: &[String]) -> Option<usize> {
        let loosely = |heading: &String| heading_key(heading) == heading_key(&self.heading);
        (headings.iter().position(|heading| *heading == self.heading))
            .or_else(|| headings.iter().position(loosely))
            .filter(|_| !self.heading.is_empty())
    }

    /// Whether naming a column for this role rules out a column guessed to be `other`.
    fn displaces(&self, other: &Meaning) -> bool {
        use Meaning::{Distance, Duration, East, North, Point, Route, Time, UnreadTime, Zone};
        match (&self.meaning, other) {
            (Zone(own, _), Zone(end, _) | East(end) | North(end) | Point(end))
            | (East(own) | North(own), Zone(end, _) | Point(end)) => own == end || end.is_none(),
            (Route, Zone(..) | East(_) | North(_) | Point(_))
            | (Zone(..) | East(_) | North(_), Route)
            | (Time(End::Origin), UnreadTime)
            | (Duration(_), Duration(_))
            | (Distance(_), Distance(_)) => true,
            (own, other) => own == other,
        }
    }
}

/// Puts the choices in place of what was guessed.
pub fn obey(meanings: &mut [Meaning], sample: &Sample, choices: &[&ColumnChoice]) {
    for meaning in meanings.iter_mut() {
        if choices.iter().any(|choice| choice.displaces(meaning)) {
            *meaning = Meaning::Unknown;
        }
    }
    for choice in choices {
        if let Some(column) = choice.column_among(&sample.headings) {
            meanings[column] = choice.meaning.clone();
        }
    }
}

//! What a column of a trip file can hold.

use std::str::FromStr;

use itertools::Itertools;

use crate::formats::units::KM_PER_MILE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Origin,
    Destination,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Zone(End),
    Lon(End),
    Lat(End),
    /// Both coordinates in one cell.
    Point(End),
    /// A list of points, of which the first and the last are the ends.
    Route,
    /// A date, a time of day or both.
    Stamp(End),
    /// A start that is written as one number, such as 730.
    TimeOfDay,
    Year,
    Month,
    /// The date on which a week starts.
    Week,
    Day,
    Weekday,
    Hour,
    /// The hour at which a row's count ends.
    EndHour,
    HalfOfDay,
    Trips,
    /// The number of days that the row's count adds up.
    Days,
    /// With hours per unit, where that is known.
    Duration(Option<f64>),
    /// With kilometres per unit.
    Distance(f64),
    Id,
}

use End::{Destination, Origin};

const NAMES: [(&str, Role); 31] = [
    ("origin", Role::Zone(Origin)),
    ("destination", Role::Zone(Destination)),
    ("origin-lon", Role::Lon(Origin)),
    ("origin-lat", Role::Lat(Origin)),
    ("destination-lon", Role::Lon(Destination)),
    ("destination-lat", Role::Lat(Destination)),
    ("origin-point", Role::Point(Origin)),
    ("destination-point", Role::Point(Destination)),
    ("route", Role::Route),
    ("start", Role::START),
    ("end", Role::END),
    ("time-of-day", Role::TimeOfDay),
    ("year", Role::Year),
    ("month", Role::Month),
    ("week", Role::Week),
    ("day", Role::Day),
    ("weekday", Role::Weekday),
    ("hour", Role::Hour),
    ("end-hour", Role::EndHour),
    ("am-pm", Role::HalfOfDay),
    ("trips", Role::Trips),
    ("days", Role::Days),
    ("milliseconds", Role::MILLISECONDS),
    ("seconds", Role::SECONDS),
    ("minutes", Role::MINUTES),
    ("hours", Role::HOURS),
    ("duration", Role::Duration(None)),
    ("km", Role::KM),
    ("metres", Role::METRES),
    ("miles", Role::MILES),
    ("id", Role::Id),
];

impl Role {
    pub const START: Self = Self::Stamp(Origin);
    pub const END: Self = Self::Stamp(Destination);
    pub const MILLISECONDS: Self = Self::Duration(Some(1.0 / 3_600_000.0));
    pub const SECONDS: Self = Self::Duration(Some(1.0 / 3600.0));
    pub const MINUTES: Self = Self::Duration(Some(1.0 / 60.0));
    pub const HOURS: Self = Self::Duration(Some(1.0));
    pub const KM: Self = Self::Distance(1.0);
    pub const METRES: Self = Self::Distance(0.001);
    pub const MILES: Self = Self::Distance(KM_PER_MILE);

    pub fn all() -> impl Iterator<Item = (&'static str, Self)> {
        NAMES.into_iter()
    }

    pub fn names() -> String {
        Self::all().map(|(name, _)| name).join(", ")
    }

    /// Whether it says where or when a row's trips are. A table has one row for each such cell.
    pub fn is_key(self) -> bool {
        !matches!(
            self,
            Self::Trips | Self::Days | Self::Duration(_) | Self::Distance(_) | Self::Id
        )
    }

    /// Whether naming a column for this role rules out one that was guessed to be `other`.
    pub fn displaces(self, other: Self) -> bool {
        use Role::{Distance, Duration, Lat, Lon, Point, Route, TimeOfDay, Zone};
        match (self, other) {
            (Zone(own) | Point(own), Zone(end) | Lon(end) | Lat(end) | Point(end))
            | (Lon(own) | Lat(own), Zone(end) | Point(end)) => own == end,
            (Route, Zone(_) | Lon(_) | Lat(_) | Point(_))
            | (Zone(_) | Lon(_) | Lat(_) | Point(_), Route)
            | (Self::Stamp(Origin), TimeOfDay)
            | (Duration(_), Duration(_))
            | (Distance(_), Distance(_)) => true,
            _ => self == other,
        }
    }
}

impl FromStr for Role {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::all().find(|(name, _)| text.trim().eq_ignore_ascii_case(name));
        (known.map(|(_, role)| role)).ok_or_else(|| format!("the roles are {}", Self::names()))
    }
}

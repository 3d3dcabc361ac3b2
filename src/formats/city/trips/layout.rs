//! Which column of a trip file holds what: guessed from its first rows, or named by the user.

use std::str::FromStr;

use super::heading::{End, KM_PER_MILE, Meaning, meaning, squashed};
use super::sample::Sample;
use super::source::Cell;
use super::time::{DateOrder, Moment};
use crate::formats::message::{listed, quoted};

/// What the command needs of each row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ends {
    Both,
    OriginOnly,
}

/// `ROLE=HEADING`. An empty heading says that no column has the role.
#[derive(Clone, Debug)]
pub struct ColumnChoice {
    meaning: Meaning,
    heading: String,
}

/// Columns by position. Pairs are origin and destination; with one end, both are the origin.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// A file may give its ends in several kinds of zone.
    pub zones: Vec<[usize; 2]>,
    /// East and north of each end.
    pub points: Option<[(usize, usize); 2]>,
    /// A timestamp, or a date and a time of day.
    pub start: Vec<usize>,
    pub end: Vec<usize>,
    pub hour: Option<usize>,
    pub weekday: Option<usize>,
    pub days: Option<usize>,
    pub trips: Option<usize>,
    /// The hours that a count stands for, where its heading says.
    pub stated_hours: Option<f64>,
    /// With hours per unit.
    pub duration: Option<(usize, f64)>,
    /// With kilometres per unit.
    pub distance: Option<(usize, f64)>,
}

fn roles() -> [(&'static str, Meaning); 16] {
    let (origin, destination) = (Some(End::Origin), Some(End::Destination));
    [
        ("origin", Meaning::Zone(origin, String::new())),
        ("destination", Meaning::Zone(destination, String::new())),
        ("origin-lon", Meaning::East(origin)),
        ("origin-lat", Meaning::North(origin)),
        ("destination-lon", Meaning::East(destination)),
        ("destination-lat", Meaning::North(destination)),
        ("start", Meaning::Time(End::Origin)),
        ("end", Meaning::Time(End::Destination)),
        ("hour", Meaning::Hour),
        ("weekday", Meaning::Weekday),
        ("days", Meaning::Days),
        ("trips", Meaning::Trips(None)),
        ("seconds", Meaning::Duration(1.0 / 3600.0)),
        ("minutes", Meaning::Duration(1.0 / 60.0)),
        ("km", Meaning::Distance(Some(1.0))),
        ("miles", Meaning::Distance(Some(KM_PER_MILE))),
    ]
}

impl FromStr for ColumnChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (role, heading) = text.split_once('=').unwrap_or_default();
        let known = (roles().into_iter()).find(|(name, _)| role.trim().eq_ignore_ascii_case(name));
        let names = roles().map(|(name, _)| name).join(", ");
        Ok(Self {
            meaning: known
                .ok_or(format!("write ROLE=HEADING; the roles are {names}"))?
                .1,
            heading: heading.trim().to_owned(),
        })
    }
}

impl Layout {
    pub fn guess(sample: &Sample, choices: &[ColumnChoice], ends: Ends) -> Result<Self, String> {
        let mut meanings: Vec<_> = sample.headings.iter().map(|text| meaning(text)).collect();
        correct_by_content(&mut meanings, sample);
        obey(&mut meanings, sample, choices)?;
        let mut layout = Self::of(&meanings, ends);
        if layout.zones.is_empty() && layout.points.is_none() {
            layout.take_in_order(sample, &meanings, ends)?;
        }
        let settled = (choices.iter()).any(|choice| matches!(choice.meaning, Meaning::Trips(_)));
        if layout.trips.is_none() && layout.start.is_empty() && !settled {
            layout.trips = unnamed_count(sample, &meanings, &layout)?;
        }
        Ok(layout)
    }

    fn of(meanings: &[Meaning], ends: Ends) -> Self {
        let mut layout = Self {
            zones: zone_columns(meanings, ends),
            points: point_columns(meanings, ends),
            ..Self::default()
        };
        // Backwards, so that the first column with a meaning has the last word.
        for (column, meaning) in meanings.iter().enumerate().rev() {
            match *meaning {
                Meaning::Time(End::Origin) => layout.start.insert(0, column),
                Meaning::Time(End::Destination) => layout.end.insert(0, column),
                Meaning::Hour => layout.hour = Some(column),
                Meaning::Weekday => layout.weekday = Some(column),
                Meaning::Days => layout.days = Some(column),
                Meaning::Trips(hours) => {
                    (layout.trips, layout.stated_hours) = (Some(column), hours)
                }
                Meaning::Duration(unit) => layout.duration = Some((column, unit)),
                Meaning::Distance(Some(unit)) => layout.distance = Some((column, unit)),
                _ => {}
            }
        }
        layout
    }

    /// A table with just its zones and a count has them in that order, in any language.
    fn take_in_order(
        &mut self,
        sample: &Sample,
        meanings: &[Meaning],
        ends: Ends,
    ) -> Result<(), String> {
        let named = |end| {
            (meanings.iter()).any(|m| matches!(m, Meaning::Zone(Some(own), _) if *own == end))
        };
        let (last_zone, wanted) = match ends {
            Ends::Both if named(End::Origin) => (
                None,
                "destination; name it with --column destination=HEADING",
            ),
            Ends::Both if named(End::Destination) => {
                (None, "origin; name it with --column origin=HEADING")
            }
            Ends::Both => (
                Some(1),
                "origin or destination; name them with --column origin=HEADING --column destination=HEADING",
            ),
            Ends::OriginOnly => (Some(0), "zone; name it with --column origin=HEADING"),
        };
        match last_zone.filter(|last| meanings.len() == last + 2 && sample.is_numeric(last + 1)) {
            Some(last) if self.trips.is_none_or(|trips| trips == last + 1) => {
                self.zones.push([0, last]);
                self.trips = Some(last + 1);
                Ok(())
            }
            _ => Err(format!(
                "no column is clearly the {wanted}. Its columns: {}",
                headings(sample)
            )),
        }
    }

    /// Every column that reading the file looks at.
    pub fn columns(&self) -> Vec<usize> {
        let points = self
            .points
            .iter()
            .flatten()
            .flat_map(|&(east, north)| [east, north]);
        let measures = [self.duration, self.distance].map(|measure| measure.map(|pair| pair.0));
        let others = [self.hour, self.weekday, self.days, self.trips]
            .into_iter()
            .chain(measures);
        let mut columns = [self.zones.concat(), self.start.clone(), self.end.clone()].concat();
        columns.extend(points.chain(others.flatten()));
        columns.sort_unstable();
        columns.dedup();
        columns
    }
}

fn headings(sample: &Sample) -> String {
    sample
        .headings
        .iter()
        .map(|heading| quoted(heading))
        .collect::<Vec<_>>()
        .join(", ")
}

fn correct_by_content(meanings: &mut [Meaning], sample: &Sample) {
    let keys: Vec<_> = sample
        .headings
        .iter()
        .map(|heading| squashed(heading))
        .collect();
    // New York's files give miles and seconds without saying so.
    let new_york =
        (keys.iter()).any(|key| key == "pulocationid" || key.ends_with("peppickupdatetime"));
    let is_time = |text: &str| {
        let orders = [DateOrder::Mdy, DateOrder::Dmy];
        (orders.into_iter()).any(|order| Moment::read(Cell::Text(text), order).is_some())
    };
    for (column, meaning) in meanings.iter_mut().enumerate() {
        let mostly_times = || sample.share(column, is_time) > 0.5;
        *meaning = match (&*meaning, keys[column].as_str()) {
            (_, "tripdistance") if new_york => Meaning::Distance(Some(KM_PER_MILE)),
            (_, "triptime") if new_york => Meaning::Duration(1.0 / 3600.0),
            (Meaning::Time(_), "day") if !mostly_times() => Meaning::Weekday,
            // Such as a bare `start`, which can head zones or times.
            (Meaning::Zone(Some(end), _), _) if !sample.is_numeric(column) && mostly_times() => {
                Meaning::Time(*end)
            }
            (Meaning::Time(_), _) if !mostly_times() => Meaning::Unknown,
            // A record's `trip` is its number, not a count.
            (Meaning::Trips(_), "trip") => Meaning::Unknown,
            _ => continue,
        };
    }
}

fn obey(meanings: &mut [Meaning], sample: &Sample, choices: &[ColumnChoice]) -> Result<(), String> {
    for meaning in meanings.iter_mut() {
        if choices
            .iter()
            .any(|choice| choice.meaning.displaces(meaning))
        {
            *meaning = Meaning::Unknown;
        }
    }
    for choice in choices.iter().filter(|choice| !choice.heading.is_empty()) {
        let own = &sample.headings;
        let column = (own.iter().position(|heading| *heading == choice.heading)).or_else(|| {
            own.iter()
                .position(|heading| squashed(heading) == squashed(&choice.heading))
        });
        let missing = || {
            format!(
                "it has no column {}. Its columns: {}",
                quoted(&choice.heading),
                headings(sample)
            )
        };
        meanings[column.ok_or_else(missing)?] = choice.meaning.clone();
    }
    Ok(())
}

impl Meaning {
    /// Whether naming a column for this role rules out a column guessed to be `other`.
    fn displaces(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Zone(own, _), Self::Zone(end, _) | Self::East(end) | Self::North(end))
            | (Self::East(own) | Self::North(own), Self::Zone(end, _)) => {
                own == end || end.is_none()
            }
            (Self::Trips(_), Self::Trips(_))
            | (Self::Duration(_), Self::Duration(_))
            | (Self::Distance(_), Self::Distance(_)) => true,
            _ => self == other,
        }
    }
}

fn zone_columns(meanings: &[Meaning], ends: Ends) -> Vec<[usize; 2]> {
    let at = |end: Option<End>| -> Vec<(usize, &str)> {
        let zone = |(column, meaning)| match meaning {
            &Meaning::Zone(own, ref rest) if own == end => Some((column, rest.as_str())),
            _ => None,
        };
        meanings.iter().enumerate().filter_map(zone).collect()
    };
    let (origins, destinations) = (at(Some(End::Origin)), at(Some(End::Destination)));
    if ends == Ends::OriginOnly {
        return origins
            .iter()
            .chain(&at(None))
            .map(|zone| [zone.0; 2])
            .collect();
    }
    let pairs = || {
        origins
            .iter()
            .flat_map(|a| destinations.iter().map(move |b| (a, b)))
    };
    let any_alike = pairs().any(|(a, b)| a.1 == b.1);
    (pairs()
        .filter(|(a, b)| a.1 == b.1 || !any_alike)
        .map(|(a, b)| [a.0, b.0]))
    .collect()
}

fn point_columns(meanings: &[Meaning], ends: Ends) -> Option<[(usize, usize); 2]> {
    let column = |wanted| meanings.iter().position(|meaning| *meaning == wanted);
    let point = |end| column(Meaning::East(end)).zip(column(Meaning::North(end)));
    let origin = point(Some(End::Origin));
    match ends {
        Ends::Both => Some([origin?, point(Some(End::Destination))?]),
        Ends::OriginOnly => Some([origin.or(point(None))?; 2]),
    }
}

/// Without times, and with no pair of zones twice, the file is a table and some column must count
/// its trips. Counting each row as one trip would be quietly wrong.
fn unnamed_count(
    sample: &Sample,
    meanings: &[Meaning],
    layout: &Layout,
) -> Result<Option<usize>, String> {
    let Some(zones) = layout.zones.first() else {
        return Ok(None);
    };
    let labels = ["id", "index", "row", "trip", "no"];
    let is_label = |column: usize| {
        let key = squashed(&sample.headings[column]);
        key.is_empty()
            || key.starts_with("unnamed")
            || labels.iter().any(|label| key.ends_with(label))
    };
    let spare = |&column: &usize| {
        meanings[column] == Meaning::Unknown && !is_label(column) && sample.is_numeric(column)
    };
    let spare: Vec<_> = (0..meanings.len()).filter(spare).collect();
    let key: Vec<_> = zones
        .iter()
        .copied()
        .chain(layout.hour)
        .chain(layout.weekday)
        .collect();
    match spare[..] {
        [] => Ok(None),
        [only] if !sample.repeats(&key) => Ok(Some(only)),
        _ => Err(format!(
            "it has no times, and it is unclear whether {} counts trips; give --column trips=HEADING, \
             or --column trips= if each row is one trip",
            listed(spare.iter().map(|&column| quoted(&sample.headings[column])))
        )),
    }
}

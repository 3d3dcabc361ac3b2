//! Which column of a trip file holds what: guessed from its first rows, or named by the user.

use super::choice::{self, ColumnChoice};
use super::content;
use super::count_column::{self, CountColumn};
use super::heading::{End, Meaning, meaning, stated_hours};
use super::options::Ends;
use super::points::PointColumns;
use super::sample::Sample;

/// Columns by position. Pairs are origin and destination; with one end, both are the origin.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// A file may give its ends in several kinds of zone.
    pub zones: Vec<[usize; 2]>,
    pub points: Option<[PointColumns; 2]>,
    /// A timestamp, or a date and a time of day.
    pub start: Vec<usize>,
    pub end: Vec<usize>,
    /// Headed as a start time, but not written as one.
    pub unread_time: Option<usize>,
    pub year: Option<usize>,
    pub month: Option<usize>,
    pub week: Option<usize>,
    pub day: Option<usize>,
    pub weekday: Option<usize>,
    pub hour: Option<usize>,
    pub end_hour: Option<usize>,
    pub half_of_day: Option<usize>,
    pub days: Option<usize>,
    pub trips: Option<usize>,
    /// A column that may count trips, though each row is taken for one.
    pub possible_count: Option<usize>,
    /// The hours that a count stands for, where its heading says.
    pub stated_hours: Option<f64>,
    /// With hours per unit.
    pub duration: Option<(usize, f64)>,
    pub duration_without_unit: Option<usize>,
    /// With kilometres per unit.
    pub distance: Option<(usize, f64)>,
}

impl Layout {
    /// `choices` are those that apply to this file.
    pub fn guess(sample: &Sample, choices: &[&ColumnChoice], ends: Ends) -> Result<Self, String> {
        let is_named =
            |role: fn(&Meaning) -> bool| choices.iter().any(|choice| role(&choice.meaning));
        let mut meanings: Vec<_> = sample.headings.iter().map(|text| meaning(text)).collect();
        content::correct(&mut meanings, sample);
        choice::obey(&mut meanings, sample, choices);
        content::find_points(&mut meanings, sample);
        if !is_named(|role| *role == Meaning::Time(End::Origin)) {
            content::find_start(&mut meanings, sample);
        }
        let mut layout = Self::of(&meanings, ends);
        if layout.zones.is_empty() && layout.points.is_none() {
            layout.take_in_order(sample, &meanings, ends)?;
        }
        let settled = is_named(|role| *role == Meaning::Trips);
        if layout.trips.is_none() && !settled {
            let times = [
                layout.year,
                layout.month,
                layout.week,
                layout.day,
                layout.weekday,
                layout.hour,
            ];
            let key = layout.zones.first().map(|zones| {
                Vec::from_iter(
                    zones
                        .iter()
                        .chain(&layout.start)
                        .chain(times.iter().flatten())
                        .copied(),
                )
            });
            let found = match key {
                Some(key) => count_column::find(sample, &meanings, &key, &layout.start)?,
                None => CountColumn::None,
            };
            match found {
                CountColumn::Sure(column) => layout.trips = Some(column),
                CountColumn::Possible(column) => layout.possible_count = Some(column),
                CountColumn::None => layout.possible_count = count_column::weight(sample),
            }
        }
        layout.stated_hours = layout
            .trips
            .and_then(|column| stated_hours(&sample.headings[column]));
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
                Meaning::UnreadTime => layout.unread_time = Some(column),
                Meaning::Year => layout.year = Some(column),
                Meaning::Month => layout.month = Some(column),
                Meaning::Week => layout.week = Some(column),
                Meaning::DayOfMonth => layout.day = Some(column),
                Meaning::Hour => layout.hour = Some(column),
                Meaning::Weekday => layout.weekday = Some(column),
                Meaning::Days => layout.days = Some(column),
                Meaning::Trips => layout.trips = Some(column),
                Meaning::EndHour => layout.end_hour = Some(column),
                Meaning::HalfOfDay => layout.half_of_day = Some(column),
                Meaning::Duration(Some(unit)) => layout.duration = Some((column, unit)),
                Meaning::Duration(None) => layout.duration_without_unit = Some(column),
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
        let fits = |last: &usize| {
            meanings.len() == last + 2
                && sample.is_numeric(last + 1)
                && (sample.is_numeric(0) || !sample.has_dates(0))
        };
        match last_zone.filter(fits) {
            Some(last) if self.trips.is_none_or(|trips| trips == last + 1) => {
                self.zones.push([0, last]);
                self.trips = Some(last + 1);
                Ok(())
            }
            _ => Err(format!(
                "no column is clearly the {wanted}. {}",
                sample.its_columns()
            )),
        }
    }

    /// Every column that reading the file looks at.
    pub fn columns(&self) -> Vec<usize> {
        let points = self.points.iter().flatten().flat_map(|end| end.columns());
        let measures = [self.duration, self.distance].map(|measure| measure.map(|pair| pair.0));
        let times = [
            self.year,
            self.month,
            self.week,
            self.day,
            self.weekday,
            self.hour,
            self.end_hour,
            self.half_of_day,
            self.unread_time,
        ];
        let others = [self.days, self.trips, self.duration_without_unit];
        let others = others.into_iter().chain(times).chain(measures);
        let mut columns = [self.zones.concat(), self.start.clone(), self.end.clone()].concat();
        columns.extend(points.chain(others.flatten()));
        columns.sort_unstable();
        columns.dedup();
        columns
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

fn point_columns(meanings: &[Meaning], ends: Ends) -> Option<[PointColumns; 2]> {
    let column = |wanted| meanings.iter().position(|meaning| *meaning == wanted);
    let point = |end| {
        let pair = column(Meaning::East(end)).zip(column(Meaning::North(end)));
        (pair.map(|(east, north)| PointColumns::Pair { east, north }))
            .or(column(Meaning::Point(end)).map(PointColumns::First))
    };
    let route = column(Meaning::Route);
    let origin = point(Some(End::Origin)).or(route.map(PointColumns::First));
    match ends {
        Ends::Both => Some([
            origin?,
            point(Some(End::Destination)).or(route.map(PointColumns::Last))?,
        ]),
        Ends::OriginOnly => Some([origin.or(point(None))?; 2]),
    }
}

//! Reads one trip file to its end, adding up its trips by period, origin and destination.

use std::ops::ControlFlow;

use super::cell::{Cell, Cells};
use super::dropped::{Reason, RowCounts};
use super::durations::Durations;
use super::keep::{Repeats, Rule};
use super::matrix::Matrix;
use super::options::Options;
use super::places::{CachedLookup, PlaceColumns};
use super::source::TripFile;
use super::speeds::Speeds;
use super::starts::{Start, StartColumns};
use crate::formats::message::quoted;
use crate::formats::number::{NumberFault, is_ambiguous};
use crate::formats::table::{is_total, read_trips_among};
use crate::formats::{Dimension, InputError};
use crate::import::city::time::{Calendar, Filter, weekday};
use crate::import::city::zones::ZoneLookup;
use crate::scenario::ZoneId;

/// The likely length of a trip, for files that give times but no distances.
pub type RoadKm<'a> = &'a dyn Fn(ZoneId, ZoneId) -> f64;

/// What one file comes to.
pub struct Counts {
    /// One for each period.
    pub matrices: Vec<Matrix>,
    pub rows: RowCounts,
    pub calendar: Calendar,
    pub most_days: Option<f64>,
}

/// How the rows of one file are read.
pub struct RowReader<'a> {
    /// All that are looked at.
    pub columns: Vec<usize>,
    pub rules: Vec<Rule>,
    pub repeats: Option<Repeats>,
    pub trips: Option<usize>,
    /// The column of days counted, unless the hours covered are given.
    pub days: Option<usize>,
    /// With kilometres per unit.
    pub distance: Option<(usize, f64)>,
    pub starts: StartColumns,
    pub durations: Durations,
    pub places: PlaceColumns<'a>,
    pub road_km: Option<RoadKm<'a>>,
    pub speeds: &'a mut Speeds,
}

/// The filters, in the form that each row is tested by.
struct Kept {
    days: Filter,
    period_of_hour: [Option<usize>; 24],
}

impl Counts {
    pub fn new(zones: usize, options: &Options) -> Self {
        Self {
            matrices: vec![Matrix::new(zones); options.filters().len()],
            rows: RowCounts::default(),
            calendar: Calendar::default(),
            most_days: None,
        }
    }

    /// Returns the reader's notes.
    pub fn read_matrix(
        &mut self,
        file: &TripFile,
        zones: &ZoneLookup,
    ) -> Result<Vec<String>, InputError> {
        let mut lookup = CachedLookup::new(zones);
        read_trips_among(
            &file.path,
            file.part.as_deref(),
            &zones.ids(),
            &mut |origin, destination, trips| {
                let mut zone = |name| {
                    lookup
                        .named(Cell::Text(name))
                        .map_err(|cause| (cause, name))
                };
                match zone(origin).and_then(|origin| Ok([origin, zone(destination)?])) {
                    Ok(ends) => {
                        self.rows.keep(trips);
                        self.matrices[0].add(ends, trips)?;
                    }
                    Err((cause, name)) => {
                        self.rows.drop(cause.into(), 0, trips, || name.to_owned())
                    }
                }
                Ok(())
            },
        )
    }

    /// Returns the reader's notes.
    pub fn read_rows(
        &mut self,
        file: &TripFile,
        reader: &mut RowReader,
        options: &Options,
        progress: &dyn Fn(u64),
    ) -> Result<Vec<String>, InputError> {
        let filters = options.filters();
        let kept = Kept {
            days: options.filter,
            period_of_hour: std::array::from_fn(|hour| {
                filters.iter().position(|filter| filter.keeps_hour(hour))
            }),
        };
        file.open()?
            .scan(&reader.columns.clone(), progress, &mut |row| {
                let in_row = |problem| file.error(format!("line {}: {problem}", row.line()));
                self.add_row(row, reader, &kept).map_err(in_row)?;
                Ok(ControlFlow::Continue(()))
            })
    }

    fn add_row(
        &mut self,
        row: &dyn Cells,
        reader: &mut RowReader,
        kept: &Kept,
    ) -> Result<(), String> {
        // Every rule sees every row, so that each knows all the kinds that there are.
        let unwanted = (reader.rules.iter_mut())
            .filter_map(|rule| (!rule.keeps(row)).then_some(rule.column))
            .min();
        if let Some(column) = unwanted {
            let trips = reader.trips.and_then(|column| row.number(column));
            self.rows
                .drop(Reason::NotKept, row.line(), trips.unwrap_or(1.0), || {
                    row.cell(column).to_text()
                });
            return Ok(());
        }
        let trips = (reader.trips).map_or(Ok(1.0), |column| amount(row, column, "trips"))?;
        let mut drop = |reason, value: &dyn Fn() -> String| {
            self.rows.drop(reason, row.line(), trips, value);
            Ok(())
        };
        if row.is_ragged() {
            return drop(Reason::Ragged, &String::new);
        }
        if reader.repeats.as_mut().is_some_and(|it| it.has_seen(row)) {
            return drop(Reason::Repeated, &String::new);
        }
        let start = match reader.starts.read(row) {
            Ok(start) => start,
            Err(column) if is_total(&row.cell(column).to_text()) => {
                return drop(Reason::Total, &String::new);
            }
            Err(column) => return drop(Reason::NoTime, &|| row.cell(column).to_text()),
        };
        let mut periods = [None; 24];
        let periods = &mut periods[..start.hours.map_or(1, |hours| hours.count())];
        let share = 1.0 / periods.len() as f64;
        for (period, second) in periods.iter_mut().zip(seconds(start)) {
            self.calendar.add(start.moment.day, second, trips * share);
            *period = second.map_or(Some(0), |second| {
                kept.period_of_hour[(second / 3600) as usize]
            });
        }
        if (start.moment.day).is_some_and(|day| !kept.days.keeps_weekday(weekday(day))) {
            return drop(Reason::OtherDay, &String::new);
        }
        if periods.iter().all(Option::is_none) {
            return drop(Reason::OtherHour, &String::new);
        }
        let ends = match reader.places.ends(row) {
            Ok(ends) => ends,
            Err(fault) => return drop(fault.0.into(), &|| reader.places.value(row, fault)),
        };
        self.rows
            .keep(trips * share * periods.iter().flatten().count() as f64);
        reader.add_speed(row, start, ends, trips);
        let days = match reader.days {
            Some(column) => self.days_counted(row, column, trips)?,
            None => reader.share_counted(start),
        };
        (periods.iter().flatten())
            .try_for_each(|&period| self.matrices[period].add(ends, trips * share / days))
    }

    fn days_counted(&mut self, row: &dyn Cells, column: usize, trips: f64) -> Result<f64, String> {
        let days = amount(row, column, "days")?;
        self.most_days = Some(self.most_days.unwrap_or(0.0).max(days));
        match days {
            0.0 if trips > 0.0 => Err("it counts trips on 0 days".into()),
            0.0 => Ok(1.0),
            days => Ok(days),
        }
    }
}

/// The start, or the start of each hour of a range, over which its trips are spread evenly.
fn seconds(start: Start) -> impl Iterator<Item = Option<i64>> {
    let range = start.hours.into_iter().flat_map(|hours| hours.iter());
    (range.map(|hour| Some(hour as i64 * 3600))).chain([start.moment.second])
}

impl RowReader<'_> {
    fn add_speed(&mut self, row: &dyn Cells, start: Start, ends: [ZoneId; 2], trips: f64) {
        // The end of a band of hours is no trip's end.
        let is_band = start.hours.is_some() && !self.durations.has_column();
        if let Some(hours) = self.durations.hours(row, start.moment).filter(|_| !is_band) {
            let direct_km = self
                .road_km
                .map_or(0.0, |road_km| road_km(ends[0], ends[1]));
            let km =
                (self.distance).map_or(Some(direct_km), |it| row.measure(it, Dimension::Length));
            let (km, rounding) = ([km.unwrap_or(0.0), direct_km], self.durations.rounding);
            self.speeds.add(ends, trips, km, hours, rounding);
        }
    }

    /// A figure headed `per hour` or `per day` counts only that much of the time that its row
    /// stands for.
    fn share_counted(&self, start: Start) -> f64 {
        let timing = self.starts.timing;
        let Some(stated) = timing.stated_hours.filter(|_| timing.has_times()) else {
            return 1.0;
        };
        let days = start
            .moment
            .day
            .map_or(1, |day| timing.span.days(day).count());
        let hours_a_day = match start.hours {
            // A week's or a month's count on a row for that week or month.
            _ if stated > 24.0 && days > 1 => return 1.0,
            // Such as three hours' count on a row for three hours.
            _ if stated > 1.0 && stated < 24.0 => return 1.0,
            _ if stated > 1.0 => 24.0 / stated,
            Some(hours) => hours.count() as f64,
            None if timing.has_hours => self.starts.step_h,
            None => 24.0,
        };
        1.0 / (days as f64 * hours_a_day)
    }
}

/// A count that is missing is an error: unlike a bad record, it could stand for any number of trips.
fn amount(row: &dyn Cells, column: usize, of: &str) -> Result<f64, String> {
    let value = || quoted(&row.cell(column).to_text());
    match row.number(column) {
        Some(number) if (0.0..1e15).contains(&number) => Ok(number),
        Some(_) => Err(format!(
            "{} cannot be a number of {of}; correct it",
            value()
        )),
        None if is_ambiguous(&row.cell(column).to_text()) => Err(format!(
            "the number of {of} is {}; {}",
            value(),
            NumberFault::Ambiguous
        )),
        None if row.cell(column) == Cell::Text("") => Err(format!(
            "the number of {of} is missing; write 0 or remove the row"
        )),
        None => Err(format!(
            "the number of {of} is {}, not a number; write 0 or remove the row",
            value()
        )),
    }
}

//! Reads one trip file to its end, adding up its trips by origin and destination.

use std::ops::ControlFlow;

use geo::Coord;

use super::calendar::Calendar;
use super::clock::Clock;
use super::dropped::{Account, Reason};
use super::gazetteer::Memo;
use super::layout::Layout;
use super::source::{Cell, Cells, TripFile};
use super::speeds::Speeds;
use super::time::{Moment, weekday};
use super::{Options, Places};
use crate::formats::message::quoted;
use crate::formats::table::read_trips;
use crate::formats::{Dimension, InputError};
use crate::scenario::ZoneId;
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;

/// Trips by origin and destination. An origin's row is made when its first trip is seen.
pub struct Matrix {
    rows: Vec<Vec<f64>>,
    origins: usize,
}

impl Matrix {
    pub fn new(zones: usize) -> Self {
        Self {
            rows: vec![Vec::new(); zones],
            origins: 0,
        }
    }

    fn add(&mut self, [origin, destination]: [ZoneId; 2], trips: f64) -> Result<(), String> {
        if trips == 0.0 {
            return Ok(());
        }
        if self.rows[origin.index()].is_empty() {
            self.origins += 1;
            if self.origins > MAX_ZONES_WITH_TRIPS {
                return Err(format!(
                    "its trips start in more than {MAX_ZONES_WITH_TRIPS} zones, which is the limit; use larger zones"
                ));
            }
            self.rows[origin.index()] = vec![0.0; self.rows.len()];
        }
        self.rows[origin.index()][destination.index()] += trips;
        Ok(())
    }

    pub fn into_cells(self) -> impl Iterator<Item = (ZoneId, ZoneId, f64)> {
        self.rows.into_iter().enumerate().flat_map(|(origin, row)| {
            (row.into_iter().enumerate().filter(|cell| cell.1 > 0.0)).map(
                move |(destination, trips)| (ZoneId::new(origin), ZoneId::new(destination), trips),
            )
        })
    }
}

/// One file's reading, which adds to a matrix and to speeds that other files share.
pub struct Tally<'a> {
    pub file: &'a TripFile,
    pub options: &'a Options,
    pub places: &'a Places<'a>,
    pub memo: Memo<'a>,
    pub matrix: &'a mut Matrix,
    pub speeds: &'a mut Speeds,
    pub account: Account,
    pub calendar: Calendar,
}

/// Why a row is dropped, and the column that shows it.
type Fault = (Reason, Option<usize>);

impl Tally<'_> {
    /// Returns the reader's notes.
    pub fn read_matrix(&mut self) -> Result<Vec<String>, InputError> {
        read_trips(
            &self.file.path,
            self.file.part.as_deref(),
            &mut |origin, destination, trips| {
                let mut zone = |name| {
                    self.memo
                        .named(Cell::Text(name))
                        .map_err(|reason| (reason, name))
                };
                match zone(origin).and_then(|origin| Ok([origin, zone(destination)?])) {
                    Ok(ends) => {
                        self.account.keep(trips);
                        self.matrix.add(ends, trips)?;
                    }
                    Err((reason, name)) => self.account.drop(reason, 0, trips, || name.to_owned()),
                }
                Ok(())
            },
        )
    }

    /// Returns the reader's notes.
    pub fn read_rows(
        &mut self,
        layout: &Layout,
        clock: &Clock,
        progress: &dyn Fn(u64),
    ) -> Result<Vec<String>, InputError> {
        let file = self.file;
        file.open()?.scan(&layout.columns(), progress, &mut |row| {
            let in_row = |problem| file.error(format!("line {}: {problem}", row.line()));
            self.add_row(row, layout, clock).map_err(in_row)?;
            Ok(ControlFlow::Continue(()))
        })
    }

    fn add_row(&mut self, row: &dyn Cells, layout: &Layout, clock: &Clock) -> Result<(), String> {
        let trips = layout
            .trips
            .map_or(Ok(1.0), |column| amount(row, column, "trips"))?;
        let placed = self.start(row, clock).and_then(|start| {
            Ok((
                start,
                [self.zone(row, layout, 0)?, self.zone(row, layout, 1)?],
            ))
        });
        let (start, ends) = match placed {
            Ok(placed) => placed,
            Err((reason, column)) => {
                let value = || {
                    column
                        .map(|column| row.cell(column).to_text())
                        .unwrap_or_default()
                };
                self.account.drop(reason, row.line(), trips, value);
                return Ok(());
            }
        };
        self.account.keep(trips);
        if let Some(hours) = clock.hours_taken(row, start) {
            let km = match layout.distance {
                Some(distance) => row.measure(distance, Dimension::Length),
                None => self.places.road_km.map(|road_km| road_km(ends[0], ends[1])),
            };
            self.speeds.add(ends, trips, km.unwrap_or(0.0), hours);
        }
        let days = layout.days.filter(|_| self.options.period_hours.is_none());
        match days.map_or(Ok(1.0), |column| amount(row, column, "days"))? {
            0.0 if trips > 0.0 => Err("it counts trips on 0 days".into()),
            0.0 => Ok(()),
            days => self.matrix.add(ends, trips / days),
        }
    }

    fn start(&mut self, row: &dyn Cells, clock: &Clock) -> Result<Moment, Fault> {
        if row.is_ragged() {
            return Err((Reason::Ragged, None));
        }
        let start = clock
            .start(row)
            .map_err(|column| (Reason::NoTime, Some(column)))?;
        let hour = start.second.map(|second| (second / 3600) as usize);
        self.calendar.add(start.day, hour);
        let filter = &self.options.filter;
        if start
            .day
            .is_some_and(|day| !filter.keeps_weekday(weekday(day)))
        {
            return Err((Reason::OtherDay, None));
        }
        if hour.is_some_and(|hour| !filter.keeps_hour(hour)) {
            return Err((Reason::OtherHour, None));
        }
        Ok(start)
    }

    /// By its id or name, and by its coordinates where that is blank.
    fn zone(&mut self, row: &dyn Cells, layout: &Layout, end: usize) -> Result<ZoneId, Fault> {
        if let Some(column) = layout.zones.first().map(|ends| ends[end]) {
            match self.memo.named(row.cell(column)) {
                Err(Reason::NoPlace) => {}
                named => return named.map_err(|reason| (reason, Some(column))),
            }
        }
        let point = layout
            .points
            .and_then(|ends| row.number(ends[end].0).zip(row.number(ends[end].1)));
        let point = point.ok_or((Reason::NoPlace, None))?;
        (self.memo.zones.at(Coord::from(point))).map_err(|reason| (reason, None))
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
        None if row.cell(column) == Cell::Text("") => Err(format!(
            "the number of {of} is missing; write 0 or remove the row"
        )),
        None => Err(format!(
            "the number of {of} is {}, not a number; write 0 or remove the row",
            value()
        )),
    }
}

//! When the trips of a row started.

use std::ops::ControlFlow;

use super::cell::{Cell, Cells};
use super::clock_numbers::ClockNumber;
use super::date_parts::DateParts;
use super::description::Description;
use super::layout::Layout;
use super::role::Role;
use super::sample::Sample;
use super::source::TripFile;
use super::stamps::StampColumns;
use crate::formats::InputError;
use crate::formats::units::heading_key;
use crate::import::city::time::{
    DateOrder, DayKind, Hours, Moment, SECONDS_A_DAY, Span, TimeZone, Timing, hours_of_band,
    is_afternoon, read_band,
};

#[derive(Clone, Copy)]
pub struct Start {
    pub moment: Moment,
    /// Where the row adds up a range of hours, such as `07:00-10:00`.
    pub hours: Option<Hours>,
}

/// Reads the start columns of one file.
pub struct StartColumns {
    pub stamps: StampColumns,
    pub ends: StampColumns,
    hour: Option<usize>,
    end_hour: Option<usize>,
    half_of_day: Option<usize>,
    /// Whether a row may add up the time from its start to its end.
    is_table: bool,
    /// The share of an hour between the starts of a table's rows.
    pub step_h: f64,
    stamps_have_dates: bool,
    /// Used only where the stamps have no dates.
    date_parts: Option<DateParts>,
    pub clock_number: Option<(usize, ClockNumber)>,
    /// A column that is headed as a time and would be of use, but cannot be read.
    pub unread: Option<usize>,
    /// Whether a column of AM and PM completes the times.
    has_twelve_hours: bool,
    pub timing: Timing,
}

impl StartColumns {
    pub fn new(
        file: &TripFile,
        (sample, layout): (&Sample, &Layout),
        description: &Description,
        zone: Option<&TimeZone>,
    ) -> Result<Self, InputError> {
        let [stamps, ends] = [Role::START, Role::END]
            .map(|role| StampColumns::new(layout.all(role), sample, description, zone));
        let [hour, end_hour, half_of_day] =
            [Role::Hour, Role::EndHour, Role::HalfOfDay].map(|role| layout.first(role));
        let moments: Vec<_> = sample.rows().map(|row| stamps.read(row)).collect();
        let stamps_have_dates = moments.iter().any(|moment| moment.day.is_some());
        let date_parts = DateParts::of(sample, layout).filter(|_| !stamps_have_dates);
        let (days, span) = match date_parts {
            Some(parts) => parts.kind(),
            None if stamps_have_dates => (DayKind::Date, Span::Day),
            None => (DayKind::None, Span::Day),
        };
        let has_hours = hour.is_some()
            || match moments.iter().filter_map(|moment| moment.second).max() {
                Some(0) if !sample.is_whole_file() => goes_past_midnight(file, &stamps)?,
                latest => latest > Some(0),
            };
        let reads_nothing = moments.iter().all(|moment| *moment == Moment::default());
        let named = (stamps.columns.first().copied())
            .filter(|&column| reads_nothing && sample.filled(column).next().is_some());
        let is_step = |step: &i64| {
            moments
                .iter()
                .all(|moment| moment.second.unwrap_or(0) % step == 0)
        };
        let step = [3600, 1800, 1200, 900, 600, 300].into_iter().find(is_step);
        let mut starts = Self {
            stamps,
            ends,
            hour,
            end_hour,
            half_of_day,
            is_table: layout.first(Role::Trips).is_some() && step.is_some(),
            step_h: step.map_or(1.0, |step| step as f64 / 3600.0),
            stamps_have_dates,
            date_parts,
            clock_number: None,
            has_twelve_hours: false,
            unread: layout
                .first(Role::TimeOfDay)
                .or(named)
                .filter(|_| days == DayKind::None || !has_hours),
            timing: Timing {
                days,
                span,
                has_hours,
                stated_hours: description.hours_per_count,
                days_counted: None,
            },
        };
        if let Some(column) = starts.unread.filter(|&column| sample.is_numeric(column)) {
            starts.read_as_clock_number(file, sample, column)?;
        }
        let is_early = |row| {
            starts
                .read(row)
                .is_ok_and(|start| start.hours.is_none() && start.moment.second < Some(13 * 3600))
        };
        starts.has_twelve_hours = half_of_day.is_some() && sample.rows().all(is_early);
        Ok(starts)
    }

    fn read_as_clock_number(
        &mut self,
        file: &TripFile,
        sample: &Sample,
        column: usize,
    ) -> Result<(), InputError> {
        let (key, has_days) = (
            heading_key(&sample.headings[column]),
            self.timing.days != DayKind::None,
        );
        // A bare `time` may be the time that the trips take.
        let is_bare = key == "time";
        if is_bare && !has_days {
            self.unread = None;
        } else if !self.timing.has_hours && (has_days || !key.contains("date")) {
            let is_small =
                sample.is_whole_file() && sample.numbers(column).all(|number| number < 100.0);
            let is_clock = |reading: &ClockNumber| match reading {
                ClockNumber::ShareOfDay => true,
                ClockNumber::Minutes | ClockNumber::Seconds => !is_bare,
                _ => !(is_bare && is_small),
            };
            if let Some(reading) = ClockNumber::of_column(file, column)?.filter(is_clock) {
                (self.clock_number, self.unread) = (Some((column, reading)), None);
                self.timing.has_hours = true;
            }
        }
        Ok(())
    }

    pub fn tell_the_weekday(&self) -> bool {
        self.stamps_have_dates || self.date_parts.is_some_and(DateParts::tell_the_weekday)
    }

    /// The columns that give the start.
    pub fn columns(&self) -> Vec<usize> {
        let mut columns = self.date_parts.map(DateParts::columns).unwrap_or_default();
        columns.extend(&self.stamps.columns);
        columns.extend(self.hour.or(self.clock_number.map(|(column, _)| column)));
        columns.extend(self.half_of_day);
        columns.dedup();
        columns
    }

    /// Whether a row of a table runs from its date to a later one, with no times of day.
    pub fn spans_days(&self, row: &dyn Cells) -> bool {
        let (start, end) = (
            self.stamps.read(row).day,
            self.ends.read(row).day.filter(|_| self.is_table),
        );
        !self.timing.has_hours && start.zip(end).is_some_and(|(start, end)| end > start + 1)
    }

    /// The hours of a row of a table that starts on the hour and ends on a later one.
    fn hours_until_end(&self, row: &dyn Cells, start: Moment) -> Option<Hours> {
        let by_stamp = self.is_table.then(|| self.ends.read(row))?.second;
        let end = by_stamp.or_else(|| Some(hour(row, self.end_hour?)?.0))?;
        let start = start
            .second
            .filter(|&start| start % 3600 == 0 && start != end)?;
        hours_of_band((start, end)).filter(|hours| hours.count() > 1)
    }

    /// On failure, the column that could not be read.
    pub fn read(&self, row: &dyn Cells) -> Result<Start, usize> {
        let (mut moment, mut hours) = (self.stamps.read(row), None);
        if let Some((column, reading)) = self.clock_number {
            let number = row.number(column).ok_or(column)?;
            moment.second = Some(reading.second(number).ok_or(column)?);
        } else if let Some(column) = self.hour.filter(|_| moment.second <= Some(0)) {
            let second;
            (second, hours) = hour(row, column).ok_or(column)?;
            moment.second = Some(second);
        }
        if let Some((column, second)) = self.half_of_day.zip(moment.second) {
            let mark = row.cell(column).to_text().replace(['.', ' '], "");
            let noon = SECONDS_A_DAY / 2;
            // Beside a 24-hour clock, such a column only names the peak.
            if let Some(is_late) = is_afternoon(&mark, false).filter(|_| self.has_twelve_hours) {
                moment.second = Some(second % noon + noon * i64::from(is_late));
            }
        }
        hours = hours.or_else(|| self.hours_until_end(row, moment));
        if !self.stamps_have_dates {
            moment.day = self
                .date_parts
                .map(|parts| parts.day(row, self.stamps.order))
                .transpose()?;
        }
        moment.second = moment.second.filter(|_| self.timing.has_hours);
        // A spreadsheet leaves the time off a timestamp at midnight.
        if self.timing.has_hours && self.stamps_have_dates && self.stamps.columns.len() == 1 {
            moment.second.get_or_insert(0);
        }
        let lacks_day = self.stamps_have_dates && moment.day.is_none();
        let lacks_time = self.timing.has_hours && moment.second.is_none();
        match (self.stamps.columns.first(), self.stamps.columns.last()) {
            (Some(&column), _) if lacks_day => Err(column),
            (_, Some(&column)) if lacks_time => Err(column),
            _ => Ok(Start { moment, hours }),
        }
    }
}

/// Dates alone often come with a time of midnight, but so do the first rows of a sorted file.
fn goes_past_midnight(file: &TripFile, stamps: &StampColumns) -> Result<bool, InputError> {
    let mut does = false;
    file.open()?.scan(&stamps.columns, &|_| (), &mut |row| {
        does = stamps.read(row).second > Some(0);
        Ok(match does {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        })
    })?;
    Ok(does)
}

/// `8`, a time in that hour, or a range of hours. A day of service may count on past midnight, up to hour 29.
fn hour(row: &dyn Cells, column: usize) -> Option<(i64, Option<Hours>)> {
    if let Some(hour) = row.number(column) {
        return (0.0..30.0)
            .contains(&hour)
            .then_some((hour as i64 % 24 * 3600, None));
    }
    let text = row.cell(column).to_text();
    match read_band(&text) {
        Some(band) => Some((band.0 / 3600 * 3600, Some(hours_of_band(band)?))),
        None => Some((Cell::Text(&text).moment(DateOrder::Mdy)?.second?, None)),
    }
}

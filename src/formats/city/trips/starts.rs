//! When the trips of a row started.

use super::cell::{Cell, Cells};
use super::clock_numbers::ClockNumber;
use super::layout::Layout;
use super::options::Options;
use super::sample::Sample;
use super::source::TripFile;
use super::stamps::StampColumns;
use crate::formats::InputError;
use crate::formats::account::Account;
use crate::formats::city::keys::squashed;
use crate::formats::city::time::{
    DateOrder, DayKind, Hours, Moment, Span, Timing, day_number, month_named, month_of_year,
    weekday, weekday_named,
};
use crate::formats::message::quoted;

/// 5 January 1970. Rows that give only a weekday are put in that week.
const A_MONDAY: i64 = 4;
/// For dates without a year: one that has a 29 February, and one whose months are of usual length.
const LEAP_YEAR: i64 = 2000;
const COMMON_YEAR: i64 = 2001;

#[derive(Clone, Copy)]
pub struct Start {
    pub moment: Moment,
    /// Where the row adds up a range of hours, such as `07:00-10:00`.
    pub hours: Option<Hours>,
}

/// Reads the start columns of one file.
pub struct StartColumns<'a> {
    layout: &'a Layout,
    order: DateOrder,
    stamps: StampColumns,
    stamps_have_dates: bool,
    clock_number: Option<(usize, ClockNumber)>,
    pub timing: Timing,
    pub notes: Vec<String>,
}

impl<'a> StartColumns<'a> {
    /// Refuses a filter that the file cannot answer.
    pub fn new(
        file: &TripFile,
        (sample, layout): (&Sample, &'a Layout),
        order: DateOrder,
        options: &Options,
        account: &mut Account,
    ) -> Result<Self, InputError> {
        let stamps = StampColumns::new(&layout.start, sample, order, options);
        let moments: Vec<_> = sample.rows().map(|row| stamps.read(row)).collect();
        let mut starts = Self {
            layout,
            order,
            stamps,
            stamps_have_dates: moments.iter().any(|moment| moment.day.is_some()),
            clock_number: None,
            timing: Timing {
                has_hours: layout.hour.is_some()
                    || moments.iter().any(|moment| moment.second > Some(0)),
                stated_hours: layout.stated_hours,
                ..Timing::default()
            },
            notes: Vec::new(),
        };
        starts.settle_days(sample);
        let is_unread = |column: &usize| {
            moments.iter().all(|moment| *moment == Moment::default())
                && sample.filled(*column).next().is_some()
        };
        if let Some(column) = layout
            .unread_time
            .or(layout.start.first().copied().filter(is_unread))
        {
            starts.read_otherwise(file, sample, column, options, account)?;
        }
        starts
            .check_flags(sample, options)
            .map_err(|problem| file.error(problem))?;
        starts.check_time_zone(file, &moments, options, account)?;
        Ok(starts)
    }

    fn settle_days(&mut self, sample: &Sample) {
        let layout = self.layout;
        let has_year = layout.year.is_some()
            || (layout.month).is_some_and(|month| {
                sample.has_dates(month)
                    || sample.share(month, |text| month_of_year(text).is_some()) > 0.5
            });
        let by_month = if has_year {
            DayKind::Date
        } else {
            DayKind::DayOfYear
        };
        let named_weekdays = layout
            .weekday
            .is_some_and(|column| sample.has_weekday_names(column));
        (self.timing.days, self.timing.span) = match (layout.week, layout.month, layout.day) {
            _ if self.stamps_have_dates => (DayKind::Date, Span::Day),
            (_, Some(_), Some(_)) => (by_month, Span::Day),
            (Some(_), ..) => (DayKind::Date, Span::Week),
            (_, Some(_), None) if named_weekdays => (by_month, Span::WeekdaysOfMonth),
            (_, Some(_), None) => (by_month, Span::Month),
            _ if layout.weekday.is_some() => (DayKind::Weekday, Span::Day),
            (.., Some(_)) => (DayKind::DayOfYear, Span::Day),
            _ => (DayKind::None, Span::Day),
        };
    }

    /// A column that is headed as a time is never passed over in silence.
    fn read_otherwise(
        &mut self,
        file: &TripFile,
        sample: &Sample,
        column: usize,
        options: &Options,
        account: &mut Account,
    ) -> Result<(), InputError> {
        let has_days = self.timing.days != DayKind::None;
        // A bare `time` may be the time that the trips take.
        let is_bare = squashed(&sample.headings[column]) == "time";
        let is_numeric = sample.is_numeric(column);
        if (has_days && self.timing.has_hours) || (is_bare && is_numeric && !has_days) {
            return Ok(());
        }
        if is_numeric
            && !self.timing.has_hours
            && (has_days || !squashed(&sample.headings[column]).contains("date"))
        {
            let could_be_a_duration = |reading: &ClockNumber| {
                is_bare
                    && (matches!(reading, ClockNumber::Minutes | ClockNumber::Seconds)
                        || (*reading != ClockNumber::ShareOfDay
                            && sample.is_whole_file()
                            && sample.numbers(column).all(|number| number < 100.0)))
            };
            if let Some(reading) = ClockNumber::of_column(file, column)?
                .filter(|reading| !could_be_a_duration(reading))
            {
                self.notes.push(format!(
                    "{} was read as {}",
                    sample.heading(column),
                    reading.about()
                ));
                (self.clock_number, self.timing.has_hours) = (Some((column, reading)), true);
                return Ok(());
            }
        }
        let problem = format!(
            "{} cannot be read as a time: it holds {}",
            sample.heading(column),
            quoted(sample.filled(column).next().unwrap_or_default())
        );
        let mend = "write it as 2024-03-13 07:30, or give the hours that the file covers with --period-hours";
        let is_needed = options.flag_for_hours().is_some() && !self.timing.has_hours;
        match (options.period_hours, self.layout.trips) {
            _ if is_needed => {
                return Err(file.error(format!("{problem}; write it as 2024-03-13 07:30")));
            }
            (Some(_), _) => self.notes.push(problem),
            (None, None) if !has_days => return Err(file.error(format!("{problem}; {mend}"))),
            (None, _) => account.warn(format!("in {}, {problem}", file.name()), mend),
        }
        Ok(())
    }

    fn check_flags(&self, sample: &Sample, options: &Options) -> Result<(), String> {
        let knows_weekdays = match (self.timing.days, self.timing.span) {
            (DayKind::Date, Span::Day) | (_, Span::WeekdaysOfMonth) => true,
            (DayKind::Weekday, _) => self
                .layout
                .weekday
                .is_some_and(|column| sample.has_weekday_names(column)),
            _ => false,
        };
        let (lack, flag) = match options.flag_for_hours() {
            _ if options.filter.days.is_some() && !knows_weekdays => {
                ("neither dates nor names of weekdays", "--days")
            }
            Some(flag) if !self.timing.has_hours => ("no time of day", flag),
            _ => return Ok(()),
        };
        Err(format!(
            "it gives {lack}, so {flag} cannot apply; leave that out, or name the column with --column start=HEADING"
        ))
    }

    fn check_time_zone(
        &mut self,
        file: &TripFile,
        moments: &[Moment],
        options: &Options,
        account: &mut Account,
    ) -> Result<(), InputError> {
        let mostly = |test: fn(&Moment) -> bool| {
            2 * moments.iter().filter(|own| test(own)).count() > moments.len()
        };
        let mend = "give the city's time zone, as in --time-zone America/Chicago, or --time-zone UTC to take them as written";
        match &self.stamps.zone {
            Some(zone) if mostly(|moment| moment.utc_offset.is_some()) => {
                self.notes
                    .push(format!("its times were put on the clock of {zone}"));
            }
            Some(_) if !self.layout.start.is_empty() => {
                self.notes
                    .push("its times name no time zone, so they were taken as written".into());
            }
            None if self.timing.has_hours && mostly(|moment| moment.utc_offset == Some(0)) => {
                if options.periods.is_some() {
                    return Err(file.error(format!(
                        "its times are in UTC, and periods go by the city's clock; {mend}"
                    )));
                } else if options.filter.hours.is_some() || options.filter.days.is_some() {
                    let problem = "are in UTC, and so are the hours and days that were kept";
                    account.warn(format!("the times in {} {problem}", file.name()), mend);
                } else {
                    self.notes.push(
                        "its times are in UTC; --time-zone puts them on the city's clock".into(),
                    );
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The columns that give the start.
    pub fn columns(&self) -> Vec<usize> {
        let layout = self.layout;
        let date = [
            layout.year.filter(|_| layout.month.is_some()),
            layout.month,
            layout.week,
            layout.day,
            layout.weekday,
        ];
        let date = date
            .into_iter()
            .flatten()
            .filter(|_| !self.stamps_have_dates);
        let clock = layout.hour.or(self.clock_number.map(|(column, _)| column));
        let mut columns: Vec<_> = date
            .chain(layout.start.iter().copied())
            .chain(clock)
            .collect();
        columns.dedup();
        columns
    }

    /// On failure, the column that could not be read.
    pub fn read(&self, row: &dyn Cells) -> Result<Start, usize> {
        let (mut moment, mut hours) = (self.stamps.read(row), None);
        if let Some((column, reading)) = self.clock_number {
            moment.second = Some(
                row.number(column)
                    .and_then(|number| reading.second(number))
                    .ok_or(column)?,
            );
        } else if let Some(column) = self.layout.hour.filter(|_| moment.second <= Some(0)) {
            let second;
            (second, hours) = hour(row, column).ok_or(column)?;
            moment.second = Some(second);
        }
        if !self.stamps_have_dates {
            moment.day = self.day_in_parts(row)?;
        }
        moment.second = moment.second.filter(|_| self.timing.has_hours);
        // A spreadsheet leaves the time off a timestamp at midnight.
        if self.timing.has_hours && self.stamps_have_dates && self.layout.start.len() == 1 {
            moment.second.get_or_insert(0);
        }
        let lacks_day = self.stamps_have_dates && moment.day.is_none();
        let lacks_time = self.timing.has_hours && moment.second.is_none();
        match (self.layout.start.first(), self.layout.start.last()) {
            (Some(&column), _) if lacks_day => Err(column),
            (_, Some(&column)) if lacks_time => Err(column),
            _ => Ok(Start { moment, hours }),
        }
    }

    fn day_in_parts(&self, row: &dyn Cells) -> Result<Option<i64>, usize> {
        let layout = self.layout;
        let whole = |column: usize| {
            (row.number(column).filter(|number| number.abs() < 1e6))
                .map(|number| number as i64)
                .ok_or(column)
        };
        let date = |column: usize| {
            row.cell(column)
                .moment(self.order)
                .and_then(|moment| moment.day)
                .ok_or(column)
        };
        let day_of_week = |column: usize| {
            weekday_named(&row.cell(column).to_text())
                .map_or_else(|| whole(column), |day| Ok(day as i64))
        };
        let first_of_month = |column: usize| {
            let text = row.cell(column).to_text();
            let usual_year = if layout.day.is_some() {
                LEAP_YEAR
            } else {
                COMMON_YEAR
            };
            let (year, month) = match (date(column), month_of_year(&text)) {
                (Ok(day), _) => return Span::Month.days(day).next().ok_or(column),
                (_, Some(both)) => both,
                _ => (
                    layout.year.map_or(Ok(usual_year), whole)?,
                    month_named(&text).map_or_else(|| whole(column), Ok)?,
                ),
            };
            day_number(year, month, 1).ok_or(column)
        };
        Ok(Some(
            match (self.timing.span, layout.month, layout.day, layout.weekday) {
                (Span::Week, ..) => layout.week.map_or(Ok(0), date)?,
                (_, Some(month), Some(day), _) => {
                    first_of_month(month)?
                        + Some(whole(day)? - 1)
                            .filter(|day| (0..31).contains(day))
                            .ok_or(day)?
                }
                (Span::WeekdaysOfMonth, Some(month), _, Some(column)) => {
                    let first = first_of_month(month)?;
                    first + (day_of_week(column)? - weekday(first) as i64).rem_euclid(7)
                }
                (_, Some(month), ..) => first_of_month(month)?,
                (.., Some(column)) => A_MONDAY + day_of_week(column)?,
                (_, _, Some(day), _) => whole(day)?,
                _ => return Ok(None),
            },
        ))
    }
}

/// `8`, a time in that hour, or a range of hours. Hour 24 is the one after midnight.
fn hour(row: &dyn Cells, column: usize) -> Option<(i64, Option<Hours>)> {
    if let Some(hour) = row.number(column) {
        return (0.0..25.0)
            .contains(&hour)
            .then_some((hour as i64 % 24 * 3600, None));
    }
    let text = row.cell(column).to_text().replace('–', "-");
    if let Some(hours) = text.parse::<Hours>().ok().filter(|_| text.contains('-')) {
        return Some((hours.iter().next()? as i64 * 3600, Some(hours)));
    }
    // Such as `07:00-07:59`.
    let start = text.split('-').next()?.trim();
    Some((Cell::Text(start).moment(DateOrder::Mdy)?.second?, None))
}

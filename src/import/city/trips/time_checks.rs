//! What is refused, doubted or noted about the times of a trip file.

use std::collections::BTreeSet;

use super::description::Description;
use super::dropped::Reason;
use super::file_report::FileReport;
use super::options::Options;
use super::sample::Sample;
use super::starts::StartColumns;
use crate::formats::message::{listed, quoted};

use crate::import::account::Account;
use crate::import::city::time::{Calendar, DayKind, Filter, Hours, Span, Timing, is_afternoon};

/// Times that cannot be read are seldom a fair sample: a spreadsheet respells only some dates.
const MOST_UNREAD: f64 = 0.02;

pub struct TimeChecks<'a> {
    pub sample: &'a Sample,
    pub options: &'a Options,
    pub description: &'a Description,
    /// The hours that the file covers, by its description or a flag.
    pub hours_given: Option<f64>,
    /// Whether each row is one trip.
    pub is_records: bool,
    pub report: &'a mut FileReport,
    pub account: &'a mut Account,
}

impl TimeChecks<'_> {
    /// Before the file is read.
    pub fn of_columns(&mut self, starts: &StartColumns) -> Result<(), String> {
        if let Some((column, reading)) = starts.clock_number {
            let heading = self.sample.heading(column);
            (self.report.notes).push(format!("{heading} was read as {}", reading.about()));
        }
        if let Some(column) = starts.unread {
            self.unread_column(column, starts.timing)?;
        }
        self.unknown_halves(starts)?;
        let Filter { hours, days } = self.options.filter;
        if self.options.untimed_files_fit_filter
            && !starts.timing.has_times()
            && (hours.is_some() || days.is_some())
        {
            self.assume_filtered(starts.timing);
            return Ok(());
        }
        let (lack, flag) = match self.options.flag_for_hours() {
            _ if self.options.filter.days.is_some() && !starts.tell_the_weekday() => {
                ("neither dates nor names of weekdays", "--days")
            }
            Some(flag) if !starts.timing.has_hours => ("no time of day", flag),
            _ => return self.time_zone(starts),
        };
        Err(format!(
            "it gives {lack}, so {flag} cannot apply; leave that out, or name the column with --column start=HEADING"
        ))
    }

    /// Two words that follow the times of a twelve-hour clock are AM and PM in some language.
    fn unknown_halves(&self, starts: &StartColumns) -> Result<(), String> {
        let is_early = |row| {
            starts
                .stamps
                .read(row)
                .second
                .is_none_or(|second| (3600..13 * 3600).contains(&second))
        };
        let is_time_zone = |mark: &str| mark.len() >= 3 && mark.ends_with('T');
        for column in starts
            .columns()
            .into_iter()
            .filter(|_| self.sample.rows().all(is_early))
        {
            let after_clock = |text| {
                Some(
                    str::rsplit_once(text, |c: char| c.is_ascii_digit())?
                        .1
                        .trim(),
                )
            };
            let clocks = self.sample.filled(column).filter(|text| text.contains(':'));
            let marks: BTreeSet<_> = clocks.filter_map(after_clock).collect();
            let is_unknown = |mark: &&str| {
                let first = mark
                    .split(|c: char| !c.is_alphabetic())
                    .find(|word| !word.is_empty());
                first.is_some_and(|word| is_afternoon(word, true).is_none())
                    && !is_time_zone(mark.trim_end_matches(')'))
            };
            if marks.len() == 2 && marks.iter().all(is_unknown) {
                return Err(format!(
                    "the times in {} end in {}, which cannot be read as a.m. and p.m.; write them on the 24-hour clock",
                    self.sample.heading(column),
                    listed(marks.into_iter().map(quoted))
                ));
            }
        }
        Ok(())
    }

    fn assume_filtered(&mut self, timing: Timing) {
        let taken = "has no times, so its counts were taken to be those of the hours and days kept";
        let length = self.hours_given.or(timing.stated_hours);
        match self
            .options
            .filter
            .hours
            .and(length)
            .is_some_and(|hours| hours % 24.0 == 0.0)
        {
            true => self.account.warn(
                format!(
                    "{} {taken}, though they seem to add up whole days",
                    self.report.file
                ),
                "leave out --hours, or give the total of those hours with --observed-per-hour",
            ),
            false => self.report.notes.push(format!("it {taken}")),
        }
    }

    /// A column that is headed as a time is never passed over in silence.
    fn unread_column(&mut self, column: usize, timing: Timing) -> Result<(), String> {
        let problem = format!(
            "{} cannot be read as a time: it holds {}",
            self.sample.heading(column),
            quoted(self.sample.filled(column).next().unwrap_or_default())
        );
        let respell = "write it as 2024-03-13 07:30";
        let mend = format!("{respell}, or give the hours that the file covers with --period-hours");
        if self.options.flag_for_hours().is_some() && !timing.has_hours {
            return Err(format!("{problem}; {respell}"));
        } else if self.hours_given.is_some() {
            self.report.notes.push(problem);
        } else if self.is_records && timing.days == DayKind::None {
            return Err(format!("{problem}; {mend}"));
        } else {
            (self.account).warn(format!("in {}, {problem}", self.report.file), mend);
        }
        Ok(())
    }

    fn time_zone(&mut self, starts: &StartColumns) -> Result<(), String> {
        let offsets = self
            .sample
            .rows()
            .map(|row| starts.stamps.read(row).utc_offset);
        let mostly = |test: fn(&Option<i32>) -> bool| {
            2 * offsets.clone().filter(test).count() > offsets.clone().count()
        };
        let (filter, notes) = (self.options.filter, &mut self.report.notes);
        let mend = "give the city's time zone, as in --time-zone America/Chicago, or --time-zone UTC to take them as written";
        match &starts.stamps.zone {
            _ if !starts.timing.has_hours => {}
            Some(zone) if mostly(Option::is_some) => {
                notes.push(format!("its times were put on the clock of {zone}"))
            }
            Some(zone) if zone.is_utc() || self.description.clock.is_some() => notes.push("its times name no time zone, so they were taken as written".into()),
Some(_) => self.account.warn(
    format!("--time-zone did nothing, as the times in {} do not say that they are in UTC, and were taken for the city's", self.report.file),
    "leave it out, or give --clock utc",
),
            None if !mostly(|offset| *offset == Some(0)) => {}
            None if self.options.periods.is_some() => {
                return Err(format!(
                    "its times are in UTC, and periods go by the city's clock; {mend}"
                ));
            }
            None if filter.hours.is_some() || filter.days.is_some() => {
                let problem = "are in UTC, and so are the hours and days that were kept";
                (self.account).warn(format!("the times in {} {problem}", self.report.file), mend);
            }
            None => {
                notes.push("its times are in UTC; --time-zone puts them on the city's clock".into())
            }
        }
        Ok(())
    }

    /// After the file is read. `clock` holds the hours of the day that it covers.
    pub fn of_rows(
        &mut self,
        starts: &StartColumns,
        calendar: &Calendar,
        timing: Timing,
        clock: Hours,
    ) {
        let (file, counts) = (&self.report.file, &self.report.counts);
        let stray = calendar.stray_dates();
        if timing.days == DayKind::Date && !stray.is_empty() {
            (self.report.notes).push(format!(
                "the few rows dated {} do not lengthen the period",
                listed(stray)
            ));
        }
        let unread = counts
            .dropped
            .get(&Reason::NoTime)
            .map_or(0, |dropped| dropped.rows);
        let share = unread as f64 / counts.rows.max(1) as f64;
        if share > MOST_UNREAD {
            self.account.warn(
                format!("{:.0}% of the rows in {file} have no time that can be read, so their trips are missing", 100.0 * share),
                "write all times alike, as 2024-03-13 07:30, or give --date-order",
            );
        }
        if self.is_records && timing.has_hours && clock.iter().eq(1..=12) {
            self.account.warn(
                format!("the times in {file} all lie between 01:00 and 13:00, as on a twelve-hour clock without AM and PM"),
                "export them again on the 24-hour clock",
            );
        }
        if !self.is_records && self.hours_given.is_none() {
            self.length_of_rows(starts, calendar, timing, clock);
        }
    }

    /// Signs that a count stands for longer than it was taken to.
    fn length_of_rows(
        &mut self,
        starts: &StartColumns,
        calendar: &Calendar,
        timing: Timing,
        clock: Hours,
    ) {
        let (file, sample) = (&self.report.file, self.sample);
        let is_by_day = timing.days == DayKind::Date
            && timing.span == Span::Day
            && timing.days_counted.is_none();
        if is_by_day && calendar.has_only_firsts_of_months() {
            self.account.warn(
                format!(
                    "every date in {file} is the first of a month, and each counted as one day"
                ),
                "if the counts are for whole months, give --column month=HEADING",
            );
        } else if is_by_day
            && !timing.has_hours
            && timing.stated_hours.is_none()
            && calendar.has_only_one_weekday()
        {
            self.account.warn(
                format!("the dates in {file} are a week apart, and each counted as one day"),
                "if the counts are for whole weeks, give --column week=HEADING",
            );
        } else if is_by_day
            && timing.stated_hours.is_none()
            && sample.rows().all(|row| starts.spans_days(row))
        {
            self.account.warn(
                format!("the rows of {file} run over several days, and each counted as one"),
                "give the hours that the counts add up with --period-hours",
            );
        }
        let mut widths = [2, 3, 4, 6]
            .into_iter()
            .filter(|_| timing.stated_hours != Some(1.0));
        if let Some(width) = widths.find(|&width| clock.iter().eq((0..24).step_by(width))) {
            self.account.warn(
                format!("{file} has counts every {width} hours, and each counted as one hour"),
                "give the hours that the counts add up with --period-hours",
            );
        }
    }
}

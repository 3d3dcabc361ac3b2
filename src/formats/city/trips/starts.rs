//! When the trips of a row started.

use std::ops::ControlFlow;

use super::cell::{Cell, Cells};
use super::clock_numbers::ClockNumber;
use super::date_parts::DateParts;
use super::layout::Layout;
use super::options::Options;
use super::sample::Sample;
use super::source::TripFile;
use super::stamps::StampColumns;
use crate::formats::InputError;
use crate::formats::city::keys::squashed;
use crate::formats::city::time::{DateOrder, DayKind, Hours, Moment, Span, Timing};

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
    pub stamps: StampColumns,
    stamps_have_dates: bool,
    /// Used only where the stamps have no dates.
    date_parts: Option<DateParts>,
    pub clock_number: Option<(usize, ClockNumber)>,
    /// A column that is headed as a time and would be of use, but cannot be read.
    pub unread: Option<usize>,
    pub timing: Timing,
}

impl<'a> StartColumns<'a> {
    pub fn new(
        file: &TripFile,
        (sample, layout): (&Sample, &'a Layout),
        order: DateOrder,
        options: &Options,
    ) -> Result<Self, InputError> {
        let stamps = StampColumns::new(&layout.start, sample, order, options);
        let moments: Vec<_> = sample.rows().map(|row| stamps.read(row)).collect();
        let stamps_have_dates = moments.iter().any(|moment| moment.day.is_some());
        let date_parts = DateParts::of(sample, layout).filter(|_| !stamps_have_dates);
        let (days, span) = match date_parts {
            Some(parts) => parts.kind(),
            None if stamps_have_dates => (DayKind::Date, Span::Day),
            None => (DayKind::None, Span::Day),
        };
        let has_hours = layout.hour.is_some()
            || match moments.iter().filter_map(|moment| moment.second).max() {
                Some(0) if !sample.is_whole_file() => goes_past_midnight(file, layout, &stamps)?,
                latest => latest > Some(0),
            };
        let reads_nothing = moments.iter().all(|moment| *moment == Moment::default());
        let named = (layout.start.first().copied())
            .filter(|&column| reads_nothing && sample.filled(column).next().is_some());
        let mut starts = Self {
            layout,
            order,
            stamps,
            stamps_have_dates,
            date_parts,
            clock_number: None,
            unread: layout
                .unread_time
                .or(named)
                .filter(|_| days == DayKind::None || !has_hours),
            timing: Timing {
                days,
                span,
                has_hours,
                stated_hours: layout.stated_hours,
                days_counted: None,
            },
        };
        if let Some(column) = starts.unread.filter(|&column| sample.is_numeric(column)) {
            starts.read_as_clock_number(file, sample, column)?;
        }
        Ok(starts)
    }

    fn read_as_clock_number(
        &mut self,
        file: &TripFile,
        sample: &Sample,
        column: usize,
    ) -> Result<(), InputError> {
        let (key, has_days) = (
            squashed(&sample.headings[column]),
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
        columns.extend(&self.layout.start);
        columns.extend((self.layout.hour).or(self.clock_number.map(|(column, _)| column)));
        columns.dedup();
        columns
    }

    /// On failure, the column that could not be read.
    pub fn read(&self, row: &dyn Cells) -> Result<Start, usize> {
        let (mut moment, mut hours) = (self.stamps.read(row), None);
        if let Some((column, reading)) = self.clock_number {
            let number = row.number(column).ok_or(column)?;
            moment.second = Some(reading.second(number).ok_or(column)?);
        } else if let Some(column) = self.layout.hour.filter(|_| moment.second <= Some(0)) {
            let second;
            (second, hours) = hour(row, column).ok_or(column)?;
            moment.second = Some(second);
        }
        if !self.stamps_have_dates {
            moment.day = self
                .date_parts
                .map(|parts| parts.day(row, self.order))
                .transpose()?;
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
}

/// Dates alone often come with a time of midnight, but so do the first rows of a sorted file.
fn goes_past_midnight(
    file: &TripFile,
    layout: &Layout,
    stamps: &StampColumns,
) -> Result<bool, InputError> {
    let mut does = false;
    file.open()?.scan(&layout.start, &|_| (), &mut |row| {
        does = stamps.read(row).second > Some(0);
        Ok(match does {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        })
    })?;
    Ok(does)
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

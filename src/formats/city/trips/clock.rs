//! When the trips of a row started, and how long they took.

use std::ops::ControlFlow;

use super::Options;
use super::filter::weekday_named;
use super::layout::Layout;
use super::sample::Sample;
use super::source::{Cell, Cells, TripFile};
use super::time::{DateOrder, Moment, OrderClue, order_clue};
use crate::formats::message::quoted;
use crate::formats::{Dimension, InputError};

/// 5 January 1970. Rows that give only a weekday are put in that week.
const A_MONDAY: i64 = 4;
/// Rows after which a habit of writing dates is believed without proof.
const ROWS_TO_TRUST_HABIT: u64 = 200_000;

/// Reads the time columns of one file.
pub struct Clock<'a> {
    layout: &'a Layout,
    order: DateOrder,
    pub has_dates: bool,
    pub has_hours: bool,
}

impl<'a> Clock<'a> {
    /// Refuses a filter that the file cannot answer.
    pub fn new(
        file: &TripFile,
        sample: &Sample,
        layout: &'a Layout,
        options: &Options,
    ) -> Result<Self, InputError> {
        let order = match options.date_order {
            Some(order) => order,
            None => date_order(file, sample, layout, options)?,
        };
        let texts = layout
            .start
            .iter()
            .flat_map(|&column| sample.filled(column));
        let moments: Vec<_> = texts
            .filter_map(|text| Moment::read(Cell::Text(text), order))
            .collect();
        let has_dates = moments.iter().any(|moment| moment.day.is_some());
        // Dates alone often come with a time of midnight.
        let has_hours =
            layout.hour.is_some() || moments.iter().any(|moment| moment.second > Some(0));
        let named_days = |column| sample.share(column, |text| weekday_named(text).is_some()) > 0.5;
        if options.filter.days.is_some() && !has_dates && !layout.weekday.is_some_and(named_days) {
            return Err(file.error(
                "it gives neither dates nor names of weekdays, so --days cannot apply; \
                 leave that out, or name the column with --column start=HEADING",
            ));
        }
        if options.filter.hours.is_some() && !has_hours {
            return Err(file.error(
                "it gives no time of day, so --hours cannot apply; \
                 leave that out, or name the column with --column start=HEADING",
            ));
        }
        Ok(Self {
            layout,
            order,
            has_dates,
            has_hours,
        })
    }

    /// On failure, the column that could not be read.
    pub fn start(&self, row: &dyn Cells) -> Result<Moment, usize> {
        let mut start = self.moment(row, &self.layout.start);
        if let Some(column) = self.layout.hour.filter(|_| start.second <= Some(0)) {
            start.second = Some(hour(row, column).ok_or(column)? * 3600);
        }
        if let Some(column) = self.layout.weekday.filter(|_| !self.has_dates) {
            let named = weekday_named(&row.cell(column).to_text()).map(|day| day as i64);
            let numbered = || {
                row.number(column)
                    .filter(|day| day.abs() < 1e6)
                    .map(|day| day as i64)
            };
            start.day = Some(A_MONDAY + named.or_else(numbered).ok_or(column)?);
        }
        start.second = start.second.filter(|_| self.has_hours);
        // A spreadsheet leaves the time off a timestamp at midnight.
        if self.has_hours && self.has_dates && start.day.is_some() && self.layout.start.len() == 1 {
            start.second.get_or_insert(0);
        }
        let lacking =
            (self.has_dates && start.day.is_none()) || (self.has_hours && start.second.is_none());
        match self.layout.start.first() {
            Some(&column) if lacking => Err(column),
            _ => Ok(start),
        }
    }

    /// A duration column is preferred, since publishers round timestamps for privacy.
    pub fn hours_taken(&self, row: &dyn Cells, start: Moment) -> Option<f64> {
        if let Some(duration) = self.layout.duration {
            return row.measure(duration, Dimension::Time);
        }
        Some(start.seconds_until(self.moment(row, &self.layout.end))? as f64 / 3600.0)
    }

    fn moment(&self, row: &dyn Cells, columns: &[usize]) -> Moment {
        let parts = columns
            .iter()
            .filter_map(|&column| Moment::read(row.cell(column), self.order));
        parts.fold(Moment::default(), |all, part| Moment {
            day: all.day.or(part.day),
            second: all
                .second
                .filter(|&second| second > 0)
                .or(part.second)
                .or(all.second),
        })
    }
}

/// `8`, or a time in that hour. Hour 24 is the one after midnight.
fn hour(row: &dyn Cells, column: usize) -> Option<i64> {
    match row.number(column) {
        Some(hour) => (0.0..25.0).contains(&hour).then_some(hour as i64 % 24),
        None => Some(Moment::read(row.cell(column), DateOrder::Mdy)?.second? / 3600),
    }
}

/// Reads on until a date shows whether days or months come first.
fn date_order(
    file: &TripFile,
    sample: &Sample,
    layout: &Layout,
    options: &Options,
) -> Result<DateOrder, InputError> {
    let unclear = |column: &usize| {
        sample.share(*column, |text| {
            order_clue(text).is_some_and(|clue| clue != OrderClue::NotNeeded)
        }) > 0.5
    };
    let Some(column) = layout.start.iter().copied().find(unclear) else {
        return Ok(DateOrder::Mdy);
    };
    let mut found = None;
    file.open()?.scan(&[column], &|_| (), &mut |row| {
        let (order, settled) = match order_clue(&row.cell(column).to_text()) {
            Some(OrderClue::Proves(order)) => (Some(order), true),
            Some(OrderClue::Suggests(order)) => (Some(order), row.line() > ROWS_TO_TRUST_HABIT),
            _ => (found, false),
        };
        found = order;
        Ok(if settled {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    })?;
    match found {
        Some(order) => Ok(order),
        // The number of days covered is the same either way; only their weekdays differ.
        None if options.filter.days.is_none() => Ok(DateOrder::Mdy),
        None => Err(file.error(format!(
            "dates such as {} could have the day or the month first; give --date-order dmy or mdy",
            quoted(sample.filled(column).next().unwrap_or_default())
        ))),
    }
}

//! What the user says about trip files.

use super::choice::ColumnChoice;
use crate::import::city::time::{DateOrder, DayPeriods, Filter, Hours, TimeZone};

/// How to read trip files.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub filter: Filter,
    pub periods: Option<DayPeriods>,
    pub columns: Vec<ColumnChoice>,
    pub date_order: Option<DateOrder>,
    pub time_zone: Option<TimeZone>,
    /// The hours that the kept rows cover, in place of what the files suggest.
    pub period_hours: Option<f64>,
    /// The same, but only for files that leave it open.
    pub period_hours_if_open: Option<f64>,
    /// Whether a file without times is taken to hold just the hours and days of the filter.
    pub untimed_files_fit_filter: bool,
    pub combine: Option<Combine>,
    /// The sheet of a workbook or the matrix of an OMX file.
    pub part: Option<String>,
}

/// How files that cover different times are put together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    /// Each file is a service of its own
    Add,
    /// They are one service at different times
    Average,
}

/// What the command needs of each row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ends {
    Both,
    OriginOnly,
}

impl Options {
    /// What is kept of each period, or the one filter where the day is not cut.
    pub fn filters(&self) -> Vec<Filter> {
        let Some(day) = &self.periods else {
            return vec![self.filter];
        };
        let within = |hours: Hours| Filter {
            hours: Some(
                hours
                    .iter()
                    .filter(|&hour| self.filter.keeps_hour(hour))
                    .collect(),
            ),
            ..self.filter
        };
        day.periods
            .iter()
            .map(|period| within(period.hours))
            .collect()
    }

    /// The flag, if any, that needs the time of day.
    pub fn flag_for_hours(&self) -> Option<&'static str> {
        (self.periods.as_ref().map(|_| "--periods")).or(self.filter.hours.map(|_| "--hours"))
    }
}

//! What the user says about trip files.

use std::str::FromStr;

use super::description::{Clock, Description};
use super::role::Role;
use crate::import::city::time::{DateOrder, DayPeriods, Filter, Hours, TimeZone};

/// How to read trip files.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub filter: Filter,
    pub periods: Option<DayPeriods>,
    /// With any, the files are those that they describe, and nothing about them is guessed.
    pub described: Vec<Description>,
    pub columns: Vec<ColumnChoice>,
    pub keep: Vec<KeepChoice>,
    pub date_order: Option<DateOrder>,
    /// Of the times that do not state their own.
    pub clock: Option<Clock>,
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

    /// What is kept of all periods together.
    pub fn whole_filter(&self) -> Filter {
        let hours = self
            .filters()
            .into_iter()
            .flat_map(|it| it.hours.unwrap_or(Hours::ALL).iter());
        Filter {
            hours: Some(hours.collect()),
            ..self.filter
        }
    }

    /// The flag, if any, that needs the time of day.
    pub fn flag_for_hours(&self) -> Option<&'static str> {
        (self.periods.as_ref().map(|_| "--periods")).or(self.filter.hours.map(|_| "--hours"))
    }
}

/// `ROLE=HEADING`. An empty heading says that no column has the role.
#[derive(Clone, Debug)]
pub struct ColumnChoice {
    pub(super) role: Role,
    pub(super) heading: String,
}

impl FromStr for ColumnChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (role, heading) = text.split_once('=').unwrap_or_default();
        Ok(Self {
            role: (role.parse()).map_err(|roles| format!("write ROLE=HEADING; {roles}"))?,
            heading: heading.trim().to_owned(),
        })
    }
}

/// `HEADING=VALUE`, as under a description's `keep`.
#[derive(Clone, Debug)]
pub struct KeepChoice {
    pub(super) heading: String,
    pub(super) value: String,
}

impl FromStr for KeepChoice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (heading, value) = (text.split_once('='))
            .filter(|(heading, value)| !heading.trim().is_empty() && !value.trim().is_empty())
            .ok_or("write HEADING=VALUE, such as status=Completed, 'status=not Cancelled' or status=all")?;
        Ok(Self {
            heading: heading.trim().to_owned(),
            value: value.trim().to_owned(),
        })
    }
}

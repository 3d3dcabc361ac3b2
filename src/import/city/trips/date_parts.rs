//! Dates that are given in parts: a year, a month, a week, a day or a weekday, each in a column.

use super::cell::Cells;
use super::layout::Layout;
use super::role::Role;
use super::sample::Sample;
use crate::import::city::time::{
    DateOrder, DayKind, Span, day_number, month_named, month_of_year, weekday, weekday_named,
};

/// 5 January 1970. Rows that give only a weekday are put in that week.
const A_MONDAY: i64 = 4;
/// For dates without a year: one that has a 29 February, and one whose months are of usual length.
const LEAP_YEAR: i64 = 2000;
const COMMON_YEAR: i64 = 2001;

/// Columns by position.
#[derive(Clone, Copy)]
pub enum DateParts {
    MonthAndDay(Month, usize),
    MonthAndWeekday(Month, usize),
    Month(Month),
    Week(usize),
    Weekday { column: usize, is_named: bool },
    Day(usize),
}

#[derive(Clone, Copy)]
pub struct Month {
    column: usize,
    year: Option<usize>,
    knows_year: bool,
}

/// On failure, the column that could not be read.
type Read = Result<i64, usize>;

impl DateParts {
    pub fn of(sample: &Sample, layout: &Layout) -> Option<Self> {
        let [year, month, week, day, weekday] = [
            Role::Year,
            Role::Month,
            Role::Week,
            Role::Day,
            Role::Weekday,
        ]
        .map(|it| layout.first(it));
        let month = month.map(|column| Month {
            column,
            year,
            knows_year: year.is_some()
                || sample.has_dates(column)
                || sample.share(column, |text| month_of_year(text).is_some()) > 0.5,
        });
        let is_named = weekday.is_some_and(|column| sample.has_weekday_names(column));
        Some(match (week, month, day, weekday) {
            (_, Some(month), Some(day), _) => Self::MonthAndDay(month, day),
            (Some(week), ..) => Self::Week(week),
            (_, Some(month), _, Some(column)) if is_named => Self::MonthAndWeekday(month, column),
            (_, Some(month), ..) => Self::Month(month),
            (.., Some(column)) => Self::Weekday { column, is_named },
            (_, _, day, _) => Self::Day(day?),
        })
    }

    pub fn kind(self) -> (DayKind, Span) {
        let of = |month: Month| {
            if month.knows_year {
                DayKind::Date
            } else {
                DayKind::DayOfYear
            }
        };
        match self {
            Self::MonthAndDay(month, _) => (of(month), Span::Day),
            Self::MonthAndWeekday(month, _) => (of(month), Span::WeekdaysOfMonth),
            Self::Month(month) => (of(month), Span::Month),
            Self::Week(_) => (DayKind::Date, Span::Week),
            Self::Weekday { .. } => (DayKind::Weekday, Span::Day),
            Self::Day(_) => (DayKind::DayOfYear, Span::Day),
        }
    }

    /// A numbered weekday does not tell, since weeks start on Sunday, Monday, 0 or 1.
    pub fn tell_the_weekday(self) -> bool {
        match self {
            Self::MonthAndDay(month, _) => month.knows_year,
            Self::MonthAndWeekday(..) => true,
            Self::Weekday { is_named, .. } => is_named,
            Self::Month(_) | Self::Week(_) | Self::Day(_) => false,
        }
    }

    pub fn columns(self) -> Vec<usize> {
        let of = |month: Month| month.year.into_iter().chain([month.column]);
        match self {
            Self::MonthAndDay(month, day) | Self::MonthAndWeekday(month, day) => {
                of(month).chain([day]).collect()
            }
            Self::Month(month) => of(month).collect(),
            Self::Week(column) | Self::Weekday { column, .. } | Self::Day(column) => vec![column],
        }
    }

    /// The first day that the row stands for, counted from 1970.
    pub fn day(self, row: &dyn Cells, order: DateOrder) -> Read {
        match self {
            Self::MonthAndDay(month, column) => match whole(row, column)? {
                day @ 1..=31 => Ok(month.first_day(row, order, LEAP_YEAR)? + day - 1),
                _ => Err(column),
            },
            Self::MonthAndWeekday(month, column) => {
                let first = month.first_day(row, order, COMMON_YEAR)?;
                Ok(first + (day_of_week(row, column)? - weekday(first) as i64).rem_euclid(7))
            }
            Self::Month(month) => month.first_day(row, order, COMMON_YEAR),
            Self::Week(column) => date(row, column, order),
            Self::Weekday { column, .. } => Ok(A_MONDAY + day_of_week(row, column)?),
            Self::Day(column) => whole(row, column),
        }
    }
}

impl Month {
    fn first_day(self, row: &dyn Cells, order: DateOrder, usual_year: i64) -> Read {
        let Self { column, year, .. } = self;
        if let Ok(day) = date(row, column, order) {
            return Span::Month.days(day).next().ok_or(column);
        }
        let text = row.cell(column).to_text();
        let (year, month) = match month_of_year(&text) {
            Some(both) => both,
            None => (
                year.map_or(Ok(usual_year), |year| whole(row, year))?,
                month_named(&text).map_or_else(|| whole(row, column), Ok)?,
            ),
        };
        day_number(year, month, 1).ok_or(column)
    }
}

fn whole(row: &dyn Cells, column: usize) -> Read {
    let number = row.number(column).filter(|number| number.abs() < 1e6);
    Ok(number.ok_or(column)? as i64)
}

fn date(row: &dyn Cells, column: usize, order: DateOrder) -> Read {
    let moment = row.cell(column).moment(order);
    moment.and_then(|moment| moment.day).ok_or(column)
}

fn day_of_week(row: &dyn Cells, column: usize) -> Read {
    match weekday_named(&row.cell(column).to_text()) {
        Some(day) => Ok(day as i64),
        None => whole(row, column),
    }
}

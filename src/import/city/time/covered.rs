//! The time that counts of trips add up. Every rate per hour is a count over one of these.

use std::collections::BTreeSet;

use super::calendar::{HourSet, Span};
use super::filter::{Filter, Hours};
use super::moment::{date_text, weekday};
use crate::formats::message::counted;

/// How a file tells its days apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DayKind {
    #[default]
    None,
    Weekday,
    /// By month and day, without a year.
    DayOfYear,
    Date,
}

/// What a file says about time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timing {
    pub days: DayKind,
    pub span: Span,
    pub has_hours: bool,
    /// The largest figure in a column of days counted.
    pub days_counted: Option<f64>,
    /// The hours that a count stands for, where its heading says.
    pub stated_hours: Option<f64>,
}

impl Timing {
    pub fn has_times(self) -> bool {
        self.has_hours || self.days != DayKind::None
    }
}

#[derive(Clone, Debug)]
pub struct TimeCovered {
    /// What the counts are divided by; 0 where the files hold none of the time asked for.
    pub hours: f64,
    /// Whether the files leave it open, so that one hour, day or week was assumed.
    pub is_assumed: bool,
    /// Such as "7 hours on 7 days, 2024-02-05 to 2024-02-11".
    pub about: String,
    /// Such as "7 days, 08:00 to 09:00".
    pub when: String,
    /// Of the day.
    pub clock_hours: Hours,
}

impl TimeCovered {
    /// The part of `hours` that `filter` keeps.
    pub fn of(hours: &HourSet, timing: Timing, filter: Filter) -> Self {
        let kept: Vec<_> = (hours.iter())
            .filter(|&(&(day, hour), _)| {
                filter.keeps_hour(hour) && day.is_none_or(|day| filter.keeps_weekday(weekday(day)))
            })
            .collect();
        let days: BTreeSet<_> = kept.iter().filter_map(|(slot, _)| slot.0).collect();
        let clock_hours: Hours = kept.iter().map(|(slot, _)| slot.1).collect();
        let covered = kept.iter().fold(0.0, |sum, (_, share)| sum + *share);
        let (length, day_count) = (hours_in_words(covered), counted(days.len(), "day"));
        let dates = [days.first(), days.last()].map(|day| day.map(|&day| date_text(day)));
        let is_stated = timing.days_counted.is_some() || timing.stated_hours.is_some();
        let (is_assumed, about, days) = match (timing.days, dates, timing.days_counted) {
            (DayKind::Date, [Some(first), Some(last)], _) if first == last => {
                (false, format!("{length} on {first}"), day_count)
            }
            (DayKind::Date, [Some(first), Some(last)], _) => {
                let about = format!("{length} on {day_count}, {first} to {last}");
                (false, about, day_count)
            }
            (DayKind::Date | DayKind::DayOfYear, ..) => {
                (false, format!("{length} on {day_count}"), day_count)
            }
            (DayKind::Weekday, ..) => {
                let days = format!("{day_count} of one week");
                (!is_stated, format!("{length} on {days}"), days)
            }
            (DayKind::None, _, Some(days)) => {
                let about = format!("{length} of each day counted");
                (false, about, counted(days.round() as usize, "day"))
            }
            (DayKind::None, ..) if timing.has_hours => {
                (!is_stated, format!("{length} of one day"), "1 day".into())
            }
            (DayKind::None, ..) => return Self::without_times(timing.stated_hours),
        };
        let mut when = format!("{days}, {}", clock_hours.in_words());
        if kept.iter().any(|(_, share)| **share < 1.0) {
            when += &format!(" in part ({length})");
        }
        Self::new(covered, is_assumed, about, when, clock_hours)
    }

    fn without_times(stated_hours: Option<f64>) -> Self {
        let hours = stated_hours.unwrap_or(1.0);
        let about = match stated_hours {
            Some(_) => format!("{}, as its heading says", hours_in_words(hours)),
            None => hours_in_words(hours),
        };
        Self::new(
            hours,
            stated_hours.is_none(),
            about.clone(),
            about,
            Hours::ALL,
        )
    }

    fn new(hours: f64, is_assumed: bool, about: String, when: String, clock_hours: Hours) -> Self {
        let mark = |text: String, mark: &str| if is_assumed { text + mark } else { text };
        Self {
            hours,
            is_assumed,
            about: mark(about, " (assumed; --period-hours gives the real length)"),
            when: mark(when, " (assumed)"),
            clock_hours,
        }
    }

    /// The same hours of the day, with the length that the user gives.
    pub fn with_length(self, hours: f64) -> Self {
        let about = format!("{hours} hours, as given");
        Self::new(hours, false, about.clone(), about, self.clock_hours)
    }
}

fn hours_in_words(hours: f64) -> String {
    match (hours - hours.round()).abs() {
        ..1e-6 => counted(hours.round() as usize, "hour"),
        _ => format!("{hours:.2} hours"),
    }
}

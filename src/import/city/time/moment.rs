//! A date, a time of day or both, and the ways of writing one as a single number.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

pub const SECONDS_A_DAY: i64 = 86_400;
const EPOCH: Date = date(1970, 1, 1);
/// Spreadsheets count days from 30 December 1899.
const SPREADSHEET_1970: f64 = 25_569.0;
const SECONDS_FROM_YEAR_1: i64 = 62_135_596_800;
/// Thailand counts years from 543 BC, and Taiwan from 1912.
const BUDDHIST_ERA: i64 = 543;
const MINGUO_ERA: i64 = 1911;

/// How a date such as 03/04/2024 is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    Mdy,
    Dmy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    /// Days since 1970.
    pub day: Option<i64>,
    /// Seconds since midnight.
    pub second: Option<i64>,
    /// The seconds by which this clock is ahead of UTC, where that is stated.
    pub utc_offset: Option<i32>,
}

impl Moment {
    /// From seconds since 1970 on any clock.
    pub fn at(seconds: i64) -> Option<Self> {
        (seconds.unsigned_abs() < 1 << 37).then(|| Self {
            day: Some(seconds.div_euclid(SECONDS_A_DAY)),
            second: Some(seconds.rem_euclid(SECONDS_A_DAY)),
            utc_offset: None,
        })
    }

    /// Since 1990 the ways of writing a time as one number differ in size.
    pub fn from_number(number: f64) -> Option<Self> {
        let whole = number as i64;
        let unix = |ticks_a_second: i64| {
            Self::at(whole / ticks_a_second).map(|moment| Self {
                utc_offset: Some(0),
                ..moment
            })
        };
        match whole {
            32_000..80_000 => Self::at(((number - SPREADSHEET_1970) * 86_400.0).round() as i64),
            19_900_000..21_000_000 => Self::from_digits(whole * 1_000_000).map(|moment| Self {
                second: None,
                ..moment
            }),
            // As Unix time these would lie after 2033.
            1_990_000_000..2_100_000_000 => Self::from_digits(whole * 10_000),
            600_000_000..4_000_000_000 => unix(1),
            199_000_000_000..210_000_000_000 => Self::from_digits(whole * 100),
            600_000_000_000..4_000_000_000_000 => unix(1_000),
            19_900_000_000_000..21_000_000_000_000 => Self::from_digits(whole),
            600_000_000_000_000..4_000_000_000_000_000 => unix(1_000_000),
            // .NET counts ten million ticks a second from the year 1, on the local clock.
            627_000_000_000_000_000..660_000_000_000_000_000 => {
                Self::at(whole / 10_000_000 - SECONDS_FROM_YEAR_1)
            }
            600_000_000_000_000_000..4_000_000_000_000_000_000 => unix(1_000_000_000),
            _ => None,
        }
    }

    /// From `YYYYMMDDhhmmss`.
    fn from_digits(digits: i64) -> Option<Self> {
        let pair = |place: u32| digits / 100_i64.pow(place) % 100;
        Some(Self {
            day: Some(day_number(digits / 100_i64.pow(5), pair(4), pair(3))?),
            second: Some(second_of_day(pair(2), pair(1), pair(0))?),
            utc_offset: None,
        })
    }

    pub fn seconds_until(self, end: Self) -> Option<i64> {
        let clock_change = (self.utc_offset.zip(end.utc_offset)).map_or(0, |(from, to)| to - from);
        let on_the_clock = end.second? - self.second? - i64::from(clock_change);
        Some(match (self.day, end.day) {
            (Some(from), Some(to)) => (to - from) * SECONDS_A_DAY + on_the_clock,
            _ => on_the_clock.rem_euclid(SECONDS_A_DAY),
        })
    }
}

pub fn second_of_day(hour: i64, minute: i64, second: i64) -> Option<i64> {
    (hour < 24 && minute < 60 && second <= 60).then_some(hour * 3600 + minute * 60 + second.min(59))
}

pub fn day_number(year: i64, month: i64, day: i64) -> Option<i64> {
    let year = match year {
        0..100 => 2000 + year,
        100..200 => year + MINGUO_ERA,
        2500..2700 => year - BUDDHIST_ERA,
        _ => year,
    };
    let (month, day) = (month.try_into().ok()?, day.try_into().ok()?);
    let date = Date::new(year.try_into().ok()?, month, day).ok()?;
    Some(date.duration_since(EPOCH).as_secs() / SECONDS_A_DAY)
}

/// The reading of a clock so many seconds after 1970.
pub fn date_time(seconds: i64) -> Option<DateTime> {
    DateTime::from(EPOCH)
        .checked_add(SignedDuration::from_secs(seconds))
        .ok()
}

fn date_of(day: i64) -> Option<Date> {
    Some(date_time(day.checked_mul(SECONDS_A_DAY)?)?.date())
}

pub fn date_text(day: i64) -> String {
    date_of(day)
        .map(|date| date.to_string())
        .unwrap_or_default()
}

/// The days of the month in which `day` lies.
pub fn month_around(day: i64) -> std::ops::Range<i64> {
    let date = date_of(day).unwrap_or(EPOCH);
    let first = day + 1 - i64::from(date.day());
    first..first + i64::from(date.days_in_month())
}

/// Monday is 0.
pub fn weekday(day: i64) -> usize {
    (day + 3).rem_euclid(7) as usize
}

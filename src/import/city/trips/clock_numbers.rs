//! Times of day that are written as one number, such as 730 for half past seven.

use std::ops::ControlFlow;

use super::source::TripFile;
use crate::formats::InputError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClockNumber {
    ShareOfDay,
    Hours,
    HoursMinutes,
    Minutes,
    HoursMinutesSeconds,
    Seconds,
}

/// The narrowest reading comes first.
const READINGS: [ClockNumber; 6] = [
    ClockNumber::ShareOfDay,
    ClockNumber::Hours,
    ClockNumber::HoursMinutes,
    ClockNumber::Minutes,
    ClockNumber::HoursMinutesSeconds,
    ClockNumber::Seconds,
];
/// A reading must fit this share of the column.
const FITS: f64 = 0.98;

impl ClockNumber {
    /// Reads the whole column, as the first rows of a sorted file fit every reading.
    pub fn of_column(file: &TripFile, column: usize) -> Result<Option<Self>, InputError> {
        let (mut fits, mut numbers) = ([0.0; READINGS.len()], 0.0);
        file.open()?.scan(&[column], &|_| (), &mut |row| {
            if let Some(number) = row.number(column) {
                numbers += 1.0;
                for (fits, reading) in fits.iter_mut().zip(READINGS) {
                    *fits += f64::from(reading.second(number).is_some());
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        let fitting = fits.iter().position(|&fits| fits > FITS * numbers);
        Ok(fitting.map(|index| READINGS[index]))
    }

    /// Seconds since midnight.
    pub fn second(self, number: f64) -> Option<i64> {
        let digits = |number: f64| {
            let [hour, minute, second] = [1e4, 1e2, 1.0].map(|place| (number / place).trunc());
            let (minute, second) = (minute % 100.0, second % 100.0);
            (number.fract() == 0.0 && minute < 60.0 && second < 60.0)
                .then_some(3600.0 * hour + 60.0 * minute + second)
        };
        let second = match self {
            Self::ShareOfDay => number * 86_400.0,
            Self::Hours => number * 3600.0,
            Self::HoursMinutes => digits(number * 100.0).filter(|_| number.fract() == 0.0)?,
            Self::Minutes => number * 60.0,
            Self::HoursMinutesSeconds => digits(number)?,
            Self::Seconds => number,
        };
        (0.0..=86_400.0)
            .contains(&second)
            .then_some(second.round() as i64 % 86_400)
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::ShareOfDay => "a share of the day, as spreadsheets keep it",
            Self::Hours => "hours since midnight",
            Self::HoursMinutes => "hours and minutes, as 730 for 07:30",
            Self::Minutes => "minutes since midnight",
            Self::HoursMinutesSeconds => "hours, minutes and seconds, as 73000 for 07:30",
            Self::Seconds => "seconds since midnight",
        }
    }
}

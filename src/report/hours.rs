//! The hours by which money an hour becomes money a shift and a year.

use super::number;
use crate::scenario::Scenario;

const SHIFT: f64 = 8.0;
const DAYS: f64 = 365.0;
/// A scenario without periods is one busy hour, of which a day holds about eight.
const BUSY_HOURS_A_YEAR: f64 = 3000.0;

/// What a user says of them; `None` for the usual.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hours {
    pub shift: Option<f64>,
    pub year: Option<f64>,
}

impl Hours {
    pub fn of_shift(self) -> f64 {
        self.shift.unwrap_or(SHIFT)
    }

    /// Periods count for their own hours, on every day.
    pub fn of_year(self, scenario: &Scenario) -> f64 {
        self.year.unwrap_or(match scenario.periods.are_named() {
            true => DAYS * scenario.periods.iter().map(|it| it.hours()).sum::<f64>(),
            false => BUSY_HOURS_A_YEAR,
        })
    }

    /// What must stand beside figures that rest on them.
    pub fn in_words(self, scenario: &Scenario) -> String {
        let [shift, year] = [self.of_shift(), self.of_year(scenario)].map(number::plain);
        format!(
            "A shift is {shift} hours of one taxi, and a year is {year} hours like this one. Profit is fares less costs, which include the driver's time."
        )
    }
}

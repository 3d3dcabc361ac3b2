//! The rows that every comparison of designs shows.

use super::number;
use crate::equilibrium::Measures;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unit {
    MoneyPerHour,
    Minutes,
    MinutesPerPair,
    PerHour,
    Count,
}

/// One figure of a solved design.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    pub label: &'static str,
    unit: Unit,
    /// `None` for a figure that is neither good nor bad.
    more_is_better: Option<bool>,
    read: fn(&Measures) -> f64,
}

const fn measure(
    label: &'static str,
    unit: Unit,
    more_is_better: Option<bool>,
    read: fn(&Measures) -> f64,
) -> Measure {
    Measure {
        label,
        unit,
        more_is_better,
        read,
    }
}

pub const WELFARE: Measure = measure("Welfare", Unit::MoneyPerHour, Some(true), |m| m.welfare);
pub const ZONES_WITHOUT_TAXIS: Measure =
    measure("Zones with no taxi", Unit::Count, Some(false), |m| {
        m.zones_without_taxis as f64
    });
pub const WAIT_GAP: Measure = measure(
    "Wait gap",
    Unit::MinutesPerPair,
    Some(false),
    Measures::wait_gap_minutes_per_pair,
);

/// In the order shown. The fleet total is among them because adding a fleet adds taxis.
pub const ALL: [Measure; 9] = [
    WELFARE,
    measure("Consumer surplus", Unit::MoneyPerHour, Some(true), |m| {
        m.consumer_surplus
    }),
    measure("Producer surplus", Unit::MoneyPerHour, Some(true), |m| {
        m.producer_surplus
    }),
    ZONES_WITHOUT_TAXIS,
    WAIT_GAP,
    measure("Mean wait", Unit::Minutes, Some(false), |m| {
        wait_minutes(m, m.mean_wait_h)
    }),
    measure("Longest zone wait", Unit::Minutes, Some(false), |m| {
        wait_minutes(m, m.longest_wait_h)
    }),
    measure("Taxi trips", Unit::PerHour, None, |m| m.taxi_trips),
    measure("Taxis", Unit::Count, None, |m| m.taxis),
];

/// Where nobody rides there is no wait to show, least of all a wait of zero.
fn wait_minutes(measures: &Measures, hours: f64) -> f64 {
    if measures.taxi_trips > 0.0 {
        60.0 * hours
    } else {
        f64::NAN
    }
}

impl Measure {
    /// Empty for a plain count.
    pub fn unit(&self, currency: &str) -> String {
        match self.unit {
            Unit::MoneyPerHour => number::per_hour(currency),
            Unit::Minutes => "min".to_owned(),
            Unit::MinutesPerPair => "min/pair".to_owned(),
            Unit::PerHour => "/h".to_owned(),
            Unit::Count => String::new(),
        }
    }

    /// The figure, in [`Self::unit`]; not a number where there is none.
    pub fn value(&self, measures: &Measures) -> f64 {
        (self.read)(measures)
    }

    /// The figure as text, without its unit.
    pub fn show(&self, measures: &Measures) -> String {
        number::fixed(self.value(measures), self.decimals())
    }

    /// The signed difference from a baseline, without its unit.
    pub fn show_change(&self, measures: &Measures, baseline: &Measures) -> String {
        number::signed(self.value(measures) - self.value(baseline), self.decimals())
    }

    /// `None` where the difference is too small to show, or is neither good nor bad.
    pub fn is_better(&self, measures: &Measures, baseline: &Measures) -> Option<bool> {
        let change = self.value(measures) - self.value(baseline);
        let shows = change.abs() > 0.5 / 10_f64.powi(self.decimals() as i32);
        (self.more_is_better.filter(|_| shows)).map(|more| more == (change > 0.0))
    }

    fn decimals(&self) -> usize {
        match self.unit {
            Unit::MinutesPerPair => 2,
            Unit::Minutes => 1,
            Unit::MoneyPerHour | Unit::PerHour | Unit::Count => 0,
        }
    }
}

//! One figure of a solved design, and how people read it.

use crate::equilibrium::Measures;
use crate::report::{names, number};
use crate::scenario::Scenario;

/// The unit of a figure as it is stored and written to files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    MoneyPerHour,
    MoneyPerTaxiHour,
    Money,
    /// Shown in millions.
    Millions,
    /// Shown as per cent.
    Share,
    /// Shown as minutes.
    Hours,
    MinutesPerPair,
    PerHour,
    Zones,
    Taxis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Better {
    More,
    Less,
    Neither,
}

/// When people see a measure. Files always hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shown {
    Always,
    ForADay,
    Never,
}

#[derive(Clone, Copy, Debug)]
pub struct Measure {
    /// Its JSON field and CSV heading, which scripts rely on.
    pub id: &'static str,
    pub label: &'static str,
    /// For a line of several measures.
    pub short: &'static str,
    /// What it means, in a planner's words.
    pub help: &'static str,
    /// Where there is no room for all, the highest go first; 0 always stays.
    pub priority: u8,
    pub(super) unit: Unit,
    pub(super) better: Better,
    pub(super) shown: Shown,
    pub(super) read: fn(&Measures) -> Option<f64>,
}

impl PartialEq for Measure {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Measure {
    /// The unit that people see; empty for a plain count.
    pub fn unit(&self, currency: &str) -> String {
        match self.unit {
            Unit::MoneyPerHour | Unit::MoneyPerTaxiHour => number::per_hour(currency),
            Unit::Money => number::currency(currency),
            Unit::Millions => format!("million {}", number::currency(currency)),
            Unit::Share => "%".to_owned(),
            Unit::Hours => "min".to_owned(),
            Unit::MinutesPerPair => "min/pair".to_owned(),
            Unit::PerHour => "/h".to_owned(),
            Unit::Zones | Unit::Taxis => String::new(),
        }
    }

    /// The label, with the limit that this scenario sets.
    pub fn label_in(&self, scenario: &Scenario) -> String {
        if *self == super::COVERAGE {
            format!("Coverage within {}", names::minutes(scenario.target_wait_h))
        } else if *self == super::ZONES_WITHOUT_TAXIS && scenario.market().caps_waits {
            format!("Zones waiting {}", names::unserved(scenario))
        } else {
            self.label.to_owned()
        }
    }

    /// The label with its unit.
    pub fn heading(&self, currency: &str) -> String {
        let heading = format!("{} {}", self.label, self.unit(currency));
        heading.trim_end().to_owned()
    }

    /// The figure in the unit of files: hours for a wait, and a share for coverage.
    pub fn stored(&self, measures: &Measures) -> Option<f64> {
        (self.read)(measures)
    }

    /// The figure, in [`Self::unit`]; not a number where there is none.
    pub fn value(&self, measures: &Measures) -> f64 {
        self.in_shown_unit(self.stored(measures))
    }

    /// The figure as text, without its unit.
    pub fn show(&self, measures: &Measures) -> String {
        self.show_stored(self.stored(measures))
    }

    /// As [`Self::show`], for a figure in the unit of files, such as a group's coverage.
    pub fn show_stored(&self, figure: Option<f64>) -> String {
        number::fixed(self.in_shown_unit(figure), self.decimals())
    }

    /// The signed difference from a baseline, without its unit.
    pub fn show_change(&self, measures: &Measures, baseline: &Measures) -> String {
        self.show_stored_change(self.stored(measures), self.stored(baseline))
    }

    /// As [`Self::show_change`], for figures in the unit of files.
    pub fn show_stored_change(&self, figure: Option<f64>, baseline: Option<f64>) -> String {
        let change = self.in_shown_unit(figure) - self.in_shown_unit(baseline);
        number::signed(change, self.decimals())
    }

    /// `None` where the difference is too small to show, or is neither good nor bad.
    pub fn is_better(&self, measures: &Measures, baseline: &Measures) -> Option<bool> {
        self.is_stored_better(self.stored(measures), self.stored(baseline))
    }

    /// As [`Self::is_better`], for figures in the unit of files.
    pub fn is_stored_better(&self, figure: Option<f64>, baseline: Option<f64>) -> Option<bool> {
        let change = self.in_shown_unit(figure) - self.in_shown_unit(baseline);
        let shows = change.abs() > 0.5 / 10_f64.powi(self.decimals() as i32);
        match self.better {
            Better::More if shows => Some(change > 0.0),
            Better::Less if shows => Some(change < 0.0),
            _ => None,
        }
    }

    fn in_shown_unit(&self, stored: Option<f64>) -> f64 {
        let factor = match self.unit {
            Unit::Share => 100.0,
            Unit::Hours => 60.0,
            Unit::Millions => 1e-6,
            _ => 1.0,
        };
        stored.map_or(f64::NAN, |stored| factor * stored)
    }

    fn decimals(&self) -> usize {
        match self.unit {
            Unit::MinutesPerPair | Unit::MoneyPerTaxiHour | Unit::Millions => 2,
            Unit::Hours | Unit::Share => 1,
            Unit::Money | Unit::MoneyPerHour | Unit::PerHour | Unit::Zones | Unit::Taxis => 0,
        }
    }
}

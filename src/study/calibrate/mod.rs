//! Fits a scenario to observed pick-ups by zone.

mod misplaced;
pub mod paper;

//! Fits a scenario to observed pick-ups by zone.

mod constants;
pub mod imported;
mod misplaced;
mod observation;
pub mod paper;
pub mod street;

pub use constants::{FitFailure, can_be_refitted, refit};
pub use observation::{mean_observed_pickups, observed_design, set_observed_design};

//! How far a comparison of designs survives what is not known about the parameters.
//!
//! [`Draws`] samples the ranges, and at each draw refits the zone constants and solves the designs.
//! [`Summary`] says what any list of finished draws shows.

mod base;
mod draws;
mod influence;
mod ranges;
mod sample;
mod summary;

pub use base::Base;
pub use draws::{Alternative, Constants, Draw, Draws, Outcome};
pub use influence::Influence;
pub use ranges::parse_range;
pub use summary::{Change, DesignSummary, Spread, Summary};

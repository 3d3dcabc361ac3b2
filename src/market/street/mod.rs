//! The street market: a rider takes the first taxi that may carry them, and drivers head where the
//! fares are. Every zone that a fleet works keeps some of its taxis, so nothing closes.
//!
//! Standing taxis and pick-ups span hundreds of orders of magnitude, so they are kept as
//! logarithms, and the rows hold shares.

mod arclength;
mod drivers;
mod fit;
mod gauge;
mod interface;
mod jacobian;
mod relaxation;
mod riders;
mod settle;
mod state;
mod step;
#[cfg(test)]
mod tests;

pub use fit::{FitReport, LEAST_STANDING_SHARE, PICKUP_SHARES};
pub use state::StreetMarket;

//! The street market: a rider takes the first taxi that may carry them.
//!
//! It has two parts. [`riders`] turns the vacant taxis in each zone into waits and rides. A *vacant
//! search* says where those taxis are: it owns the unknowns, solves for them, and implements
//! [`super::Market`].
//!
//! Vacant taxis and pick-ups span hundreds of orders of magnitude, so they are kept as
//! logarithms, and the rows hold shares.

mod destination;
mod riders;

pub use destination::{DestinationMarket, FitReport, LEAST_STANDING_SHARE, PICKUP_SHARES};

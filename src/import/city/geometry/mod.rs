//! What follows from the zones' outlines: which zone a point is in, neighbours, crossings, the map.

mod crossings;
mod locator;
mod neighbours;
mod raster;

pub use crossings::{Crossing, shortest_crossings};
pub use locator::Locator;
pub use neighbours::neighbours;
pub use raster::raster;

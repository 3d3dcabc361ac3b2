//! The zones of a boundary file: their ids, names, groups and outlines, and how trips find them.

mod axes;
mod census;
mod fields;
mod groups;
mod lookup;
mod profile;
mod records;
mod repair;
mod zoning;

pub use axes::Axes;
pub use groups::GroupSource;
pub use lookup::{NoZone, ZoneLookup};
pub use zoning::{BoundaryOptions, Zoning};

//! Coordinate systems: from a file's own to longitude and latitude, and on to kilometres.

mod conversion;
mod datum;
mod definition;
mod system;
mod wkt;
mod wkt_tree;

pub use conversion::Plane;
pub use system::Crs;

//! Reads a file of zone boundaries, whichever format it has.

mod dbf;
mod encoding;
mod esri_json;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod kml;
mod layer;
mod open;
mod rings;
mod shapefile;
mod topojson;
mod wkb;
mod wkt_table;

pub use encoding::TextEncoding;
pub use layer::{Boundary, FEATURE_ID, Layer};

//! The one reader of tables: CSV however it was saved, workbooks, OMX files, and lists in YAML.

mod column;
mod delimited;
mod header;
mod in_place;
mod marks;
#[cfg(feature = "omx")]
mod omx;
#[cfg(feature = "omx")]
mod omx_zones;
mod reader;
mod record;
mod row;
mod shape;
mod square;
mod trip_columns;
mod trips;
#[cfg(feature = "xlsx")]
mod workbook;

pub use super::units::heading_key;
pub use column::{Column, Wanted};
pub use header::is_total;
pub use reader::Table;
pub(super) use reader::for_each_record;
pub use row::Row;
pub use shape::{Shape, polygons_of};
pub use trip_columns::{DESTINATION, ORIGIN, TRIPS, check_trips, is_missing};
pub use trips::{read_trips, read_trips_among, trips_in_content};
pub(super) use trips::{trips_in_file, trips_in_table};

//! Zone boundaries and trip records, turned into a scenario.

mod atlas;
mod boundaries;
mod demand;
mod fields;
mod geometry;
mod import;
mod observed;
mod outlines;
mod roads;
mod trips;

pub use atlas::BoundaryOptions;
pub use boundaries::encoding_named;
pub use import::{Findings, Request, import};
pub use observed::Observed;
pub use outlines::{Outlines, feature_collection};
pub use trips::{ColumnChoice, DateOrder, Days, FileReport, Filter, Hours, Options as TripOptions};

/// Worked-out figures are written to six digits, which is more than they are worth.
fn rounded(value: f64) -> f64 {
    super::significant(value, 6)
}

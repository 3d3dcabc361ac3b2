//! Zone boundaries and trip records, turned into a scenario.

mod description;
pub mod fit;

mod geometry;
mod import;
mod keys;
mod loads;
mod made_up;
mod observed;
mod outlines;
mod pickups;
mod report;
mod request;
mod roads;

mod street;
mod time;
mod trips;
mod zones;

pub use import::{ImportedCity, import};
pub use observed::Observed;
pub use outlines::{Outlines, feature_collection};
pub use request::{Request, TaxiTrips};

pub use time::{DateOrder, DayPeriods, Days, Filter, Hours, TimeZone};
pub use trips::{ColumnChoice, Combine, Options as TripOptions};
pub use zones::{Axes, BoundaryOptions, GroupSource};

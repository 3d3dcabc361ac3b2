//! Zone boundaries and trip records, turned into a scenario.

mod fit;

mod bridges;
mod demand;
mod geometry;
mod gravity;
mod import;
mod keys;
mod loads;

mod observed;
mod outlines;
mod pickups;
mod reading;
mod remarks;
mod report;
mod request;
mod roads;

mod street;
mod time;
mod trips;
mod zones;

pub use fit::fit_total;
pub use import::{ImportedCity, import};
pub use observed::Observed;
pub use outlines::{Outlines, feature_collection};
pub use reading::{READING, Reading};
pub use request::{Request, TaxiTrips};

pub use street::Hire;
pub use time::{DateOrder, DayPeriods, Days, Filter, Hours, TimeZone};
pub use trips::{
    Clock, ColumnChoice, Combine, Description, KeepChoice, Options as TripOptions, Role,
};
pub use zones::{Axes, BoundaryOptions, GroupSource};

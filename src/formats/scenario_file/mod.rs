//! A scenario file and its tables, read into a validated [`crate::scenario::Scenario`].

mod demand;
mod designs;
mod fleets;
mod grid;
mod links;
mod load;
mod map;
pub(super) mod quantity;
mod remarks;
mod routes;
mod schema;
mod setting;
mod source;
mod tables;
mod zones;

pub(super) use designs::read_design;
pub(super) use links::{
    ALPHA_COLUMN, CAPACITY_COLUMN, FROM, LENGTH_COLUMN, POWER_COLUMN, SPEED_COLUMN, TIME_COLUMN,
    TO, add_own_links, check_link,
};
pub use load::Loaded;
pub use quantity::{Parameter, parameters};
pub(super) use routes::check_routes;
pub use schema::schema;
pub use setting::Setting;
pub(super) use source::FILE_NAME;
pub use source::ScenarioSource;
pub(super) use zones::{X, Y, check_position, position};

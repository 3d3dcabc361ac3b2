//! A scenario file and its tables, read into a validated [`crate::scenario::Scenario`].

mod demand;
mod designs;
mod fleets;
mod grid;
mod link_headings;
mod links;
mod load;
mod map;
mod own_links;
pub(super) mod quantity;
mod remarks;
mod routes;
mod schema;
mod setting;
mod source;
mod tables;
mod zones;

pub(super) use designs::read_design;
pub(super) use link_headings::{
    ALPHA_COLUMN, CAPACITY_COLUMN, FROM, LENGTH_COLUMN, POWER_COLUMN, SPEED_COLUMN, TIME_COLUMN, TO,
};
pub(super) use links::check_link;
pub use load::Loaded;
pub(super) use own_links::add_own_links;
pub use quantity::{Parameter, parameters};
pub(super) use routes::check_routes;
pub use schema::schema;
pub use setting::Setting;
pub(super) use source::FILE_NAME;
pub use source::ScenarioSource;
pub(super) use zones::{X, Y, check_position, position};

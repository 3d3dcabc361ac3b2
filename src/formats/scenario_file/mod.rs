//! A scenario file and its tables, read into a validated [`crate::scenario::Scenario`].

mod classes;
#[cfg(test)]
mod cruising_tests;
mod demand;
mod designs;
mod document;
mod facts;
pub mod file;
mod fit;
mod fleet_edits;
mod grid;
mod link_headings;
mod links;
mod load;
mod loaded;
mod map;
mod market_keys;
mod own_links;
mod parameters;
mod periods;
pub mod quantity;
mod reload;
mod remarks;
mod routes;
mod schema;
mod settings;
mod source;
mod table_files;
mod tables;
mod zone_figures;
mod zones;

pub use document::FILE_NAME;
pub use file::schema;
pub use link_headings::{
    ALPHA_COLUMN, CAPACITY_COLUMN, FROM, LENGTH_COLUMN, POWER_COLUMN, SPEED_COLUMN, TIME_COLUMN, TO,
};
pub use links::check_link;
pub use loaded::Loaded;
pub use own_links::add_own_links;
pub use routes::check_routes;
pub use source::ScenarioSource;
pub use zones::{X, Y, check_position, position};

//! A scenario file and its tables, read into a validated [`crate::scenario::Scenario`].

mod demand;
mod designs;
mod fleets;
mod grid;
mod links;
mod load;
mod map;
mod quantity;
mod routes;
mod setting;
mod source;
mod tables;
mod zones;

pub(super) use designs::read_design;
pub use load::Loaded;
pub use quantity::{Parameter, parameters};
pub use setting::Setting;
pub use source::ScenarioSource;

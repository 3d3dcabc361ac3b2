//! Bytes to scenarios and back.

pub mod account;
mod areas;
mod atomic;
mod chosen_design;
pub mod city;
mod container;
mod crs;
mod design_file;
mod folder;
#[cfg(test)]
mod fuzz;
mod guard;
mod ids;
pub mod network;
mod number;
pub mod progress;
mod scenario_file;
pub mod table;
mod text;
mod units;
mod writer;
mod yaml;
mod zone_list;

pub use crate::scenario::parameters::Setting;
pub use crate::scenario::{InputError, message};
pub use areas::DesignIds;
pub use atomic::write_atomically;
pub use chosen_design::ChosenDesign;
pub use design_file::write_design;
pub use guard::panic_is_guarded;
pub use ids::{IdIndex, normal_id};
pub use number::significant;
pub use scenario_file::{Loaded, ScenarioSource, schema};
pub use text::{decode, spreadsheet_safe};
pub use units::{Dimension, Unit};
pub use writer::{Destination, ScenarioDraft};
pub use zone_list::ZoneFinder;

type Result<T> = std::result::Result<T, InputError>;

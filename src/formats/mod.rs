//! Bytes to scenarios and back.

pub mod account;
mod area_list;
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
mod old_design;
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
pub use area_list::AreaReader;
pub use areas::DesignIds;
pub use atomic::write_atomically;
pub use design_file::{design_in_place, write_design};
pub use guard::panic_is_guarded;
pub use ids::{IdIndex, normal_id};
pub use number::significant;
pub use old_design::ChosenDesign;
pub use scenario_file::{Loaded, ScenarioSource, schema};
pub use text::{decode, spreadsheet_safe};
pub use units::{Dimension, Unit};
pub use writer::{Destination, ScenarioDraft};
pub use zone_list::ZoneFinder;

type Result<T> = std::result::Result<T, InputError>;

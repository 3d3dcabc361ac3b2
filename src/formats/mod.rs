//! Bytes to scenarios and back.

pub mod account;
mod atomic;
pub mod city;
mod container;
mod crs;
mod design_file;
mod error;
mod folder;
#[cfg(test)]
mod fuzz;
mod guard;
mod ids;
pub mod message;
pub mod network;
mod number;
pub mod progress;
mod scenario_file;
pub mod table;
mod text;
mod units;
mod writer;
mod yaml;

pub use atomic::write_atomically;
pub use design_file::{ChosenDesign, DesignIds, write_design};
pub use error::InputError;
pub use guard::panic_is_guarded;
pub use ids::{IdIndex, normal_id};
pub use scenario_file::{Loaded, Parameter, ScenarioSource, Setting, parameters, schema};
pub use text::{decode, spreadsheet_safe};
pub use units::{Dimension, Unit};
pub use writer::{Destination, ScenarioDraft, significant};

/// The `format` of the scenario and design files that this release writes, and the latest it reads.
const FORMAT: u32 = 1;

type Result<T> = std::result::Result<T, InputError>;

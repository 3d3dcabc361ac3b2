//! Bytes to values and back: YAML, tables, archives, boundaries and coordinate systems.

mod area_list;
mod areas;
mod atomic;
pub mod boundaries;
mod chosen_design;
pub mod container;
pub mod crs;
mod design_file;
pub mod folder;

pub mod guard;
mod ids;
mod named_option;
pub mod number;
pub mod scenario_file;
pub mod table;
mod text;
pub mod units;
mod warning;
mod writer;
pub mod yaml;
mod zone_list;

pub use crate::scenario::parameters::Setting;
pub use crate::scenario::{InputError, message};
pub use area_list::AreaReader;
pub use areas::DesignIds;
pub use atomic::{check_writable, write_atomically};
pub use design_file::write_design;
pub use guard::panic_is_guarded;
pub use ids::{IdIndex, loose_spelling, normal_id, without_zero_decimals};
pub use named_option::NamedOption;
pub use number::significant;
pub use scenario_file::{Loaded, ScenarioSource, schema};
pub use text::{decode, spreadsheet_safe};
pub use units::{Dimension, Unit};
pub use warning::{as_warning, warning};
pub use writer::{Destination, ScenarioDraft, WriteError};
pub use zone_list::ZoneFinder;

pub type Result<T> = std::result::Result<T, InputError>;

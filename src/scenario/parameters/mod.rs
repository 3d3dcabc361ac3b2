//! The one table of parameters, and settings that change them.
//!
//! The table feeds the reader, `--set`, the schema, the writer, the explorer's form and the studies.

mod definition;
mod fit;
mod parameter;
mod setting;
mod table;
#[cfg(test)]
mod tests;

pub use definition::{Bounds, Definition, Domain, Needs, Owner, Role, Scope, Value, word_among};
pub use parameter::Parameter;
pub use setting::{Setting, belongs_to_cruising};
pub use table::{CLASS_SHARE, ON_DUTY, PARAMETERS, SECTIONS, SUITS};

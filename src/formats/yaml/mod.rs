//! YAML to serde types and back. No other module names `serde_yaml`, which is archived.
//!
//! `serde_yaml` fills and empties the types. Three steps around it are ours, for what it cannot do:
//! [`parse`] keeps each value's line and text (the id `8.10` is not `8.1`) and refuses a hostile file
//! before it is expanded; [`read`] words each fault for a user; [`Layout`] writes comments and
//! keeps a list of zones on few lines.

mod field;
mod layout;
mod node;
mod parse;
mod revise;
mod tree;
mod typed;

pub use field::{Field, Source};
pub use layout::{Layout, scalar};
pub use node::{Node, Place, Value};
pub use parse::{parse, parse_argument, read_text};
pub use revise::{are_alike, revise};
/// A value of any shape, for the keys that the table of parameters declares.
pub use serde_yaml::{Mapping, Value as Any};
pub use typed::{Scalar, read, schema_of};

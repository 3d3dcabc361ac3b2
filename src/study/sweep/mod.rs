//! A search or a solve at each value of a parameter.
//!
//! [`Values`] gives the settings of each point. The caller loads the scenario under them, since a
//! value may name a file, and runs a [`Point`].

mod derived;
mod point;
mod values;
mod variable;

pub use point::{Kind, Point, Row, Work};
pub use values::{Values, Vary};
pub use variable::Variable;

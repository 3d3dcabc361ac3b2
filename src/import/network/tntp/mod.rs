//! The TNTP format, in which the field's benchmark networks are published.

mod benchmark;
mod columns;
mod import;
mod lines;
mod links;
mod trips;

pub use benchmark::{Benchmark, Weights};
pub use import::import_tntp;

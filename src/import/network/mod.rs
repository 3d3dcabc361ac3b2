//! Planning networks (TNTP and GMNS), as road problems and as scenarios.

mod collect;
mod gmns;
mod import;
mod placement;
mod raw;
mod reach;
mod spacing;
mod tntp;
mod units;

pub use gmns::{GmnsFiles, import_gmns};
pub use import::Imported;
pub use raw::{CapacityPer, ImportOptions, UnitChoice};
pub use tntp::{Benchmark, Weights, import_tntp};

//! Couples the roads and the taxi market, and measures the result.

mod cancel;
mod result;
mod solver;

pub use cancel::Cancel;
pub use result::{Equilibrium, FleetResult, Measures, Residuals, Service, ZoneResult};
pub use solver::Solver;

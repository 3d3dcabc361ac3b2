//! Couples the roads and the taxi market, and measures the result.

mod cancel;
mod coupling;
mod exchange;
mod measure;
mod model;
mod order;
mod progress;
mod result;
mod screen;
mod solver;

pub use cancel::Cancel;
pub use result::{Equilibrium, FleetResult, Measures, Residuals, Service, ZoneResult};
pub use screen::Screen;
pub use solver::Solver;

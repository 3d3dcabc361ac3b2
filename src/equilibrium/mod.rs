//! Couples the roads and the taxi market, and measures the result.

mod cancel;
mod coupling;
mod estimator;
mod exchange;
mod measure;
mod model;
mod order;
mod progress;
mod result;
mod solver;

pub use cancel::Cancel;
pub use estimator::Estimator;
pub use result::{
    Coverage, Equilibrium, FleetResult, GroupResult, Measures, Residuals, Service, ZoneResult,
};
pub use solver::Solver;

//! Couples the roads and the taxi market, and measures the result.

mod cancel;
mod coupling;
mod day;
mod drivers;
mod estimator;
mod exchange;
mod fit;
mod measure;
mod memory;
mod model;
mod order;
mod result;
mod rounds;
mod slow_rounds;
mod solver;
mod summary;
mod termination;

pub use cancel::Cancel;
pub use estimator::Estimator;
pub use fit::{FitError, ZoneFit, fit_constants};
pub use memory::{check_memory, check_room};
pub use result::{
    Coverage, Equilibrium, FleetResult, Measures, Residuals, SegmentResult, ZoneResult,
};
pub use solver::Solver;
pub use termination::Termination;

pub use crate::market::{Effort, Service, pickup_shares};

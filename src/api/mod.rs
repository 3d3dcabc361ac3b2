//! The library's public surface. It wraps the engine's types, which stay free to change.

mod calibration;
mod design;
mod options;
mod plan;
mod scenario;
mod sensitivity;
mod solution;
mod sweep;
mod validation;

pub use calibration::{Calibration, CalibrationOptions};
pub use design::Design;
pub use options::{CoverageLimit, SearchOptions};
pub use plan::{Plan, PlanOptions};
pub use scenario::Scenario;
pub use sensitivity::{DrawOptions, Sensitivity, SensitivityRow};
pub use solution::Solution;
pub use sweep::{SweepOptions, SweepRow};
pub use validation::{Validation, ValidationRow};

pub use crate::study::{Error, ErrorKind};

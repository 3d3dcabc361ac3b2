//! The library's public surface. It wraps the engine's types, which stay free to change.

mod calibration;
mod design;
mod options;
mod plan;
mod scenario;
mod sensitivity;
mod solution;
mod sweep;

pub use calibration::{Calibration, CalibrationOptions};
pub use design::Design;
pub use options::{CoverageLimit, SearchOptions};
pub use plan::{Plan, PlanOptions};
pub use scenario::Scenario;
pub use sensitivity::{DrawOptions, Sensitivity, SensitivityRow};
pub use solution::Solution;
pub use sweep::{SweepOptions, SweepRow};

/// Why a request was refused, or has no answer. The message names the cause and the mend.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn of(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

//! Designs taxi service areas: solves a city's taxi market and roads under a design, and searches
//! for the best one. This is the engine of the `taxiscope` program.
//!
//! ```
//! use taxiscope::{Design, Objective, Scenario, SearchOptions};
//!
//! let scenario = Scenario::load_with("four-zones", &["demand_scale=1.3"])?;
//!
//! let suburbs = scenario.solve(&Design::default().with_area("A", [3, 4]))?;
//! assert!(suburbs.converged());
//! println!("zone 4 waits {:?} hours", suburbs.customer_wait_h("4"));
//!
//! let mut options = SearchOptions::default();
//! options.objective = Objective::Welfare;
//! let best = scenario.search(&options)?;
//! assert!(best.welfare() > suburbs.welfare());
//! assert_eq!(best.design().area("A").unwrap_or_default(), ["1", "2"]);
//! # Ok::<(), taxiscope::Error>(())
//! ```
//!
//! Questions that take many solves are methods of [`Scenario`] too: [`compare`](Scenario::compare),
//! [`sweep`](Scenario::sweep), [`calibrate`](Scenario::calibrate), [`plan`](Scenario::plan) and
//! [`sensitivity`](Scenario::sensitivity). Each runs the code of the command of that name, on the
//! current rayon pool, and prints nothing.

mod api;
mod cli;
mod equilibrium;
mod explorer;
mod formats;
mod import;
mod market;
mod numeric;
mod report;
mod road;
mod scenario;
mod search;
mod soak;
mod study;

pub use api::{
    Calibration, CalibrationOptions, CoverageLimit, Design, DrawOptions, Error, ErrorKind, Plan,
    PlanOptions, Scenario, SearchOptions, Sensitivity, SensitivityRow, Solution, SweepOptions,
    SweepRow, Validation, ValidationRow,
};
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use search::{Method, Objective};

/// Keeps the manual's example compiling.
#[cfg(doctest)]
#[doc = include_str!("../docs/reference/library.md")]
struct Manual;

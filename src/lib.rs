//! Designs taxi service areas.

mod cli;
mod equilibrium;
mod explorer;
mod formats;
mod market;
mod numeric;
mod report;
mod road;
mod scenario;
mod search;

#[doc(hidden)]
pub use cli::main as run_command_line;

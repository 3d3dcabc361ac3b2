//! Random cases, and a check of each result that shares no code with the solver.

mod audit;
mod cases;
mod cruising;
mod known;
#[cfg(test)]
mod tests;
mod towns;
mod trial;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

pub use audit::{Audit, Equation};
pub use cases::{Case, Kind};
pub use known::is_known_failure;

/// Gives the same draws on every machine.
type Random = ChaCha8Rng;

/// Spread evenly over the orders of magnitude between the two.
fn between(random: &mut Random, least: f64, most: f64) -> f64 {
    least * (most / least).powf(random.random())
}

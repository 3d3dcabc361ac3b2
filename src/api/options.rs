//! What a search is asked to do.

use super::Design;
use crate::search::{Method, Objective};

/// The default runs [`Method::Best`] for welfare over all restricted fleets, and ends by itself.
/// Start from it and set the fields that you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SearchOptions {
    /// How to search.
    pub method: Method,
    /// What to improve.
    pub objective: Objective,
    /// A design to start from.
    pub start: Design,
    /// Stop after this much time.
    pub seconds: Option<f64>,
    /// Stop after this many designs; unlike a time limit, this repeats exactly.
    pub evaluations: Option<u64>,
    /// Decides every random draw.
    pub seed: u64,
}

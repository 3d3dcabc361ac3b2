//! Questions that take many solves.

pub mod plan;

//! Shortest paths and user equilibrium on congested roads. Knows nothing of taxis.

mod assign;

pub use assign::{Assignment, AssignmentProblem, NoRoute, RoadLink, assign};

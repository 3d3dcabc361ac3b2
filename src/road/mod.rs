//! Shortest paths and user equilibrium on congested roads. Knows nothing of taxis.
//!
//! Each class of vehicle has one bush (an acyclic set of routes) per root, as in Dial's
//! Algorithm B. Flow moves round the bushes' cycles, which are traced once and swept many times.

mod assign;
mod bpr;
mod bush;
mod busy;
mod class;
mod cycles;
mod drift;
mod improve;
mod network;
mod passes;
mod roads;
mod shortlist;
mod sweeps;
#[cfg(test)]
mod tests;
mod trace;
mod traffic;
mod tuning;
mod workspace;

pub use assign::{Assignment, AssignmentProblem, NoRoute, RoadLink, assign};
pub use bpr::Bpr;
pub use bush::{Bush, Skim};
pub use class::{Class, Direction};
pub use network::{MAX_NODES, Network, NetworkLink};
pub use roads::Roads;
pub use traffic::Traffic;
pub use tuning::Tuning;
pub use workspace::Workspace;

//! Ways to find a good design, behind one stepping interface.
//!
//! A [`Search`] runs one [`Task`]. Each step weighs one design and yields an [`Event`]; the
//! solves behind the steps are done ahead, on all cores.

mod area_space;
mod best;
mod constraints;
mod driver;
mod edge;
mod effort;
mod enumerate;
mod error;
mod evaluator;
mod event;
mod front;
mod genetic;
mod greedy;
mod objective;
mod parallel;
mod shapes;
mod strategy;
mod task;
mod units;

pub use area_space::allowed_design;
pub use constraints::{Breach, Constraints, CoverageLimit};
pub use driver::{Search, Step, Stop};
pub use edge::{edge_length, total_edge_length};
pub use effort::solves_to_spend;
pub use enumerate::{every_design, few_designs};
pub use error::SearchError;
pub use event::{Action, Event, Phase, PhaseProgress, Source, Trial, Verdict};
pub use front::Front;
pub use objective::{Objective, Reason, Score};
pub use parallel::in_parallel;
pub use task::{Method, Task};
pub use units::Unit;

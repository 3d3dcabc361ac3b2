//! Ways to find a good design, behind one stepping interface.
//!
//! A [`Search`] runs one [`Task`]. Each step weighs one design and yields an [`Event`]; the
//! solves behind the steps are done ahead, on all cores.

mod benchmark;
mod best;
pub mod calibrate;
mod constraints;
mod driver;
mod effort;
mod enumerate;
mod event;
mod front;
mod genetic;
mod greedy;
mod lab;
mod objective;
mod shapes;
mod strategy;
pub mod sweep;
mod task;
mod terrain;

pub use benchmark::{benchmark, unrestricted_fleet};
pub use constraints::{Breach, Constraints};
pub use driver::{Search, Step, Stop};
pub use event::{Action, Event, Phase, Progress, Source, Trial, Verdict};
pub use front::Front;
pub use objective::{Objective, Reason, Score};
pub use task::{Method, SearchError, Task};

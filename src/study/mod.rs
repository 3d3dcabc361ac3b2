//! The questions that a scenario is asked. Each is a request that implements [`Study`], with its
//! defaults, its checks of memory, its progress, stopping and resuming. The command line, the
//! explorer and the library only build the request and show the answer. Nothing here prints.

mod batch;
pub mod benchmark;
pub mod calibrate;
mod checkpoint;
mod compare;
mod control;
mod error;
pub mod facts;
mod limits;
pub mod plan;
mod search;
pub mod sensitivity;
mod setup;
pub mod sweep;
pub mod validate;
pub mod what_if;

use std::sync::Arc;

pub use batch::{Resume, Shard};
pub use compare::CompareRequest;
pub use control::{Control, Progress};
pub use error::{Error, ErrorKind};
pub use limits::Limits;
pub use search::{Best, Found, SearchRequest, SearchSpec};
pub use setup::{Setup, Solved};

use crate::equilibrium::Cancel;

pub trait Study: Send + Sync + 'static {
    /// What it can show before it ends.
    type Partial: Send + 'static;
    type Answer: Send + 'static;

    /// Works on the current rayon pool. Once cancelled, it gives what it has if that is of use.
    fn run(
        &self,
        setup: &Arc<Setup>,
        control: Control<Self::Partial>,
    ) -> Result<Self::Answer, Error>;

    /// Runs it to its end, with nobody watching.
    fn answer(&self, setup: &Arc<Setup>) -> Result<Self::Answer, Error> {
        let cancel = &Cancel::default();
        self.run(
            setup,
            Control {
                cancel,
                on_progress: &|_| {},
                on_partial: &drop,
            },
        )
    }
}

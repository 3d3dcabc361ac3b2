//! The library's public surface. It wraps the engine's types, which stay free to change.

mod design;
mod options;
mod scenario;
mod solution;

pub use design::Design;
pub use options::SearchOptions;
pub use scenario::Scenario;
pub use solution::Solution;

/// Why a scenario, a design or a search was refused. The message names the cause and the mend.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn of(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

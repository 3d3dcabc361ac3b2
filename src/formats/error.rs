//! The error for anything that a user typed or saved wrongly.

/// Names the file, the line or key, the value and the likely mend. Commands exit with status 2.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InputError(String);

impl InputError {
    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

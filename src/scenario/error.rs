//! The error for anything that a user typed or saved wrongly.

use std::fmt::Display;
use std::io;

/// Names the file, the line or key, the value and the likely mend. Commands exit with status 2.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct InputError {
    message: String,
    /// The flag that would put it right. Only the command line shows it.
    pub flag: Option<&'static str>,
}

impl InputError {
    /// An error with this message.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            flag: None,
        }
    }

    /// An error about a file, or a place in one.
    pub(crate) fn at(place: impl Display, problem: impl Display) -> Self {
        Self::new(format!("{place}: {problem}"))
    }

    pub(crate) fn flagged(self, flag: &'static str) -> Self {
        Self {
            flag: Some(flag),
            ..self
        }
    }

    pub(crate) fn unreadable(file: impl Display, cause: &io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::NotFound => Self::at(file, "there is no such file; check the path"),
            io::ErrorKind::IsADirectory => Self::at(file, "this is a folder; name a file in it"),
            io::ErrorKind::UnexpectedEof => Self::at(file, "the file is cut short; copy it again"),
            _ => Self::at(file, format!("cannot be read: {cause}")),
        }
    }
}

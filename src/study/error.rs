//! Why a study gives no answer.

use std::fmt::Display;
use std::io;

use crate::formats::WriteError;
use crate::scenario::InputError;
use crate::search::SearchError;

/// Why a request was refused, or has no answer. The message names the cause, and what to do.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// As [`InputError::flag`].
    pub(crate) flag: Option<&'static str>,
}

/// What a program can do about an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a name or a value is wrong.
    BadInput,
    /// It would need more memory than there is.
    TooLarge,
    /// The question is sound, but a solve or a fit failed, or no design meets the limits.
    NoAnswer,
    /// It was stopped.
    Cancelled,
    /// A file could not be written, as on a full disk.
    Io,
}

impl Error {
    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
            flag: None,
        }
    }

    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self::new(ErrorKind::BadInput, message)
    }

    pub(crate) fn no_answer(message: impl Display) -> Self {
        Self::new(ErrorKind::NoAnswer, message)
    }

    /// `attempt` completes "cannot ...".
    pub(crate) fn io(attempt: impl Display, cause: io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {attempt}: {cause}"))
    }

    pub(crate) fn at(self, place: impl Display) -> Self {
        Self {
            message: format!("{place}: {self}"),
            ..self
        }
    }

    pub(crate) fn flagged(self, flag: &'static str) -> Self {
        Self {
            flag: Some(flag),
            ..self
        }
    }
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self {
            flag: error.flag,
            ..Self::bad_input(error)
        }
    }
}

impl From<SearchError> for Error {
    fn from(error: SearchError) -> Self {
        Self::bad_input(error)
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        match error.cause.is::<InputError>() {
            true => Self::bad_input(error),
            false => Self::new(ErrorKind::Io, error),
        }
    }
}

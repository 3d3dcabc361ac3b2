//! How a running study is watched and stopped.

use super::{Error, ErrorKind};
use crate::equilibrium::Cancel;

pub enum Progress<'a> {
    /// What it is doing now. This comes often, so the words are made only if they will be shown.
    Working(&'a dyn Fn() -> String),
    Note(&'a str),
    /// Without this, the answer may mislead.
    Warning(&'a str),
}

/// Both observers are called from any thread.
pub struct Control<'a, Partial> {
    pub cancel: &'a Cancel,
    pub on_progress: &'a (dyn Fn(Progress) + Sync),
    pub on_partial: &'a (dyn Fn(Partial) + Sync),
}

impl<'a, Partial> Control<'a, Partial> {
    pub fn working(&self, status: impl Fn() -> String) {
        (self.on_progress)(Progress::Working(&status));
    }

    pub fn note(&self, text: &str) {
        (self.on_progress)(Progress::Note(text));
    }

    pub fn warn(&self, text: &str) {
        (self.on_progress)(Progress::Warning(text));
    }

    /// For a study that is a step of this one, and whose partial results nobody needs.
    pub fn of_step<Other: 'static>(&self) -> Control<'a, Other> {
        Control {
            cancel: self.cancel,
            on_progress: self.on_progress,
            on_partial: &drop,
        }
    }

    pub fn check(&self) -> Result<(), Error> {
        match self.cancel.is_cancelled() {
            true => Err(Error::new(
                ErrorKind::Cancelled,
                "it was stopped before it had an answer",
            )),
            false => Ok(()),
        }
    }
}

//! What `sensitivity` prints.

mod data;
mod text;
mod words;

pub use words::{basis, sentence, worth};

use crate::study::sensitivity::{Alternative, Draw, Draws, Summary};

/// The finished draws of a run.
pub struct Sensitivity<'a> {
    draws: &'a Draws,
    alternatives: &'a [Alternative],
    /// In order.
    finished: Vec<&'a Draw>,
    pub summary: Summary,
}

impl<'a> Sensitivity<'a> {
    pub fn new(draws: &'a Draws, alternatives: &'a [Alternative], finished: Vec<&'a Draw>) -> Self {
        Self {
            summary: Summary::of(draws, alternatives, finished.iter().copied()),
            draws,
            alternatives,
            finished,
        }
    }

    /// Each failed draw, with the reason.
    pub fn failures(&self) -> impl Iterator<Item = (&Draw, &str)> {
        let failure = |&draw: &&'a Draw| Some((draw, draw.outcomes.as_ref().err()?.as_str()));
        self.finished.iter().filter_map(failure)
    }

    pub fn sentences(&self) -> Vec<String> {
        let currency = &self.draws.base().currency;
        let others = 1..self.summary.designs.len();
        others
            .map(|design| sentence(&self.summary, design, currency))
            .collect()
    }
}

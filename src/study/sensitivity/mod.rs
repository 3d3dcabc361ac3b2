//! How far a comparison of options survives what is not known about the parameters.
//!
//! [`Draws`] samples the ranges, and at each draw refits the zone constants and solves the options.
//! [`Summary`] says what any list of finished draws shows.

mod base;
mod draws;
mod influence;
mod observables;
mod ranges;
mod sample;
mod summary;

use std::sync::Arc;

use itertools::Itertools;

pub use draws::{Constants, Draw, DrawRequest, Draws, Outcome, Rejection, RuledOut};
pub use observables::{Advice, Observables};
pub use ranges::parse_range;
pub use summary::{Change, DesignSummary, Spread, Summary};

use super::batch::{self, Batch};
use super::checkpoint::Fingerprint;
use super::compare::ready_to_compare;
use super::{Control, Error, Resume, Setup, Study};
use crate::scenario::Proposal;

pub struct SensitivityRequest {
    /// The others are measured against the first.
    pub options: Vec<Proposal>,
    pub draws: DrawRequest,
    pub resume: Resume,
}

/// The options over those draws that have finished.
pub struct Drawn {
    pub setup: Arc<Setup>,
    pub draws: Arc<Draws>,
    pub options: Vec<Proposal>,
    /// In order, and without those that the facts rule out.
    pub finished: Vec<Draw>,
    pub summary: Summary,
}

impl Study for SensitivityRequest {
    type Partial = Drawn;
    type Answer = Drawn;

    fn run(&self, setup: &Arc<Setup>, control: Control<Drawn>) -> Result<Drawn, Error> {
        if self.options.len() < 2 {
            return Err(Error::bad_input("give two designs or more"));
        }
        let options = ready_to_compare(setup, &self.options)?;
        // What every option sets is not in doubt, and if it changes the city, the draws need that city.
        let shared = |setting: &&_| options.iter().all(|it| it.settings.contains(setting));
        let is_plain = |option: &Proposal| option.settings.iter().all(|it| !it.edits_fleet_list());
        let shared = options[0]
            .settings
            .iter()
            .filter(shared)
            .filter(|_| options.iter().all(is_plain));
        let mut draws = self.draws.sample(
            &setup.with(&shared.cloned().collect_vec())?.loaded,
            &control,
        )?;
        if options
            .iter()
            .flat_map(|it| &it.settings)
            .any(|it| it.key().contains(".fare"))
        {
            draws.observables.add_response_to_fares(&setup.loaded)?;
        }
        draws.warning().iter().for_each(|it| control.warn(it));
        let none_yet = Drawn::new(setup, &Arc::new(draws), &options, Vec::new());
        batch::complete(&none_yet, &self.resume, &control)
    }
}

impl Drawn {
    fn new(setup: &Arc<Setup>, draws: &Arc<Draws>, options: &[Proposal], tried: Vec<Draw>) -> Self {
        let (finished, refuted): (Vec<_>, Vec<_>) = tried.into_iter().partition(Self::is_of_use);
        let ruled_out = draws.tally(refuted.iter().map(|it| &*it.broken));
        Self {
            summary: Summary::of(draws, options, &finished, ruled_out),
            setup: Arc::clone(setup),
            draws: Arc::clone(draws),
            options: options.to_vec(),
            finished,
        }
    }

    /// Each failed draw, with the reason.
    pub fn failures(&self) -> impl Iterator<Item = (&Draw, &str)> {
        (self.finished.iter())
            .filter_map(|draw| Some((draw, draw.outcomes.as_ref().err()?.as_str())))
    }

    /// Refuses a run in which every draw failed, or was ruled out.
    pub fn check(&self) -> Result<(), Error> {
        if self.finished.is_empty() && self.summary.is_complete() {
            return Err(self.summary.ruled_out.all_refuted());
        }
        match self.failures().next().filter(|_| self.summary.solved == 0) {
            None => Ok(()),
            Some((_, reason)) => Err(Error::no_answer(format!(
                "no draw could be fitted and solved; narrow the ranges. In the first, {reason}"
            ))),
        }
    }
}

impl Batch for Drawn {
    type Part = Draw;
    type Answer = Self;
    const NOUN: &str = "draw";

    fn parts(&self) -> usize {
        self.draws.most()
    }

    fn goal(&self) -> usize {
        self.draws.count()
    }

    fn is_of_use(draw: &Draw) -> bool {
        draw.broken.is_empty()
    }

    fn runs_side_by_side(&self) -> bool {
        true
    }

    fn label(&self, draw: usize) -> String {
        self.draws.settings(draw).iter().join(", ")
    }

    fn fingerprints(&self) -> impl Iterator<Item = Fingerprint> {
        let shared =
            Fingerprint::of_scenario(self.draws.base()).and(&(&self.options, self.draws.count()));
        (0..self.parts()).map(move |draw| shared.clone().and(&(draw, self.draws.settings(draw))))
    }

    fn run(&self, draw: usize, control: &Control<Self>) -> Result<Option<Draw>, Error> {
        Ok(self.draws.solve(draw, &self.options, control.cancel))
    }

    fn with_parts(&self, done: Vec<(usize, Draw)>) -> Self {
        let finished = done.into_iter().map(|(_, draw)| draw).collect();
        Self::new(&self.setup, &self.draws, &self.options, finished)
    }
}

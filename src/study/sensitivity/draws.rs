//! The scenario at each draw, and the designs solved in it.

use std::cell::LazyCell;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::base::Base;
use super::ranges::Ranges;
use super::sample::latin_hypercube;
use crate::equilibrium::{Cancel, Coverage, Solver};
use crate::formats::Loaded;
use crate::scenario::message::{grouped, listed};
use crate::scenario::parameters::Setting;
use crate::scenario::{InputError, Proposal, Scenario, Uncertainty};
use crate::study::calibrate::{can_be_refitted, refit};
use crate::study::{Control, Error};

/// What to draw, for every study that asks how sure an answer is.
#[derive(Clone, Debug, Default)]
pub struct DrawRequest {
    /// By default [`Draws::USUAL`].
    pub count: Option<usize>,
    /// In place of the scenario's `uncertainty`.
    pub vary: Vec<Uncertainty>,
    pub seed: u64,
}

impl DrawRequest {
    /// Checks the ranges and solves nothing yet.
    pub fn sample<P>(&self, loaded: &Loaded, control: &Control<P>) -> Result<Draws, InputError> {
        let count = self.count.unwrap_or(Draws::USUAL);
        let draws = Draws::new(base_of(loaded), self.vary.clone(), count, self.seed)?;
        draws.notes().iter().for_each(|note| control.note(note));
        Ok(draws)
    }

    /// Whether it says anything that the default does not.
    pub fn is_stated(&self) -> bool {
        self.count.is_some() || !self.vary.is_empty()
    }
}

fn base_of(loaded: &Loaded) -> Base {
    Base {
        scenario: loaded.scenario.clone(),
        settings: loaded.settings.clone(),
    }
}

/// One option at one draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub welfare: f64,
    pub coverage: Coverage,
    /// In the worst period.
    pub least_coverage: Coverage,
}

/// A finished draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draw {
    /// Counts from 0.
    pub index: usize,
    /// One for each range.
    pub values: Vec<f64>,
    /// One for each option, or why the draw failed.
    pub outcomes: Result<Vec<Outcome>, String>,
}

/// What becomes of the zone constants at a draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constants {
    /// They are fitted again, so that the draw still explains the observed pick-ups.
    Refitted,
    /// They stay as they are, for want of observed pick-ups.
    Held,
    /// The scenario has none, and nothing to fit them to; the paper's market never has.
    Absent,
}

/// A sample of a scenario's uncertain parameters. It depends on the ranges, the count and the seed.
#[derive(Clone, Debug)]
pub struct Draws {
    base: Base,
    ranges: Ranges,
    seed: u64,
    values: Vec<Vec<f64>>,
}

impl Draws {
    pub const USUAL: usize = 200;
    pub const MOST: usize = 100_000;

    /// Without ranges, it takes the scenario's own.
    fn new(
        mut base: Base,
        ranges: Vec<Uncertainty>,
        count: usize,
        seed: u64,
    ) -> Result<Self, InputError> {
        if !(1..=Self::MOST).contains(&count) {
            let (count, most) = (grouped(count), grouped(Self::MOST));
            return Err(InputError::new(format!(
                "{count} draws were asked for; give from 1 to {most}"
            )));
        }

        let ranges = Ranges::choose(&base, ranges)?;
        ranges.check(&base)?;
        // Without an earlier fit, a drawn policy would be taken for the one that was observed.
        if base.scenario.fitted_with.is_empty() && can_be_refitted(&base.scenario) {
            base.scenario.mark_as_fitted();
        }
        Ok(Self {
            values: latin_hypercube(&ranges.drawn, count, seed),
            base,
            ranges,
            seed,
        })
    }

    /// Whether the scenario's own `uncertainty` leaves anything to draw.
    pub fn are_possible(loaded: &Loaded) -> bool {
        !Ranges::choose(&base_of(loaded), Vec::new()).is_ok_and(|ranges| ranges.drawn.is_empty())
    }

    /// The scenario before any draw.
    pub fn base(&self) -> &Scenario {
        &self.base.scenario
    }

    pub fn ranges(&self) -> &[Uncertainty] {
        &self.ranges.drawn
    }

    /// Says which parameters have a range but are not drawn.
    pub fn notes(&self) -> &[String] {
        &self.ranges.notes
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    pub fn settings(&self, index: usize) -> Vec<Setting> {
        self.ranges.settings(&self.values[index])
    }

    pub fn constants(&self) -> Constants {
        let scenario = self.base();
        let is_fitted = scenario.periods.iter().any(|it| it.constants.is_some());
        match scenario.market().has_zone_constants {
            true if can_be_refitted(scenario) => Constants::Refitted,
            true if is_fitted => Constants::Held,
            _ => Constants::Absent,
        }
    }

    /// That behaviour has changed since the fit, and whether the draws make up for it.
    pub fn warning(&self) -> Option<String> {
        if self.constants() != Constants::Refitted {
            return self.base().refit_warning();
        }
        let changed = self.base().changed_since_fit();
        let each =
            (changed.iter()).map(|(now, then)| format!("{} from {then} to {}", now.key, now.value));
        (!changed.is_empty()).then(|| {
            format!(
                "behaviour has changed since the zone constants were fitted ({}); here each draw is refitted, but anything else needs it calibrated first",
                listed(each)
            )
        })
    }

    /// The scenario at a draw, refitted; or why there is none. Once cancelled it means nothing.
    pub fn scenario(&self, index: usize, cancel: &Cancel) -> Result<Scenario, String> {
        self.refitted(self.base.under(&self.settings(index)), cancel)
    }

    fn refitted(
        &self,
        scenario: Result<Scenario, InputError>,
        cancel: &Cancel,
    ) -> Result<Scenario, String> {
        let scenario = scenario.map_err(|error| error.to_string())?;
        match self.constants() {
            Constants::Refitted => refit(&scenario, cancel).map_err(|failure| failure.to_string()),
            Constants::Held | Constants::Absent => Ok(scenario),
        }
    }

    /// [`Self::scenario`] for every draw, on all cores.
    pub fn scenarios<P>(
        &self,
        control: &Control<P>,
    ) -> Result<Vec<Result<Scenario, String>>, Error> {
        let done = AtomicUsize::new(0);
        let at = |index| {
            control.check()?;
            let scenario = self.scenario(index, control.cancel);
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            control.working(|| format!("refitted {done} of {} draws", self.count()));
            control.check().map(|()| scenario)
        };
        (0..self.count()).into_par_iter().map(at).collect()
    }

    /// Solves the options at one draw. `None` if cancelled.
    pub(super) fn solve(
        &self,
        index: usize,
        options: &[Proposal],
        cancel: &Cancel,
    ) -> Option<Draw> {
        let scenario = (!cancel.is_cancelled()).then(|| self.scenario(index, cancel))?;
        let outcomes = scenario.and_then(|scenario| self.outcomes(&scenario, options, cancel));
        (!cancel.is_cancelled()).then(|| Draw {
            index,
            values: self.values[index].clone(),
            outcomes,
        })
    }

    /// An option's own settings come after the draw, and one that changes behaviour is fitted again.
    fn outcomes(
        &self,
        drawn: &Scenario,
        options: &[Proposal],
        cancel: &Cancel,
    ) -> Result<Vec<Outcome>, String> {
        let shared = LazyCell::new(|| Solver::new(drawn));
        let outcome = |option: &Proposal| {
            let Proposal { name, design, .. } = option;
            let solved = match option.settings.is_empty() {
                true => shared.solve_unless(design, cancel),
                false => {
                    let own = self.refitted(option.apply(drawn), cancel);
                    Solver::new(&own.map_err(|why| format!("{name}: {why}"))?)
                        .solve_unless(design, cancel)
                }
            };
            let measures = solved
                .map(|solved| solved.measures)
                .filter(|it| it.converged);
            let measures =
                measures.ok_or_else(|| format!("the solve of {name} did not converge"))?;
            Ok(Outcome {
                welfare: measures.welfare,
                coverage: measures.coverage,
                least_coverage: measures.least_coverage,
            })
        };
        options.iter().map(outcome).collect()
    }
}

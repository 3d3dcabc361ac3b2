//! The scenario at each draw, and the designs solved in it.

use std::cell::LazyCell;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::base::Base;
use super::observables::Observables;
use super::ranges::Ranges;
use super::sample::latin_hypercube;
use crate::equilibrium::{Cancel, Coverage, Solver};
use crate::formats::Loaded;
use crate::scenario::message::{grouped, listed};
use crate::scenario::parameters::Setting;
use crate::scenario::{InputError, Proposal, Scenario, Uncertainty};
use crate::study::calibrate::{can_be_refitted, refit};
use crate::study::facts::{FactBook, without_proposals};
use crate::study::{Control, Error};

/// Facts may rule out all but one draw in this many.
const MOST_ROUNDS: u64 = 20;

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
        let draws = Draws::new(loaded, self.vary.clone(), count, self.seed)?;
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
    /// The known facts that it breaks, by position. With any, it has no outcomes.
    pub broken: Vec<usize>,
    /// What each of the [`Observables`] would be.
    pub observed: Vec<Option<f64>>,
}

/// The draws that known facts refute.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RuledOut {
    pub draws: usize,
    /// A draw may break several.
    pub by_fact: Vec<(String, usize)>,
}

impl RuledOut {
    /// `"response to fares" (12)` for each fact.
    pub fn facts_in_words(&self) -> String {
        listed(
            self.by_fact
                .iter()
                .map(|(name, draws)| format!("“{name}” ({})", grouped(*draws))),
        )
    }

    pub fn all_refuted(&self) -> Error {
        Error::no_answer(format!(
            "the known facts rule out all {} draws: {}; widen the ranges, or check the facts",
            grouped(self.draws),
            self.facts_in_words()
        ))
    }
}

/// Why a draw has no scenario.
pub enum Rejection {
    Failed(String),
    /// With the positions of the known facts that it breaks.
    RuledOut(Vec<usize>),
}

impl From<String> for Rejection {
    fn from(reason: String) -> Self {
        Self::Failed(reason)
    }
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
    /// How many are wanted that meet the facts.
    count: usize,
    /// All that may be tried.
    values: Vec<Vec<f64>>,
    facts: FactBook,
    pub observables: Observables,
}

impl Draws {
    pub const USUAL: usize = 200;
    pub const MOST: usize = 100_000;

    /// Without ranges, it takes the scenario's own.
    fn new(
        loaded: &Loaded,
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

        let mut base = base_of(loaded);
        let ranges = Ranges::choose(&base, ranges)?;
        ranges.check(&base)?;
        // Without an earlier fit, a drawn policy would be taken for the one that was observed.
        if base.scenario.fitted_with.is_empty() && can_be_refitted(&base.scenario) {
            base.scenario.mark_as_fitted();
        }
        let facts = FactBook::known(&without_proposals(loaded)?)?;
        let rounds = if facts.questions.is_empty() {
            1
        } else {
            MOST_ROUNDS
        };
        // Each round is a sample of its own, so the first is the same with facts and without.
        let sample =
            |round: u64| latin_hypercube(&ranges.drawn, count, seed.wrapping_add(round << 32));
        Ok(Self {
            values: (0..rounds).flat_map(sample).collect(),
            observables: Observables::of(loaded)?,
            count,
            base,
            facts,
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

    /// How many are wanted.
    pub fn count(&self) -> usize {
        self.count
    }

    /// How many may be tried to get them.
    pub fn most(&self) -> usize {
        self.values.len()
    }

    /// For each known fact that any of these draws breaks, its name and how many do.
    pub fn tally<'a>(&self, broken: impl Iterator<Item = &'a [usize]>) -> RuledOut {
        let broken = Vec::from_iter(broken);
        let by_fact = self.facts.questions.iter().enumerate().map(|(index, it)| {
            (
                it.fact.name.clone(),
                broken.iter().filter(|facts| facts.contains(&index)).count(),
            )
        });
        RuledOut {
            draws: broken.len(),
            by_fact: by_fact.filter(|it| it.1 > 0).collect(),
        }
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
    pub fn scenario(&self, index: usize, cancel: &Cancel) -> Result<Scenario, Rejection> {
        let (settings, past) = (self.settings(index), &self.facts.scenario);
        if !self.facts.questions.is_empty() {
            // The past may lack a fleet that is only proposed, or a period that has no fact.
            let is_there = |it: &&Setting| {
                self.base.shapes_a_table(it.key()) || past.parameters_named(it.key()).is_ok()
            };
            let then = Base {
                scenario: past.clone(),
                settings: Vec::new(),
            };
            let then = self.refitted(
                then.under(&Vec::from_iter(settings.iter().filter(is_there).cloned())),
                cancel,
            )?;
            match self.facts.broken_in(&then, cancel)? {
                broken if !broken.is_empty() => return Err(Rejection::RuledOut(broken)),
                _ if self.is_the_past() => return Ok(then),
                _ => {}
            }
        }
        Ok(self.refitted(self.base.under(&settings), cancel)?)
    }

    /// Whether the facts are of the very scenario that is drawn, so that one refit will do.
    fn is_the_past(&self) -> bool {
        let (now, past) = (self.base(), &self.facts.scenario);
        now.has_zones_of(past)
            && now
                .settings_to(past)
                .is_ok_and(|differences| differences.is_empty())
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

    /// [`Self::scenario`] for one draw after another, on all cores, until enough meet the facts.
    pub fn scenarios<P>(
        &self,
        control: &Control<P>,
    ) -> Result<Vec<Result<Scenario, Rejection>>, Error> {
        let (mut tried, kept) = (Vec::new(), AtomicUsize::new(0));
        let at = |index| {
            control.check()?;
            let scenario = self.scenario(index, control.cancel);
            let is_kept = usize::from(!matches!(scenario, Err(Rejection::RuledOut(_))));
            let kept = kept.fetch_add(is_kept, Ordering::Relaxed) + is_kept;
            control.working(|| format!("refitted {kept} of {} draws", self.count));
            control.check().map(|()| scenario)
        };
        loop {
            let next = tried.len()
                ..self
                    .most()
                    .min(tried.len() + self.count - kept.load(Ordering::Relaxed));
            if next.is_empty() {
                return Ok(tried);
            }
            tried.extend(
                next.into_par_iter()
                    .map(at)
                    .collect::<Result<Vec<_>, Error>>()?,
            );
        }
    }

    /// Solves the options at one draw. `None` if cancelled.
    pub(super) fn solve(
        &self,
        index: usize,
        options: &[Proposal],
        cancel: &Cancel,
    ) -> Option<Draw> {
        let scenario = (!cancel.is_cancelled()).then(|| self.scenario(index, cancel))?;
        let (outcomes, broken, observed) = match scenario {
            Ok(drawn) => (
                self.outcomes(&drawn, options, cancel),
                Vec::new(),
                self.observables.in_scenario(&drawn, cancel),
            ),
            Err(Rejection::Failed(why)) => (Err(why), Vec::new(), Vec::new()),
            Err(Rejection::RuledOut(broken)) => (Ok(Vec::new()), broken, Vec::new()),
        };
        (!cancel.is_cancelled()).then(|| Draw {
            index,
            values: self.values[index].clone(),
            outcomes,
            broken,
            observed,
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

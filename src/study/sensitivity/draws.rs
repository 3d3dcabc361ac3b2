//! The scenario at each draw, and the designs solved in it.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::base::Base;
use super::ranges::Ranges;
use super::sample::latin_hypercube;
use crate::equilibrium::{Cancel, Solver};
use crate::scenario::message::{grouped, listed};
use crate::scenario::parameters::Setting;
use crate::scenario::{Design, GroupId, InputError, NamedDesign, Scenario, Uncertainty};
use crate::study::calibrate::{can_be_refitted, refit};
use crate::study::compare::distinct_names;

/// One of the things compared.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub name: String,
    pub design: Design,
    /// Its own policy, such as a fleet's size; applied after the draw and the refit.
    pub settings: Vec<Setting>,
}

impl Alternative {
    /// Designs under the scenario's own policy, each with a name of its own.
    pub fn of_designs(designs: &[NamedDesign]) -> Vec<Self> {
        let names = distinct_names(designs.iter().map(|named| named.name.as_str()));
        let alternative = |(named, name): (&NamedDesign, String)| Self {
            name,
            design: named.design.clone(),
            settings: Vec::new(),
        };
        designs.iter().zip(names).map(alternative).collect()
    }
}

/// One alternative at one draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub welfare: f64,
    pub coverage: f64,
    /// By group of the city; `None` where no trip starts.
    pub group_coverage: Vec<Option<f64>>,
    /// The same two in the worst period.
    least_coverage: f64,
    least_group_coverage: Vec<Option<f64>>,
}

impl Outcome {
    /// Of a group or else the city, over the day or in its worst period.
    pub fn coverage_of(&self, group: Option<GroupId>, in_worst_period: bool) -> Option<f64> {
        let (city, groups) = match in_worst_period {
            true => (self.least_coverage, &self.least_group_coverage),
            false => (self.coverage, &self.group_coverage),
        };
        group.map_or(Some(city), |group| *groups.get(group.index())?)
    }
}

/// A finished draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draw {
    /// Counts from 0.
    pub index: usize,
    /// One for each range.
    pub values: Vec<f64>,
    /// One for each alternative, or why the draw failed.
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

    /// Checks the ranges and solves nothing yet. Without any, it takes the scenario's own.
    pub fn new(
        base: impl Into<Base>,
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
        let mut base = base.into();
        let ranges = Ranges::choose(&base, ranges)?;
        ranges.check(&base)?;
        // Without an earlier fit, a drawn policy would be taken for the one that was observed.
        if base.scenario.fitted_with.is_empty() {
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
    pub fn are_possible(base: &Base) -> bool {
        !Ranges::choose(base, Vec::new()).is_ok_and(|ranges| ranges.drawn.is_empty())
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
                "behaviour has changed since the zone constants were fitted ({}); here each draw is refitted, but other commands need `taxiscope calibrate` first",
                listed(each)
            )
        })
    }

    /// The scenario at a draw, refitted; or why there is none. Once cancelled it means nothing.
    pub fn scenario(&self, index: usize, cancel: &Cancel) -> Result<Scenario, String> {
        let drawn = self.base.under(&self.settings(index));
        let drawn = drawn.map_err(|error| error.to_string())?;
        match self.constants() {
            Constants::Refitted => refit(&drawn, cancel).map_err(|failure| failure.to_string()),
            Constants::Held | Constants::Absent => Ok(drawn),
        }
    }

    /// [`Self::scenario`] for every draw, on all cores. `None` if cancelled.
    pub fn scenarios(
        &self,
        cancel: &Cancel,
        on_draw: &(dyn Fn() + Sync),
    ) -> Option<Vec<Result<Scenario, String>>> {
        let at = |index| {
            let scenario = (!cancel.is_cancelled()).then(|| self.scenario(index, cancel));
            on_draw();
            scenario.filter(|_| !cancel.is_cancelled())
        };
        (0..self.count()).into_par_iter().map(at).collect()
    }

    /// Solves the alternatives at one draw. `None` if cancelled.
    pub fn solve(
        &self,
        index: usize,
        alternatives: &[Alternative],
        cancel: &Cancel,
    ) -> Option<Draw> {
        let scenario = (!cancel.is_cancelled()).then(|| self.scenario(index, cancel))?;
        let outcomes = scenario.and_then(|scenario| outcomes(&scenario, alternatives, cancel));
        (!cancel.is_cancelled()).then(|| Draw {
            index,
            values: self.values[index].clone(),
            outcomes,
        })
    }

    /// Solves every draw on all cores, or as many as finish before `cancel`, and returns them in
    /// order. `on_draw` hears of each as it finishes, from any thread.
    pub fn run(
        &self,
        alternatives: &[Alternative],
        cancel: &Cancel,
        on_draw: &(dyn Fn(&Draw) + Sync),
    ) -> Vec<Draw> {
        let solve = |index| {
            self.solve(index, alternatives, cancel)
                .inspect(|draw| on_draw(draw))
        };
        (0..self.count())
            .into_par_iter()
            .filter_map(solve)
            .collect()
    }
}

fn outcomes(
    scenario: &Scenario,
    alternatives: &[Alternative],
    cancel: &Cancel,
) -> Result<Vec<Outcome>, String> {
    let shared = Solver::new(scenario);
    let outcome = |Alternative {
                       name,
                       design,
                       settings,
                   }: &Alternative| {
        let solved = match settings.as_slice() {
            [] => shared.solve_unless(design, cancel),
            own => {
                let own = scenario
                    .with_settings(own)
                    .map_err(|error| format!("{name}: {error}"))?;
                Solver::new(&own).solve_unless(design, cancel)
            }
        };
        let measures = solved
            .map(|solved| solved.measures)
            .filter(|measures| measures.converged);
        let measures = measures.ok_or_else(|| format!("the solve of {name} did not converge"))?;
        Ok(Outcome {
            welfare: measures.welfare,
            coverage: measures.coverage.city,
            group_coverage: measures.coverage.groups.to_vec(),
            least_coverage: measures.least_coverage.city,
            least_group_coverage: measures.least_coverage.groups.to_vec(),
        })
    };
    alternatives.iter().map(outcome).collect()
}

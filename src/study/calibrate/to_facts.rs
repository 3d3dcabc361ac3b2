//! Moves the uncertain parameters, within their ranges and as little as it can, until the known
//! facts hold.
//!
//! Each parameter is a coordinate from 0 to 1 across its range. The facts are made linear by
//! differences, the nearest point that meets them is found within a box around the present one, and
//! that is repeated (sequential quadratic programming with an exact penalty and a trust region).

use itertools::Itertools;
use rayon::prelude::*;

use super::constants::{can_be_refitted, fit};
use crate::formats::{Loaded, Setting, significant};
use crate::scenario::message::{counted, quoted};
use crate::scenario::{Claim, Scenario, Uncertainty};
use crate::study::facts::{FactBook, answers, holds};
use crate::study::{Control, Error};

const MOST_ROUNDS: usize = 30;
/// The step of a difference, and the least that a trust region may be, as shares of a range.
const DIFFERENCE: f64 = 0.01;
const LEAST_REACH: f64 = 2e-3;
/// The fit aims this share of a fact's width inside it, so that the fact still holds after rounding.
const MARGIN: f64 = 0.01;
/// What missing a fact by its own size costs, against moving a parameter across half its range.
const PENALTY: f64 = 1e3;
const DUAL_SWEEPS: usize = 5_000;
/// A parameter whose whole range moves no fact by this share of the fact's width is not tied by it.
const NO_EFFECT: f64 = 0.05;
/// Where the scenario's own values lead nowhere, the search begins again with all at each of these.
const RESTARTS: [f64; 3] = [0.5, 0.2, 0.8];

pub struct FactFit {
    /// One for each range that was free.
    pub parameters: Vec<Moved>,
    /// Each known fact's name and claim, with the model's figure before and after.
    pub facts: Vec<(String, Claim, [f64; 2])>,
}

pub struct Moved {
    pub range: Uncertainty,
    pub before: f64,
    pub after: f64,
    /// False if the facts say nothing about it.
    pub is_tied: bool,
}

impl FactFit {
    pub fn settings(&self) -> Vec<Setting> {
        let moved = self.parameters.iter().filter(|it| it.after != it.before);
        moved
            .map(|it| Setting::new(&it.range.key, it.after))
            .collect()
    }
}

struct Problem<'a> {
    book: FactBook,
    ranges: Vec<Uncertainty>,
    /// The scenario's own values, and their coordinates.
    own: Vec<f64>,
    start: Vec<f64>,
    /// The two ends that each fact aims for.
    targets: Vec<[f64; 2]>,
    control: &'a Control<'a, ()>,
}

/// Coordinates with the facts' figures there.
struct Trial {
    at: Vec<f64>,
    figures: Vec<f64>,
}

/// `loaded` has every period, and what was observed.
pub fn fit_to_facts(loaded: &Loaded, control: &Control<()>) -> Result<FactFit, Error> {
    let problem = Problem::new(loaded, control)?;
    let first = problem
        .trial(problem.start.clone())
        .map_err(|why| Error::no_answer(why).at("at the scenario's own values"))?;
    let before = first.figures.clone();
    let mut best = problem.descend(first)?;
    for at in RESTARTS {
        if !problem.is_met(&best.0)
            && let Ok(other) = problem.trial(vec![at; problem.ranges.len()])
        {
            let other = problem.descend(other)?;
            if problem.cost(&other.0) < problem.cost(&best.0) {
                best = other;
            }
        }
    }
    let (found, slopes) = best;
    if !problem.is_met(&found) {
        return Err(problem.conflict(&found, &slopes));
    }
    let parameters = problem
        .ranges
        .iter()
        .enumerate()
        .map(|(index, range)| Moved {
            range: range.clone(),
            before: problem.own[index],
            after: problem.value(index, found.at[index]),
            is_tied: slopes[index].iter().any(|&slope| slope != 0.0),
        });
    let facts = (problem
        .book
        .questions
        .iter()
        .zip(before.into_iter().zip(found.figures)))
    .map(|(it, figures)| (it.fact.name.clone(), it.fact.claim, figures.into()));
    Ok(FactFit {
        parameters: parameters.collect(),
        facts: facts.collect(),
    })
}

impl<'a> Problem<'a> {
    fn new(loaded: &Loaded, control: &'a Control<'a, ()>) -> Result<Self, Error> {
        let (book, name) = (FactBook::known(loaded)?, &loaded.scenario.name);
        if book.questions.is_empty() {
            return Err(Error::bad_input(format!(
                "{name} has no known fact to fit; give it one with `between: [low, high]` under `facts`"
            )));
        }
        let is_set = |key: &str| {
            loaded
                .settings
                .iter()
                .any(|it| it.covers(&Setting::new(key, "")))
        };
        let value = |key: &str| book.scenario.parameters_named(key).ok()?[0].value.number();
        let free = loaded
            .scenario
            .uncertainty
            .iter()
            .filter(|it| it.high > it.low && !is_set(&it.key));
        let (ranges, own): (Vec<_>, Vec<_>) = free
            .filter_map(|it| Some((it.clone(), value(&it.key)?)))
            .unzip();
        if ranges.is_empty() {
            return Err(Error::bad_input(format!(
                "{name} has no parameter that may move; give ranges under `uncertainty`, and set none of them to a value"
            )));
        }
        let start = ranges
            .iter()
            .zip(&own)
            .map(|(it, own)| (own - it.low) / (it.high - it.low));
        let targets = book.questions.iter().map(|it| match it.fact.claim {
            Claim::Between(low, high) => {
                [low + MARGIN * (high - low), high - MARGIN * (high - low)]
            }
            Claim::Observed(value) => [value; 2],
        });
        Ok(Self {
            start: start.collect(),
            targets: targets.collect(),
            book,
            ranges,
            own,
            control,
        })
    }

    /// Cut to six digits, so that the scenario as written is the one that was tried.
    fn value(&self, index: usize, at: f64) -> f64 {
        let Uncertainty { low, high, .. } = self.ranges[index];
        match at == self.start[index] {
            true => self.own[index],
            false => significant(low + at * (high - low), 6).clamp(low, high),
        }
    }

    fn trial(&self, at: Vec<f64>) -> Result<Trial, String> {
        let moved = (0..at.len()).filter(|&index| at[index] != self.start[index]);
        let settings = moved.map(|it| Setting::new(&self.ranges[it].key, self.value(it, at[it])));
        let scenario = self.book.scenario.with_settings(&settings.collect_vec());
        let scenario = self.refitted(scenario.map_err(|error| error.to_string())?)?;
        let figures = answers(&self.book.questions, &scenario, self.control.cancel);
        let figures: Vec<f64> = figures.into_iter().try_collect()?;
        match figures.iter().position(|it| !it.is_finite()) {
            Some(fact) => Err(format!(
                "the model has no figure for {}",
                quoted(&self.book.questions[fact].fact.name)
            )),
            None => Ok(Trial { at, figures }),
        }
    }

    fn refitted(&self, scenario: Scenario) -> Result<Scenario, String> {
        match can_be_refitted(&scenario) {
            true => Ok(fit(&scenario, self.control.cancel)
                .map_err(|it| it.to_string())?
                .0),
            false => Ok(scenario),
        }
    }

    fn is_met(&self, trial: &Trial) -> bool {
        (self.book.questions.iter().zip(&trial.figures))
            .all(|(it, &figure)| holds(it.fact.claim, figure) == Some(true))
    }

    /// What a fact's miss is measured in.
    fn size(&self, fact: usize) -> f64 {
        let [low, high] = self.targets[fact];
        low.abs().max(high.abs()).max(f64::MIN_POSITIVE)
    }

    fn cost(&self, trial: &Trial) -> f64 {
        let moved: f64 = trial
            .at
            .iter()
            .zip(&self.start)
            .map(|(a, b)| (a - b).powi(2) / 2.0)
            .sum();
        let miss = |(fact, &figure): (usize, &f64)| {
            let [low, high] = self.targets[fact];
            // Half of the margin is free, or no step could end exactly enough to be taken.
            let slack = MARGIN * (high - low) / 2.0;
            (low - slack - figure).max(figure - high - slack).max(0.0) / self.size(fact)
        };
        moved + PENALTY * trial.figures.iter().enumerate().map(miss).sum::<f64>()
    }

    /// The best point that is reached from `here`, with the slopes near it.
    fn descend(&self, mut here: Trial) -> Result<(Trial, Vec<Vec<f64>>), Error> {
        let (mut reach, mut slopes) = (0.5, self.slopes(&here));
        for round in 1..=MOST_ROUNDS {
            self.control.check()?;
            self.control
                .working(|| format!("fitting to the facts: {}", counted(round, "round")));
            let is_in_range = here.at.iter().all(|at| (0.0..=1.0).contains(at));
            let (next, _) = self.nearest(&here, &slopes, reach);
            let step = next
                .iter()
                .zip(&here.at)
                .map(|(a, b)| (a - b).abs())
                .fold(0.0, f64::max);
            let is_near = step < LEAST_REACH || here.at == self.start;
            if (is_in_range && is_near && self.is_met(&here))
                || step == 0.0
                || (reach < LEAST_REACH && is_in_range)
            {
                break;
            }
            match self.trial(next) {
                Ok(next) if self.cost(&next) < self.cost(&here) || !is_in_range => {
                    here = next;
                    if step > 2.0 * DIFFERENCE {
                        slopes = self.slopes(&here);
                    }
                }
                _ => reach = step / 2.0,
            }
        }
        Ok((here, slopes))
    }

    /// By parameter and fact. Those of a parameter that matters to no fact are zero.
    fn slopes(&self, here: &Trial) -> Vec<Vec<f64>> {
        let slopes_of = |index: usize| {
            let inwards = if here.at[index] > 0.5 {
                -DIFFERENCE
            } else {
                DIFFERENCE
            };
            let mut slopes = [inwards, -inwards].into_iter().filter_map(|step| {
                let mut at = here.at.clone();
                at[index] = (at[index] + step).clamp(0.0, 1.0);
                let step = Some(at[index] - here.at[index]).filter(|&it| it != 0.0)?;
                let there = self.trial(at).ok()?;
                Some(
                    there
                        .figures
                        .iter()
                        .zip(&here.figures)
                        .map(|(a, b)| (a - b) / step)
                        .collect_vec(),
                )
            });
            let matters = |slopes: &Vec<f64>| {
                (slopes.iter().zip(&self.targets))
                    .any(|(slope, [low, high])| slope.abs() > NO_EFFECT * (high - low))
            };
            slopes
                .next()
                .filter(matters)
                .unwrap_or_else(|| vec![0.0; self.targets.len()])
        };
        (0..self.ranges.len())
            .into_par_iter()
            .map(slopes_of)
            .collect()
    }

    /// The least costly point within `reach` if the facts were linear, and each fact's multiplier.
    ///
    /// At given multipliers `m`, the point is `start - slopes * m`, held to its box. Each multiplier
    /// in turn then moves by its fact's miss over the square of its slopes, which can only raise the
    /// dual. The penalty bounds it.
    fn nearest(&self, here: &Trial, slopes: &[Vec<f64>], reach: f64) -> (Vec<f64>, Vec<f64>) {
        let point = |multipliers: &[f64]| {
            let coordinate = |(index, slopes): (usize, &Vec<f64>)| {
                let pull: f64 = slopes.iter().zip(multipliers).map(|(a, b)| a * b).sum();
                (self.start[index] - pull)
                    .clamp(here.at[index] - reach, here.at[index] + reach)
                    .clamp(0.0, 1.0)
            };
            slopes.iter().enumerate().map(coordinate).collect_vec()
        };
        let mut multipliers = vec![0.0; self.targets.len()];
        for (_, (fact, &[low, high])) in
            (0..DUAL_SWEEPS).cartesian_product(self.targets.iter().enumerate())
        {
            let steepness: f64 = slopes.iter().map(|it| it[fact].powi(2)).sum();
            let moves = point(&multipliers).into_iter().zip(&here.at).zip(slopes);
            let figure = here.figures[fact]
                + moves
                    .map(|((to, from), it)| (to - from) * it[fact])
                    .sum::<f64>();
            if steepness > 0.0 {
                let [under, over] =
                    [low, high].map(|end| multipliers[fact] + (figure - end) / steepness);
                let most = PENALTY / self.size(fact);
                multipliers[fact] = (over.max(0.0) + under.min(0.0)).clamp(-most, most);
            }
        }
        (point(&multipliers), multipliers)
    }

    /// Names the facts that fail at the nearest values, and those that keep them from holding.
    fn conflict(&self, nearest: &Trial, slopes: &[Vec<f64>]) -> Error {
        let (_, multipliers) = self.nearest(nearest, slopes, 1.0);
        let each = self
            .book
            .questions
            .iter()
            .zip(&nearest.figures)
            .zip(multipliers);
        let mut named = each.filter_map(|((question, &figure), multiplier)| {
            let Claim::Between(low, high) = question.fact.claim else {
                return None;
            };
            (multiplier != 0.0 || holds(question.fact.claim, figure) == Some(false)).then(|| {
                format!(
                    "{} must be {low} to {high} and comes to {}",
                    quoted(&question.fact.name),
                    significant(figure, 4)
                )
            })
        });
        Error::no_answer(format!(
            "no values within `uncertainty` were found at which all known facts hold. These conflict, with each other or with the ranges; at the nearest values, {}",
            named.join("; ")
        ))
    }
}

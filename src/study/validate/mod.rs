//! The model beside what is known of the city, and beside what is usual for taxis.

#[cfg(test)]
mod next_fares;
mod usual;

use std::sync::Arc;

use itertools::Itertools;

pub use usual::{USUAL, Usual};

use super::facts::{self, FactBook, Figure, Question};
use super::{Control, Error, Setup, Study};
use crate::equilibrium::Cancel;
use crate::formats::{Loaded, significant};
use crate::scenario::message::{counted, listed};
use crate::scenario::{Claim, Fact, FactMeasure, InputError};
use crate::search::solves_to_spend;

/// A city that a search could solve fewer times than this is checked only when that is asked for.
const CHECKED_UNASKED_FROM: u64 = 150;
/// An elasticity nearer to zero has no sign.
const NO_RESPONSE: f64 = 1e-3;

pub struct ValidateRequest;

pub struct Validation {
    /// In the scenario's order.
    pub facts: Vec<Measured>,
    /// For each fleet that works today, in the order of [`USUAL`]. Each claims its usual range.
    pub checks: Vec<Measured>,
}

pub struct Measured {
    pub fact: Fact,
    pub figure: Figure,
    /// Set for a check.
    pub usual: Option<&'static Usual>,
}

impl Study for ValidateRequest {
    type Partial = ();
    type Answer = Validation;

    fn run(&self, setup: &Arc<Setup>, control: Control<()>) -> Result<Validation, Error> {
        setup.check_memory(None)?;
        setup
            .loaded
            .warnings()
            .iter()
            .for_each(|it| control.warn(it));
        control.working(|| "measuring the facts and the fleets".into());
        let validation = Validation::of(
            &FactBook::new(&setup.loaded, |_| true)?,
            &setup.loaded,
            control.cancel,
        )?;
        control.check()?;
        validation.wrong_signs().for_each(|it| control.warn(&it));
        Ok(validation)
    }
}

impl Measured {
    pub fn value(&self) -> Option<f64> {
        self.figure.clone().ok().filter(|it| it.is_finite())
    }

    /// `None` for a test. A known fact that the model has no figure for does not hold.
    pub fn holds(&self) -> Option<bool> {
        facts::holds(self.fact.claim, self.value().unwrap_or(f64::NAN))
    }

    /// Of a test, as a share of what was observed.
    pub fn error(&self) -> Option<f64> {
        let Claim::Observed(observed) = self.fact.claim else {
            return None;
        };
        Some((self.value()? - observed) / observed.abs()).filter(|it| it.is_finite())
    }

    /// `green: busy share is 0.11, not 0.15 to 0.75`.
    fn in_words(&self) -> String {
        match (self.value(), self.fact.claim) {
            (Some(value), Claim::Between(low, high)) => {
                let [value, low, high] = [value, low, high].map(|it| significant(it, 3));
                format!("{} is {value}, not {low} to {high}", self.fact.name)
            }
            _ => format!("{} cannot be measured", self.fact.name),
        }
    }
}

impl Validation {
    fn of(book: &FactBook, loaded: &Loaded, cancel: &Cancel) -> Result<Self, InputError> {
        let (usual, checks): (Vec<_>, Vec<_>) = checks(loaded)?.into_iter().unzip();
        let measured = |questions: &[Question], scenario| {
            let figures = facts::answers(questions, scenario, cancel);
            let each = questions.iter().zip(figures);
            each.map(|(it, figure)| Measured {
                fact: it.fact.clone(),
                figure,
                usual: None,
            })
            .collect_vec()
        };
        let (facts, mut checks) = rayon::join(
            || measured(&book.questions, &book.scenario),
            || measured(&checks, &loaded.scenario),
        );
        checks
            .iter_mut()
            .zip(usual)
            .for_each(|(check, usual)| check.usual = Some(usual));
        Ok(Self { facts, checks })
    }

    /// Refuses a model that a known fact contradicts.
    pub fn check(&self) -> Result<(), Error> {
        failures(&self.facts, "known fact").map_or(Ok(()), |failed| Err(Error::no_answer(failed)))
    }

    /// A sentence for each fleet whose trips answer a change the wrong way.
    pub fn wrong_signs(&self) -> impl Iterator<Item = String> {
        self.checks.iter().filter_map(|check| {
            let (usual, fleet) = (check.usual?, check.fact.fleet.as_ref()?);
            let cause = match usual.lever? {
                facts::Lever::Fare => "a lower fare",
                facts::Lever::Size => "more taxis",
            };
            (check.value()? * usual.range[0].signum() < -NO_RESPONSE).then(|| {
                format!("fleet {fleet} carries fewer riders with {cause}, which real taxis do not")
            })
        })
    }
}

fn failures(all: &[Measured], noun: &str) -> Option<String> {
    let failed = all
        .iter()
        .filter(|it| it.holds() == Some(false))
        .map(Measured::in_words)
        .collect_vec();
    let verb = if failed.len() == 1 { "fails" } else { "fail" };
    (!failed.is_empty()).then(|| {
        format!(
            "{} {verb}: {}",
            counted(failed.len(), noun),
            failed.join("; ")
        )
    })
}

fn checks(loaded: &Loaded) -> Result<Vec<(&'static Usual, Question)>, InputError> {
    let today = loaded.today();
    let scenario = today.apply(&loaded.scenario)?;
    let working =
        (today.design.fleets_in_market(&scenario)).filter(|&it| scenario.on_duty(it) > 0.0);
    let mut checks = Vec::new();
    for (fleet, usual) in working
        .map(|it| scenario.fleet(it))
        .cartesian_product(&USUAL)
    {
        let scale = if usual.measure == FactMeasure::FaresPerTaxiHour {
            fleet.cost.per_hour
        } else {
            1.0
        };
        let fact = Fact {
            name: format!("{}: {}", fleet.name, usual.name),
            source: usual.source.into(),
            measure: usual.measure,
            fleet: Some(fleet.name.clone()),
            claim: Claim::Between(scale * usual.range[0], scale * usual.range[1]),
            ..Fact::default()
        };
        let mut question = Question::new(fact, loaded)?;
        question.lever = usual.lever;
        checks.push((usual, question));
    }
    Ok(checks)
}

/// Why any answer from this scenario is weak, beside [`Loaded::warnings`].
pub(super) fn doubts(setup: &Setup) -> Vec<String> {
    let (scenario, mut doubts) = (setup.scenario(), Vec::new());
    if scenario
        .periods
        .iter()
        .all(|it| it.observed_pickups.is_none() && it.constants.is_none())
    {
        let about = Some(scenario.about.trim())
            .filter(|it| !it.is_empty() && scenario.market().has_zone_constants);
        let about = about
            .map(|it| format!(". It says of itself: {it}"))
            .unwrap_or_default();
        doubts.push(format!(
            "the scenario is fitted to no observed pick-ups{about}"
        ));
    }
    if solves_to_spend(scenario) < CHECKED_UNASKED_FROM {
        doubts.push(
            "the city is large, so its facts and its realism are checked only when it is validated"
                .into(),
        );
        return doubts;
    }
    let checked = facts::without_proposals(&setup.loaded)
        .and_then(|past| Validation::of(&FactBook::known(&past)?, &past, &Cancel::default()));
    match checked {
        Err(error) => doubts.push(format!("its facts could not be checked: {error}")),
        Ok(validation) => {
            doubts.extend(failures(&validation.facts, "known fact"));
            doubts.extend(validation.wrong_signs());
            let odd = validation
                .checks
                .iter()
                .filter(|it| it.holds() == Some(false))
                .collect_vec();
            doubts.extend(match odd.len() {
                ..=2 => failures(&validation.checks, "realism check"),
                many => Some(format!(
                    "{many} realism checks fail ({})",
                    listed(odd.iter().map(|it| &it.fact.name))
                )),
            });
        }
    }
    doubts
}

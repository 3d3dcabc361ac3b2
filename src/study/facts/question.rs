//! A fact as the solves that it takes, and how their figures make its own.

use crate::formats::{AreaReader, Loaded};
use crate::scenario::message::quoted;
use crate::scenario::{Area, Fact, FactMeasure, InputError, Proposal, Scenario};

/// An elasticity is taken between these multiples.
const FACTORS: [f64; 2] = [0.9, 1.1];

#[derive(Clone, Debug)]
pub struct Question {
    pub fact: Fact,
    /// What the figure is the elasticity to.
    pub lever: Option<Lever>,
    /// Where the trips start; `None` for anywhere.
    pub(super) zones: Option<Area>,
    option: Proposal,
    against: Option<Proposal>,
}

/// What an elasticity moves, of the question's fleet or else of all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lever {
    Fare,
    Size,
}

/// One solve.
#[derive(PartialEq)]
pub(super) struct Run<'a> {
    pub option: &'a Proposal,
    moved: Option<(Lever, Option<&'a str>, f64)>,
}

impl Question {
    pub fn new(fact: Fact, loaded: &Loaded) -> Result<Self, InputError> {
        let at_fact =
            |problem: String| InputError::at(format!("the fact {}", quoted(&fact.name)), problem);
        let option = |name: Option<&str>| match name.map(|name| loaded.proposal(Some(name))) {
            None => Ok(loaded.today()),
            Some(found) => found
                .map(|it| it.0)
                .map_err(|error| at_fact(error.to_string())),
        };
        let zones = (!fact.zones.is_empty())
            .then(|| AreaReader::new(&loaded.scenario).read(&fact.zones, None));
        Ok(Self {
            lever: (fact.measure == FactMeasure::FareElasticity).then_some(Lever::Fare),
            zones: zones.transpose().map_err(|(_, problem)| at_fact(problem))?,
            option: option(fact.option.as_deref())?,
            against: fact
                .against
                .as_deref()
                .map(|name| option(Some(name)))
                .transpose()?,
            fact,
        })
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        let moves = match self.lever {
            Some(lever) => FACTORS
                .map(|factor| Some((lever, self.fact.fleet.as_deref(), factor)))
                .to_vec(),
            None => vec![None],
        };
        let options = std::iter::once(&self.option).chain(&self.against);
        options.flat_map(move |option| {
            moves
                .clone()
                .into_iter()
                .map(move |moved| Run { option, moved })
        })
    }

    /// From the figure of each of [`Self::runs`].
    pub(super) fn combine(&self, figures: &[f64]) -> f64 {
        let elasticity = |pair: &[f64]| (pair[1] / pair[0]).ln() / (FACTORS[1] / FACTORS[0]).ln();
        let by_option = match self.lever {
            Some(_) => figures.chunks(FACTORS.len()).map(elasticity).collect(),
            None => figures.to_vec(),
        };
        by_option
            .get(1)
            .map_or(by_option[0], |against| by_option[0] / against - 1.0)
    }
}

impl Run<'_> {
    pub fn scenario(&self, base: &Scenario) -> Result<Scenario, InputError> {
        let mut scenario = self.option.apply(base)?;
        if let Some((lever, name, factor)) = self.moved {
            for fleet in scenario
                .fleets
                .iter_mut()
                .filter(|it| name.is_none_or(|name| it.name == name))
            {
                match lever {
                    Lever::Fare => fleet.fare_factor *= factor,
                    Lever::Size => fleet.size *= factor,
                }
            }
        }
        Ok(scenario)
    }
}

//! What the model makes of each fact: the one measurer behind `validate`, the fit to facts, and the
//! draws that facts rule out.

mod figure;
mod question;

use rayon::prelude::*;

use question::Run;
pub use question::{Lever, Question};

use crate::equilibrium::{Cancel, Equilibrium, Solver};
use crate::formats::{Loaded, ScenarioSource, Setting};
use crate::scenario::parameters::Role;
use crate::scenario::{Claim, Fact, InputError, Scenario};

/// A solve is exact to far less than this share of a figure.
const ROUNDING: f64 = 1e-6;

/// A figure, or why the model has none.
pub type Figure = Result<f64, String>;

/// Facts, with the scenario that they speak of.
#[derive(Clone, Debug)]
pub struct FactBook {
    /// The whole day, unless all the facts are of one period.
    pub scenario: Scenario,
    pub questions: Vec<Question>,
}

impl FactBook {
    /// The facts that `wanted` picks. Each keeps its own period, whichever `loaded` is held to.
    pub fn new(loaded: &Loaded, wanted: impl Fn(&Fact) -> bool) -> Result<Self, InputError> {
        let facts = Vec::from_iter(loaded.scenario.facts.iter().filter(|it| wanted(it)));
        let only = facts.first().and_then(|it| it.period.as_ref());
        let only = only.filter(|_| facts.iter().all(|it| it.period.as_ref() == only));
        let loaded = match &loaded.period {
            Some(period) if !facts.is_empty() && Some(period) != only => {
                ScenarioSource::open(&loaded.argument)?.load(&loaded.settings)?
            }
            _ => loaded.clone(),
        };
        let loaded = loaded.in_period(only.map(String::as_str))?;
        let questions = facts
            .into_iter()
            .map(|fact| Question::new(fact.clone(), &loaded));
        Ok(Self {
            questions: questions.collect::<Result<_, _>>()?,
            scenario: loaded.scenario,
        })
    }

    /// Those that constrain the parameters. Tests never do.
    pub fn known(loaded: &Loaded) -> Result<Self, InputError> {
        Self::new(loaded, |fact| matches!(fact.claim, Claim::Between(..)))
    }

    /// The positions of the known facts that do not hold in `scenario`, a variant of the book's.
    pub fn broken_in(&self, scenario: &Scenario, cancel: &Cancel) -> Result<Vec<usize>, String> {
        let mut broken = Vec::new();
        for (index, figure) in answers(&self.questions, scenario, cancel)
            .into_iter()
            .enumerate()
        {
            broken.extend(
                (holds(self.questions[index].fact.claim, figure?) == Some(false)).then_some(index),
            );
        }
        Ok(broken)
    }
}

/// `None` for a test, which is only shown.
pub fn holds(claim: Claim, figure: f64) -> Option<bool> {
    let Claim::Between(low, high) = claim else {
        return None;
    };
    let slack = ROUNDING * figure.abs();
    Some(low - slack <= figure && figure <= high + slack)
}

/// The scenario with today's behaviour, without any policy that is only proposed: facts are about
/// what has happened.
pub fn without_proposals(loaded: &Loaded) -> Result<Loaded, InputError> {
    let role = |setting: &Setting, scenario: &Scenario| {
        Some(
            scenario.parameters_named(setting.key()).ok()?[0]
                .definition
                .role,
        )
    };
    let is_proposal =
        |it: &Setting| it.edits_fleet_list() || role(it, &loaded.scenario) == Some(Role::Policy);
    let mut past = loaded.clone();
    if loaded.settings.iter().any(is_proposal) {
        let source = ScenarioSource::open(&loaded.argument)?;
        let own = source.load(&[])?.scenario;
        past.settings
            .retain(|it| match it.key().starts_with("fleets.") {
                true => role(it, &own) == Some(Role::Behaviour),
                false => !is_proposal(it),
            });
        past = source
            .load(&past.settings)?
            .in_period(loaded.period.as_deref())?;
    }
    past.scenario = past.scenario.with_fitted_policy()?;
    Ok(past)
}

/// The figure for each question. Those that need the same solve share it.
pub fn answers(questions: &[Question], scenario: &Scenario, cancel: &Cancel) -> Vec<Figure> {
    let mut runs: Vec<Run> = Vec::new();
    for run in questions.iter().flat_map(Question::runs) {
        if !runs.contains(&run) {
            runs.push(run);
        }
    }
    let solve = |run: &Run| -> Result<(Scenario, Equilibrium), String> {
        let own = run.scenario(scenario).map_err(|error| error.to_string())?;
        let solved = Solver::new(&own).solve_until(&run.option.design, &|| cancel.is_cancelled());
        match solved.measures.converged {
            true => Ok((own, solved)),
            false => Err(format!(
                "a solve did not converge, because {}",
                solved.termination.reason()
            )),
        }
    };
    let solved: Vec<_> = runs.par_iter().map(solve).collect();
    let answer = |question: &Question| {
        let figures = question.runs().map(|run| {
            let (_, solved) = (runs.iter().zip(&solved))
                .find(|(it, _)| **it == run)
                .ok_or("it was not solved")?;
            let (own, day) = solved.as_ref().map_err(String::clone)?;
            question.figure_in(own, day)
        });
        Ok(question.combine(&figures.collect::<Result<Vec<_>, _>>()?))
    };
    questions.iter().map(answer).collect()
}

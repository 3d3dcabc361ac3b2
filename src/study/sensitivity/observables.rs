//! Which one measurement of the city would narrow an answer most.
//!
//! Each draw says what a survey would find if that draw were true. A finding that goes closely with
//! the answer, from draw to draw, would rule out most of the draws that disagree about it.

use crate::equilibrium::Cancel;
use crate::formats::Loaded;
use crate::scenario::{Fact, FactMeasure, InputError, Scenario};
use crate::study::facts::{Question, answers};

/// A measurement is taken to be this share off, so one that hardly varies tells nothing.
const SURVEY_ERROR: f64 = 0.05;
/// With fewer draws, or a weaker tie, the best of many measurements could be chance.
const FEWEST_DRAWS: usize = 12;
const LEAST_EXPLAINED: f64 = 0.15;

/// What could be measured today.
#[derive(Clone, Debug)]
pub struct Observables(Vec<Question>);

/// The measurement that would tell most.
#[derive(Clone, Debug, PartialEq)]
pub struct Advice {
    /// Its name is the measurement in a planner's words. Its claim is yet to be found.
    pub fact: Fact,
    /// The share of the answer's variance that it accounts for.
    pub explains: f64,
    /// The least and the most that the draws expect it to find.
    pub expected: [f64; 2],
}

impl Observables {
    pub fn of(loaded: &Loaded) -> Result<Self, InputError> {
        let (scenario, today) = (&loaded.scenario, loaded.today());
        let fact = |measure, name: String| Fact {
            name,
            measure,
            period: loaded.period.clone(),
            ..Fact::default()
        };
        let mut facts = vec![fact(
            FactMeasure::WaitMinutes,
            "a survey of waits across the city".into(),
        )];
        for group in scenario.city.groups() {
            let survey = fact(
                FactMeasure::WaitMinutes,
                format!("a survey of waits in {}", group.name),
            );
            facts.push(Fact {
                zones: vec![group.name.clone()],
                ..survey
            });
        }
        for fleet in today
            .design
            .fleets_in_market(scenario)
            .map(|it| &scenario.fleet(it).name)
        {
            let of_fleet = |measure, what| Fact {
                fleet: Some(fleet.clone()),
                ..fact(measure, format!("a record of {what} of {fleet} taxis"))
            };
            facts.push(of_fleet(FactMeasure::FaresPerTaxiHour, "the hourly fares"));
            facts.push(of_fleet(
                FactMeasure::VacantMinutes,
                "the minutes between the rides",
            ));
        }
        Ok(Self(
            facts
                .into_iter()
                .map(|fact| Question::new(fact, loaded))
                .collect::<Result<_, _>>()?,
        ))
    }

    /// It takes two more solves a draw, so it is added only where fares are in question.
    pub fn add_response_to_fares(&mut self, loaded: &Loaded) -> Result<(), InputError> {
        let name = "a measure of what the last change of fares did to trips".into();
        let fact = Fact {
            name,
            measure: FactMeasure::FareElasticity,
            period: loaded.period.clone(),
            ..Fact::default()
        };
        self.0.push(Question::new(fact, loaded)?);
        Ok(())
    }

    pub fn in_scenario(&self, scenario: &Scenario, cancel: &Cancel) -> Vec<Option<f64>> {
        let figures = answers(&self.0, scenario, cancel).into_iter();
        figures
            .map(|figure| figure.ok().filter(|it| it.is_finite()))
            .collect()
    }

    /// Each draw has what [`Self::in_scenario`] gave, and the figures of the answer.
    pub fn best(&self, draws: &[(&[Option<f64>], Vec<f64>)]) -> Option<Advice> {
        let advice = |(index, question): (usize, &Question)| {
            let found: Vec<f64> = draws
                .iter()
                .map(|it| *it.0.get(index)?)
                .collect::<Option<_>>()?;
            let figures = 0..draws.first()?.1.len();
            let shares = figures.filter_map(|figure| {
                explained(&found, &Vec::from_iter(draws.iter().map(|it| it.1[figure])))
            });
            let shares = Vec::from_iter(shares);
            Some(Advice {
                fact: question.fact.clone(),
                explains: shares.iter().sum::<f64>() / shares.len() as f64,
                expected: [f64::min, f64::max].map(|end| found.iter().copied().fold(found[0], end)),
            })
        };
        let all = self
            .0
            .iter()
            .enumerate()
            .filter(|_| draws.len() >= FEWEST_DRAWS)
            .filter_map(advice);
        all.filter(|it| it.explains >= LEAST_EXPLAINED)
            .max_by(|a, b| a.explains.total_cmp(&b.explains))
    }
}

/// The share of the variance of `answer` that a line through noisy `findings` explains; `None` if
/// the answer does not vary.
fn explained(findings: &[f64], answer: &[f64]) -> Option<f64> {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let covariance = |a: &[f64], b: &[f64]| {
        let (mean_a, mean_b) = (mean(a), mean(b));
        a.iter()
            .zip(b)
            .map(|(a, b)| (a - mean_a) * (b - mean_b))
            .sum::<f64>()
            / a.len() as f64
    };
    let noisy = covariance(findings, findings) + (SURVEY_ERROR * mean(findings)).powi(2);
    Some(covariance(findings, answer).powi(2) / (noisy * covariance(answer, answer)))
        .filter(|it| it.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finding_tells_only_if_it_goes_with_the_answer_and_varies_more_than_its_error() {
        let answer = [1.0, 2.0, 3.0, 4.0];
        assert!(explained(&[5.0, 10.0, 15.0, 20.0], &answer).unwrap() > 0.95);
        assert!(explained(&[10.01, 10.02, 10.03, 10.04], &answer).unwrap() < 0.01);
        assert!(explained(&[5.0, 20.0, 20.0, 5.0], &answer).unwrap() < 1e-9);
        assert_eq!(explained(&answer, &[0.0; 4]), None);
    }
}

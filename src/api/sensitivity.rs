//! How far a comparison survives what is not known.

use std::ops::RangeInclusive;

use super::{Design, Error, Scenario};
use crate::equilibrium::Cancel;
use crate::report::sensitivity as report;
use crate::scenario::NamedDesign;
use crate::study::sensitivity::{Alternative, Base, Draws, Spread, parse_range};

/// The default takes 200 draws from the scenario's `uncertainty`, less any value that a setting gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawOptions {
    /// How many sets of parameters to draw.
    pub count: usize,
    /// Decides them.
    pub seed: u64,
    /// Ranges such as `"matching=0.08..0.2"`, in place of the scenario's.
    pub vary: Vec<String>,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            count: Draws::USUAL,
            seed: 0,
            vary: Vec::new(),
        }
    }
}

impl DrawOptions {
    pub(super) fn sample(&self, scenario: &Scenario) -> Result<Draws, Error> {
        let base = Base {
            settings: scenario.loaded.settings.clone(),
            ..Base::from(&scenario.loaded.scenario)
        };
        let ranges: Result<_, _> = self.vary.iter().map(|text| parse_range(text)).collect();
        ranges
            .and_then(|ranges| Draws::new(base, ranges, self.count, self.seed))
            .map_err(Error::of)
    }
}

/// Designs over the draws.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sensitivity {
    /// One for each design, in the order given.
    pub designs: Vec<SensitivityRow>,
    /// One for each design but the first, in plain words.
    pub sentences: Vec<String>,
    /// The draws that could not be fitted or solved, and so are in none of the figures.
    pub failed_draws: usize,
    json: String,
}

/// One design over the draws. Changes are from the first design, in the same draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SensitivityRow {
    /// From the lowest to the highest, in money an hour.
    pub welfare_change: RangeInclusive<f64>,
    /// From the lowest to the highest, as a share of all trips.
    pub coverage_change: RangeInclusive<f64>,
    /// The share of the draws in which it has the most welfare.
    pub best_share: f64,
    /// The most welfare that it loses to the best design in any draw.
    pub largest_regret: f64,
}

impl Sensitivity {
    /// Every figure and every draw, as `taxiscope sensitivity --json` prints them.
    pub fn to_json(&self) -> String {
        self.json.clone()
    }
}

impl Scenario {
    /// Solves the designs at each draw of the uncertain parameters, with the zone constants
    /// refitted. It is an error if every draw fails.
    pub fn sensitivity(
        &self,
        designs: &[Design],
        options: &DrawOptions,
    ) -> Result<Sensitivity, Error> {
        if designs.len() < 2 {
            return Err(Error::of("give two designs or more"));
        }
        let designs: Vec<NamedDesign> = designs
            .iter()
            .map(|design| self.named(design))
            .collect::<Result<_, _>>()?;
        let (alternatives, draws) = (Alternative::of_designs(&designs), options.sample(self)?);
        let finished = draws.run(&alternatives, &Cancel::default(), &|_| {});
        let report = report::Sensitivity::new(&draws, &alternatives, finished.iter().collect());
        if let Some((_, reason)) = report
            .failures()
            .next()
            .filter(|_| report.summary.solved == 0)
        {
            return Err(Error(format!("every draw failed; in the first, {reason}")));
        }
        let range = |spread: Spread| spread.min..=spread.max;
        let rows = report.summary.designs.iter().map(|design| SensitivityRow {
            welfare_change: range(design.welfare_change.spread),
            coverage_change: range(design.coverage_change.spread),
            best_share: design.best_share,
            largest_regret: design.largest_regret,
        });
        Ok(Sensitivity {
            designs: rows.collect(),
            sentences: report.sentences(),
            failed_draws: report.summary.failed,
            json: report.json(&self.loaded).to_string(),
        })
    }
}

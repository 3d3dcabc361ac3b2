//! How far a comparison survives what is not known.

use std::ops::RangeInclusive;

use super::{Design, Error, Scenario};
use crate::report::Render;
use crate::study::sensitivity::{DrawRequest, Draws, SensitivityRequest, Spread, parse_range};
use crate::study::{Resume, Study};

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
    pub(super) fn request(&self) -> Result<DrawRequest, Error> {
        let vary = self.vary.iter().map(|text| parse_range(text));
        Ok(DrawRequest {
            count: Some(self.count),
            vary: vary.collect::<Result<_, _>>()?,
            seed: self.seed,
        })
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
        let request = SensitivityRequest {
            options: self.options(designs)?,
            draws: options.request()?,
            resume: Resume::default(),
        };
        let drawn = request.answer(&self.0)?;
        drawn.check()?;
        let range = |spread: Spread| spread.min..=spread.max;
        let rows = drawn.summary.designs.iter().map(|design| SensitivityRow {
            welfare_change: range(design.welfare_change.spread),
            coverage_change: range(design.coverage_change.spread),
            best_share: design.best_share,
            largest_regret: design.largest_regret,
        });
        Ok(Sensitivity {
            designs: rows.collect(),
            sentences: drawn.sentences(),
            failed_draws: drawn.summary.failed,
            json: drawn.json().to_string(),
        })
    }
}

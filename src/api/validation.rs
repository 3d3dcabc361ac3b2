//! The model beside the facts.

use super::{Error, Scenario};
use crate::study::Study;
use crate::study::validate::{Measured, ValidateRequest};

/// The model's figure for each fact of the scenario, and for each check of realism.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Validation {
    /// In the scenario's order.
    pub facts: Vec<ValidationRow>,
    /// For each fleet that works today, against what is usual for taxis.
    pub checks: Vec<ValidationRow>,
    json: String,
}

/// One fact or check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ValidationRow {
    /// What the scenario calls the fact, or the fleet and what is checked.
    pub name: String,
    /// `None` where there is nothing to measure, or a solve failed.
    pub value: Option<f64>,
    /// Whether the value is within the range; `None` for a test, which has none.
    pub holds: Option<bool>,
}

impl Validation {
    /// Every figure, as `taxiscope validate --json` prints them.
    pub fn to_json(&self) -> String {
        self.json.clone()
    }
}

impl Scenario {
    /// Sets the model beside the facts. A fact that does not hold is no error: see its row.
    pub fn validate(&self) -> Result<Validation, Error> {
        let validation = ValidateRequest.answer(&self.0)?;
        let row = |it: &Measured| ValidationRow {
            name: it.fact.name.clone(),
            value: it.value(),
            holds: it.holds(),
        };
        Ok(Validation {
            facts: validation.facts.iter().map(row).collect(),
            checks: validation.checks.iter().map(row).collect(),
            json: validation.json(&self.0.loaded).to_string(),
        })
    }

    /// Why any answer from this scenario is weak; show these first. The first call takes about a
    /// dozen solves.
    pub fn weaknesses(&self) -> Vec<String> {
        [&self.0.loaded.warnings(), self.0.doubts()].concat()
    }
}

//! The files of saved state. They hold designs and parameters, never results, so whatever is read
//! back is solved again on the scenario as it now is.

use serde::{Deserialize, Serialize};

use crate::formats::NamedOption;

const FORMAT: u64 = 1;

/// A kept design, or with a baseline the design that an explorer was editing.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    format: u64,
    /// For people who look in the folder.
    scenario: String,
    #[serde(flatten)]
    pub saved: NamedOption,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baseline: Option<NamedOption>,
    /// The user chose the baseline, which is otherwise the design that was opened.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub pinned: bool,
    /// The period on screen; without one, the whole day.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub period: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    Damaged,
    Newer,
}

impl Record {
    pub fn new(scenario: &str, saved: NamedOption) -> Self {
        Self {
            format: FORMAT,
            scenario: scenario.into(),
            saved,
            baseline: None,
            pinned: false,
            period: None,
        }
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, Unreadable> {
        let value: serde_json::Value =
            serde_json::from_slice(bytes).map_err(|_| Unreadable::Damaged)?;
        match value["format"].as_u64() {
            Some(FORMAT) => serde_json::from_value(value).map_err(|_| Unreadable::Damaged),
            Some(format) if format > FORMAT => Err(Unreadable::Newer),
            _ => Err(Unreadable::Damaged),
        }
    }
}

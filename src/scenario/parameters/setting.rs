//! `KEY=VALUE`: one change to a scenario, and what parameters must meet together.

use std::fmt;
use std::str::FromStr;

use crate::scenario::message::quoted;
use crate::scenario::{InputError, MarketKind, Scenario};

/// At 1, a zone that loses taxis loses riders as fast, and the street market has many equilibria.
const MOST_FEEDBACK: f64 = 0.9;

/// A key such as `fleets.A.fare.per_km`, and the value that it takes in place of the scenario's.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Setting {
    key: String,
    value: String,
}

impl Setting {
    /// Both are checked when the setting is applied.
    pub fn new(key: impl Into<String>, value: impl ToString) -> Self {
        let (key, value) = (key.into(), value.to_string());
        Self { key, value }
    }

    /// The part before `=`.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The part after `=`.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// Whether it adds, renames or removes a fleet.
    pub(crate) fn edits_fleet_list(&self) -> bool {
        let is_named = self.key.ends_with(".like") || self.key.ends_with(".name");
        self.key.starts_with("fleets.") && (is_named || self.value == "none")
    }

    /// Whether it sets all that `other` sets, as `fleets.*.fare` does for `fleets.A.fare.base`.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        leads_to(&self.key, &other.key)
    }

    /// Whether there may be a value that both set.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let mut steps = self.key.split('.').zip(other.key.split('.'));
        steps.all(|(ours, theirs)| ours == theirs || ours == "*" || theirs == "*")
            || self.covers(other)
            || other.covers(self)
    }
}

/// Whether `key` is `pattern` or lies under it. A `*` stands for a name, which may hold dots.
fn leads_to(pattern: &str, key: &str) -> bool {
    let Some((before, after)) = pattern.split_once('*') else {
        return (key.strip_prefix(pattern))
            .is_some_and(|end| end.is_empty() || end.starts_with('.'));
    };
    key.strip_prefix(before).is_some_and(|rest| {
        let mut ends = rest
            .match_indices('.')
            .map(|(at, _)| at)
            .chain([rest.len()]);
        ends.any(|end| leads_to(after, &rest[end..]))
    })
}

/// Parameters that are each within their bounds, but cannot hold together.
pub struct Conflict {
    /// The one most likely to be at fault comes first.
    pub keys: &'static [&'static str],
    pub problem: String,
}

impl Scenario {
    /// The scenario with its parameters changed, in order. For tables, see [`Self::reloaded_with`].
    pub fn with_settings(&self, settings: &[Setting]) -> Result<Self, InputError> {
        let mut scenario = self.clone();
        let mut street_only = None;
        for Setting { key, value: text } in settings {
            for parameter in self.parameters_named(key).map_err(InputError::new)? {
                let definition = parameter.definition;
                let value = (definition.parse(text)).map_err(|mend| {
                    InputError::new(format!("{key} is {}; {mend}", quoted(text)))
                })?;
                definition.store(&mut scenario, parameter.owner, value);
                street_only = street_only.or(definition.is_street_only.then_some(key));
            }
        }
        if let Some(key) = street_only.filter(|_| scenario.market != MarketKind::Street) {
            return Err(InputError::new(format!(
                "{key} belongs to the street market; set market=street too"
            )));
        }
        let mut designs = std::mem::take(&mut scenario.designs);
        (designs.iter_mut()).for_each(|it| it.design = it.design.without_free_fleets(&scenario));
        scenario.designs = designs;
        match scenario.conflict() {
            Some(conflict) => Err(InputError::new(conflict.problem)),
            None => Ok(scenario),
        }
    }

    /// False for a setting of a period that is left out of this run.
    pub fn has_period_of(&self, setting: &Setting) -> bool {
        !setting.key.starts_with("periods.") || self.parameters_named(&setting.key).is_ok()
    }

    pub fn conflict(&self) -> Option<Conflict> {
        let (modes, types) = (
            self.travellers.mode_dispersion,
            self.travellers.type_dispersion,
        );
        let feedback = self.matching_power * modes / types;
        if types < modes {
            Some(Conflict {
                keys: &["travellers.type_dispersion", "travellers.mode_dispersion"],
                problem: format!(
                    "travellers.type_dispersion ({types}) is below mode_dispersion ({modes}); make it at least as large, as fleets are closer substitutes than modes"
                ),
            })
        } else if self.market == MarketKind::Street && feedback > MOST_FEEDBACK + 1e-12 {
            Some(Conflict {
                keys: &[
                    "travellers.type_dispersion",
                    "matching_power",
                    "travellers.mode_dispersion",
                    "market",
                ],
                problem: format!(
                    "matching_power * mode_dispersion / type_dispersion is {feedback:.3}, over the street market's limit of {MOST_FEEDBACK}: a zone that lost taxis would lose riders as fast, until it had none; raise type_dispersion or lower matching_power"
                ),
            })
        } else {
            None
        }
    }
}

impl FromStr for Setting {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        match text.split_once('=') {
            Some((key, value)) if !key.trim().is_empty() => Ok(Self::new(key.trim(), value.trim())),
            _ => Err(InputError::new(format!(
                "{} is not KEY=VALUE; write it like demand_scale=1.15",
                quoted(text)
            ))),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}={}", self.key, self.value)
    }
}

impl From<Setting> for String {
    fn from(setting: Setting) -> Self {
        setting.to_string()
    }
}

impl TryFrom<String> for Setting {
    type Error = InputError;

    fn try_from(text: String) -> Result<Self, InputError> {
        text.parse()
    }
}

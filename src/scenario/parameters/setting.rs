//! `KEY=VALUE`: one change to a scenario, and what parameters must meet together.

use std::fmt;
use std::str::FromStr;

use super::{Needs, PARAMETERS};
use crate::scenario::message::{listed, quoted};
use crate::scenario::{ClassId, InputError, MarketKind, Scenario, Share, VacantSearch};

/// At 1, a zone that loses taxis loses riders as fast, and the street market has many equilibria.
const MOST_FEEDBACK: f64 = 0.9;
const MODES: &str = "travellers.mode_dispersion";
const TYPES: &str = "travellers.type_dispersion";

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

/// Whether a key is that of a parameter which only cruising has, whatever the names in it.
pub fn belongs_to_cruising(key: &str) -> bool {
    let mut rows = PARAMETERS.iter().filter(|row| row.needs == Needs::Cruising);
    rows.any(|row| leads_to(&row.key_for_all(), key))
}

/// Parameters that are each within their bounds, but cannot hold together.
pub struct Conflict {
    /// The one most likely to be at fault comes first.
    pub keys: Vec<String>,
    pub problem: String,
}

impl Scenario {
    /// The scenario with its parameters changed, in order. For tables, see [`Self::reloaded_with`].
    pub fn with_settings(&self, settings: &[Setting]) -> Result<Self, InputError> {
        let mut scenario = self.clone();
        let mut given = Vec::new();
        for Setting { key, value: text } in settings {
            for parameter in self.parameters_named(key).map_err(InputError::new)? {
                let definition = parameter.definition;
                let value = (definition.parse(text)).map_err(|mend| {
                    InputError::new(format!("{key} is {}; {mend}", quoted(text)))
                })?;
                definition.store(&mut scenario, parameter.owner, value);
                given.push((key, definition));
            }
        }
        if let Some((key, definition)) = given.iter().find(|(_, it)| !it.needs.is_met_by(&scenario))
        {
            return Err(InputError::new(definition.out_of_place(key)));
        }
        if self.market().cruises && !scenario.market().cruises {
            scenario.forget_cruising();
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

    /// Drops what another market has no use for. Constants that were fitted for cruising go too.
    fn forget_cruising(&mut self) {
        (self.vacant_search, self.wait_floor_h, self.wait_shape) =
            (VacantSearch::default(), 0.0, 1.0);
        self.rider_classes.clear();
        for fleet in &mut self.fleets {
            fleet.wander = None;
            fleet.suits.clear();
        }
        self.periods
            .iter_mut()
            .for_each(|period| period.constants = None);
        self.uncertainty
            .retain(|range| !belongs_to_cruising(&range.key));
        self.fitted_with
            .retain(|(key, _)| !belongs_to_cruising(key));
        self.observed
            .iter_mut()
            .for_each(|observed| observed.fleets.clear());
    }

    pub fn conflict(&self) -> Option<Conflict> {
        let (modes, types) = (
            self.travellers.mode_dispersion,
            self.travellers.type_dispersion,
        );
        if types < modes {
            return Some(Conflict {
                keys: vec![TYPES.into(), MODES.into()],
                problem: format!(
                    "travellers.type_dispersion ({types}) is below mode_dispersion ({modes}); make it at least as large, as fleets are closer substitutes than modes"
                ),
            });
        }
        let mut kinds = std::iter::once(None).chain(self.class_ids().map(Some));
        kinds
            .find_map(|class| self.runaway_feedback(class))
            .or_else(|| self.excess_of_shares())
    }

    fn runaway_feedback(&self, class: Option<ClassId>) -> Option<Conflict> {
        let feedback = self.habits(class).feedback();
        let own =
            class.map(|class| format!("rider_classes.{}.matching_power", self.class(class).name));
        let power = own.as_deref().unwrap_or("matching_power");
        let keys = own
            .as_deref()
            .into_iter()
            .chain([TYPES, "matching_power", MODES, "market"]);
        (self.market == MarketKind::Street && feedback > MOST_FEEDBACK + 1e-12).then(|| Conflict {
        keys: keys.map(String::from).collect(),
        problem: format!(
            "{power} * mode_dispersion / type_dispersion is {feedback:.3}, over the street market's limit of {MOST_FEEDBACK}: a zone that lost taxis would lose riders as fast, until it had none; raise type_dispersion or lower matching_power"
        ),
    })
    }

    fn excess_of_shares(&self) -> Option<Conflict> {
        let zone = self
            .city
            .zone_ids()
            .find(|&zone| self.share_in_classes(zone) > 1.0 + 1e-9)?;
        let classes = self.rider_classes.iter();
        let place = match classes
            .clone()
            .any(|class| matches!(class.share, Share::ByZone { .. }))
        {
            true => format!(" in zone {}", quoted(&self.city.zone(zone).id)),
            false => String::new(),
        };
        let each = self.class_ids().map(Some).map(|class| {
            format!(
                "{} {}",
                self.class_name(class),
                self.class_share(class, zone)
            )
        });
        Some(Conflict {
            keys: classes
                .map(|class| format!("rider_classes.{}.share", class.name))
                .collect(),
            problem: format!(
                "the shares of the rider classes add up to {}{place} ({}); together they can be at most 1",
                (self.share_in_classes(zone) * 1e9).round() / 1e9,
                listed(each)
            ),
        })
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

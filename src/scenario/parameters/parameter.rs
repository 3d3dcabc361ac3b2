//! A scenario's parameters by their keys.

use super::definition::{Definition, Domain, Needs, Owner, Scope, Value};
use super::table::{ON_DUTY, PARAMETERS};
use crate::scenario::Scenario;
use crate::scenario::message::{did_you_mean, quoted};

/// One row of the table, for one fleet or period if it has a value for each.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Such as `fleets.A.fare.per_km` or `periods.night.on_duty`.
    pub key: String,
    pub value: Value,
    pub definition: &'static Definition,
    pub owner: Owner,
    /// Whether it has no value of its own, and follows another parameter.
    pub is_inherited: bool,
}

impl Parameter {
    /// Such as "Fare per km, green".
    pub fn label(&self, scenario: &Scenario) -> String {
        let (period, fleet) = scenario.names_of(self.owner);
        let parts = [Some(self.definition.label), period, fleet];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// Such as `HK$/km`; empty for a word or a pure number.
    pub fn unit(&self, scenario: &Scenario) -> String {
        let currency = Some(scenario.currency.as_str()).filter(|it| !it.is_empty());
        self.definition
            .unit
            .replace('$', currency.unwrap_or("money"))
    }
}

impl Definition {
    /// The key of its value for a fleet and a period or class of these names. Either may be `*`.
    pub fn key_for(&self, part: Option<&str>, fleet: Option<&str>) -> String {
        let key = self.key;
        match (self.scope, part, fleet) {
            (_, None, None) => key.to_owned(),
            (_, None, Some(fleet)) => format!("fleets.{fleet}.{key}"),
            (Scope::Class, Some(class), _) => format!("rider_classes.{class}.{key}"),
            (Scope::Suits, Some(class), Some(fleet)) => format!("fleets.{fleet}.{key}.{class}"),
            (_, Some(period), None) => format!("periods.{period}.{key}"),
            (_, Some(period), Some(fleet)) => format!("periods.{period}.{key}.{fleet}"),
        }
    }

    /// With `*` for each name.
    pub fn key_for_all(&self) -> String {
        let part = matches!(self.scope, Scope::Period | Scope::Class | Scope::Suits).then_some("*");
        self.key_for(
            part,
            matches!(self.scope, Scope::Fleet | Scope::Suits).then_some("*"),
        )
    }

    /// The row that it inherits from.
    pub fn parent(&self) -> Option<&'static Self> {
        let key = self.inherits?;
        PARAMETERS
            .iter()
            .find(|row| row.scope == Scope::Scenario && row.key == key)
    }

    /// What to say to someone who gives `key`, which is of this row, in a market that has no use for it.
    pub fn out_of_place(&self, key: &str) -> String {
        match self.needs {
            Needs::Cruising => format!(
                "{key} belongs to cruising taxis; set market=street and vacant_search=cruising too"
            ),
            Needs::NoCruising => {
                format!("{key} has no effect on cruising taxis; set the fleet's wander instead")
            }
            Needs::Street | Needs::Nothing => {
                format!("{key} belongs to the street market; set market=street too")
            }
        }
    }
}

impl Scenario {
    /// The parameters that have an effect, in the order of a scenario file.
    pub fn parameters(&self) -> Vec<Parameter> {
        let has_effect = |parameter: &Parameter| match parameter.owner.period {
            Some(period) => {
                self.periods[period].on_duty.by_fleet.is_empty() == parameter.owner.fleet.is_none()
            }
            None => parameter.definition.needs.is_met_by(self),
        };
        self.all_parameters().filter(has_effect).collect()
    }

    /// The parameter with exactly this key, or those that it stands for with `*` for a name.
    pub fn parameters_named(&self, key: &str) -> Result<Vec<Parameter>, String> {
        let is_named = |parameter: &Parameter| {
            let (period, fleet) = self.names_of(parameter.owner);
            let (any_period, any_fleet) = (period.map(|_| "*"), fleet.map(|_| "*"));
            [
                (period, fleet),
                (any_period, fleet),
                (period, any_fleet),
                (any_period, any_fleet),
            ]
            .into_iter()
            .any(|(period, fleet)| parameter.definition.key_for(period, fleet) == key)
        };
        let found: Vec<_> = self.all_parameters().filter(is_named).collect();
        if found.is_empty() {
            return Err(self.unknown_parameter(key));
        }
        Ok(found)
    }

    /// Checks that `key` names numbers which may lie anywhere from `low` to `high`.
    pub fn check_range(&self, key: &str, low: f64, high: f64) -> Result<(), String> {
        let Parameter {
            definition, value, ..
        } = self.parameters_named(key)?.swap_remove(0);
        if matches!(definition.domain, Domain::Numbers(bounds) if bounds.is_whole) {
            return Err(format!(
                "{key} is a whole number, so it cannot be drawn from a range"
            ));
        }
        if value.number().is_none() {
            return Err(format!("{key} is not a number, so it has no range"));
        }
        for end in [low, high] {
            definition.parse(&end.to_string()).map_err(|mend| {
                format!("the range of {key}, {low} to {high}, crosses its bounds; {mend}")
            })?;
        }
        if low > high {
            return Err(format!(
                "the range of {key} runs from {low} down to {high}; put the low end first"
            ));
        }
        Ok(())
    }

    fn all_parameters(&self) -> impl Iterator<Item = Parameter> {
        let (fleets, classes) = (|| self.fleet_ids().map(Some), || self.class_ids().map(Some));
        let periods = (0..self.periods.len()).filter(|_| self.periods.are_named());
        let owner = |fleet, period, class| Owner {
            fleet,
            period,
            class,
        };
        let mut owners = vec![(Scope::Scenario, Owner::default())];
        owners.extend(classes().map(|class| (Scope::Class, owner(None, None, class))));
        for fleet in fleets() {
            owners.push((Scope::Fleet, owner(fleet, None, None)));
            owners.extend(classes().map(|class| (Scope::Suits, owner(fleet, None, class))));
        }
        for period in periods.map(Some) {
            let fleets = std::iter::once(None).chain(fleets());
            owners.extend(fleets.map(|fleet| (Scope::Period, owner(fleet, period, None))));
        }
        owners.into_iter().flat_map(move |(scope, owner)| {
            let rows = PARAMETERS.iter().filter(move |row| row.scope == scope);
            rows.filter_map(move |definition| self.parameter(definition, owner))
        })
    }

    /// `None` for a share that differs by zone.
    pub fn parameter(&self, definition: &'static Definition, owner: Owner) -> Option<Parameter> {
        let (own, (part, fleet)) = ((definition.get)(self, owner), self.names_of(owner));
        Some(Parameter {
            key: definition.key_for(part, fleet),
            value: own.or_else(|| (definition.parent()?.get)(self, Owner::default()))?,
            definition,
            owner,
            is_inherited: own.is_none(),
        })
    }

    /// Those of its period or class, and of its fleet.
    fn names_of(&self, owner: Owner) -> (Option<&str>, Option<&str>) {
        let period = owner
            .period
            .map(|period| self.periods[period].name.as_str());
        let class = owner.class.map(|class| self.class(class).name.as_str());
        (
            period.or(class),
            owner.fleet.map(|fleet| self.fleet(fleet).name.as_str()),
        )
    }

    fn unknown_parameter(&self, key: &str) -> String {
        let keys: Vec<_> = self
            .all_parameters()
            .map(|parameter| parameter.key)
            .collect();
        let mend = match key.contains(ON_DUTY.key) && !self.periods.are_named() {
            true => "only a scenario with periods has shares on duty".into(),
            false => did_you_mean(key, keys.iter().map(String::as_str)),
        };
        format!("there is no parameter {}; {mend}", quoted(key))
    }

    /// The position of the period with this name, in any letter case.
    pub fn period_named(&self, name: &str) -> Result<usize, String> {
        let (name, quote) = (name.trim(), quoted(name));
        if !self.periods.are_named() {
            return Err(format!(
                "there is no period {quote}, as the scenario has no `periods`"
            ));
        }
        let names = || self.periods.iter().map(|period| period.name.as_str());
        (names().position(|each| each.to_lowercase() == name.to_lowercase())).ok_or_else(|| {
            format!(
                "there is no period {quote}; {}",
                did_you_mean(name, names())
            )
        })
    }
}

//! Every number of the format: its key, meaning and range. Feeds the reader, writer and schema.

use crate::formats::Result;
use crate::formats::table::{Column, Row};
use crate::formats::yaml::{Field, Mapping};
use crate::scenario::{Fleet, Link, Scenario};

#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    pub key: &'static str,
    pub about: &'static str,
    pub least: f64,
    pub most: f64,
    pub default: Option<f64>,
}

/// The bounds leave room for any currency, and refuse only what has no meaning in the model.
const MOST_MONEY: f64 = 1e9;
const LEAST_MONEY: f64 = 1e-6;

const fn within(key: &'static str, least: f64, most: f64, about: &'static str) -> Quantity {
    Quantity {
        key,
        about,
        least,
        most,
        default: None,
    }
}

const fn price(key: &'static str, about: &'static str) -> Quantity {
    within(key, 0.0, MOST_MONEY, about)
}

const fn hourly_value(key: &'static str, about: &'static str) -> Quantity {
    within(key, LEAST_MONEY, MOST_MONEY, about)
}

const fn dispersion(key: &'static str, about: &'static str) -> Quantity {
    within(key, 1.0 / MOST_MONEY, 1.0 / LEAST_MONEY, about)
}

pub const DEMAND_SCALE: Quantity =
    within("demand_scale", 1e-6, 1e6, "multiplies all trips").or(1.0);
pub const MATCHING: Quantity = within(
    "matching",
    1e-6,
    1e6,
    "a customer's wait in hours with one vacant taxi per km²",
);
pub const UNSERVED_WAIT: Quantity = within(
    "unserved_wait_h",
    0.0,
    1e3,
    "hours of wait counted for a zone with no taxi",
)
.or(1.0);

pub const VALUE_OF_TIME: Quantity = hourly_value("value_of_time", "money per hour in a vehicle");
pub const VALUE_OF_WAITING: Quantity =
    hourly_value("value_of_waiting", "money per hour of waiting for a taxi");
pub const OTHER_COST: Quantity = price("other_cost_per_km", "money per km without a taxi");
pub const MODE_DISPERSION: Quantity = dispersion(
    "mode_dispersion",
    "how sharply cost decides taxi or not, per unit of money",
);
pub const TYPE_DISPERSION: Quantity = dispersion(
    "type_dispersion",
    "how sharply cost decides the fleet, per unit of money",
);
pub const TAXI_PENALTY: Quantity =
    price("taxi_penalty", "dislike of taxis, in money per ride").or(0.0);

pub const FLEET_SIZE: Quantity = within("size", 0.0, 1e8, "taxis on the road");
pub const SEARCH_DISPERSION: Quantity = dispersion(
    "search_dispersion",
    "how sharply vacant taxis follow profit, per unit of money",
);
pub const FARE_BASE: Quantity = price("base", "fare per ride").or(0.0);
pub const FARE_PER_KM: Quantity = price("per_km", "fare per km");
pub const FARE_PER_HOUR: Quantity = price("per_hour", "fare per hour");
pub const COST_PER_KM: Quantity = price("per_km", "running cost per km");
pub const COST_PER_HOUR: Quantity = hourly_value("per_hour", "running cost per hour");

pub const AREA: Quantity = within("area_km2", 0.0, 1e7, "land area in km²");
pub const LENGTH: Quantity = within("length_km", 0.0, 1e5, "a link's length in km");
pub const TIME: Quantity = within("time_h", 0.0, 1e4, "hours to drive a link when it is empty");
pub const CAPACITY: Quantity = within("capacity", 1e-3, 1e12, "vehicles an hour");
pub const ALPHA: Quantity = within(
    "alpha",
    0.0,
    1e6,
    "the share by which time grows at capacity",
)
.or(Link::DEFAULT_ALPHA);
pub const POWER: Quantity =
    within("power", 0.0, 20.0, "the power of flow over capacity").or(Link::DEFAULT_POWER);
pub const TRIPS_PER_ZONE: Quantity =
    within("trips_per_zone", 1e-6, 1e9, "trips an hour from each zone");

pub const MARKET: [Quantity; 3] = [DEMAND_SCALE, MATCHING, UNSERVED_WAIT];
pub const TRAVELLERS: [Quantity; 6] = [
    VALUE_OF_TIME,
    VALUE_OF_WAITING,
    OTHER_COST,
    MODE_DISPERSION,
    TYPE_DISPERSION,
    TAXI_PENALTY,
];
pub const FARE: [Quantity; 3] = [FARE_BASE, FARE_PER_KM, FARE_PER_HOUR];
pub const COST: [Quantity; 2] = [COST_PER_KM, COST_PER_HOUR];

impl Quantity {
    const fn or(mut self, default: f64) -> Self {
        self.default = Some(default);
        self
    }

    /// The value, or the mend if it is out of range.
    pub fn check(&self, value: f64) -> std::result::Result<f64, String> {
        let mend = match value {
            _ if (self.least..=self.most).contains(&value) => return Ok(value),
            _ if value <= 0.0 && self.least > 0.0 => "it must be above zero".into(),
            _ if value < 0.0 => "it cannot be negative".into(),
            _ if value < self.least => format!("it must be at least {}", bound(self.least)),
            _ => format!("it must be at most {}", bound(self.most)),
        };
        Err(format!("{mend} ({})", self.about))
    }

    /// Reads the value from its mapping; a default that is used is added to `assumptions`.
    pub fn read(&self, mapping: &Mapping, assumptions: &mut Vec<String>) -> Result<f64> {
        match self.default {
            Some(default) if mapping.optional(self.key).is_none() => {
                let key = mapping.0.key_of(self.key);
                assumptions.push(format!("{key} is not given, so it is {default}"));
                Ok(default)
            }
            _ => self.of_field(&mapping.required(self.key, self.about)?),
        }
    }

    fn of_field(&self, field: &Field) -> Result<f64> {
        self.check(field.number()?)
            .map_err(|mend| field.wrong(mend))
    }

    pub fn of_cell(&self, row: Row, column: Column) -> Result<f64> {
        self.check(row.number(column)?)
            .map_err(|mend| row.wrong(column, mend))
    }
}

fn bound(value: f64) -> String {
    if (1e-3..=1e4).contains(&value) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

pub fn keys(quantities: &[Quantity]) -> Vec<&'static str> {
    quantities.iter().map(|quantity| quantity.key).collect()
}

/// A number that a [`super::Setting`] can change.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Such as `fleets.A.fare.per_km`.
    pub key: String,
    pub value: f64,
    pub about: &'static str,
}

/// The scenario's numbers outside its tables, in the order of a scenario file.
pub fn parameters(scenario: &Scenario) -> Vec<Parameter> {
    let market = [
        scenario.demand_scale,
        scenario.matching,
        scenario.unserved_wait_h,
    ];
    let people = scenario.travellers;
    let travellers = [
        people.value_of_time,
        people.value_of_waiting,
        people.other_cost_per_km,
        people.mode_dispersion,
        people.type_dispersion,
        people.taxi_penalty,
    ];
    let mut all = group("", &MARKET, &market);
    all.extend(group("travellers.", &TRAVELLERS, &travellers));
    all.extend(scenario.fleets.iter().flat_map(fleet_parameters));
    all
}

fn fleet_parameters(fleet: &Fleet) -> Vec<Parameter> {
    let (own, fare, cost) = (format!("fleets.{}.", fleet.name), fleet.fare, fleet.cost);
    [
        group(&own, &[FLEET_SIZE], &[fleet.size]),
        group(
            &format!("{own}fare."),
            &FARE,
            &[fare.base, fare.per_km, fare.per_hour],
        ),
        group(&format!("{own}cost."), &COST, &[cost.per_km, cost.per_hour]),
        group(&own, &[SEARCH_DISPERSION], &[fleet.search_dispersion]),
    ]
    .concat()
}

fn group(prefix: &str, quantities: &[Quantity], values: &[f64]) -> Vec<Parameter> {
    let parameter = |(quantity, &value): (&Quantity, &f64)| Parameter {
        key: format!("{prefix}{}", quantity.key),
        value,
        about: quantity.about,
    };
    quantities.iter().zip(values).map(parameter).collect()
}

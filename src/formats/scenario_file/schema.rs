//! The parts of the schema that come from tables of our own, and not from the serde types.

use schemars::{Schema, SchemaGenerator, json_schema};
use serde_json::{Value as Json, json};

use super::quantity::{
    ALPHA, AREA, CAPACITY, DRIVER, LENGTH, PICKUPS, POWER, Quantity, RIDER, STREET_AREA, TIME,
};
use crate::scenario::limits::{MAX_LINKS, MAX_ZONES, MAX_ZONES_WITH_TRIPS};
use crate::scenario::parameters::{
    CLASS_SHARE, Definition, Domain, Needs, ON_DUTY, PARAMETERS, SECTIONS, SUITS, Scope, Value,
};
use crate::scenario::{DemandOrigin, FactMeasure};

pub fn sources_of_tables() -> Json {
    json!([
        {"required": ["grid"]},
        {"required": ["zones", "links", "demand"]},
        {"required": ["zones", "links", "periods"]},
    ])
}

pub fn parameters(scope: Scope) -> Schema {
    let mut root = json!({"type": "object"});
    for definition in PARAMETERS.iter().filter(|it| it.scope == scope) {
        let leaf = definition.key.split('.').fold(&mut root, |section, step| {
            let is_required = definition.is_required() && definition.needs != Needs::NoCruising;
            let inner = property(section, step, is_required);
            if let Some((_, about)) = SECTIONS.iter().find(|(key, _)| *key == step) {
                (inner["type"], inner["description"]) = (json!("object"), json!(about));
            }
            inner
        });
        *leaf = parameter(definition);
        if scope == Scope::Class && definition.key == CLASS_SHARE.key {
            let about = "the class's share of every trip, from 0 to 1, or the heading of a column of `zones`";
            *leaf = json!({"description": about, "anyOf": [{"type": "string"}, leaf]});
        }
    }
    root.try_into().unwrap_or_default()
}

pub fn on_duty(_: &mut SchemaGenerator) -> Schema {
    let share = parameter(&ON_DUTY);
    let by_fleet = json!({"type": "object", "additionalProperties": share});
    json_schema!({"description": "a share of the taxis from 0 to 1, or one for each fleet", "anyOf": [share, by_fleet]})
}

pub fn measure(_: &mut SchemaGenerator) -> Schema {
    json_schema!({"enum": FactMeasure::ALL.map(FactMeasure::name)})
}

pub fn demand_origin(_: &mut SchemaGenerator) -> Schema {
    json_schema!({"enum": DemandOrigin::ALL.map(DemandOrigin::name)})
}

pub fn suits(_: &mut SchemaGenerator) -> Schema {
    let about = "for each class of rider, the share of the taxis that can carry it, such as {wheelchair: 0.4}";
    json_schema!({"description": about, "type": "object", "additionalProperties": parameter(&SUITS)})
}

fn parameter(definition: &Definition) -> Json {
    let mut schema = match definition.domain {
        Domain::Numbers(bounds) => {
            let kind = if bounds.is_whole { "integer" } else { "number" };
            json!({"type": kind, "minimum": bounds.least, "maximum": bounds.most})
        }
        Domain::Words(words) => json!({"enum": words()}),
    };
    schema["description"] = json!(definition.help);
    match definition.default {
        Some(Value::Number(number)) => schema["default"] = json!(number),
        Some(Value::Word(word)) => schema["default"] = json!(word),
        None => {}
    }
    schema
}

/// The schema under `key` in an object, added if it is new.
fn property<'a>(object: &'a mut Json, key: &str, is_required: bool) -> &'a mut Json {
    let mut required = object["required"].as_array().cloned().unwrap_or_default();
    if is_required && !required.contains(&json!(key)) {
        required.push(json!(key));
    }
    object["required"] = json!(required);
    &mut object["properties"][key]
}

/// A file name or rows, each with these ids, these numbers and perhaps the other columns.
fn table(ids: &[&str], numbers: &[Quantity], others: Json, most_rows: usize) -> Schema {
    let mut row = json!({"type": "object"});
    for id in ids {
        *property(&mut row, id, true) =
            json!({"type": ["string", "number"], "description": "a zone's id"});
    }
    for quantity in numbers {
        let number = property(&mut row, quantity.key, quantity.default.is_none());
        *number = self::number(quantity);
    }
    for (key, column) in others.as_object().into_iter().flatten() {
        *property(&mut row, key, false) = column.clone();
    }
    json_schema!({"type": ["string", "array"], "items": row, "minItems": 1, "maxItems": most_rows})
}

fn number(quantity: &Quantity) -> Json {
    let mut number = json!({"type": "number", "description": quantity.about, "minimum": quantity.least, "maximum": quantity.most});
    quantity
        .default
        .inspect(|default| number["default"] = json!(default));
    number
}

pub fn zones(_: &mut SchemaGenerator) -> Schema {
    let others = json!({
        "name": {"type": "string"},
        "x": {"type": "number", "description": "east, in any unit"},
        "y": {"type": "number", "description": "north, in the unit of x"},
        "through": {"type": "boolean", "default": true, "description": "false if routes may only start or end here"},
        "group": {"type": ["string", "number"], "description": "the zone's borough or district"},
        STREET_AREA.key: number(&STREET_AREA),
    });
    table(&["id"], &[AREA], others, MAX_ZONES)
}

pub fn links(_: &mut SchemaGenerator) -> Schema {
    table(
        &["from", "to"],
        &[LENGTH, TIME, CAPACITY, ALPHA, POWER],
        json!({}),
        MAX_LINKS,
    )
}

pub fn demand(_: &mut SchemaGenerator) -> Schema {
    let trips = Quantity {
        key: "trips",
        about: "trips an hour, by all modes",
        least: 0.0,
        most: f64::MAX,
        default: None,
    };
    table(
        &["origin", "destination"],
        &[trips],
        json!({}),
        MAX_ZONES_WITH_TRIPS.pow(2),
    )
}

pub fn constants(_: &mut SchemaGenerator) -> Schema {
    by_zone_and_period(&[RIDER, DRIVER.or(0.0)])
}

pub fn pickups(_: &mut SchemaGenerator) -> Schema {
    by_zone_and_period(&[PICKUPS])
}

fn by_zone_and_period(numbers: &[Quantity]) -> Schema {
    let period =
        json!({"period": {"type": ["string", "number"], "description": "a period's name"}});
    table(&["zone"], numbers, period, MAX_ZONES_WITH_TRIPS.pow(2))
}

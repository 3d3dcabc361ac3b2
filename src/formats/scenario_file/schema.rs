//! The JSON schema of scenario files, for editors to complete and check them.

use serde_json::{Map, Value, json};

use super::fleets::RULES;
use super::quantity::{
    ALPHA, AREA, CAPACITY, COST, FARE, FLEET_SIZE, LENGTH, MARKET, POWER, Quantity,
    SEARCH_DISPERSION, TIME, TRAVELLERS, TRIPS_PER_ZONE,
};
use crate::formats::FORMAT;
use crate::scenario::Rule;
use crate::scenario::limits::{MAX_FLEETS, MAX_LINKS, MAX_ZONES, MAX_ZONES_WITH_TRIPS};

/// Describes the plain form of a file; the reader also accepts synonyms and numbers in quotes.
pub fn schema() -> Value {
    let text = |about: &str| json!({"type": "string", "description": about});
    let optional = json!({
        "format": {"const": FORMAT, "description": "the version of this file format"},
        "name": text("what reports call the scenario"),
        "about": text("a description for people"),
        "credit": text("where the data came from"),
        "currency": text("a label for money, such as $"),
        "zones": zones(),
        "links": links(),
        "demand": demand(),
        "grid": grid(),
        "map": text("a CSV raster of zone ids, north first"),
        "boundaries": text("GeoJSON outlines in WGS 84, each with an id property"),
        "designs": designs(),
    });
    let required =
        json!({"travellers": object(json!({}), &TRAVELLERS, json!({})), "fleets": fleets()});
    let mut schema = object(required, &MARKET, optional);
    schema["$schema"] = json!("https://json-schema.org/draft/2020-12/schema");
    schema["title"] = json!("taxiscope scenario");
    schema["oneOf"] = json!([{"required": ["grid"]}, {"required": ["zones", "links", "demand"]}]);
    schema
}

/// An object with these properties and no others. A number is required unless it has a default.
fn object(required: Value, numbers: &[Quantity], optional: Value) -> Value {
    let entries = |value: Value| value.as_object().cloned().unwrap_or_default();
    let mut properties: Map<_, _> = entries(required);
    let mut required: Vec<_> = properties.keys().cloned().collect();
    for quantity in numbers {
        let mut number = json!({"type": "number", "description": quantity.about, "minimum": quantity.least, "maximum": quantity.most});
        match quantity.default {
            Some(default) => number["default"] = json!(default),
            None => required.push(quantity.key.into()),
        }
        properties.insert(quantity.key.into(), number);
    }
    properties.extend(entries(optional));
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

fn id() -> Value {
    json!({"type": ["string", "number"], "description": "a zone's id"})
}

fn table(about: &str, row: Value, most_rows: usize) -> Value {
    json!({"description": about, "type": ["string", "array"], "items": row, "minItems": 1, "maxItems": most_rows})
}

fn zones() -> Value {
    let optional = json!({
        "name": {"type": "string"},
        "x": {"type": "number", "description": "east, in any unit"},
        "y": {"type": "number", "description": "north, in the unit of x"},
        "through": {"type": "boolean", "default": true, "description": "false if routes may only start or end here"},
    });
    table(
        "the zones: a file name, or rows",
        object(json!({"id": id()}), &[AREA], optional),
        MAX_ZONES,
    )
}

fn links() -> Value {
    let numbers = [LENGTH, TIME, CAPACITY, ALPHA, POWER];
    let row = object(json!({"from": id(), "to": id()}), &numbers, json!({}));
    table("the one-way links: a file name, or rows", row, MAX_LINKS)
}

fn demand() -> Value {
    let trips =
        json!({"type": "number", "minimum": 0, "description": "trips an hour, by all modes"});
    let row = object(
        json!({"origin": id(), "destination": id(), "trips": trips}),
        &[],
        json!({}),
    );
    table(
        "the trips: a file name, or rows",
        row,
        MAX_ZONES_WITH_TRIPS.pow(2),
    )
}

fn grid() -> Value {
    let side = json!({"type": "integer", "minimum": 1, "maximum": MAX_ZONES_WITH_TRIPS});
    object(
        json!({"rows": side, "cols": side}),
        &[LENGTH, TIME, CAPACITY, TRIPS_PER_ZONE],
        json!({}),
    )
}

fn fleets() -> Value {
    let required = json!({
        "name": {"type": ["string", "number"]},
        "rule": {"enum": RULES.map(Rule::name), "description": "where the fleet may pick up and drive"},
        "fare": object(json!({}), &FARE, json!({})),
        "cost": object(json!({}), &COST, json!({})),
    });
    let fleet = object(required, &[FLEET_SIZE, SEARCH_DISPERSION], json!({}));
    json!({"type": "array", "items": fleet, "minItems": 1, "maxItems": MAX_FLEETS})
}

fn designs() -> Value {
    let area =
        json!({"anyOf": [{"const": "all"}, {"type": "array", "items": id(), "minItems": 1}]});
    json!({
        "type": "object",
        "description": "named designs, each giving the zones of its restricted fleets; the first is the default",
        "additionalProperties": {"type": "object", "additionalProperties": area},
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_schema_has_the_keys_that_the_reader_has() {
        let schema = super::schema();
        let mut described: Vec<_> = schema["properties"].as_object().unwrap().keys().collect();
        let mut read = super::super::load::KEYS;
        described.sort();
        read.sort();
        assert_eq!(described, read);
    }
}

//! Reads a serde type from the tree, checked first against the schema derived from that type.

use std::fmt;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use serde_yaml::{Mapping, Value as Yaml};

use super::{Field, Value};
use crate::formats::Result;
use crate::formats::message::grouped;
use crate::scenario::parameters::{Bounds, word_among};

/// A name or a value that may look like a number. Reading keeps it as it was written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Scalar {
    Text(String),
    Number(f64),
}

impl fmt::Display for Scalar {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(formatter),
            Self::Number(number) => number.fmt(formatter),
        }
    }
}

/// The JSON schema of `T` in one piece, in which a mapping has its own keys and no others.
pub fn schema_of<T: JsonSchema>() -> Json {
    let close = RecursiveTransform(|schema: &mut Schema| {
        if schema.get("properties").is_some() {
            schema.insert("additionalProperties".into(), false.into());
        }
    });
    let settings = SchemaSettings::draft2020_12().with(|it| it.inline_subschemas = true);
    let generator = settings.with_transform(close).into_generator();
    generator.into_root_schema_for::<T>().to_value()
}

/// Reads a `T`, whose schema is given. Descriptions in the schema complete the messages.
pub fn read<T: DeserializeOwned>(field: &Field, schema: &Json) -> Result<T> {
    serde_yaml::from_value(checked(field, schema)?).map_err(|fault| field.error(fault))
}

fn checked(field: &Field, schema: &Json) -> Result<Yaml> {
    let about = schema["description"].as_str().unwrap_or_default();
    let wrong_shape = || field.wrong(format!("it must be {about}"));
    let schema = match schema["anyOf"].as_array() {
        Some(choices)
            if choices
                .iter()
                .all(|it| it["type"] == "string" || it["type"] == "number") =>
        {
            &choices[0]
        }
        Some(choices) => choice_for(field, choices).ok_or_else(wrong_shape)?,
        None => schema,
    };
    if let Some(words) = schema["enum"].as_array() {
        let words: Vec<_> = words.iter().filter_map(Json::as_str).collect();
        let word = word_among(field.text()?, &words).map_err(|mend| field.wrong(mend))?;
        return Ok(word.into());
    }
    match (schema["type"].as_str(), &field.node.value) {
        (Some("number" | "integer"), _) => number(field, schema, about),
        (Some("object"), _) if schema["properties"].is_object() => record(field, schema),
        (Some("object"), Value::Map(_)) => {
            check_count(
                field,
                field.node.entries().count(),
                &schema["maxProperties"],
            )?;
            let entry = |(key, node)| {
                let value = checked(&field.child(key, node), &schema["additionalProperties"])?;
                Ok((Yaml::from(key), value))
            };
            field
                .node
                .entries()
                .map(entry)
                .collect::<Result<_>>()
                .map(Yaml::Mapping)
        }
        (Some("array"), Value::List(items)) => {
            let (least, most) = (&schema["minItems"], &schema["maxItems"]);
            let count = Some(items.len() as u64);
            if count < least.as_u64() || (least.is_u64() && least == most && count != most.as_u64())
            {
                return Err(wrong_shape());
            }
            check_count(field, items.len(), most)?;
            let items = field.items().map(|item| checked(&item, &schema["items"]));
            items.collect::<Result<_>>().map(Yaml::Sequence)
        }
        (Some("object" | "array"), _) => Err(wrong_shape()),
        // Rows in place stay in the tree, from which the reader of tables streams them.
        (None, Value::List(_) | Value::Map(_)) if schema["items"].is_object() => {
            Ok(Yaml::Sequence(Vec::new()))
        }
        _ => field.text().map(Yaml::from),
    }
}

fn choice_for<'a>(field: &Field, choices: &'a [Json]) -> Option<&'a Json> {
    let kinds: &[&str] = match field.node.value {
        Value::Text(_) => &["string", "number"],
        Value::List(_) => &["array"],
        Value::Map(_) => &["object"],
    };
    (kinds.iter()).find_map(|&kind| choices.iter().find(|choice| choice["type"] == kind))
}

fn number(field: &Field, schema: &Json, about: &str) -> Result<Yaml> {
    let number = field.number()?;
    let bounds = Bounds::new(
        schema["minimum"].as_f64().unwrap_or(f64::MIN),
        schema["maximum"].as_f64().unwrap_or(f64::MAX),
    );
    let is_count = schema["type"] == "integer";
    if is_count && (number.fract() != 0.0 || number < bounds.least) {
        return Err(field.wrong(format!(
            "it must be a whole number, {} or more",
            bounds.least
        )));
    }
    bounds
        .check(number, about)
        .map_err(|mend| field.wrong(mend))?;
    Ok(if is_count {
        (number as u64).into()
    } else {
        number.into()
    })
}

/// A mapping with fixed keys. One that may be left out may be left blank, unless it has a default.
fn record(field: &Field, schema: &Json) -> Result<Yaml> {
    field.check_keys(schema)?;
    let required = schema["required"].as_array().map_or(&[][..], Vec::as_slice);
    let mut mapping = Mapping::new();
    for (key, inner) in schema["properties"].as_object().into_iter().flatten() {
        let is_required = required.iter().any(|it| it == key);
        let child = match inner["description"].as_str().unwrap_or_default() {
            about if is_required => Some(field.required(key, about)?),
            _ if inner.get("default").is_some() => field.optional(key),
            _ => field.filled(key),
        };
        if let Some(child) = child {
            mapping.insert(key.as_str().into(), checked(&child, inner)?);
        }
    }
    Ok(Yaml::Mapping(mapping))
}

fn check_count(field: &Field, count: usize, most: &Json) -> Result<()> {
    match most.as_u64().map(|most| most as usize) {
        Some(most) if count > most => {
            let (count, most) = (grouped(count), grouped(most));
            Err(field.error(format!(
                "there are {count} {}; the limit is {most}",
                field.key
            )))
        }
        _ => Ok(()),
    }
}

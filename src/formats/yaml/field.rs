//! Reads values from the tree, with errors that name the file, the line, the key and the value.

use std::fmt::Display;
use std::sync::Arc;

use super::{Node, Place, Value};
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::number::{self, DecimalMark};
use crate::formats::{InputError, Result};

/// What the places in a tree refer to.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub file: String,
    /// What each argument is called, such as `setting matching=2`.
    pub arguments: Vec<String>,
}

impl Source {
    pub fn describe(&self, place: Place) -> String {
        match place {
            Place::Line(line) => format!("{} line {line}", self.file),
            Place::Argument(position) => self.arguments[position as usize].clone(),
        }
    }
}

/// A value with the key that leads to it, such as `fleets.A.size`.
#[derive(Clone)]
pub struct Field<'a> {
    pub node: &'a Node,
    pub key: String,
    pub source: &'a Source,
}

impl<'a> Field<'a> {
    pub fn root(node: &'a Node, source: &'a Source) -> Self {
        let key = String::new();
        Self { node, key, source }
    }

    pub fn child(&self, key: &str, node: &'a Node) -> Self {
        let (key, source) = (self.key_of(key), self.source);
        Self { node, key, source }
    }

    pub fn key_of(&self, child: &str) -> String {
        let dot = if self.key.is_empty() { "" } else { "." };
        format!("{}{dot}{child}", self.key)
    }

    pub fn is_argument(&self) -> bool {
        matches!(self.node.place, Place::Argument(_))
    }

    pub fn place(&self) -> String {
        self.source.describe(self.node.place)
    }

    pub fn error(&self, problem: impl Display) -> InputError {
        InputError::at(self.place(), problem)
    }

    /// "KEY is VALUE; MEND".
    pub fn wrong(&self, mend: impl Display) -> InputError {
        let value = match &self.node.value {
            _ if self.node.is_blank() => "blank".into(),
            Value::Text(text) => quoted(text.trim()),
            Value::List(list) if list.is_empty() => "an empty list".into(),
            Value::List(_) => "a list".into(),
            Value::Map(_) => "a mapping".into(),
        };
        let key = if self.key.is_empty() {
            "the content"
        } else {
            &self.key
        };
        self.error(format!("{key} is {value}; {mend}"))
    }

    pub fn text(&self) -> Result<&'a str> {
        (self.node.as_text()).ok_or_else(|| self.wrong("it must be text; put it in quotes"))
    }

    pub fn number(&self) -> Result<f64> {
        let text = self.node.as_text().unwrap_or_default();
        // YAML's own decimal mark is the point, so only a comma leaves room for doubt.
        let mark = if text.contains(',') {
            DecimalMark::Unknown
        } else {
            DecimalMark::Point
        };
        number::parse(text, mark).map_err(|fault| self.wrong(fault))
    }

    /// `expected` completes "it must be ...".
    pub fn list(&self, expected: &str) -> Result<&'a Arc<Vec<Node>>> {
        match &self.node.value {
            Value::List(nodes) => Ok(nodes),
            _ => Err(self.wrong(format!("it must be {expected}"))),
        }
    }

    /// The items of a list. Each has its name in its key, or else its number.
    pub fn items(&self) -> impl Iterator<Item = Field<'a>> {
        (self.node.items().iter().zip(1..)).map(|(node, number): (_, usize)| match node.name() {
            "" => self.child(&number.to_string(), node),
            name => self.child(name, node),
        })
    }

    /// Checks that this is a mapping with no keys but the schema's.
    pub fn check_keys(&self, schema: &serde_json::Value) -> Result<()> {
        let properties = schema["properties"].as_object().into_iter().flatten();
        let known: Vec<_> = properties.map(|(key, _)| key.as_str()).collect();
        let Value::Map(nodes) = &self.node.value else {
            let example = known.iter().take(3).map(|key| format!("`{key}:`"));
            let example = example.collect::<Vec<_>>().join(", ");
            return Err(self.wrong(format!("it must be a mapping, with keys such as {example}")));
        };
        for node in nodes.iter().step_by(2) {
            let key = node.as_text().unwrap_or_default();
            if !known.contains(&key) {
                return Err(self.unknown_key(key, node, known.iter().copied()));
            }
        }
        Ok(())
    }

    pub fn unknown_key<'k>(
        &self,
        key: &str,
        node: &'a Node,
        known: impl Iterator<Item = &'k str>,
    ) -> InputError {
        let mend = if key.contains(':') {
            "put a space after the colon".into()
        } else if key.parse::<f64>().is_ok() {
            "between braces a comma ends a value, so write numbers like 1250.5".into()
        } else {
            did_you_mean(key, known)
        };
        let field = self.child(key, node);
        field.error(format!("unknown key {}; {mend}", quoted(&field.key)))
    }

    /// Refuses a file from a later release. Comes before any other check, as its keys may be new.
    pub fn check_format(&self, latest: u32) -> Result<()> {
        let Some(node) = self.node.get("format") else {
            return Ok(());
        };
        let format = self.child("format", node);
        match format.number() {
            Ok(number) if (1..=latest).any(|known| number == f64::from(known)) => Ok(()),
            Ok(number) if number > f64::from(latest) => Err(format.wrong(format!(
                "this release reads up to format {latest}, so upgrade taxiscope to open the file"
            ))),
            _ => Err(format.wrong(format!("write `format: {latest}`"))),
        }
    }

    /// The value at a dotted key.
    pub fn at(&self, key: &str) -> Option<Field<'a>> {
        (self.node.at(key)).map(|node| self.child(key, node))
    }

    /// An error at a dotted key, or at this field if nothing is there.
    pub fn error_at(&self, key: &str, problem: impl Display) -> InputError {
        self.at(key).as_ref().unwrap_or(self).error(problem)
    }

    pub fn optional(&self, key: &str) -> Option<Field<'a>> {
        (self.node.get(key)).map(|node| self.child(key, node))
    }

    /// As [`Self::optional`], but a key with nothing after it counts as absent.
    pub fn filled(&self, key: &str) -> Option<Field<'a>> {
        self.optional(key).filter(|field| !field.node.is_blank())
    }

    /// `about` says what the missing value is for.
    pub fn required(&self, key: &str, about: &str) -> Result<Field<'a>> {
        self.optional(key).ok_or_else(|| {
            let problem = format!("{} is missing; add it ({about})", self.key_of(key));
            if self.key.is_empty() {
                InputError::at(&self.source.file, problem)
            } else {
                self.error(problem)
            }
        })
    }
}

//! `--set KEY=VALUE`: one change to a scenario file, made before it is validated.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::formats::message::{did_you_mean, quoted};
use crate::formats::yaml::{self, Node, Place, Value};
use crate::formats::{InputError, Result};

const MOST_STEPS: usize = 8;
const TABLE_KEYS: [&str; 5] = ["zones", "links", "demand", "grid", "map"];

/// A key such as `fleets.A.fare.per_km`, and the value that it takes in place of the file's.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Setting {
    key: String,
    value: String,
}

impl Setting {
    /// Both are checked when a scenario is loaded with the setting.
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

    pub(super) fn changes_tables(&self) -> bool {
        (self.key.split('.').next()).is_some_and(|first| TABLE_KEYS.contains(&first))
    }

    /// How messages refer to the setting.
    pub(super) fn label(&self) -> String {
        format!("--set {}", quoted(&self.to_string()).trim_matches('`'))
    }

    /// Changes the tree; `position` is the setting's place among those applied.
    pub(super) fn apply(&self, root: &mut Node, position: usize) -> Result<()> {
        let place = Place::Argument(position as u32);
        let value = if self.key.split('.').count() > MOST_STEPS {
            Err("no key has that many parts".to_owned())
        } else if self.value.starts_with(['[', '{', '"', '\'']) {
            yaml::parse_argument(&self.value, position)
        } else {
            Ok(Node::text(&self.value, place))
        };
        (value.and_then(|value| set(root, &self.key, 0, value)))
            .map_err(|problem| InputError::at(self.label(), problem))
    }
}

/// Puts `value` at the part of `key` that starts at `from`, adding any mapping on the way.
fn set(node: &mut Node, key: &str, from: usize, value: Node) -> std::result::Result<(), String> {
    if from > key.len() {
        *node = value;
        return Ok(());
    }
    let (parent, rest) = (&key[..from.saturating_sub(1)], &key[from..]);
    let step = rest.split('.').next().unwrap_or(rest);
    if node.is_blank() {
        node.value = Value::Map(Arc::default());
    }
    // A fleet or design may have dots in its name, so the longest name that fits is taken.
    let fits = |name: &str| {
        rest.strip_prefix(name)
            .is_some_and(|end| end.is_empty() || end.starts_with('.'))
    };
    let longest = |names: Vec<&str>| {
        let fitting = names.into_iter().enumerate().filter(|(_, name)| fits(name));
        fitting.map(|(at, name)| (name.len(), at)).max()
    };
    match &mut node.value {
        Value::Map(nodes) => {
            let nodes = Arc::make_mut(nodes);
            let keys = nodes
                .iter()
                .step_by(2)
                .map(|key| key.as_text().unwrap_or_default());
            let (length, at) = longest(keys.collect()).unwrap_or((step.len(), nodes.len() / 2));
            if 2 * at == nodes.len() {
                nodes.extend([Node::text(step, value.place), Node::text("", value.place)]);
            }
            set(&mut nodes[2 * at + 1], key, from + length + 1, value)
        }
        Value::List(items) if parent == "fleets" => {
            let names = || {
                items
                    .iter()
                    .map(|item| item.get("name").and_then(Node::as_text).unwrap_or_default())
            };
            let (length, at) = longest(names().collect()).ok_or_else(|| {
                format!(
                    "there is no fleet {}; {}",
                    quoted(step),
                    did_you_mean(step, names())
                )
            })?;
            set(&mut Arc::make_mut(items)[at], key, from + length + 1, value)
        }
        _ => Err(format!(
            "{} has no part {}; set it as a whole",
            quoted(parent),
            quoted(step)
        )),
    }
}

impl FromStr for Setting {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self> {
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

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

//! Builds the tree from the parser's events, within limits.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use saphyr_parser::{Event, ScalarStyle};

use super::{Node, Place, Value};
use crate::formats::message::{grouped, quoted};

const MAX_DEPTH: usize = 32;
const MAX_KEYS: usize = 2_000;
/// More than the rows of any table that fits in a file.
const MAX_ITEMS: usize = 600_000;
const MAX_ANCHORS: usize = 10_000;
/// More than a file of the largest size holds in tables, counting each alias as what it repeats.
const MAX_VALUES: usize = 4_000_000;
/// Values are counted by the memory that they take: a list or mapping, or a long text, is several.
const VALUES_A_COLLECTION: usize = 3;
const BYTES_A_VALUE: usize = 24;
const MERGE_KEY: &str = "<<";
const SECOND_DOCUMENT: &str = "a second YAML document follows `---`; keep one";

pub fn too_deep() -> String {
    format!("nesting is deeper than the limit of {MAX_DEPTH} levels")
}

#[derive(Default)]
pub struct Tree {
    open: Vec<Open>,
    anchors: HashMap<usize, Anchored>,
    values: usize,
    pub root: Option<Node>,
}

/// A list or mapping whose end has not come yet.
struct Open {
    nodes: Vec<Node>,
    is_map: bool,
    /// The position of each key in `nodes`, once there are too many to search.
    keys: HashMap<String, usize>,
    place: Place,
    anchor: usize,
    values_before: usize,
    height: usize,
}

struct Anchored {
    node: Node,
    values: usize,
    height: usize,
}

type Step = Result<(), String>;

impl Tree {
    pub fn take(&mut self, event: Event, place: Place) -> Step {
        match event {
            Event::Scalar(text, style, anchor, _) => {
                let is_null =
                    style == ScalarStyle::Plain && matches!(&*text, "~" | "null" | "Null" | "NULL");
                let node = Node::text(if is_null { "" } else { &text }, place);
                let values = 1 + text.len() / BYTES_A_VALUE;
                self.count(values)?;
                self.add(node, anchor, values, 0)
            }
            Event::Alias(anchor) => {
                let anchored = (self.anchors.get(&anchor))
                    .ok_or("an alias is used inside the value that it stands for")?;
                let (node, values, height) =
                    (anchored.node.clone(), anchored.values, anchored.height);
                self.count(values)?;
                self.add(node, 0, values, height)
            }
            Event::SequenceStart(anchor, _) => self.begin(false, anchor, place),
            Event::MappingStart(anchor, _) => self.begin(true, anchor, place),
            Event::SequenceEnd | Event::MappingEnd => self.end(),
            _ => Ok(()),
        }
    }

    fn count(&mut self, values: usize) -> Step {
        self.values += values;
        if self.values > MAX_VALUES {
            return Err(format!(
                "with its aliases expanded, the YAML is over the limit of {} values; keep large tables in CSV files",
                grouped(MAX_VALUES)
            ));
        }
        Ok(())
    }

    fn begin(&mut self, is_map: bool, anchor: usize, place: Place) -> Step {
        if self.open.is_empty() && self.root.is_some() {
            return Err(SECOND_DOCUMENT.into());
        }
        if self.open.len() == MAX_DEPTH {
            return Err(too_deep());
        }
        self.open.push(Open {
            nodes: Vec::new(),
            is_map,
            keys: HashMap::new(),
            place,
            anchor,
            values_before: self.values,
            height: 1,
        });
        self.count(VALUES_A_COLLECTION)
    }

    fn end(&mut self) -> Step {
        let Some(mut open) = self.open.pop() else {
            return Ok(());
        };
        open.nodes.shrink_to_fit();
        let value = if open.is_map {
            Value::Map(Arc::new(merged(open.nodes)))
        } else {
            Value::List(Arc::new(open.nodes))
        };
        let node = Node {
            value,
            place: open.place,
        };
        self.add(
            node,
            open.anchor,
            self.values - open.values_before,
            open.height,
        )
    }

    fn add(&mut self, node: Node, anchor: usize, values: usize, height: usize) -> Step {
        if self.open.len() + height > MAX_DEPTH {
            return Err(too_deep());
        }
        if anchor > MAX_ANCHORS {
            return Err(format!(
                "there are more anchors than the limit of {}",
                grouped(MAX_ANCHORS)
            ));
        }
        if anchor != 0 {
            let node = node.clone();
            self.anchors.insert(
                anchor,
                Anchored {
                    node,
                    values,
                    height,
                },
            );
        }
        match self.open.last_mut() {
            Some(parent) => parent.push(node, height),
            None if node.is_blank() => Ok(()),
            None => match self.root.replace(node) {
                Some(_) => Err(SECOND_DOCUMENT.into()),
                None => Ok(()),
            },
        }
    }
}

impl Open {
    const MOST_KEYS_SEARCHED: usize = 16;

    fn push(&mut self, node: Node, height: usize) -> Step {
        if self.is_map && self.nodes.len().is_multiple_of(2) {
            let key = node.as_text().ok_or("a key must be plain text")?;
            if self.nodes.len() == 2 * MAX_KEYS {
                return Err(format!(
                    "the mapping has more keys than the limit of {}",
                    grouped(MAX_KEYS)
                ));
            }
            if let Some(first) = self.repeat_of(key) {
                let earlier = match self.nodes[first].place {
                    Place::Line(line) => format!(" (first on line {line})"),
                    Place::Argument(_) => String::new(),
                };
                let key = quoted(key);
                return Err(format!("the key {key} is repeated{earlier}; keep one"));
            }
        }
        if self.nodes.len() == MAX_ITEMS {
            return Err(format!(
                "the list has more items than the limit of {}",
                grouped(MAX_ITEMS)
            ));
        }
        self.height = self.height.max(height + 1);
        self.nodes.push(node);
        Ok(())
    }

    fn repeat_of(&mut self, key: &str) -> Option<usize> {
        let mut first_keys = (0..self.nodes.len())
            .step_by(2)
            .take(Self::MOST_KEYS_SEARCHED);
        let found = first_keys.find(|&at| self.nodes[at].as_text() == Some(key));
        if found.is_some() || self.nodes.len() < 2 * Self::MOST_KEYS_SEARCHED {
            return found;
        }
        self.keys.insert(key.to_owned(), self.nodes.len())
    }
}

/// Replaces `<<: *other` with those entries of `other` that the mapping lacks.
fn merged(mut nodes: Vec<Node>) -> Vec<Node> {
    let mut keys = (0..nodes.len()).step_by(2);
    let Some(at) = keys.find(|&at| nodes[at].as_text() == Some(MERGE_KEY)) else {
        return nodes;
    };
    let others = match &nodes[at + 1].value {
        Value::Map(_) => vec![nodes[at + 1].clone()],
        Value::List(list) => list.to_vec(),
        Value::Text(_) => return nodes,
    };
    nodes.drain(at..at + 2);
    let own_keys = nodes.iter().step_by(2).filter_map(Node::as_text);
    let mut keys: HashSet<_> = own_keys.map(str::to_owned).collect();
    for (key, node) in others.iter().flat_map(Node::entries) {
        if keys.insert(key.to_owned()) {
            nodes.extend([Node::text(key, node.place), node.clone()]);
        }
    }
    nodes
}

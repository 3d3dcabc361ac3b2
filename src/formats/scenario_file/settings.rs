//! `KEY=VALUE` as a change to a scenario file, made before the file is validated.

use super::fleet_edits;
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::yaml::{self, Node, Place};
use crate::formats::{InputError, Result};
use crate::scenario::parameters::{ON_DUTY, Setting};

const MOST_STEPS: usize = 8;
/// The keys on which the reading of tables depends.
const TABLE_KEYS: [&str; 11] = [
    "zones",
    "links",
    "demand",
    "grid",
    "map",
    "format",
    "market",
    "vacant_search",
    "periods",
    "constants",
    "observed",
];
/// The mappings whose keys are themselves dotted keys.
const FLAT: [&str; 2] = ["uncertainty", "fitted_with"];

type Step = std::result::Result<(), String>;

pub fn changes_tables(setting: &Setting) -> bool {
    let mut steps = setting.key().split('.');
    steps
        .next()
        .is_some_and(|first| TABLE_KEYS.contains(&first))
        && steps.nth(1) != Some(ON_DUTY.key)
}

/// Whether it may bear on the reading of tables, as a class's share can be a column of `zones`.
pub fn shapes_tables(setting: &Setting) -> bool {
    let is_share = setting.key().ends_with(".share") && setting.value().parse::<f64>().is_err();
    changes_tables(setting) || setting.key() == "rider_classes" || is_share
}

/// How messages refer to the setting.
pub fn label(setting: &Setting) -> String {
    format!("setting {}", quoted(&setting.to_string()).trim_matches('`'))
}

pub fn apply(settings: &[Setting], root: &mut Node) -> Result<()> {
    for (position, setting) in settings.iter().enumerate() {
        apply_one(setting, position, root)
            .map_err(|problem| InputError::at(label(setting), problem))?;
    }
    Ok(())
}

fn apply_one(setting: &Setting, position: usize, root: &mut Node) -> Step {
    let (key, text) = (setting.key(), setting.value());
    if key.split('.').count() > MOST_STEPS {
        return Err("no key has that many parts".into());
    }
    let value = match text.starts_with(['[', '{', '"', '\'']) {
        true => yaml::parse_argument(text, position)?,
        false => Node::text(text, Place::Argument(position as u32)),
    };
    if fleet_edits::apply(key, &value, root)? {
        return Ok(());
    }
    let [fleets, classes] = ["fleets", "rider_classes"].map(|list| {
        let items = root.get(list).map_or(&[][..], Node::items);
        items.iter().map(|item| item.name().to_owned()).collect()
    });
    Change {
        key,
        value,
        fleets,
        classes,
    }
    .make(root, 0)
}

struct Change<'a> {
    key: &'a str,
    value: Node,
    fleets: Vec<String>,
    classes: Vec<String>,
}

impl Change<'_> {
    /// Puts the value at the part of the key that starts at `from`, adding any mapping on the way.
    fn make(&self, node: &mut Node, from: usize) -> Step {
        let Some(rest) = self.key.get(from..) else {
            *node = self.value.clone();
            return Ok(());
        };
        let parent = &self.key[..from.saturating_sub(1)];
        let first = if FLAT.contains(&parent) {
            rest
        } else {
            rest.split('.').next().unwrap_or(rest)
        };
        if parent.starts_with("periods.") && parent.ends_with(ON_DUTY.key) {
            self.set_share(node, rest);
            return Ok(());
        }
        if rest == "*" && parent.starts_with("fleets.") && parent.ends_with(".suits") {
            *node = Node::mapping(
                self.classes.iter().map(|class| (class, self.value.clone())),
                self.value.place,
            );
            return Ok(());
        }
        if node.is_blank() && !["periods", "rider_classes"].contains(&parent) {
            *node = Node::mapping::<&str>([], node.place);
        }
        let is_named_list =
            ["fleets", "periods", "rider_classes", "facts"].contains(&parent) && !node.is_mapping();
        if !node.is_mapping() && !is_named_list {
            return Err(format!(
                "{} has no part {}; set it as a whole",
                quoted(parent),
                quoted(first)
            ));
        }
        if node.is_mapping() && node.step(rest).is_none() {
            node.insert(first, Node::text("", self.value.place));
        }
        let (positions, length) = match node.step(rest) {
            Some((name, position, _)) => (position..position + 1, name.len()),
            None if first == "*" && !node.items().is_empty() => {
                (0..node.items().len(), first.len())
            }
            None => {
                let mend = did_you_mean(first, node.items().iter().map(Node::name));
                return Err(format!(
                    "there is no {} {}; {mend}",
                    if parent == "rider_classes" {
                        "class of rider"
                    } else {
                        parent.trim_end_matches('s')
                    },
                    quoted(first)
                ));
            }
        };
        let mut parts = node
            .parts_mut()
            .into_iter()
            .flat_map(|parts| &mut parts[positions.clone()]);
        parts.try_for_each(|part| self.make(part, from + length + 1))
    }

    /// The other fleets keep the share that all had.
    fn set_share(&self, on_duty: &mut Node, fleet: &str) {
        if !on_duty.is_mapping() {
            let others = self.fleets.iter().filter(|_| !on_duty.is_blank());
            *on_duty = Node::mapping(others.map(|name| (name, on_duty.clone())), on_duty.place);
        }
        match fleet {
            "*" => (self.fleets.iter()).for_each(|name| on_duty.insert(name, self.value.clone())),
            _ => on_duty.insert(fleet, self.value.clone()),
        }
    }
}

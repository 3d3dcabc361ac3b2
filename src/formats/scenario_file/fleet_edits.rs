//! Settings that add, rename or remove a fleet, and so reach every key that names it.

use crate::formats::message::{did_you_mean, quoted};
use crate::formats::yaml::Node;
use crate::scenario::Rule;
use crate::scenario::parameters::{ON_DUTY, PARAMETERS, SUITS, Scope};

/// Applies `fleets.NEW.like=OLD`, `fleets.OLD.name=NEW` or `fleets.OLD=none`; false for any other.
pub fn apply(key: &str, value: &Node, root: &mut Node) -> Result<bool, String> {
    let (Some(rest), Some(text)) = (key.strip_prefix("fleets."), value.as_text()) else {
        return Ok(false);
    };
    let fleets = root.get("fleets").map_or(&[][..], Node::items).to_vec();
    let position = |name: &str| fleets.iter().position(|fleet| fleet.name() == name);
    let change_fleets = |root: &mut Node, change: &dyn Fn(&mut Vec<Node>)| {
        root.get_mut("fleets")
            .and_then(Node::parts_mut)
            .into_iter()
            .for_each(change);
    };
    if let Some(new) = rest.strip_suffix(".like") {
        let model = position(text).ok_or_else(|| {
            let mend = did_you_mean(text, fleets.iter().map(Node::name));
            format!("there is no fleet {}; {mend}", quoted(text))
        })?;
        let mut copy = Node {
            place: value.place,
            ..fleets[model].clone()
        };
        copy.insert("name", Node::text(new, value.place));
        change_fleets(root, &|fleets| fleets.push(copy.clone()));
        for shares in shares_on_duty(root) {
            shares
                .get(text)
                .cloned()
                .into_iter()
                .for_each(|share| shares.insert(new, share));
        }
    } else if let Some((old, at)) = rest
        .strip_suffix(".name")
        .and_then(|old| Some((old, position(old)?)))
    {
        if text != old && position(text).is_some() {
            return Err(format!(
                "the fleet name {} is repeated; give each its own",
                quoted(text)
            ));
        }
        change_fleets(root, &|fleets| fleets[at].insert("name", value.clone()));
        rename(root, old, Some(text), true);
    } else if let Some(at) = position(rest).filter(|_| text == "none") {
        let was_observed = was_observed(root, &fleets[at]);
        change_fleets(root, &|fleets| drop(fleets.remove(at)));
        rename(root, rest, None, !was_observed);
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// Whether the fleet carried some of the observed trips, so that no refit can do without it.
fn was_observed(root: &Node, fleet: &Node) -> bool {
    let designs = root.get("designs");
    let design = match root.at("observed.design") {
        Some(name) if !name.is_mapping() => designs.and_then(|it| it.get(name.as_text()?)),
        Some(areas) => Some(areas),
        None => designs.and_then(|it| Some(it.entries().next()?.1)),
    };
    let rule = root
        .get("fitted_with")
        .and_then(|it| it.get(&format!("fleets.{}.rule", fleet.name())));
    rule.and_then(Node::as_text) == Some(Rule::Anywhere.name())
        || design.is_some_and(|it| it.get(fleet.name()).is_some())
}

/// Puts `new` for `old` wherever a fleet is named, or with `None` drops what names it.
fn rename(root: &mut Node, old: &str, new: Option<&str>, in_fit_too: bool) {
    let name = |name: &str| {
        if name == old {
            new.map(str::to_owned)
        } else {
            Some(name.to_owned())
        }
    };
    let key = |key: &str| {
        let mut of_fleets = PARAMETERS.iter().filter(|it| it.scope == Scope::Fleet);
        let class = key.strip_prefix(&SUITS.key_for(Some(""), Some(old)));
        if let Some(class) = class {
            return new.map(|new| SUITS.key_for(Some(class), Some(new)));
        }
        let share = key
            .strip_suffix(old)
            .filter(|start| start.ends_with(&format!(".{}.", ON_DUTY.key)));
        match (
            of_fleets.find(|it| it.key_for(None, Some(old)) == key),
            share,
        ) {
            (Some(definition), _) => new.map(|new| definition.key_for(None, Some(new))),
            (None, Some(start)) => new.map(|new| format!("{start}{new}")),
            (None, None) => Some(key.to_owned()),
        }
    };
    shares_on_duty(root).for_each(|shares| shares.change_keys(name));
    parts(root.get_mut("designs")).for_each(|design| design.change_keys(name));
    root.get_mut("uncertainty")
        .into_iter()
        .for_each(|ranges| ranges.change_keys(key));
    root.get_mut("fitted_with")
        .filter(|_| in_fit_too)
        .into_iter()
        .for_each(|values| values.change_keys(key));
    let setting = |node: &Node| match node.as_text().and_then(|text| text.split_once('=')) {
        Some((old, value)) => Some(Node::text(
            &format!("{}={value}", key(old.trim())?),
            node.place,
        )),
        None => Some(node.clone()),
    };
    // `observed` has a design and settings, as an option has.
    let in_option = |option: &mut Node| {
        if let Some(design) = option.get_mut("design") {
            design.change_keys(name);
        }
        if let Some(settings) = option.get_mut("set").and_then(Node::parts_mut) {
            *settings = settings.iter().filter_map(setting).collect();
        }
    };
    root.get_mut("observed").into_iter().for_each(in_option);
    parts(root.get_mut("options")).for_each(in_option);
    let is_old = |node: &Node| node.as_text() == Some(old);
    let counted = root.get_mut("observed").and_then(|it| it.get_mut("fleets"));
    match new {
        Some(new) => {
            let rename = |node: &mut Node| {
                if is_old(node) {
                    *node = Node::text(new, node.place);
                }
            };
            parts(counted).for_each(rename);
            parts(root.get_mut("facts"))
                .filter_map(|fact| fact.get_mut("fleet"))
                .for_each(rename);
        }
        None => {
            if let Some(counted) = counted.and_then(Node::parts_mut) {
                counted.retain(|fleet| !is_old(fleet));
            }
            if let Some(facts) = root.get_mut("facts").and_then(Node::parts_mut) {
                facts.retain(|fact| !fact.get("fleet").is_some_and(is_old));
            }
        }
    }
}

fn parts(node: Option<&mut Node>) -> impl Iterator<Item = &mut Node> {
    node.and_then(Node::parts_mut).into_iter().flatten()
}

fn shares_on_duty(root: &mut Node) -> impl Iterator<Item = &mut Node> {
    parts(root.get_mut("periods")).filter_map(|period| period.get_mut(ON_DUTY.key))
}

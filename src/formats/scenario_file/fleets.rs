//! The `fleets` list.

use super::quantity::{self, COST, FARE, FLEET_SIZE, SEARCH_DISPERSION};
use crate::formats::Result;
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::table::heading_key;
use crate::formats::yaml::{Field, Mapping, Node};
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{Fare, Fleet, Rule, RunningCost};

pub const RULES: [Rule; 3] = [Rule::Anywhere, Rule::Confined, Rule::Pickup];
const KEYS: [&str; 6] = ["name", "rule", "size", "fare", "cost", "search_dispersion"];

pub fn read(file: &Mapping, assumptions: &mut Vec<String>) -> Result<Vec<Fleet>> {
    let list = file.required("fleets", "a list with at least one fleet of taxis")?;
    let nodes = list.list("a list, with each fleet starting `- name: ...`")?;
    if nodes.is_empty() {
        return Err(list.wrong("it needs at least one fleet"));
    }
    if nodes.len() > MAX_FLEETS {
        let count = nodes.len();
        return Err(list.error(format!(
            "there are {count} fleets; the limit is {MAX_FLEETS}"
        )));
    }
    let mut fleets: Vec<Fleet> = Vec::new();
    for (position, node) in nodes.iter().enumerate() {
        let name = node
            .get("name")
            .and_then(Node::as_text)
            .filter(|name| !name.is_empty());
        let field = list.child(name.unwrap_or(&(position + 1).to_string()), node);
        let fleet = read_fleet(&field, assumptions)?;
        if fleets.iter().any(|earlier| earlier.name == fleet.name) {
            let name = quoted(&fleet.name);
            return Err(field.error(format!(
                "the fleet name {name} is repeated; give each its own"
            )));
        }
        fleets.push(fleet);
    }
    Ok(fleets)
}

fn read_fleet(field: &Field, assumptions: &mut Vec<String>) -> Result<Fleet> {
    let fleet = field.mapping(&KEYS)?;
    let name = fleet.required("name", "what designs and reports call the fleet")?;
    if name.text()?.is_empty() {
        return Err(name.wrong("a fleet needs a name"));
    }
    let fare = fleet.required("fare", "such as {per_km: 2, per_hour: 15}")?;
    let fare = fare.mapping(&quantity::keys(&FARE))?;
    let cost = fleet.required("cost", "such as {per_km: 0.25, per_hour: 20}")?;
    let cost = cost.mapping(&quantity::keys(&COST))?;
    let [base, fare_per_km, fare_per_hour] = FARE.map(|each| each.read(&fare, assumptions));
    let [cost_per_km, cost_per_hour] = COST.map(|each| each.read(&cost, assumptions));
    Ok(Fleet {
        drivers: Default::default(),
        name: name.text()?.to_owned(),
        rule: read_rule(&fleet.required("rule", "anywhere, confined or pickup")?)?,
        size: FLEET_SIZE.read(&fleet, assumptions)?,
        fare: Fare {
            base: base?,
            per_km: fare_per_km?,
            per_hour: fare_per_hour?,
        },
        cost: RunningCost {
            per_km: cost_per_km?,
            per_hour: cost_per_hour?,
        },
        search_dispersion: SEARCH_DISPERSION.read(&fleet, assumptions)?,
    })
}

fn read_rule(field: &Field) -> Result<Rule> {
    let text = field.text()?;
    (RULES
        .into_iter()
        .find(|rule| rule.name() == heading_key(text)))
    .ok_or_else(|| field.wrong(did_you_mean(text, RULES.map(Rule::name))))
}

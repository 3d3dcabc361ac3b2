//! The fleets, and every value that the table of parameters declares for them and the scenario.

use super::file::ScenarioFile;
use crate::formats::Result;
use crate::formats::message::quoted;
use crate::formats::yaml::Field;
use crate::scenario::parameters::{Definition, Owner, PARAMETERS, Scope, Value};
use crate::scenario::{Fleet, MarketKind, Scenario};

fn definitions(scope: Scope) -> impl Iterator<Item = &'static Definition> {
    PARAMETERS
        .iter()
        .filter(move |definition| definition.scope == scope)
}

/// Refuses the street market's keys in the paper's. If a setting chose that, drops them with a note.
pub fn check_street_keys(file: &mut ScenarioFile, root: &Field) -> Result<Option<String>> {
    let street = Some(Value::Word(MarketKind::Street.name()));
    if definitions(Scope::Scenario)
        .any(|it| it.key == "market" && file.parameters.get(it) == street)
    {
        return Ok(None);
    }
    let keys = PARAMETERS
        .iter()
        .filter(|it| it.is_street_only)
        .map(|it| it.key);
    let given: Vec<_> = (keys.chain(["constants"]).filter_map(|key| root.at(key)))
        .filter(|field| !field.node.is_blank())
        .collect();
    let Some(first) = given.first() else {
        return Ok(None);
    };
    if !root
        .optional("market")
        .is_some_and(|market| market.is_argument())
    {
        let mend = if first.is_argument() {
            "set market=street too"
        } else {
            "write `market: street`"
        };
        return Err(first.error(format!(
            "{} belongs to the street market, and this scenario has the paper's; {mend}, or remove it",
            first.key
        )));
    }
    file.constants = None;
    file.uncertainty.retain(|key, _| {
        !PARAMETERS
            .iter()
            .any(|it| it.is_street_only && it.key == key)
    });
    let keys: Vec<_> = given.iter().map(|field| field.key.as_str()).collect();
    Ok(Some(format!(
        "the paper's market has no use for {}, which it ignores",
        keys.join(" and ")
    )))
}

/// Each parameter that is written under `root`, with the first format that has it.
pub fn formats_used<'a>(root: &Field<'a>) -> impl Iterator<Item = (u32, Field<'a>)> {
    let fleets: Vec<_> = root
        .optional("fleets")
        .iter()
        .flat_map(Field::items)
        .collect();
    let fleets = fleets.into_iter().map(|fleet| (Scope::Fleet, fleet));
    std::iter::once((Scope::Scenario, root.clone()))
        .chain(fleets)
        .flat_map(|(scope, owner)| {
            definitions(scope).filter_map(move |it| Some((it.format, owner.at(it.key)?)))
        })
}

/// The fleets with their names, for [`read`] to fill in.
pub fn named_fleets(file: &ScenarioFile, root: &Field) -> Result<Vec<Fleet>> {
    let names = file.fleets.iter().map(|fleet| fleet.name.to_string());
    check_names(root, "fleet", str::to_owned)?;
    Ok(names
        .map(|name| Fleet {
            name,
            ..Fleet::default()
        })
        .collect())
}

/// Checks that each fleet or period has a name, whose `spelling` no other has.
pub fn check_names(root: &Field, noun: &str, spelling: fn(&str) -> String) -> Result<()> {
    let mut seen = Vec::new();
    for item in root
        .optional(&format!("{noun}s"))
        .iter()
        .flat_map(Field::items)
    {
        let name = item.node.name();
        if name.is_empty() {
            return Err(item
                .required("name", "")?
                .wrong(format!("a {noun} needs a name")));
        }
        if seen.contains(&spelling(name)) {
            return Err(item.error(format!(
                "the {noun} name {} is repeated; give each its own",
                quoted(name)
            )));
        }
        seen.push(spelling(name));
    }
    Ok(())
}

/// A default that matters in a file of this `format` is added to `assumptions`.
pub fn read(
    file: &ScenarioFile,
    root: &Field,
    format: u32,
    scenario: &mut Scenario,
    assumptions: &mut Vec<String>,
) -> Result<()> {
    let own = definitions(Scope::Scenario).map(|it| (it, None, file.parameters.get(it)));
    let of_fleets = (scenario.fleet_ids().zip(&file.fleets)).flat_map(|(id, fleet)| {
        definitions(Scope::Fleet).map(move |it| (it, Some(id), fleet.parameters.get(it)))
    });
    for (definition, fleet, given) in own.chain(of_fleets) {
        let has_effect = !definition.is_street_only || scenario.market == MarketKind::Street;
        let Some(value) = given.or(definition.default).filter(|_| has_effect) else {
            continue;
        };
        definition.store(
            scenario,
            Owner {
                fleet,
                period: None,
            },
            value,
        );
        // The street market came with format 2, and uses that format's defaults in any file.
        let is_street = scenario.market == MarketKind::Street;
        let is_of_note = definition.format <= if is_street { format.max(2) } else { format };
        if let Some(number) = value.number().filter(|_| given.is_none() && is_of_note) {
            let key = definition.key_for(None, fleet.map(|id| scenario.fleet(id).name.as_str()));
            assumptions.push(format!(
                "{key} is not given, so it is {}",
                (number * 1e4).round() / 1e4
            ));
        }
    }
    let Some(conflict) = scenario.conflict() else {
        return Ok(());
    };
    let was_set = |key: &&&str| root.at(key).is_some_and(|field| field.is_argument());
    let blamed = conflict
        .keys
        .iter()
        .find(was_set)
        .unwrap_or(&conflict.keys[0]);
    Err(root.error_at(blamed, conflict.problem))
}

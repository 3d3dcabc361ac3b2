//! The fleets, and every value that the table of parameters declares for them and the scenario.

use super::file::ScenarioFile;
use super::market_keys::cruises;
use crate::formats::Result;
use crate::formats::message::quoted;
use crate::formats::yaml::{Field, Node};
use crate::scenario::parameters::{Definition, Needs, Owner, PARAMETERS, SUITS, Scope, Value};
use crate::scenario::{Fleet, MarketKind, Scenario};

fn definitions(scope: Scope) -> impl Iterator<Item = &'static Definition> {
    PARAMETERS
        .iter()
        .filter(move |definition| definition.scope == scope)
}

/// Only a file that was written for cruising may leave out what the other searches need.
pub fn check_searches(root: &Field, written: &Node) -> Result<()> {
    if cruises(written) || cruises(root.node) {
        return Ok(());
    }
    for fleet in root.optional("fleets").iter().flat_map(Field::items) {
        for definition in definitions(Scope::Fleet).filter(|it| it.needs == Needs::NoCruising) {
            fleet.required(definition.key, definition.help)?.number()?;
        }
    }
    Ok(())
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
            let rows = definitions(scope).chain((scope == Scope::Fleet).then_some(&SUITS));
            rows.filter_map(move |it| Some((it.format, owner.at(it.key)?)))
        })
}

/// The fleets with their names, for [`read`] to fill in.
pub fn named_fleets(file: &ScenarioFile, root: &Field) -> Result<Vec<Fleet>> {
    let names = file.fleets.iter().map(|fleet| fleet.name.to_string());
    check_names(root, "fleets", "fleet", str::to_owned)?;
    Ok(names
        .map(|name| Fleet {
            name,
            ..Fleet::default()
        })
        .collect())
}

/// Checks that each item of a list has a name, whose `spelling` no other has.
pub fn check_names(
    root: &Field,
    list: &str,
    noun: &str,
    spelling: fn(&str) -> String,
) -> Result<()> {
    let mut seen = Vec::new();
    for item in root.optional(list).iter().flat_map(Field::items) {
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
    let owner = |fleet, class| Owner {
        fleet,
        class,
        period: None,
    };
    let mut values = Vec::from_iter(
        definitions(Scope::Scenario).map(|it| (it, Owner::default(), file.parameters.get(it))),
    );
    for (class, written) in scenario.class_ids().map(Some).zip(&file.rider_classes) {
        let rows = definitions(Scope::Class).filter(|it| !it.is_required());
        values.extend(rows.map(|it| (it, owner(None, class), written.parameters.get(it))));
    }
    for (fleet, written) in scenario.fleet_ids().map(Some).zip(&file.fleets) {
        values.extend(
            definitions(Scope::Fleet)
                .map(|it| (it, owner(fleet, None), written.parameters.get(it))),
        );
        for class in scenario.class_ids().map(Some) {
            let share = written.suits.get(scenario.class_name(class));
            values.push((
                &SUITS,
                owner(fleet, class),
                share.copied().map(Value::Number),
            ));
        }
    }
    for (definition, owner, given) in values {
        let usual = (definition.needs == Needs::NoCruising)
            .then(|| Value::Number(scenario.usual_search_dispersion()));
        if let Some(value) = given.or(definition.default).or(usual) {
            definition.store(scenario, owner, value);
        }
        // A market uses the defaults of the format that it came with, in any file.
        let of_market = match scenario.market {
            MarketKind::Paper => 1,
            MarketKind::Street => 2 + u32::from(scenario.market().cruises),
        };
        let is_of_note = given.is_none()
            && definition.needs.is_met_by(scenario)
            && definition.scope != Scope::Class
            && definition.format <= format.max(of_market);
        if let Some(taken) = scenario.parameter(definition, owner).filter(|_| is_of_note)
            && let Some(number) = taken.value.number()
        {
            assumptions.push(format!(
                "{} is not given, so it is {}",
                taken.key,
                (number * 1e4).round() / 1e4
            ));
        }
    }
    let Some(conflict) = scenario.conflict() else {
        return Ok(());
    };
    let was_set = |key: &&String| root.at(key).is_some_and(|field| field.is_argument());
    let blamed = conflict
        .keys
        .iter()
        .find(was_set)
        .unwrap_or(&conflict.keys[0]);
    Err(root.error_at(blamed, conflict.problem))
}

//! What a scenario says of its fit: `observed`, `fitted_with` and `uncertainty`.

use super::file::{ObservedFile, Range, ScenarioFile};
use super::market_keys::cruises;
use crate::formats::areas::DesignChoice;
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::yaml::{Field, Node};
use crate::formats::{AreaReader, Result};
use crate::scenario::parameters::{Definition, Needs, PARAMETERS, Scope, Setting};
use crate::scenario::{NamedDesign, Observation, Scenario, Uncertainty};
use itertools::Itertools;

/// What an observed design is called when it is none of the scenario's.
const UNNAMED: &str = "observed";

/// Without `fitted_with`, constants and observed pick-ups go with the values that the file has before any setting.
pub fn take_own_values_as_fitted(root: &mut Node) {
    let has = |key| root.get(key).is_some_and(|node| !node.is_blank());
    if !(has("constants") || has("observed")) || has("fitted_with") {
        return;
    }
    let names = |list| {
        root.get(list)
            .map_or(&[][..], Node::items)
            .iter()
            .map(Node::name)
    };
    let mut values = Vec::new();
    // Constants are fitted in the street market, whichever the file is in.
    let is_recorded =
        |it: &&Definition| it.key != "market" && (it.needs != Needs::Cruising || cruises(root));
    for definition in PARAMETERS.iter().filter(is_recorded) {
        let keys: Vec<_> = match definition.scope {
            Scope::Scenario => vec![definition.key_for(None, None)],
            Scope::Fleet => names("fleets")
                .map(|fleet| definition.key_for(None, Some(fleet)))
                .collect(),
            Scope::Class => names("rider_classes")
                .map(|class| definition.key_for(Some(class), None))
                .collect(),
            Scope::Suits => (names("fleets")
                .cartesian_product(Vec::from_iter(names("rider_classes"))))
            .map(|(fleet, class)| definition.key_for(Some(class), Some(fleet)))
            .collect(),
            Scope::Period => (names("periods").flat_map(|period| {
                let whole = definition.key_for(Some(period), None);
                match root.at(&whole).is_some_and(Node::is_mapping) {
                    true => names("fleets")
                        .map(|fleet| definition.key_for(Some(period), Some(fleet)))
                        .collect(),
                    false => vec![whole],
                }
            }))
            .collect(),
        };
        let default = definition
            .default
            .map(|value| Node::text(&value.to_string(), root.place));
        let own = |key: &str| {
            root.at(key)
                .filter(|node| node.as_text().is_some())
                .cloned()
        };
        values.extend(
            keys.into_iter()
                .filter_map(|key| own(&key).or(default.clone()).map(|node| (key, node))),
        );
    }
    root.insert("fitted_with", Node::mapping(values, root.place));
}

pub fn read(
    file: &ScenarioFile,
    root: &Field,
    reader: &mut AreaReader,
    scenario: &mut Scenario,
) -> Result<()> {
    if file.constants.is_some() || file.observed.is_some() {
        scenario.fitted_with = fitted_with(root, scenario)?;
        if scenario.fitted_with.is_empty() {
            scenario.mark_as_fitted();
        }
    }
    for (key, &Range([low, high])) in &file.uncertainty {
        // A number that shapes a table, such as `grid.capacity`, is checked when it is drawn.
        let is_in_tables = scenario.parameters_named(key).is_err()
            && root.at(key).is_some_and(|it| it.number().is_ok());
        if !is_in_tables {
            (scenario.check_range(key, low, high))
                .map_err(|problem| root.error_at(&format!("uncertainty.{key}"), problem))?;
        }
        scenario.uncertainty.push(Uncertainty {
            key: key.clone(),
            low,
            high,
        });
    }
    if let Some((observed, field)) = file.observed.as_ref().zip(root.filled("observed")) {
        scenario.observed = Some(Observation {
            design: observed_design(observed, file, root, reader, scenario)?,
            settings: observed.set.clone(),
            fleets: observed.fleets.iter().map(ToString::to_string).collect(),
        });
        check_observation(&field, scenario)?;
    }
    Ok(())
}

/// Keys of fleets, periods and classes that are gone are kept, so that a refit knows what it lacks.
fn fitted_with(root: &Field, scenario: &Scenario) -> Result<Vec<(String, String)>> {
    let Some(mapping) = root.filled("fitted_with") else {
        return Ok(Vec::new());
    };
    let entry = |(key, node)| {
        let field = mapping.child(key, node);
        let text = field
            .number()
            .map_or(field.text()?.to_owned(), |number| number.to_string());
        match scenario.parameters_named(key) {
            // A share that was a column then has no one value.
            Ok(found) if found[0].definition.scope == Scope::Class && field.number().is_err() => {}
            Ok(found) => drop(
                found[0]
                    .definition
                    .parse(&text)
                    .map_err(|mend| field.wrong(mend))?,
            ),
            Err(_)
                if ["fleets.", "periods.", "rider_classes."]
                    .iter()
                    .any(|list| key.starts_with(list)) => {}
            Err(problem) => return Err(field.error(format!("in fitted_with {problem}"))),
        }
        Ok((key.to_owned(), text))
    };
    let mut record: Vec<_> = mapping.node.entries().map(entry).collect::<Result<_>>()?;
    record.retain(|(key, value)| !scenario.goes_without_saying(key, value));
    Ok(record)
}

/// Read anew, since a named design may have lost an area to a setting that did not hold then.
fn observed_design(
    observed: &ObservedFile,
    file: &ScenarioFile,
    root: &Field,
    reader: &mut AreaReader,
    scenario: &Scenario,
) -> Result<Option<NamedDesign>> {
    let named = |name: &str| {
        let areas = file.designs.get(name).ok_or_else(|| {
            let mend = did_you_mean(name, file.designs.keys().map(String::as_str));
            root.error_at(
                "observed.design",
                format!(
                    "observed.design is {}, which is not in `designs`; {mend}",
                    quoted(name)
                ),
            )
        })?;
        Ok((name.to_owned(), areas, format!("designs.{name}")))
    };
    let (name, areas, key) = match (&observed.design, file.designs.keys().next()) {
        (Some(DesignChoice::Areas(areas)), _) => (UNNAMED.into(), areas, "observed.design".into()),
        (Some(DesignChoice::Name(name)), _) | (None, Some(name)) => named(name)?,
        (None, None) => return Ok(None),
    };
    let field = root.at(&key).unwrap_or_else(|| root.clone());
    let design = areas.resolve(scenario, reader, &field)?;
    Ok(Some(NamedDesign { name, design }))
}

fn check_observation(field: &Field, scenario: &Scenario) -> Result<()> {
    let in_set = |problem: &dyn std::fmt::Display| {
        field.error_at("set", format!("in observed.set, {problem}"))
    };
    for fleet in scenario.observed.iter().flat_map(|it| &it.fleets) {
        (scenario.find_fleet(fleet)).map_err(|problem| {
            field.error_at("fleets", format!("in observed.fleets, {problem}"))
        })?;
    }
    // With one period left a setting for another is passed over, but here all are present.
    for text in scenario.observed.iter().flat_map(|it| &it.settings) {
        let setting: Setting = text.parse().map_err(|problem| in_set(&problem))?;
        (scenario.parameters_named(setting.key())).map_err(|problem| in_set(&problem))?;
    }
    let (then, design) = scenario
        .when_observed()
        .map_err(|problem| in_set(&problem))?;
    (design.check(&then))
        .map_err(|fault| field.error_at("design", format!("in observed.design, {fault}")))
}

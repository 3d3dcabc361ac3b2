//! The scenario's named designs and options.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::file::{OptionFile, ScenarioFile};
use super::loaded::Loaded;
use super::settings::changes_tables;
use crate::formats::areas::Areas;
use crate::formats::message::{listed, quoted};
use crate::formats::yaml::Field;
use crate::formats::{AreaReader, Result};
use crate::scenario::parameters::Setting;
use crate::scenario::{Design, FleetId, NamedDesign, Proposal, Scenario};

/// A design that only a setting has broken is left out, not fatal.
pub fn read(
    file: &ScenarioFile,
    root: &Field,
    reader: &mut AreaReader,
    loaded: &mut Loaded,
) -> Result<()> {
    let Some(list) = root.filled("designs") else {
        return Ok(());
    };
    let is_reshaped = loaded.settings.iter().any(|setting| {
        let key = setting.key();
        key.starts_with("grid") || key == "zones" || key == "fleets" || key.ends_with(".name")
    });
    let scenario = &mut loaded.scenario;
    for name in file.designs.keys() {
        reader.add_design(name, &Design::default(), scenario);
    }
    let mut designs = IndexMap::new();
    for name in reading_order(&file.designs, reader, &list)? {
        let design = file.designs[name].resolve(scenario, reader, &list.required(name, "")?);
        design
            .iter()
            .for_each(|it| reader.add_design(name, it, scenario));
        designs.insert(name, design);
    }
    for name in file.designs.keys() {
        let field = list.required(name, "")?;
        let place = match designs[name.as_str()].clone() {
            Ok(design) => {
                let design = without_freed_fleets(design, scenario, scenario, root);
                scenario.designs.push(NamedDesign {
                    name: name.clone(),
                    design,
                });
                Ok(field.place())
            }
            Err(error) if is_reshaped && !field.is_argument() => Err(error),
            Err(error) => return Err(error),
        };
        loaded.design_places.insert(name.clone(), place);
    }
    loaded
        .notes
        .extend(left_out("designs", &loaded.design_places));
    Ok(())
}

/// Each design comes after those that its lists name.
fn reading_order<'a>(
    designs: &'a IndexMap<String, Areas>,
    reader: &AreaReader,
    list: &Field,
) -> Result<IndexSet<&'a str>> {
    let used_by = |name: &str| {
        let items = designs[name].items();
        let used = items.filter_map(|item| designs.get_key_value(reader.design_in(&item)?));
        used.map(|(name, _)| name.as_str()).collect_vec()
    };
    let mut order = IndexSet::new();
    for first in designs.keys() {
        // Designs that wait, each for the next, with those that they have yet to look at.
        let mut waiting = IndexMap::from([(first.as_str(), used_by(first))]);
        while let Some((&name, used)) = waiting.last_mut() {
            match used.pop() {
                None => {
                    order.insert(name);
                    waiting.pop();
                }
                Some(next) if order.contains(next) => {}
                Some(next) if waiting.contains_key(next) => {
                    let circle = waiting.keys().skip_while(|&&it| it != next).chain([&next]);
                    let circle = listed(circle.map(|it| quoted(it)));
                    let problem = format!(
                        "designs are made from each other in a circle ({circle}); list the zones in one of them"
                    );
                    return Err(list.error_at(name, problem));
                }
                Some(next) => drop(waiting.insert(next, used_by(next))),
            }
        }
    }
    Ok(order)
}

/// An option may use the designs, and the options above it. One that settings may have broken is
/// left out, not fatal.
pub fn read_options(
    file: &ScenarioFile,
    root: &Field,
    reader: &mut AreaReader,
    loaded: &mut Loaded,
) -> Result<()> {
    let Some(list) = root.filled("options") else {
        return Ok(());
    };
    for (name, option) in &file.options {
        let field = list.required(name, "")?;
        if file.designs.contains_key(name) {
            return Err(field.error(format!(
                "{} is the name of a design too; give the option its own",
                quoted(name)
            )));
        }
        let place = match read_option(name, option, &field, root, reader, loaded) {
            Ok(option) => {
                loaded.scenario.options.push(option);
                Ok(field.place())
            }
            Err(error) if !loaded.settings.is_empty() && !field.is_argument() => Err(error),
            Err(error) => return Err(error),
        };
        loaded.option_places.insert(name.clone(), place);
    }
    loaded
        .notes
        .extend(left_out("options", &loaded.option_places));
    Ok(())
}

fn read_option(
    name: &str,
    file: &OptionFile,
    field: &Field,
    root: &Field,
    reader: &mut AreaReader,
    loaded: &Loaded,
) -> Result<Proposal> {
    let scenario = &loaded.scenario;
    let in_set =
        |problem: String| field.error_at("set", format!("in {}, {problem}", field.key_of("set")));
    let mut option = Proposal::new(name, Design::default());
    option.about.clone_from(&file.about);
    for text in &file.set {
        let setting = text
            .parse::<Setting>()
            .map_err(|it| in_set(it.to_string()))?;
        match scenario.parameters_named(setting.key()) {
            Err(_) if changes_tables(&setting) => {
                let key = quoted(setting.key());
                return Err(in_set(format!(
                    "{key} would change the city, and an option only changes parameters and fleets; make it a scenario of its own"
                )));
            }
            Err(problem) if !setting.key().starts_with("fleets.") => return Err(in_set(problem)),
            _ => option.settings.push(setting),
        }
    }
    let mut in_force = option.clone().beneath(&loaded.settings);
    if in_force
        .settings
        .iter()
        .any(|it| scenario.parameters_named(it.key()).is_err())
    {
        // The file is read again for these, and must not come to this option again.
        in_force.settings.insert(0, Setting::new("options", ""));
    }
    let own = in_force
        .apply(scenario)
        .map_err(|it| in_set(it.to_string()))?;
    let design = match (&file.design, loaded.design_places.first()) {
        (Some(choice), _) => choice.resolve(&own, reader, &field.required("design", "")?)?,
        (None, Some((_, Err(fault)))) => return Err(fault.clone()),
        (None, _) => own
            .designs
            .first()
            .map(|it| it.design.clone())
            .unwrap_or_default(),
    };
    reader.add_design(name, &design, &own);
    option.design = without_freed_fleets(design, &own, scenario, root);
    Ok(option)
}

fn left_out(noun: &str, places: &IndexMap<String, Result<String>>) -> Option<String> {
    let names = places.iter().filter(|(_, place)| place.is_err());
    let names = listed(names.map(|(name, _)| quoted(name)));
    (!names.is_empty())
        .then(|| format!("these {noun} do not fit the scenario as it is set: {names}"))
}

/// Drops the areas of fleets that work anywhere in `own` only because of a setting: the user's, or
/// that of an option which makes `own` of `base`.
fn without_freed_fleets(design: Design, own: &Scenario, base: &Scenario, root: &Field) -> Design {
    let is_freed = |&id: &FleetId| {
        let name = &own.fleet(id).name;
        let is_set = (root.at(&format!("fleets.{name}.rule"))).is_some_and(|it| it.is_argument());
        let was_restricted =
            (base.fleet_named(name)).is_some_and(|it| base.fleet(it).rule.is_restricted());
        !own.fleet(id).rule.is_restricted() && (is_set || was_restricted)
    };
    (own.fleet_ids().filter(is_freed)).fold(design, |design, id| design.without(id))
}

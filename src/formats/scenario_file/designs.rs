//! The scenario's named designs.

use super::file::ScenarioFile;
use super::loaded::Loaded;
use crate::formats::message::{listed, quoted};
use crate::formats::yaml::Field;
use crate::formats::{Result, ZoneFinder};
use crate::scenario::{Design, FleetId, NamedDesign, Scenario};

/// A design that only a setting has broken is left out, not fatal.
pub fn read(file: &ScenarioFile, root: &Field, loaded: &mut Loaded) -> Result<()> {
    let Some(list) = root.filled("designs") else {
        return Ok(());
    };
    let city = loaded.scenario.city.clone();
    let zones = ZoneFinder::of(&city);
    let is_reshaped = loaded.settings.iter().any(|setting| {
        let key = setting.key();
        key.starts_with("grid") || key == "zones" || key == "fleets" || key.ends_with(".name")
    });
    let mut left_out = Vec::new();
    for (name, areas) in &file.designs {
        let field = list.required(name, "")?;
        let place = match areas.resolve(&loaded.scenario, &zones, &field) {
            Ok(design) => {
                let (name, design) = (
                    name.clone(),
                    without_freed_fleets(design, &loaded.scenario, root),
                );
                loaded.scenario.designs.push(NamedDesign { name, design });
                Ok(field.place())
            }
            Err(error) if is_reshaped && !field.is_argument() => {
                left_out.push(quoted(name));
                Err(error)
            }
            Err(error) => return Err(error),
        };
        loaded.design_places.push((name.clone(), place));
    }
    if !left_out.is_empty() {
        let names = listed(left_out);
        loaded.notes.push(format!(
            "these designs do not fit the scenario as it is set: {names}"
        ));
    }
    Ok(())
}

/// Drops the areas of fleets that a setting has let work anywhere.
fn without_freed_fleets(design: Design, scenario: &Scenario, root: &Field) -> Design {
    let is_freed = |&id: &FleetId| {
        let fleet = scenario.fleet(id);
        let rule = root.at(&format!("fleets.{}.rule", fleet.name));
        !fleet.rule.is_restricted() && rule.is_some_and(|rule| rule.is_argument())
    };
    (scenario.fleet_ids().filter(is_freed)).fold(design, |design, id| design.without(id))
}

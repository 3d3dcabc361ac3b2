//! A design in YAML: each restricted fleet's name, with a list of zone ids or `all`.

use super::Loaded;
use super::zones::unknown_zone;
use crate::formats::message::{counted, did_you_mean, grouped, listed, quoted};
use crate::formats::yaml::{Field, Node};
use crate::formats::{IdIndex, Result};
use crate::scenario::{Area, Design, FleetId, NamedDesign, Scenario, ZoneId};

const MAX_DESIGNS: usize = 1_000;
const EXPECTED: &str = "a mapping of fleets to zones, such as {A: [1, 2], B: all}";

/// Reads the `designs` key. A design that only a setting has broken is left out, not fatal.
pub fn read_named(field: &Field, loaded: &mut Loaded) -> Result<()> {
    let count = field.node.entries().count();
    if count > MAX_DESIGNS {
        let (count, limit) = (counted(count, "design"), grouped(MAX_DESIGNS));
        return Err(field.error(format!("there are {count}; the limit is {limit}")));
    }
    let ids = IdIndex::of_zones(&loaded.scenario.city);
    let is_reshaped = loaded.settings.iter().any(|setting| {
        let key = setting.key();
        key.starts_with("grid") || key == "zones" || key == "fleets" || key.ends_with(".name")
    });
    let mut left_out = Vec::new();
    for (name, field) in field.entries("a mapping of names to designs")? {
        let place = match read_design(&field, &loaded.scenario, &ids) {
            Ok(design) => {
                let (name, design) = (name.to_owned(), without_freed_fleets(design, loaded));
                loaded.scenario.designs.push(NamedDesign { name, design });
                Ok(field.place())
            }
            Err(error) if is_reshaped && !field.is_argument() => {
                left_out.push(quoted(name));
                Err(error)
            }
            Err(error) => return Err(error),
        };
        loaded.design_places.push((name.to_owned(), place));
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
fn without_freed_fleets(design: Design, loaded: &Loaded) -> Design {
    let scenario = &loaded.scenario;
    let is_freed = |&id: &FleetId| {
        let (fleet, settings) = (scenario.fleet(id), &loaded.settings);
        let key = format!("fleets.{}.rule", fleet.name);
        !fleet.rule.is_restricted() && settings.iter().any(|setting| setting.key() == key)
    };
    (scenario.fleet_ids().filter(is_freed)).fold(design, |design, id| design.without(id))
}

/// Reads the names and ids. Whether each area is in one piece is for [`Design::check`].
pub fn read_design(field: &Field, scenario: &Scenario, ids: &IdIndex) -> Result<Design> {
    let mut design = Design::default();
    for (name, zones) in field.entries(EXPECTED)? {
        let fleet = scenario.fleet_named(name).ok_or_else(|| {
            let names = (scenario.restricted_fleets()).map(|id| scenario.fleet(id).name.as_str());
            let mend = did_you_mean(name, names);
            zones.error(format!(
                "there is no restricted fleet {}; {mend}",
                quoted(name)
            ))
        })?;
        design = design.with_area(fleet, read_area(&zones, name, scenario, ids)?);
    }
    Ok(design)
}

fn read_area(field: &Field, fleet: &str, scenario: &Scenario, ids: &IdIndex) -> Result<Area> {
    let city = &scenario.city;
    let nodes = match field.node.as_text() {
        Some(word) if word.eq_ignore_ascii_case("all") => return Ok(Area::all(city)),
        Some(id) if ids.find(id).is_some() => std::slice::from_ref(field.node),
        _ => field
            .list("a list of zone ids such as [1, 2], or `all`")?
            .as_slice(),
    };
    let zone = |node: &Node| {
        let item = || Field {
            node,
            ..field.clone()
        };
        let id = node
            .as_text()
            .ok_or_else(|| item().wrong("each item must be one zone id"))?;
        ids.find(id).map(ZoneId::new).ok_or_else(|| {
            let problem = unknown_zone(id, city.zones());
            item().error(format!("in the area of fleet {fleet}, {problem}"))
        })
    };
    let zones: Vec<_> = nodes.iter().map(zone).collect::<Result<_>>()?;
    Ok(Area::of(city, zones))
}

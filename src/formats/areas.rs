//! A design as files hold it: each restricted fleet's name, with its area's list.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::area_list::ALL;
use super::message::{did_you_mean, quoted};
use super::yaml::{Field, Scalar};
use super::{AreaReader, InputError, Result};
use crate::scenario::{Area, Design, Scenario};

const ZONE_LIST: &str = "a list of zones, groups or designs such as [1, 5-7, not 6], or `all`";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(description = "a mapping of fleets to zones, such as {A: [1, 2], B: all}")]
pub struct Areas(IndexMap<String, ZoneList>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(description = ZONE_LIST)]
pub enum ZoneList {
    Word(String),
    Ids(Vec<Scalar>),
}

impl ZoneList {
    pub fn items(&self) -> Vec<String> {
        match self {
            Self::Word(word) => vec![word.clone()],
            Self::Ids(items) => items.iter().map(Scalar::to_string).collect(),
        }
    }
}

/// A design by its name in the scenario, or by its areas.
#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum DesignChoice {
    Name(String),
    Areas(Areas),
}

impl DesignChoice {
    /// By name if the scenario has the design.
    pub fn of(design: &Design, scenario: &Scenario) -> Self {
        match scenario.designs.iter().find(|it| it.design == *design) {
            Some(named) => Self::Name(named.name.clone()),
            None => Self::Areas(Areas::of(design, scenario)),
        }
    }

    /// As [`Areas::resolve`].
    pub fn resolve(
        &self,
        scenario: &Scenario,
        reader: &mut AreaReader,
        field: &Field,
    ) -> Result<Design> {
        let name = match self {
            Self::Areas(areas) => return areas.resolve(scenario, reader, field),
            Self::Name(name) => name,
        };
        let named = scenario.designs.iter().find(|it| it.name == *name);
        named.map(|it| it.design.clone()).ok_or_else(|| {
            let hint = did_you_mean(name, scenario.designs.iter().map(|it| &*it.name));
            field.wrong(format!("that is not in `designs`; {hint}"))
        })
    }
}

/// What is wrong with a fleet's area, and with which of its items if with one.
struct Fault<'a> {
    fleet: &'a str,
    item: Option<usize>,
    problem: String,
}

impl Areas {
    pub fn of(design: &Design, scenario: &Scenario) -> Self {
        let entries = design.areas().map(|(fleet, area)| {
            let id = |zone| Scalar::Text(scenario.city.zone(zone).id.clone());
            let zones = match area.is_whole_city() {
                true => ZoneList::Word(ALL.into()),
                false => ZoneList::Ids(area.iter().map(id).collect()),
            };
            (scenario.fleet(fleet).name.clone(), zones)
        });
        Self(entries.collect())
    }

    /// The items of all its lists.
    pub fn items(&self) -> impl Iterator<Item = String> {
        self.0.values().flat_map(ZoneList::items)
    }

    /// The design that was read from `field`. Whether each area is in one piece is for [`Design::check`].
    pub fn resolve(
        &self,
        scenario: &Scenario,
        reader: &mut AreaReader,
        field: &Field,
    ) -> Result<Design> {
        self.design(scenario, reader).map_err(|fault| {
            let area = field.optional(fault.fleet).unwrap_or_else(|| field.clone());
            let item = fault.item.and_then(|item| area.items().nth(item));
            item.unwrap_or(area).error(fault.problem)
        })
    }

    fn design(
        &self,
        scenario: &Scenario,
        reader: &mut AreaReader,
    ) -> std::result::Result<Design, Fault<'_>> {
        let mut design = Design::default();
        for (fleet, list) in &self.0 {
            let fault = |item, problem| Fault {
                fleet,
                item,
                problem,
            };
            let id = scenario.fleet_named(fleet).ok_or_else(|| {
                let names =
                    (scenario.restricted_fleets()).map(|id| scenario.fleet(id).name.as_str());
                let (name, hint) = (quoted(fleet), did_you_mean(fleet, names));
                fault(None, format!("there is no restricted fleet {name}; {hint}"))
            })?;
            let area = match list {
                // Outside a list the word is the whole city, even if a zone is called that.
                ZoneList::Word(word) if word.eq_ignore_ascii_case(ALL) => Area::all(&scenario.city),
                ZoneList::Word(word) if word.is_empty() => {
                    let problem =
                        format!("the area of fleet {fleet} is blank; it must be {ZONE_LIST}");
                    return Err(fault(None, problem));
                }
                _ => (reader.read(list.items(), Some(fleet))).map_err(|(item, problem)| {
                    fault(
                        Some(item),
                        format!("in the area of fleet {fleet}, {problem}"),
                    )
                })?,
            };
            design = design.with_area(id, area);
        }
        Ok(design)
    }
}

/// A design as fleet names and zone ids, which keep their meaning when a scenario is reordered.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DesignIds(pub BTreeMap<String, Vec<String>>);

impl DesignIds {
    pub fn of(design: &Design, scenario: &Scenario) -> Self {
        let entries = design.areas().map(|(fleet, area)| {
            let ids = area.iter().map(|zone| scenario.city.zone(zone).id.clone());
            (scenario.fleet(fleet).name.clone(), ids.collect())
        });
        Self(entries.collect())
    }

    /// The design in `scenario`, if all its fleets and zones are there and each area is in one piece.
    pub fn resolve(&self, scenario: &Scenario) -> Result<Design> {
        let design = self.resolve_draft(scenario)?;
        (design.check(scenario)).map_err(|fault| InputError::at(&scenario.name, fault))?;
        Ok(design)
    }

    /// As [`Self::resolve`], but an area may be empty or in pieces.
    pub fn resolve_draft(&self, scenario: &Scenario) -> Result<Design> {
        (Areas::from(self).design(scenario, &mut AreaReader::of_city(&scenario.city)))
            .map_err(|fault| InputError::at(&scenario.name, fault.problem))
    }
}

impl From<&DesignIds> for Areas {
    fn from(design: &DesignIds) -> Self {
        let list = |ids: &[String]| {
            ZoneList::Ids(
                ids.iter()
                    .map(|id| Scalar::Text(id.trim().into()))
                    .collect(),
            )
        };
        Self(
            (design
                .0
                .iter()
                .map(|(fleet, ids)| (fleet.trim().into(), list(ids))))
            .collect(),
        )
    }
}

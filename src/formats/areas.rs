//! A design as files hold it: each restricted fleet's name, with a list of zone ids or `all`.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::message::{did_you_mean, quoted};
use super::yaml::{Field, Scalar};
use super::{InputError, Result, ZoneFinder};
use crate::scenario::{Area, Design, Scenario};

const ALL: &str = "all";
const ZONE_LIST: &str = "a list of zone ids such as [1, 2], or `all`";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(description = "a mapping of fleets to zones, such as {A: [1, 2], B: all}")]
pub struct Areas(IndexMap<String, ZoneList>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(description = ZONE_LIST)]
enum ZoneList {
    Word(#[schemars(extend("const" = ALL))] String),
    Ids(Vec<Scalar>),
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

    /// The design that was read from `field`. Whether each area is in one piece is for [`Design::check`].
    pub fn resolve(
        &self,
        scenario: &Scenario,
        zones: &ZoneFinder,
        field: &Field,
    ) -> Result<Design> {
        self.design(scenario, zones).map_err(
            |Fault {
                 fleet,
                 item,
                 problem,
             }| {
                let area = field.optional(fleet).unwrap_or_else(|| field.clone());
                let item = item.and_then(|item| area.items().nth(item));
                item.unwrap_or(area).error(problem)
            },
        )
    }

    fn design(
        &self,
        scenario: &Scenario,
        finder: &ZoneFinder,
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
                let (name, mend) = (quoted(fleet), did_you_mean(fleet, names));
                fault(None, format!("there is no restricted fleet {name}; {mend}"))
            })?;
            let zones = match list {
                ZoneList::Word(word) if word.eq_ignore_ascii_case(ALL) => {
                    scenario.city.zone_ids().collect()
                }
                ZoneList::Word(word) if word.is_empty() => {
                    return Err(fault(
                        None,
                        format!("the area of fleet {fleet} is blank; it must be {ZONE_LIST}"),
                    ));
                }
                ZoneList::Word(word) => finder.item(word).map_err(|_| {
                    fault(
                        None,
                        format!(
                            "the area of fleet {fleet} is {}; it must be {ZONE_LIST}",
                            quoted(word)
                        ),
                    )
                })?,
                ZoneList::Ids(ids) => {
                    let mut area = Area::empty(&scenario.city);
                    for (item, id) in ids.iter().enumerate() {
                        let zones = finder.item(&id.to_string()).map_err(|problem| {
                            fault(
                                Some(item),
                                format!("in the area of fleet {fleet}, {problem}"),
                            )
                        })?;
                        zones.into_iter().for_each(|zone| area.insert(zone));
                    }
                    area.iter().collect()
                }
            };
            design = design.with_area(id, Area::of(&scenario.city, zones));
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
        (Areas::from(self).design(scenario, &ZoneFinder::of(&scenario.city)))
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

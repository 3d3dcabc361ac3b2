//! The one reader of an area's list, such as `[in-force, Bronx, 5-7, not JFK Airport]`.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::ZoneFinder;
use super::message::{listed, nearest, quoted};
use crate::scenario::parameters::Setting;
use crate::scenario::{Area, City, Design, Scenario, ZoneId};

pub const ALL: &str = "all";
const NOT: &str = "not ";

/// What an item may stand for.
#[derive(Clone, Copy)]
enum Meaning<'a> {
    Ids(&'a [ZoneId]),
    ZoneName(&'a [ZoneId]),
    Group(&'a [ZoneId]),
    Design,
    All,
}

impl Meaning<'_> {
    fn noun(self) -> &'static str {
        match self {
            Self::Ids(_) => "a zone's id",
            Self::ZoneName(_) => "a zone's name",
            Self::Group(_) => "a group",
            Self::Design => "a design",
            Self::All => "the whole city",
        }
    }
}

pub struct AreaReader<'a> {
    city: &'a City,
    ids: ZoneFinder<'a>,
    /// These two go by names in lower case.
    zone_names: HashMap<String, Vec<ZoneId>>,
    groups: HashMap<String, &'a [ZoneId]>,
    /// The areas of each design, by the names of their fleets.
    designs: IndexMap<String, IndexMap<String, Area>>,
    /// Each remark, with the items that it is about.
    remarks: IndexMap<String, IndexSet<String>>,
}

impl<'a> AreaReader<'a> {
    /// Knows the scenario's designs and options.
    pub fn new(scenario: &'a Scenario) -> Self {
        let mut reader = Self::of_city(&scenario.city);
        for proposal in scenario.proposals() {
            if !proposal.settings.iter().any(Setting::edits_fleet_list) {
                reader.add_design(&proposal.name, &proposal.design, scenario);
            } else if let Ok(with_own_fleets) = proposal.apply(scenario) {
                reader.add_design(&proposal.name, &proposal.design, &with_own_fleets);
            }
        }
        reader
    }

    /// Knows no design yet.
    pub(super) fn of_city(city: &'a City) -> Self {
        let named = city.zone_ids().filter(|&it| !city.zone(it).name.is_empty());
        let groups = city.groups().iter();
        Self {
            city,
            ids: ZoneFinder::of(city),
            zone_names: named.into_group_map_by(|&it| city.zone(it).name.to_lowercase()),
            groups: (groups.map(|it| (it.name.to_lowercase(), &*it.zones))).collect(),
            designs: IndexMap::new(),
            remarks: IndexMap::new(),
        }
    }

    pub(super) fn add_design(&mut self, name: &str, design: &Design, scenario: &Scenario) {
        let by_name =
            |(fleet, area): (_, &Area)| (scenario.fleet(fleet).name.clone(), area.clone());
        (self.designs).insert(name.to_owned(), design.areas().map(by_name).collect());
    }

    /// Items with commas between them, such as `Bronx,2,not 5-7`.
    pub fn list(&mut self, text: &str, fleet: Option<&str>) -> Result<Area, String> {
        let items = text.split(',').map(str::trim);
        self.read(items, fleet).map_err(|(_, problem)| problem)
    }

    /// The area that the items make, in order. A design stands for its area of `fleet`, or without
    /// one for all its areas. A fault comes with the position of its item.
    pub fn read(
        &mut self,
        items: impl IntoIterator<Item = impl AsRef<str>>,
        fleet: Option<&str>,
    ) -> Result<Area, (usize, String)> {
        let mut area = Area::empty(self.city);
        for (position, item) in items.into_iter().enumerate() {
            let (is_taken_away, name) = self.without_not(item.as_ref());
            let zones = (self.zones(name, fleet)).map_err(|problem| (position, problem))?;
            if !is_taken_away {
                zones.into_iter().for_each(|zone| area.insert(zone));
            } else if zones.iter().any(|&zone| area.contains(zone)) {
                zones.into_iter().for_each(|zone| area.remove(zone));
            } else {
                self.remark("takes nothing away from the items before it", item.as_ref());
            }
        }
        Ok(area)
    }

    /// The design that an item stands for, if it stands for one.
    pub(super) fn design_in<'t>(&self, item: &'t str) -> Option<&'t str> {
        let (_, name) = self.without_not(item);
        let ids = self.ids.item(name).ok();
        matches!(self.meanings(name, &ids).next(), Some(Meaning::Design)).then_some(name)
    }

    /// What was in doubt in the lists read since the last call.
    pub fn take_notes(&mut self) -> Vec<String> {
        let note = |(remark, items): (String, IndexSet<String>)| {
            let each = if items.len() > 1 { "each of " } else { "" };
            format!("in an area's list, {each}{} {remark}", listed(items))
        };
        self.remarks.drain(..).map(note).collect()
    }

    fn remark(&mut self, remark: &str, item: &str) {
        (self.remarks.entry(remark.to_owned()).or_default()).insert(quoted(item));
    }

    /// Whether the item takes away, and what. A name that itself starts with "not" is left whole.
    fn without_not<'t>(&self, item: &'t str) -> (bool, &'t str) {
        let is_name = || (self.meanings(item, &self.ids.item(item).ok()).next()).is_some();
        match item.split_at_checked(NOT.len()) {
            Some((start, rest)) if start.eq_ignore_ascii_case(NOT) && !is_name() => {
                (true, rest.trim())
            }
            _ => (false, item),
        }
    }

    /// In the order in which they are tried.
    fn meanings<'m>(
        &'m self,
        name: &str,
        ids: &'m Option<Vec<ZoneId>>,
    ) -> impl Iterator<Item = Meaning<'m>> + use<'m> {
        let lower = name.to_lowercase();
        let meanings = [
            ids.as_deref().map(Meaning::Ids),
            self.zone_names.get(&lower).map(|it| Meaning::ZoneName(it)),
            self.groups.get(&lower).map(|it| Meaning::Group(it)),
            self.designs.get(name).map(|_| Meaning::Design),
            (lower == ALL).then_some(Meaning::All),
        ];
        meanings.into_iter().flatten()
    }

    fn zones(&mut self, name: &str, fleet: Option<&str>) -> Result<Vec<ZoneId>, String> {
        let zones_of = |meaning| match meaning {
            Meaning::Ids(zones) | Meaning::ZoneName(zones) | Meaning::Group(zones) => {
                Ok(zones.to_vec())
            }
            Meaning::Design => self.zones_of_design(name, fleet),
            Meaning::All => Ok(self.city.zone_ids().collect()),
        };
        let ids = self.ids.item(name).ok();
        let mut meanings = self.meanings(name, &ids);
        let taken = meanings.next().ok_or_else(|| self.unknown(name))?;
        let zones = zones_of(taken)?;
        let other = meanings.find(|&other| zones_of(other).as_ref() != Ok(&zones));
        let remark = match (taken, other) {
            (Meaning::ZoneName([_, _, ..]), _) => {
                "is the name of several zones, and stands for them all".into()
            }
            (_, Some(other)) => format!(
                "was taken as {}, though it could mean {}",
                taken.noun(),
                other.noun()
            ),
            (_, None) => return Ok(zones),
        };
        drop(meanings);
        self.remark(&remark, name);
        Ok(zones)
    }

    fn zones_of_design(&self, name: &str, fleet: Option<&str>) -> Result<Vec<ZoneId>, String> {
        let areas = &self.designs[name];
        let Some(fleet) = fleet else {
            return Ok(areas
                .values()
                .flat_map(Area::iter)
                .sorted()
                .dedup()
                .collect());
        };
        let area = areas.get(fleet).ok_or_else(|| {
            format!(
                "the design {} gives this fleet no area; list the zones instead",
                quoted(name)
            )
        })?;
        Ok(area.iter().collect())
    }

    fn unknown(&self, name: &str) -> String {
        let zones = self.city.zones().iter().flat_map(|it| [&*it.id, &*it.name]);
        let groups = self.city.groups().iter().map(|it| &*it.name);
        let names = zones
            .chain(groups)
            .chain(self.designs.keys().map(String::as_str));
        // A number is near to many others, and the finder of ids says better what is wrong with it.
        let is_word = name.contains(char::is_alphabetic);
        let hint = match (nearest(name, names), self.ids.item(name)) {
            (_, Err(problem)) if !is_word => return problem,
            (Some(near), _) => format!("did you mean {}?", quoted(near)),
            (None, _) => format!(
                "the zone ids are {}",
                listed(self.city.zones().iter().map(|it| &it.id))
            ),
        };
        format!(
            "there is no zone {}, nor a group or design so named; {hint}",
            quoted(name)
        )
    }
}

//! The tables of a scenario: zones and their groups, links and the map.

use std::collections::HashMap;

use super::{Demand, GroupId, ZoneId};

#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    pub id: String,
    /// Empty when the scenario gives none.
    pub name: String,
    pub area_km2: f64,
    /// East and north, in any one unit.
    pub position: Option<(f64, f64)>,
    /// False where routes may only start or end.
    pub through: bool,
    /// A borough or district; empty for none.
    pub group: String,
    /// The land with streets, where that is not all of it.
    pub street_km2: Option<f64>,
}

impl Zone {
    /// The area over which the street market spreads vacant taxis.
    pub fn street_area_km2(&self) -> f64 {
        self.street_km2.unwrap_or(self.area_km2)
    }
}

/// A borough or district.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub name: String,
    pub zones: Vec<ZoneId>,
}

/// A one-way road whose time is `time_h (1 + alpha (flow / capacity)^power)` [12].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub from: ZoneId,
    pub to: ZoneId,
    pub length_km: f64,
    pub time_h: f64,
    pub capacity: f64,
    pub alpha: f64,
    pub power: f64,
}

impl Link {
    pub const DEFAULT_ALPHA: f64 = 0.5;
    pub const DEFAULT_POWER: f64 = 2.0;
}

/// Zones drawn in square cells, row by row from the north; `None` is water.
#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    pub columns: usize,
    pub cells: Vec<Option<ZoneId>>,
}

/// The shape of a test grid, whose zones run row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub rows: usize,
    pub columns: usize,
}

/// Zones and links, with the look-ups derived from them.
#[derive(Clone, Debug)]
pub struct City {
    zones: Vec<Zone>,
    links: Vec<Link>,
    groups: Vec<Group>,
    pub raster: Option<Raster>,
    pub grid: Option<Grid>,
    by_id: HashMap<String, ZoneId>,
    successors: Vec<Vec<ZoneId>>,
    predecessors: Vec<Vec<ZoneId>>,
    group_of: Vec<Option<GroupId>>,
    is_junction: Vec<bool>,
}

impl City {
    /// `demand` holds the trips of all periods, and only tells zones from junctions.
    ///
    /// The caller has checked that every trip has a route; a trip inside a zone needs a link
    /// from that zone to itself.
    pub fn new(zones: Vec<Zone>, links: Vec<Link>, demand: &Demand) -> Self {
        let (groups, group_of) = groups(&zones);
        Self {
            by_id: (zones.iter().enumerate())
                .map(|(index, zone)| (zone.id.clone(), ZoneId::new(index)))
                .collect(),
            successors: adjacency(zones.len(), links.iter().map(|link| (link.from, link.to))),
            predecessors: adjacency(zones.len(), links.iter().map(|link| (link.to, link.from))),
            is_junction: (0..zones.len())
                .map(|index| !demand.touches(ZoneId::new(index)))
                .collect(),
            zones,
            links,
            groups,
            group_of,
            raster: None,
            grid: None,
        }
    }

    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }

    pub fn zone(&self, zone: ZoneId) -> &Zone {
        &self.zones[zone.index()]
    }

    pub fn zone_ids(&self) -> impl Iterator<Item = ZoneId> + use<> {
        (0..self.zones.len()).map(ZoneId::new)
    }

    /// The zone whose id is exactly `id`.
    pub fn find(&self, id: &str) -> Option<ZoneId> {
        self.by_id.get(id).copied()
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// In the order of their first zones.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub fn group(&self, group: GroupId) -> &Group {
        &self.groups[group.index()]
    }

    pub fn group_ids(&self) -> impl Iterator<Item = GroupId> + use<> {
        (0..self.groups.len()).map(GroupId::new)
    }

    pub fn group_of(&self, zone: ZoneId) -> Option<GroupId> {
        self.group_of[zone.index()]
    }

    /// A junction is a zone where no trip starts or ends, in any period.
    pub fn is_junction(&self, zone: ZoneId) -> bool {
        self.is_junction[zone.index()]
    }

    /// The other zones that a link from `zone` leads to, in order.
    pub fn successors(&self, zone: ZoneId) -> &[ZoneId] {
        &self.successors[zone.index()]
    }

    /// The other zones that have a link to `zone`, in order.
    pub fn predecessors(&self, zone: ZoneId) -> &[ZoneId] {
        &self.predecessors[zone.index()]
    }
}

fn groups(zones: &[Zone]) -> (Vec<Group>, Vec<Option<GroupId>>) {
    let mut groups: Vec<Group> = Vec::new();
    let mut by_name: HashMap<&str, GroupId> = HashMap::new();
    let mut group_of = vec![None; zones.len()];
    for (index, zone) in zones.iter().enumerate() {
        if zone.group.is_empty() {
            continue;
        }
        let group = *by_name.entry(&zone.group).or_insert_with(|| {
            groups.push(Group {
                name: zone.group.clone(),
                zones: Vec::new(),
            });
            GroupId::new(groups.len() - 1)
        });
        groups[group.index()].zones.push(ZoneId::new(index));
        group_of[index] = Some(group);
    }
    (groups, group_of)
}

fn adjacency(zones: usize, pairs: impl Iterator<Item = (ZoneId, ZoneId)>) -> Vec<Vec<ZoneId>> {
    let mut lists = vec![Vec::new(); zones];
    for (from, to) in pairs.filter(|(from, to)| from != to) {
        lists[from.index()].push(to);
    }
    for list in &mut lists {
        list.sort_unstable();
        list.dedup();
    }
    lists
}

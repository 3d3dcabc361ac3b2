//! The parts that a search builds areas from. A unit goes by the id of one of its zones.

use std::collections::{BTreeMap, VecDeque};

use crate::scenario::{Area, City, GroupId, ZoneId};

/// What a search adds to an area, or drops from it, as a whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A zone with trips, together with the junctions nearest to it.
    #[default]
    Zone,
    /// A group of zones, or each piece of a group that is in several.
    Group,
}

impl Unit {
    /// Both kinds, the default first.
    pub(crate) const ALL: [Self; 2] = [Self::Zone, Self::Group];

    /// The word for it on the command line and in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Zone => "zone",
            Self::Group => "group",
        }
    }

    /// What it gives, in a line.
    pub(crate) fn about(self) -> &'static str {
        match self {
            Self::Zone => "single zones; the best area may be ragged",
            Self::Group => "whole groups, such as boroughs: an area that a rule can name",
        }
    }
}

/// The allowed zones, shared out among units.
#[derive(Clone)]
pub(super) struct Units {
    pub kind: Unit,
    pub ids: Vec<ZoneId>,
    /// By zone; `None` for one that is forbidden, or a junction apart from every unit.
    pub of_zone: Vec<Option<ZoneId>>,
    /// By unit.
    pub zones: Vec<Vec<ZoneId>>,
    /// By unit: those that a link joins it to, either way.
    pub adjacent: Vec<Vec<ZoneId>>,
}

impl Units {
    /// `allowed` must not be empty.
    pub fn new(city: &City, allowed: &Area, kind: Unit) -> Self {
        let is_grouped = |zone| kind == Unit::Group && city.group_of(zone).is_some();
        let mut centres: Vec<_> = (allowed.iter())
            .filter(|&zone| !city.is_junction(zone) || is_grouped(zone))
            .collect();
        if centres.is_empty() {
            centres.extend(allowed.iter());
        }
        let nearest = nearest_centres(city, allowed, &centres);
        let of_zone = match kind {
            Unit::Zone => nearest,
            Unit::Group => pieces_of_groups(city, &nearest),
        };
        let mut zones = vec![Vec::new(); of_zone.len()];
        let mut adjacent = zones.clone();
        for zone in allowed.iter() {
            let Some(unit) = of_zone[zone.index()] else {
                continue;
            };
            zones[unit.index()].push(zone);
            let others = linked(city, zone).filter_map(|other| of_zone[other.index()]);
            adjacent[unit.index()].extend(others.filter(|&other| other != unit));
        }
        for list in &mut adjacent {
            list.sort_unstable();
            list.dedup();
        }
        centres.retain(|&centre| of_zone[centre.index()] == Some(centre));
        Self {
            kind,
            ids: centres,
            of_zone,
            zones,
            adjacent,
        }
    }

    /// Where the units are not simply the groups, for the user to be told.
    pub fn notes(&self, city: &City) -> Vec<String> {
        let mut pieces: BTreeMap<Option<GroupId>, usize> = BTreeMap::new();
        for &unit in self.ids.iter().filter(|_| self.kind == Unit::Group) {
            *pieces.entry(city.group_of(unit)).or_default() += 1;
        }
        let note = |(group, count)| match group {
            Some(_) if count == 1 => None,
            Some(group) => Some(format!(
                "group {} is in {count} pieces, so each is taken or left by itself; \
                 its coverage is still that of the whole group",
                city.group(group).name
            )),
            None => Some(
                "some zones have no group; those that adjoin are taken or left together".to_owned(),
            ),
        };
        pieces.into_iter().filter_map(note).collect()
    }
}

/// The zones that a link joins to `zone`, either way; some come twice.
pub(super) fn linked(city: &City, zone: ZoneId) -> impl Iterator<Item = ZoneId> {
    (city.successors(zone).iter().chain(city.predecessors(zone))).copied()
}

fn nearest_centres(city: &City, allowed: &Area, centres: &[ZoneId]) -> Vec<Option<ZoneId>> {
    let mut nearest = vec![None; city.zones().len()];
    for &centre in centres {
        nearest[centre.index()] = Some(centre);
    }
    let mut open = VecDeque::from(centres.to_vec());
    while let Some(zone) = open.pop_front() {
        for other in linked(city, zone) {
            if allowed.contains(other) && nearest[other.index()].is_none() {
                nearest[other.index()] = nearest[zone.index()];
                open.push_back(other);
            }
        }
    }
    nearest
}

/// For each zone, the first centre in its piece of its group. A junction without a group has that
/// of the nearest centre.
fn pieces_of_groups(city: &City, nearest: &[Option<ZoneId>]) -> Vec<Option<ZoneId>> {
    let mut groups: BTreeMap<Option<GroupId>, Area> = BTreeMap::new();
    for zone in city.zone_ids() {
        if let Some(centre) = nearest[zone.index()] {
            let group = groups.entry(city.group_of(centre));
            group.or_insert_with(|| Area::empty(city)).insert(zone);
        }
    }
    let mut of_zone = vec![None; nearest.len()];
    for piece in groups.values().flat_map(|group| group.pieces(city)) {
        let first = (piece.iter()).find(|&zone| nearest[zone.index()] == Some(zone));
        piece.iter().for_each(|zone| of_zone[zone.index()] = first);
    }
    of_zone
}

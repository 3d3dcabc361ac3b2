//! An area in the words of a rule: "South and Far Southeast, without Hegewisch".

use crate::report::text::safe;
use crate::report::{names, number};
use crate::scenario::{Area, City, Design, Scenario, ZoneId};
use crate::search::edge_length;

/// Nobody takes in a description with more names than this.
const MOST_NAMES: usize = 9;
/// The same for a clause among others, and the room for ids in one.
const FEW_NAMES: usize = 4;
const FEW_ID_CELLS: usize = 30;

/// The shortest description by groups and zones; for a ragged area, where it lies. Junctions are
/// passed over. Safe for a terminal.
pub fn area_in_words(city: &City, area: &Area) -> String {
    let with_trips = || city.zone_ids().filter(|&zone| !city.is_junction(zone));
    let (inside, outside): (Vec<_>, Vec<_>) = with_trips().partition(|&zone| area.contains(zone));
    if outside.is_empty() {
        return "the whole city".to_owned();
    }
    let (held, lacking) = (Parts::of(city, &inside), Parts::of(city, &outside));
    let words = match (held.names(), lacking.names()) {
        (0, _) => names::area(city, area, usize::MAX),
        (ours, rest @ ..=MOST_NAMES) if rest + 1 < ours && lacking.without.is_empty() => {
            format!(
                "the whole city, without {}",
                and([lacking.groups, lacking.with].concat())
            )
        }
        (..=MOST_NAMES, _) => held.words(),
        _ => ragged(city, &inside),
    };
    safe(&words).into_owned()
}

/// Some zones that need not adjoin: a few by name, and more by their number and where they lie.
pub(super) fn zones_in_words(city: &City, zones: &[ZoneId]) -> String {
    let with_trips = Vec::from_iter(
        zones
            .iter()
            .copied()
            .filter(|&zone| !city.is_junction(zone)),
    );
    let parts = Parts::of(city, &with_trips);
    match parts.names() {
        0 => number::counted(zones.len(), "junction"),
        1..=FEW_NAMES => parts.words(),
        _ if with_trips.iter().all(|&zone| city.group_of(zone).is_some()) => {
            ragged(city, &with_trips)
        }
        _ => names::area(city, &Area::of(city, with_trips), FEW_ID_CELLS),
    }
}

/// `its border crosses 14 roads between zones`.
pub fn edge_in_words(city: &City, area: &Area) -> String {
    match edge_length(city, area) {
        0 => "it has no border".to_owned(),
        pairs => format!(
            "its border crosses {} between zones",
            number::counted(pairs, "road")
        ),
    }
}

/// `A: South, without Oakland; B: the whole city`, or the words alone for a single area.
pub fn design_in_words(scenario: &Scenario, design: &Design) -> String {
    let each = design.areas().map(|(fleet, area)| {
        let words = area_in_words(&scenario.city, area);
        match scenario.restricted_fleets().count() {
            1 => words,
            _ => format!("{}: {words}", safe(&scenario.fleet(fleet).name)),
        }
    });
    let each: Vec<_> = each.collect();
    if each.is_empty() {
        return names::design(scenario, design, 0);
    }
    each.join("; ")
}

/// `a`, `a and b`, `a, b and c`. Names that hold an "and" or a comma are parted by semicolons.
pub fn and(mut items: Vec<String>) -> String {
    let is_unclear = (items.iter()).any(|item| item.contains(" and ") || item.contains(','));
    let last = items.pop().unwrap_or_default();
    match items.len() {
        0 => last,
        _ if is_unclear => format!("{}; and {last}", items.join("; ")),
        _ => format!("{} and {last}", items.join(", ")),
    }
}

/// A set of zones as the groups that it mostly holds, and the exceptions either way.
#[derive(Default)]
struct Parts {
    groups: Vec<String>,
    without: Vec<String>,
    with: Vec<String>,
}

impl Parts {
    fn of(city: &City, zones: &[ZoneId]) -> Self {
        let mut parts = Self::default();
        let mut rest = Area::of(city, zones.iter().copied());
        for group in city.groups() {
            let members = group.zones.iter().filter(|&&zone| !city.is_junction(zone));
            let (held, lacking): (Vec<ZoneId>, Vec<_>) =
                members.partition(|&&zone| rest.contains(zone));
            if held.len() > lacking.len() {
                parts.groups.push(group.name.clone());
                (parts.without).extend(lacking.into_iter().map(|zone| zone_name(city, zone)));
                held.into_iter().for_each(|zone| rest.remove(zone));
            }
        }
        (parts.with).extend(rest.iter().map(|zone| zone_name(city, zone)));
        parts
    }

    fn names(&self) -> usize {
        self.groups.len() + self.without.len() + self.with.len()
    }

    fn words(self) -> String {
        if self.groups.is_empty() {
            return and(self.with);
        }
        let mut words = and(self.groups);
        for (word, zones) in [("without", self.without), ("plus", self.with)] {
            if !zones.is_empty() {
                words += &format!(", {word} {}", and(zones));
            }
        }
        words
    }
}

/// The id tells apart a zone that has no name, or shares it with another or with a group.
fn zone_name(city: &City, id: ZoneId) -> String {
    let zone = city.zone(id);
    let zones = city.zones().iter().map(|other| &other.name);
    let all = zones.chain(city.groups().iter().map(|group| &group.name));
    if zone.name.is_empty() || zone.name == zone.id {
        format!("zone {}", zone.id)
    } else if all.filter(|&name| *name == zone.name).count() > 1 {
        format!("{} (zone {})", zone.name, zone.id)
    } else {
        zone.name.clone()
    }
}

fn ragged(city: &City, zones: &[ZoneId]) -> String {
    let area = Area::of(city, zones.iter().copied());
    let (mut whole, mut parts) = (Vec::new(), Vec::new());
    for group in city.groups() {
        let members = || group.zones.iter().filter(|&&zone| !city.is_junction(zone));
        match members().filter(|&&zone| area.contains(zone)).count() {
            0 => {}
            held if held == members().count() => whole.push(group.name.clone()),
            _ => parts.push(group.name.clone()),
        }
    }
    let count = number::counted(zones.len(), "zone");
    if zones.iter().any(|&zone| city.group_of(zone).is_none()) {
        return names::area(city, &area, 2 * FEW_ID_CELLS);
    }
    match (whole.len(), parts.len()) {
        (_, 0) => and(whole),
        (0, 1) => format!("{count} of {}", and(parts)),
        (0, _) => format!("{count} in parts of {}", and(parts)),
        _ => format!("{count}: {}, with parts of {}", and(whole), and(parts)),
    }
}

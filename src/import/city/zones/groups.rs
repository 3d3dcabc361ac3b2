//! The borough or district of each zone.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::fields;
use super::lookup::ZoneLookup;
use super::records::ZoneRecords;
use crate::formats::InputError;
use crate::formats::boundaries::Layer;
use crate::formats::message::{counted, listed, quoted};
use crate::formats::table::{Column, Table, Wanted};
use crate::formats::units::heading_key;
use crate::formats::without_zero_decimals;
use crate::import::account::Account;
use crate::import::city::keys::is_blank;
use crate::scenario::Zone;
use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

/// Parts of headings, the likeliest kinds of group first.
const KINDS: [&str; 3] = [
    "group boro distri distrett bezirk arrondiss stadsde bydel alcald comuna municip lad 区 區",
    "side region sector county ward",
    "city town area zona zone",
];
/// Beyond this many, groups no longer make a table that can be read.
const MOST_GROUPS: usize = 60;

pub const ZONE: Wanted = Wanted::new("zone", &["id", "zone_id", "location_id", "code", "name"]);
const GROUP: Wanted = Wanted::new(
    "group",
    &["borough", "district", "side", "region", "county", "ward"],
);

#[derive(Clone, Debug, Default)]
pub enum GroupSource {
    #[default]
    None,
    /// The field that is most like a borough or district, if any is.
    Guess,
    Field(String),
    /// A table of zones and their groups.
    Table(PathBuf),
}

pub fn field(
    layer: &Layer,
    zones: &[ZoneRecords],
    source: &GroupSource,
) -> Result<Option<usize>, String> {
    match source {
        GroupSource::Field(name) => fields::named(layer, name).map(Some),
        GroupSource::Guess => {
            let ranked = (0..layer.fields.len())
                .filter_map(|field| Some((rank(layer, zones, field)?, field)));
            Ok(ranked.min().map(|(_, field)| field))
        }
        _ => Ok(None),
    }
}

/// The lowest is best; `None` for a field that cannot hold groups.
fn rank(layer: &Layer, zones: &[ZoneRecords], field: usize) -> Option<impl Ord + use<>> {
    let key = heading_key(&layer.fields[field]);
    let has_part = |part: &str| {
        if part.len() == 3 && part.is_ascii() {
            key.starts_with(part)
        } else {
            key.contains(part)
        }
    };
    let kind = KINDS
        .iter()
        .position(|parts| parts.split(' ').any(has_part))?;
    let values: Vec<_> = zones
        .iter()
        .filter_map(|zone| zone.values(field).find(|text| !is_blank(text)))
        .collect();
    let names: BTreeSet<_> = values.iter().copied().collect();
    let is_divided = |zone: &ZoneRecords| zone.values(field).collect::<BTreeSet<_>>().len() > 1;
    let are_words = names
        .iter()
        .any(|name| name.matches(char::is_alphabetic).count() > 1);
    let fits = (2..=MOST_GROUPS.min(2 * zones.len() / 3)).contains(&names.len())
        && 5 * values.len() >= 4 * zones.len()
        && 10 * zones.iter().filter(|zone| is_divided(zone)).count() <= zones.len()
        && (are_words || kind < KINDS.len() - 1)
        && !["type", "service", "class", "status"]
            .iter()
            .any(|word| key.contains(word));
    let is_code = ["code", "cd", "id"]
        .iter()
        .any(|ending| key.ends_with(ending));
    let is_plain = names.iter().all(|name| name.is_ascii());
    fits.then_some((kind, Reverse(are_words), is_code, Reverse(is_plain)))
}

/// A bare number gets its field's name, since `3` could as well be a zone.
pub fn of_zone(layer: &Layer, zone: &ZoneRecords, field: usize) -> String {
    match zone
        .values(field)
        .find(|text| !is_blank(text))
        .map(without_zero_decimals)
    {
        Some(number) if number.parse::<u64>().is_ok() => {
            format!("{} {number}", layer.fields[field])
        }
        name => name.unwrap_or_default().to_owned(),
    }
}

/// Of a table with a row for each zone. An id goes before a name.
pub fn zone_column(table: &Table) -> Result<Column, InputError> {
    let ids = Wanted::new("id", &["zone_id", "location_id"]);
    table.find(&ids)?.map_or_else(|| table.require(&ZONE), Ok)
}

/// Rows for zones that the boundaries lack are passed over, as look-up tables have such rows.
pub fn read_table(path: &Path, zones: &mut [Zone], lookup: &ZoneLookup) -> Result<(), InputError> {
    let mut table = Table::open(path, None, &[&ZONE, &GROUP])?;
    let zone_column = zone_column(&table)?;
    let group_column = table.require(&GROUP)?;
    while let Some(row) = table.next_row()? {
        let Ok(zone) = lookup.named(row.text(zone_column)) else {
            continue;
        };
        let (zone, group) = (&mut zones[zone.index()], row.text(group_column));
        if !zone.group.is_empty() && name_key(&zone.group) != name_key(group) {
            let (id, first) = (quoted(&zone.id), quoted(&zone.group));
            return Err(row.error(format!(
                "zone {id} is already in {first}; give it one group"
            )));
        }
        group.clone_into(&mut zone.group);
    }
    match zones.iter().all(|zone| zone.group.is_empty()) {
        true => Err(table.error("it gives a group to none of the zones; name them by their ids")),
        false => Ok(()),
    }
}

/// A name without what cannot be seen, or is seldom meant: its spaces, dashes and case.
fn name_key(name: &str) -> String {
    let is_unseen =
        |letter: char| letter.is_whitespace() || "-–—_\u{ad}\u{200b}\u{feff}".contains(letter);
    String::from_iter(name.nfkc())
        .to_lowercase()
        .replace(is_unseen, "")
}

/// Gives a group that is spelt in several ways its most usual spelling.
pub fn unify(zones: &mut [Zone], account: &mut Account) {
    let plain = |zone: &Zone| zone.group.split_whitespace().join(" ");
    let uses = zones.iter().map(plain).counts();
    let usual = (uses.keys().into_grouping_map_by(|name| name_key(name)))
        .max_by_key(|_, &name| (uses[name], Reverse(name)));
    for zone in zones {
        let name = usual[&name_key(&zone.group)];
        if *name != plain(zone) {
            account.add_notes([format!(
                "the group {} was taken for {}",
                quoted(&zone.group),
                quoted(name)
            )]);
        }
        zone.group.clone_from(name);
    }
}

pub fn report(zones: &[Zone], source: &GroupSource, account: &mut Account) {
    let (without, with): (Vec<_>, Vec<_>) = zones.iter().partition(|zone| zone.group.is_empty());
    let names: BTreeSet<_> = with.iter().map(|zone| &zone.group).collect();
    match source {
        GroupSource::None => {}
        _ if with.is_empty() => account.note(
            "no field of the boundaries looks like a borough or district, so the zones have no groups; \
             name one with --group-field, or give a table of zone and group with --groups",
        ),
        _ => {
            account.note(format!("{}: {}", counted(names.len(), "group"), listed(&names)));
            if !without.is_empty() {
                account.note(format!("zones in no group: {}", listed(without.iter().map(|zone| &zone.id))));
            }
        }
    }
}

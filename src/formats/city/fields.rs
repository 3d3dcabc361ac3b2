//! Which field of a boundary file is the zones' id, and which their name.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::boundaries::{FEATURE_ID, Layer};
use super::trips::{loose_key, squashed};
use crate::formats::message::{listed, quoted};

/// Trips that match no field in this share of their rows say nothing about the id.
const LEAST_MATCH: f64 = 0.3;
/// Fields that match this nearly as well as the best are as good.
const AS_GOOD: f64 = 0.9;
/// A field with a value of its own in this share of the records tells zones apart.
const NEARLY_UNIQUE: f64 = 0.7;

const ROW_COUNTERS: [&str; 9] = [
    "objectid",
    "objectid1",
    "fid",
    "gid",
    "ogcfid",
    "cartodbid",
    "oid",
    "rowid",
    "index",
];
const IDS: [&str; 7] = [
    "zoneid",
    "locationid",
    "taz",
    "tazid",
    "zoneno",
    "zonecode",
    "areaid",
];
const ID_PARTS: [&str; 6] = ["code", "num", "geoid", "taz", "codigo", "tract"];
const NAMES: [&str; 7] = [
    "name",
    "zone",
    "zonename",
    "community",
    "ename",
    "nameen",
    "label",
];
const NAME_PARTS: [&str; 6] = ["name", "nom", "naam", "eng", "navn", "名"];

pub struct Fields {
    /// `None` where the records can only be numbered.
    pub id: Option<usize>,
    pub name: Option<usize>,
    /// Other text that tells zones apart, by which trips may name them too.
    pub aliases: Vec<usize>,
    /// A field that would keep apart the records that `id` merges.
    pub finer: Option<usize>,
}

/// What a field's values look like.
struct Profile {
    field: usize,
    key: String,
    values: Vec<String>,
    distinct: HashSet<String>,
    is_text: bool,
    /// Numbers with fractions are areas and lengths, not ids.
    is_measure: bool,
}

/// `trip_zones` holds lists of the ids or names that the trip files use.
pub fn choose(
    layer: &Layer,
    id: Option<&str>,
    name: Option<&str>,
    trip_zones: &[Vec<&str>],
) -> Result<Fields, String> {
    let mut profiles: Vec<_> = (0..layer.fields.len())
        .map(|field| Profile::of(layer, field))
        .collect();
    profiles.retain(|profile| !profile.is_measure && !profile.distinct.is_empty());
    let id = match id {
        Some(wanted) => Some(named(layer, wanted)?),
        None => guess_id(layer, &profiles, trip_zones)?,
    };
    let own = profiles.iter().find(|profile| Some(profile.field) == id);
    let groups = own.is_some_and(|id| !id.is_nearly_unique());
    let others = || profiles.iter().filter(|profile| Some(profile.field) != id);
    let names =
        || others().filter(|profile| profile.is_text && profile.names_the_same(own, groups));
    let guessed_name = names()
        .filter(|profile| profile.name_rank() > 0)
        .min_by_key(|profile| Reverse(profile.name_rank()));
    Ok(Fields {
        id,
        name: match name {
            Some(wanted) => Some(named(layer, wanted)?),
            None => guessed_name.map(|profile| profile.field),
        },
        aliases: names().map(|profile| profile.field).collect(),
        finer: (others().find(|profile| profile.distinct.len() == layer.records.len()))
            .map(|profile| profile.field),
    })
}

fn named(layer: &Layer, wanted: &str) -> Result<usize, String> {
    let fields = &layer.fields;
    (fields.iter().position(|field| field == wanted))
        .or_else(|| {
            fields
                .iter()
                .position(|field| squashed(field) == squashed(wanted))
        })
        .ok_or_else(|| {
            let all: Vec<_> = fields.iter().map(|field| quoted(field)).collect();
            format!(
                "it has no field {}. Its fields: {}",
                quoted(wanted),
                all.join(", ")
            )
        })
}

fn guess_id(
    layer: &Layer,
    profiles: &[Profile],
    trip_zones: &[Vec<&str>],
) -> Result<Option<usize>, String> {
    let lists: Vec<Vec<_>> = (trip_zones.iter())
        .map(|list| list.iter().map(|text| loose_key(text)).collect())
        .collect();
    let matches: Vec<_> = profiles
        .iter()
        .map(|profile| profile.match_with(&lists))
        .collect();
    let enough = (AS_GOOD * matches.iter().copied().fold(0.0, f64::max)).max(LEAST_MATCH);
    let mut matching: Vec<_> = (profiles.iter().zip(matches))
        .filter_map(|(profile, share)| (share >= enough).then_some(profile))
        .collect();
    let rank = |profile: &Profile| {
        (
            profile.id_rank() > 1,
            profile.is_nearly_unique(),
            profile.id_rank(),
        )
    };
    matching.sort_by_key(|profile| Reverse(rank(profile)));
    let usual = (profiles.iter().filter(|profile| profile.is_nearly_unique()))
        .min_by_key(|profile| Reverse(rank(profile)));
    let Some(&best) = matching.first() else {
        return Ok(usual.map(|profile| profile.field));
    };
    // Trips that go by name leave the zones their usual ids.
    if best.is_text && best.is_nearly_unique() {
        let better = usual
            .filter(|usual| usual.id_rank() != 2 && usual.distinct.len() >= best.distinct.len());
        return Ok(Some(better.unwrap_or(best).field));
    }
    let rivals = matching.iter().filter(|other| rank(other) == rank(best));
    if rivals.clone().any(|other| other.values != best.values) {
        return Err(format!(
            "the trips' zones could be those of the fields {}, which number them differently; choose with --id-field",
            listed(rivals.map(|profile| quoted(&layer.fields[profile.field])))
        ));
    }
    Ok(Some(best.field))
}

impl Profile {
    fn of(layer: &Layer, field: usize) -> Self {
        let values: Vec<_> = layer.values(field).map(loose_key).collect();
        let filled = || values.iter().filter(|value| !value.is_empty());
        let numbers: Vec<f64> = filled().filter_map(|value| value.parse().ok()).collect();
        let key = squashed(&layer.fields[field]);
        // Census tracts have ids such as 101.02.
        let long_fraction = |value: &String| {
            value
                .split_once('.')
                .is_some_and(|(_, digits)| digits.len() > 2)
        };
        Self {
            field,
            is_text: 2 * numbers.len() < filled().count(),
            is_measure: numbers.len() == filled().count()
                && (filled().any(long_fraction) || key.starts_with("shape")),
            distinct: filled().cloned().collect(),
            key,
            values,
        }
    }

    fn is_nearly_unique(&self) -> bool {
        self.distinct.len() as f64 >= NEARLY_UNIQUE * self.values.len() as f64
    }

    /// Whether the field names zones as finely as the id does, and where the id `groups` many
    /// records, names the groups and not their parts.
    fn names_the_same(&self, id: Option<&Self>, groups: bool) -> bool {
        let zones = id.map_or(self.values.len(), |id| id.distinct.len());
        let pairs = |id: &Self| {
            id.values
                .iter()
                .zip(&self.values)
                .collect::<HashSet<_>>()
                .len()
        };
        self.distinct.len() as f64 >= NEARLY_UNIQUE * zones as f64
            && !(groups && id.is_some_and(|id| pairs(id) > zones + 1))
    }

    fn match_with(&self, lists: &[Vec<String>]) -> f64 {
        let share = |list: &Vec<String>| {
            list.iter()
                .filter(|key| self.distinct.contains(*key))
                .count() as f64
                / list.len().max(1) as f64
        };
        lists.iter().map(share).fold(0.0, f64::max)
    }

    /// Row counters come last: they match any list of small numbers by chance.
    fn id_rank(&self) -> u8 {
        let key = self.key.as_str();
        let ends = |endings: &[&str]| endings.iter().any(|ending| key.ends_with(ending));
        match key {
            _ if ROW_COUNTERS.contains(&key) => 0,
            _ if key == squashed(FEATURE_ID) => 1,
            _ if IDS.contains(&key) || (key == "zone" && !self.is_text) => 4,
            _ if ends(&["id", "no", "nr", "cd"])
                || ID_PARTS.iter().any(|part| key.contains(part)) =>
            {
                3
            }
            _ => 2,
        }
    }

    fn name_rank(&self) -> u8 {
        match self.key.as_str() {
            key if NAMES.contains(&key) => 3,
            key if NAME_PARTS.iter().any(|part| key.contains(part)) => 2,
            _ => u8::from(self.id_rank() == 2),
        }
    }
}

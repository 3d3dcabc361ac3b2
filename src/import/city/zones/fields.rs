//! Which field of a boundary file is the zones' id, and which their name.

use std::cmp::Reverse;

use super::profile::Profile;
use crate::formats::boundaries::Layer;
use crate::formats::message::{listed, quoted};
use crate::formats::units::heading_key;
use crate::import::city::keys::loose_key;

/// Trips that match no field in this share of their rows say nothing about the id.
const LEAST_MATCH: f64 = 0.3;
/// Fields that match this nearly as well as the best are as good.
const AS_GOOD: f64 = 0.9;

pub struct Fields {
    /// `None` where the records can only be numbered.
    pub id: Option<usize>,
    pub name: Option<usize>,
    /// Other text that tells zones apart, by which trips may name them too.
    pub aliases: Vec<usize>,
    /// A field that would keep apart the records that `id` merges.
    pub finer: Option<usize>,
    /// Whether the id was guessed, and merges a few records that seem to be different places.
    pub merge_is_doubtful: bool,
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
    profiles.retain(|profile| !profile.is_detail && !profile.distinct.is_empty());
    let is_guessed = id.is_none();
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
        finer: (others().filter(|profile| profile.is_unique()))
            .min_by_key(|profile| Reverse(profile.id_rank() > 2))
            .map(|profile| profile.field),
        merge_is_doubtful: is_guessed
            && own.is_some_and(|id| id.is_nearly_unique() && others().any(|other| other.parts(id))),
    })
}

pub fn named(layer: &Layer, wanted: &str) -> Result<usize, String> {
    let fields = &layer.fields;
    (fields.iter().position(|field| field == wanted))
        .or_else(|| {
            fields
                .iter()
                .position(|field| heading_key(field) == heading_key(wanted))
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
            profile.id_rank() > 2,
            // A tract's number repeats from county to county, where its full code does not.
            !profiles
                .iter()
                .any(|other| other.is_unique() && other.id_rank() > 2 && other.parts(profile)),
            profile.id_rank(),
        )
    };
    matching.sort_by_key(|profile| Reverse(rank(profile)));
    let usual = (profiles.iter().filter(|profile| profile.is_nearly_unique()))
        .min_by_key(|profile| Reverse(rank(profile)));
    let Some(&best) = matching.first() else {
        // No trip uses the id, so one that would merge different places gives way to any that would not.
        let merges =
            |id: &&Profile| !id.is_unique() && profiles.iter().any(|other| other.parts(id));
        let unique = (profiles.iter().filter(|profile| profile.is_unique()))
            .min_by_key(|profile| Reverse(rank(profile)));
        return Ok(usual
            .filter(merges)
            .and(unique)
            .or(usual)
            .map(|profile| profile.field));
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

//! Which zone each row and column of an OMX matrix stands for.
//!
//! The format allows any number of lookups, or none, and does not say which holds the zones' ids.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::trip_columns::{DESTINATION_WORDS, ORIGIN_WORDS, names_end};
use crate::formats::IdIndex;
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::units::heading_key;
use crate::formats::warning;

const SIDES: [&str; 2] = ["rows", "columns"];
/// How the names of lookups for one side only start.
const SIDE_WORDS: [&str; 2] = [
    "orig row from prod ozone otaz",
    "dest col to attr dzone dtaz",
];
const ZONE_WORDS: &str = "zone taz maz centroid";
const COUNTER_WORDS: &str = "index idx seq position offset row col";

pub struct Lookup {
    pub name: String,
    pub ids: Vec<String>,
    /// Its `DIM` attribute: 0 for rows, 1 for columns.
    pub dimension: Option<usize>,
}

pub struct Zones {
    /// The ids of the rows, and of the columns.
    pub sides: [Vec<String>; 2],
    pub notes: Vec<String>,
}

impl Zones {
    /// `known` holds the ids of the zones that trips are expected at, if the caller has them.
    pub fn choose(
        mut lookups: Vec<Lookup>,
        wanted: Option<&str>,
        shape: [usize; 2],
        known: &[&str],
    ) -> Result<Self, String> {
        let names: Vec<_> = lookups.iter().map(|lookup| quoted(&lookup.name)).collect();
        lookups.retain(|lookup| HashSet::<_>::from_iter(&lookup.ids).len() == lookup.ids.len());
        if let Some(wanted) = wanted {
            let mend = did_you_mean(wanted, lookups.iter().map(|lookup| lookup.name.as_str()));
            lookups.retain(|lookup| lookup.name.eq_ignore_ascii_case(wanted));
            if lookups.is_empty() {
                return Err(format!(
                    "no lookup {} gives each zone its own id; {mend}",
                    quoted(wanted)
                ));
            }
        }
        let index = IdIndex::new(known.iter().copied());
        let (mut sides, mut notes) = ([Vec::new(), Vec::new()], Vec::new());
        let mut chosen = Vec::new();
        for (side, size) in shape.into_iter().enumerate() {
            let mut fitting = Vec::from_iter(lookups.iter().filter(|own| own.ids.len() == size));
            fitting.sort_by_cached_key(|lookup| Reverse(lookup.rank(side, &index)));
            let Some(&best) = fitting.first() else {
                if shape[0] != shape[1] {
                    return Err(format!(
                        "the matrix is not square, and no lookup gives the zones of its {}; add one",
                        SIDES[side]
                    ));
                }
                if let [name] = &names[..] {
                    notes.push(warning(format!("the lookup {name} does not give each of the {size} rows a zone of its own, and was not used"), "if it holds the zones' ids, mend it"));
                }
                let (ids, note) = by_position(size, known, &index);
                sides[side] = ids;
                notes.push(note);
                continue;
            };
            let is_rival = |other: &&&Lookup| {
                other.rank(side, &index) == best.rank(side, &index) && other.ids != best.ids
            };
            notes.extend(fitting.iter().find(is_rival).map(|rival| {
                let (taken, other) = (quoted(&best.name), quoted(&rival.name));
                warning(
                    format!("the lookups {taken} and {other} number the zones differently, and {taken} was taken"),
                    "choose one as FILE#:LOOKUP in a scenario, or as :LOOKUP for an import's matrix",
                )
            }));
            sides[side].clone_from(&best.ids);
            chosen.push(quoted(&best.name));
        }
        notes.sort();
        notes.dedup();
        match chosen.as_slice() {
            [rows, columns] if rows != columns => notes.push(format!(
                "origins come from the lookup {rows} and destinations from {columns}"
            )),
            [both, _] if lookups.len() > 1 => {
                notes.push(format!("zone ids come from the lookup {both}"))
            }
            _ => {}
        }
        Ok(Self { sides, notes })
    }
}

impl Lookup {
    /// Higher is likelier to hold the zone ids of this side.
    fn rank(&self, side: usize, known: &IdIndex) -> impl Ord + use<> {
        let key = heading_key(&self.name);
        let has = |words: &str| words.split(' ').any(|word| key.contains(word));
        let starts = |words: &&str| words.split(' ').any(|word| key.starts_with(word));
        let own_side = self
            .dimension
            .or_else(|| SIDE_WORDS.iter().position(starts))
            .or_else(|| {
                [ORIGIN_WORDS, DESTINATION_WORDS]
                    .iter()
                    .position(|words| key.len() > 1 && names_end(&key, words))
            });
        let counts_from =
            |first: usize| (first..).zip(&self.ids).all(|(n, id)| *id == n.to_string());
        let is_sequence = counts_from(0) || counts_from(1);
        let is_counter =
            is_sequence && (has(COUNTER_WORDS) || key == "id") && self.dimension.is_none();
        let found = self
            .ids
            .iter()
            .filter(|id| known.find(id).is_some())
            .count();
        let is_numbered = self.ids.iter().all(|id| id.parse::<u64>().is_ok());
        (
            // A matrix may have outer zones that the network lacks, so most is as good as all.
            2 * found > self.ids.len(),
            own_side.is_none_or(|own| own == side),
            !is_counter,
            own_side == Some(side),
            found,
            is_numbered,
            has(ZONE_WORDS) || ["id", "no", "number"].contains(&key.as_str()),
        )
    }
}

/// The ids of a side that has no lookup, and a note that says what was taken.
fn by_position(size: usize, known: &[&str], index: &IdIndex) -> (Vec<String>, String) {
    let counting = |first: usize| Vec::from_iter((first..first + size).map(|id| id.to_string()));
    let all_known = |first| counting(first).iter().all(|id| index.find(id).is_some());
    let mut numbers: Vec<u64> = known.iter().filter_map(|id| id.parse().ok()).collect();
    numbers.sort_unstable();
    let taken =
        |zones: String| format!("no lookup gives zone ids, so the rows are taken as {zones}");
    let mend = "if that is wrong, add a lookup of zone ids to the file";
    let from_one = taken(format!("zones 1 to {size}"));
    match (all_known(0), all_known(1)) {
        (true, true) => (
            counting(1),
            warning(from_one + ", though there is a zone 0", mend),
        ),
        (true, false) => (counting(0), taken(format!("zones 0 to {}", size - 1))),
        (false, false) if numbers.len() == size && known.len() == size => (
            numbers.iter().map(u64::to_string).collect(),
            warning(taken(format!("the {size} zones in rising order")), mend),
        ),
        _ => (counting(1), from_one),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lookup(name: &str, ids: [u8; 3], dimension: Option<usize>) -> Lookup {
        let (name, ids) = (name.into(), ids.map(|id| id.to_string()).into());
        Lookup {
            name,
            ids,
            dimension,
        }
    }

    fn chosen(lookups: Vec<Lookup>, wanted: Option<&str>, known: &[&str]) -> (String, bool) {
        let zones = Zones::choose(lookups, wanted, [3, 3], known).unwrap();
        let warns = zones.notes.iter().any(|note| note.contains("WARNING"));
        (zones.sides.map(|ids| ids.concat()).join(" "), warns)
    }

    #[test]
    fn the_dim_attribute_gives_each_side_its_lookup() {
        let lookups = vec![
            lookup("a", [3, 2, 1], Some(1)),
            lookup("b", [1, 2, 3], Some(0)),
        ];
        assert_eq!(chosen(lookups, None, &[]), ("123 321".into(), false));
    }

    #[test]
    fn a_counter_of_rows_gives_way_and_equal_claims_get_a_warning() {
        let with = |name| {
            vec![
                lookup(name, [1, 2, 3], None),
                lookup("taz", [2, 3, 1], None),
            ]
        };
        assert_eq!(chosen(with("row"), None, &[]), ("231 231".into(), false));
        assert_eq!(chosen(with("zone"), None, &[]), ("123 123".into(), true));
        assert_eq!(
            chosen(with("zone"), Some("TAZ"), &[]),
            ("231 231".into(), false)
        );
    }

    #[test]
    fn without_a_lookup_the_known_zones_decide() {
        for (known, ids, warns) in [
            (&["0", "1", "2"][..], "012 012", false),
            (&["1", "2", "3", "4"], "123 123", false),
            (&["0", "1", "2", "3"], "123 123", true),
            (&["9", "5", "7"], "579 579", true),
        ] {
            assert_eq!(chosen(Vec::new(), None, known), (ids.into(), warns));
        }
    }
}

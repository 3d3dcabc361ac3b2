//! How like an id or a name a field of a boundary file is.

use std::collections::HashSet;

use crate::formats::boundaries::{FEATURE_ID, Layer};
use crate::formats::units::heading_key;
use crate::import::city::keys::loose_key;
use crate::import::city::time::{DateOrder, read_moment};

/// A field with a value of its own in this share of the records tells zones apart.
const NEARLY_UNIQUE: f64 = 0.7;

const ROW_COUNTERS: [&str; 12] = [
    "globalid",
    "guid",
    "uuid",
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
const NAMES: [&str; 8] = [
    "title",
    "name",
    "zone",
    "zonename",
    "community",
    "ename",
    "nameen",
    "label",
];
const NAME_PARTS: [&str; 6] = ["name", "nom", "naam", "eng", "navn", "名"];

const KINDS_OF_AREA: [&str; 10] = [
    "district", "neigh", "ward", "area", "zone", "suburb", "quart", "barri", "bairro", "stadt",
];
/// Headings with these words tell of the making of a record, or of a person.
const OF_THE_RECORD: [&str; 11] = [
    "owner", "contact", "alderm", "member", "creat", "edit", "updat", "modif", "user", "author",
    "filename",
];

/// What a field's values look like.
pub struct Profile {
    pub field: usize,
    pub key: String,
    pub values: Vec<String>,
    pub distinct: HashSet<String>,
    pub is_text: bool,
    /// Areas, lengths, times, colours and web addresses tell zones apart, but are neither ids nor names.
    pub is_detail: bool,
    /// Whether it is mostly letters, and no code.
    pub is_words: bool,
}

impl Profile {
    pub fn of(layer: &Layer, field: usize) -> Self {
        let values: Vec<_> = layer.values(field).map(loose_key).collect();
        let filled = || values.iter().filter(|value| !value.is_empty());
        let numbers: Vec<f64> = filled().filter_map(|value| value.parse().ok()).collect();
        let key = heading_key(&layer.fields[field]);
        let mostly = |test: fn(&str) -> bool| {
            2 * layer.values(field).filter(|text| test(text)).count() > filled().count()
        };
        // Census tracts have ids such as 101.02.
        let long_fraction = |value: &String| {
            value
                .split_once('.')
                .is_some_and(|(_, digits)| digits.len() > 2)
        };
        Self {
            field,
            is_text: 2 * numbers.len() < filled().count(),
            is_detail: (numbers.len() == filled().count()
                && (filled().any(long_fraction) || key.starts_with("shape")))
                || mostly(is_time_or_address),
            is_words: mostly(|text| {
                2 * text.matches(char::is_alphabetic).count() > text.chars().count()
                    && !is_serial(text)
            }),
            distinct: filled().cloned().collect(),
            key,
            values,
        }
    }

    pub fn is_unique(&self) -> bool {
        self.distinct.len() == self.values.len()
    }

    pub fn is_nearly_unique(&self) -> bool {
        self.distinct.len() as f64 >= NEARLY_UNIQUE * self.values.len() as f64
    }

    /// Whether the field names zones as finely as the id does, and where the id `groups` many
    /// records, names the groups and not their parts.
    pub fn names_the_same(&self, id: Option<&Self>, groups: bool) -> bool {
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

    /// Whether records that share an `id` differ in this field, as the parts of one zone would not.
    pub fn parts(&self, id: &Self) -> bool {
        let pairs = id
            .values
            .iter()
            .zip(&self.values)
            .filter(|(_, own)| !own.is_empty());
        let is_telling = self.id_rank() > 2 || (self.is_words && self.id_rank() == 2);
        is_telling && self.key != "id" && pairs.collect::<HashSet<_>>().len() > id.distinct.len()
    }

    pub fn match_with(&self, lists: &[Vec<String>]) -> f64 {
        let share = |list: &Vec<String>| {
            list.iter()
                .filter(|key| self.distinct.contains(*key))
                .count() as f64
                / list.len().max(1) as f64
        };
        lists.iter().map(share).fold(0.0, f64::max)
    }

    /// Row counters come last: they match any list of small numbers by chance.
    pub fn id_rank(&self) -> u8 {
        let key = self.key.as_str();
        let ends = |endings: &[&str]| endings.iter().any(|ending| key.ends_with(ending));
        match key {
            _ if ROW_COUNTERS.contains(&key) => 0,
            _ if key == heading_key(FEATURE_ID) => 1,
            _ if IDS.contains(&key) || (key == "zone" && !self.is_text) => 4,
            _ if ends(&["id", "no", "nr", "cd"])
                || ID_PARTS.iter().any(|part| key.contains(part)) =>
            {
                3
            }
            _ => 2,
        }
    }

    pub fn name_rank(&self) -> u8 {
        let has = |parts: &[&str]| parts.iter().any(|part| self.key.contains(part));
        match self.key.as_str() {
            key if NAMES.contains(&key) => 5,
            _ if has(&OF_THE_RECORD) => 0,
            _ if has(&NAME_PARTS) => 4,
            _ if self.id_rank() != 2 => 0,
            _ if self.is_words && has(&KINDS_OF_AREA) => 3,
            _ => 1 + u8::from(self.is_words),
        }
    }
}

fn is_time_or_address(text: &str) -> bool {
    let is_time = |order| read_moment(text, order).is_some_and(|moment| moment.day.is_some());
    let could_be_an_id = text.len() < 8 || text.parse::<f64>().is_ok();
    text.contains("://")
        || (text.len() == 7 && text.starts_with('#'))
        || (!could_be_an_id && (is_time(DateOrder::Mdy) || is_time(DateOrder::Dmy)))
}

/// Such as `{6F9619FF-8B86-D011-B42D-00C04FC964FF}`.
fn is_serial(text: &str) -> bool {
    text.len() >= 24
        && text
            .bytes()
            .all(|byte| byte.is_ascii_hexdigit() || b"{}-".contains(&byte))
}

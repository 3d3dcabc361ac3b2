//! What each column of a TNTP network holds: the usual order, unless its headings say otherwise.

use super::lines::File;
use crate::formats::table::heading_key;
use crate::formats::{Dimension, Unit};
use crate::import::network::raw::UnitChoice;

const PER_LANE: [&str; 8] = [
    "perlane",
    "per lane",
    "per_lane",
    "/lane",
    "/ln",
    "phpl",
    "lane capacity",
    "lane_cap",
];

pub struct TntpColumns {
    pub capacity: usize,
    pub length: usize,
    pub time: usize,
    pub alpha: Option<usize>,
    pub power: Option<usize>,
    pub speed: Option<usize>,
    pub toll: Option<usize>,
    pub lanes: Option<usize>,
    pub is_per_lane: bool,
    pub units: UnitChoice,
}

impl TntpColumns {
    /// From the lines above the first row. Published files have two rows of headings, and the
    /// original one has the units.
    pub fn above(file: &File, first_row: usize, width: usize) -> Self {
        let above = file.lines().take_while(|line| line.number < first_row);
        let lines: Vec<_> = above.map(|line| line.text).collect();
        let present = |at: usize| (at < width).then_some(at);
        let is_per_lane = |line: &&str| {
            let text = line.to_lowercase().replace(char::is_whitespace, " ");
            text.contains("cap") && PER_LANE.iter().any(|words| text.contains(words))
        };
        let usual = Self {
            capacity: 2,
            length: 3,
            time: 4,
            alpha: present(5),
            power: present(6),
            speed: present(7),
            toll: present(8),
            // Headings of several words cannot be matched with columns, but the last one can.
            lanes: lines
                .iter()
                .any(|line| {
                    heading_key(line).ends_with("lanes") && line.to_lowercase().contains("cap")
                })
                .then(|| width - 1)
                .filter(|&last| last > 6),
            is_per_lane: lines.iter().any(is_per_lane),
            units: stated_units(&lines),
        };
        let by_headings = lines
            .iter()
            .rev()
            .find_map(|line| usual.headed(&headings(line, width)?));
        by_headings.unwrap_or(usual)
    }

    /// A column whose heading is not known keeps its usual meaning, but for the toll.
    fn headed(&self, keys: &[String]) -> Option<Self> {
        let find = |is: &dyn Fn(&str) -> bool| (2..keys.len()).find(|&at| is(&keys[at]));
        let with = |words: &[&str]| find(&|key| words.iter().any(|word| key.contains(word)));
        let named = |names: &[&str]| find(&|key| names.contains(&key));
        let (capacity, length, time) = (
            with(&["cap"])?,
            with(&["length", "dist"])?,
            with(&["time", "fft"])?,
        );
        let lanes = find(&|key| key.contains("lane") && !key.contains("cap"));
        let (alpha, power) = (
            named(&["b", "alpha", "bpralpha"]),
            named(&["power", "beta", "bprbeta"]),
        );
        let (speed, toll) = (with(&["speed"]), with(&["toll"]));
        let claimed = [
            Some(capacity),
            Some(length),
            Some(time),
            lanes,
            alpha,
            power,
            speed,
            toll,
        ];
        let free = |usual: Option<usize>| usual.filter(|_| !claimed.contains(&usual));
        Some(Self {
            capacity,
            length,
            time,
            alpha: alpha.or(free(self.alpha)),
            power: power.or(free(self.power)),
            speed,
            toll: toll.or(self.toll.filter(|&at| at >= keys.len())),
            lanes,
            ..*self
        })
    }
}

/// The keys of a line's headings, if they can be matched with the `width` columns of a row.
fn headings(line: &str, width: usize) -> Option<Vec<String>> {
    let text = line.rsplit(['~', '>']).next()?;
    let keys = |pieces: &mut dyn Iterator<Item = &str>| {
        Vec::from_iter(pieces.map(heading_key).filter(|key| !key.is_empty()))
    };
    let words = &mut text
        .split_whitespace()
        .filter(|word| !word.starts_with('(') && !word.ends_with(')'));
    let splits = [
        keys(&mut text.split('\t')),
        keys(&mut text.split("  ")),
        keys(words),
    ];
    let is_aligned = |keys: &Vec<String>| {
        keys.len() == width
            || (keys.len() + 1 == width && keys.get(2).is_some_and(|key| key.contains("cap")))
    };
    splits.into_iter().find(is_aligned)
}

/// The units that follow their nouns: `Length (ft)`, `length_km`, `<TIME UNIT> min`, `times are in hours`.
fn stated_units(lines: &[&str]) -> UnitChoice {
    let stated = |nouns: &[&str], dimension| {
        let in_line = |line: &&str| {
            let line = line.to_lowercase();
            let words: Vec<_> = line
                .split(|c: char| !c.is_alphanumeric() && c != '/')
                .filter(|word| !["", "unit", "units", "is", "are", "in", "limit"].contains(word))
                .collect();
            let is_noun = |word: &str| {
                nouns
                    .iter()
                    .any(|noun| word.trim_end_matches('s').ends_with(noun))
            };
            let mut after_nouns = words.windows(2).filter(|pair| is_noun(pair[0]));
            after_nouns.find_map(|pair| Unit::named(pair[1], dimension))
        };
        lines.iter().find_map(in_line)
    };
    UnitChoice {
        length: stated(&["length", "distance"], Dimension::Length),
        time: stated(&["time", "fftt", "fft"], Dimension::Time),
        speed: stated(&["speed"], Dimension::Speed),
        short_length: None,
    }
}

//! Finds the zone that a trip file means by an id, a name or a point.

use std::collections::HashMap;

use geo::Coord;

use crate::formats::crs::Crs;
use crate::formats::table::is_total;
use crate::import::city::geometry::Locator;
use crate::import::city::keys::{has_word, is_blank, loose_key};
use crate::scenario::{Zone, ZoneId};

/// Why no zone was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoZone {
    Blank,
    Total,
    Unknown,
    SharedName,
    Outside,
}

pub struct ZoneLookup {
    count: usize,
    has_names: bool,
    by_id: HashMap<String, ZoneId>,
    /// By [`loose_key`]; `None` where several zones answer to it.
    by_key: HashMap<String, Option<ZoneId>>,
    outlines: Option<(Locator, Crs)>,
    /// Whether the outlines could as well have been written with latitude first.
    pub axes_are_in_doubt: bool,
}

impl ZoneLookup {
    pub fn new(zones: &[Zone]) -> Self {
        let each = || (0..).map(ZoneId::new).zip(zones);
        let mut lookup = Self {
            count: zones.len(),
            has_names: zones.iter().any(|zone| !zone.name.is_empty()),
            by_id: each()
                .map(|(index, zone)| (zone.id.clone(), index))
                .collect(),
            by_key: HashMap::new(),
            outlines: None,
            axes_are_in_doubt: false,
        };
        lookup.add_names(each().map(|(index, zone)| (index, zone.id.as_str())));
        lookup.add_names(each().map(|(index, zone)| (index, zone.name.as_str())));
        lookup
    }

    /// Adds one more kind of name. Names added earlier keep their meaning.
    pub fn add_names<'a>(&mut self, names: impl Iterator<Item = (ZoneId, &'a str)>) {
        let mut new = HashMap::new();
        for (zone, name) in names.filter(|(_, name)| !name.is_empty()) {
            let entry = new.entry(loose_key(name)).or_insert(Some(zone));
            entry.take_if(|known| *known != zone);
        }
        new.extend(self.by_key.drain());
        self.by_key = new;
    }

    /// The outlines are in `crs`'s standard form, and points may come in `crs` or in degrees.
    pub fn add_outlines(&mut self, outlines: Locator, crs: Crs) {
        self.outlines = Some((outlines, crs));
    }

    pub fn zone_count(&self) -> usize {
        self.count
    }

    pub fn ids(&self) -> Vec<&str> {
        self.by_id.keys().map(String::as_str).collect()
    }

    pub fn has_outlines(&self) -> bool {
        self.outlines.is_some()
    }

    pub fn named(&self, text: &str) -> Result<ZoneId, NoZone> {
        match self.named_whole(text) {
            Err(NoZone::Unknown) if is_total(text) => Err(NoZone::Total),
            Err(NoZone::Unknown) => self.named_twice(text).ok_or(NoZone::Unknown),
            found => found,
        }
    }

    fn named_whole(&self, text: &str) -> Result<ZoneId, NoZone> {
        match self.by_id.get(text) {
            Some(&zone) => Ok(zone),
            None if is_blank(text) => Err(NoZone::Blank),
            None => (self.by_key.get(&loose_key(text)).ok_or(NoZone::Unknown)?)
                .ok_or(NoZone::SharedName),
        }
    }

    /// By its id and its name together, as in `02 - Harbour` or `Harbour (2)`. Both must be its own,
    /// unless the zones have no names. `Zone 2` will do too.
    fn named_twice(&self, text: &str) -> Option<ZoneId> {
        let is_mark = |letter: char| " -–:._|()[]".contains(letter);
        let text = text.trim_matches(is_mark);
        [text.split_once(is_mark), text.rsplit_once(is_mark)]
            .into_iter()
            .flatten()
            .find_map(|(first, last)| {
                let [first, last] = [first, last].map(|it| it.trim_matches(is_mark));
                let is_words = |it: &str| !self.has_names && it.contains(char::is_alphabetic);
                match [first, last].map(|it| self.named_whole(it)) {
                    [Ok(a), Ok(b)] => (a == b && first != last).then_some(a),
                    [Ok(zone), Err(NoZone::SharedName)] | [Err(NoZone::SharedName), Ok(zone)] => {
                        Some(zone)
                    }
                    [Ok(zone), _] if is_words(last) => Some(zone),
                    [_, Ok(zone)] if has_word(first, "zone taz") && !first.contains(' ') => {
                        Some(zone)
                    }
                    _ => None,
                }
            })
    }

    pub fn at(&self, point: Coord) -> Result<ZoneId, NoZone> {
        // Meters write zeros when they have no fix.
        if point == Coord::zero() {
            return Err(NoZone::Blank);
        }
        let (locator, crs) = self.outlines.as_ref().ok_or(NoZone::Outside)?;
        let in_degrees = crs.is_placed() && (!crs.is_projected() || Crs::could_be_degrees(point));
        let point = if in_degrees {
            Some(point)
        } else {
            crs.standardise(point)
        };
        let point = point.ok_or(NoZone::Outside)?;
        // Longitudes may run from 0 to 360.
        let turned = (in_degrees && point.x < 0.0).then_some(Coord {
            x: point.x + 360.0,
            ..point
        });
        let mut zones = [point]
            .into_iter()
            .chain(turned)
            .flat_map(|point| locator.zones_at(point));
        zones.next().ok_or(NoZone::Outside)
    }
}

//! Finds the zone that a trip file means by an id, a name or a point.

use std::collections::HashMap;

use geo::Coord;
use unicode_normalization::UnicodeNormalization;

use super::super::boundaries::Crs;
use super::super::geometry::Locator;
use super::dropped::Reason;
use super::source::Cell;
use crate::formats::normal_id;
use crate::scenario::{Zone, ZoneId};

pub struct Gazetteer {
    count: usize,
    by_id: HashMap<String, ZoneId>,
    /// By [`loose_key`]; `None` where several zones answer to it.
    by_key: HashMap<String, Option<ZoneId>>,
    outlines: Option<(Locator, Crs)>,
}

/// What two spellings of one id or name have in common: `008` and `8.0`, `A & B` and `a and b`.
pub fn loose_key(text: &str) -> String {
    if text.contains(char::is_alphabetic) && text.parse::<f64>().is_err() {
        let words = String::from_iter(text.nfkc())
            .to_lowercase()
            .replace('&', "and");
        words.replace(|letter: char| !letter.is_alphanumeric(), "")
    } else {
        normal_id(text).to_string()
    }
}

impl Gazetteer {
    pub fn new(zones: &[Zone]) -> Self {
        let ids =
            (zones.iter().enumerate()).map(|(index, zone)| (zone.id.clone(), ZoneId::new(index)));
        let mut gazetteer = Self {
            count: zones.len(),
            by_id: ids.collect(),
            by_key: HashMap::new(),
            outlines: None,
        };
        let each = || {
            zones
                .iter()
                .enumerate()
                .map(|(index, zone)| (ZoneId::new(index), zone))
        };
        gazetteer.learn(each().map(|(index, zone)| (index, zone.id.as_str())));
        gazetteer.learn(each().map(|(index, zone)| (index, zone.name.as_str())));
        gazetteer
    }

    /// Adds one more kind of name. Names learnt earlier keep their meaning.
    pub fn learn<'a>(&mut self, names: impl Iterator<Item = (ZoneId, &'a str)>) {
        let mut new = HashMap::new();
        for (zone, name) in names.filter(|(_, name)| !name.is_empty()) {
            let entry = new.entry(loose_key(name)).or_insert(Some(zone));
            entry.take_if(|known| *known != zone);
        }
        new.extend(self.by_key.drain());
        self.by_key = new;
    }

    /// The outlines are in `crs`'s standard form, and points may come in `crs` or in degrees.
    pub fn learn_outlines(&mut self, outlines: Locator, crs: Crs) {
        self.outlines = Some((outlines, crs));
    }

    pub fn zone_count(&self) -> usize {
        self.count
    }

    pub fn has_outlines(&self) -> bool {
        self.outlines.is_some()
    }

    pub fn named(&self, cell: Cell) -> Result<ZoneId, Reason> {
        if cell.is_blank() && !matches!(cell, Cell::Text(text) if self.by_id.contains_key(text)) {
            return Err(Reason::NoPlace);
        }
        let text = cell.to_text();
        if let Some(&zone) = self.by_id.get(&text) {
            return Ok(zone);
        }
        match (self.by_key.get(&loose_key(&text)), written_point(&text)) {
            (Some(zone), _) => zone.ok_or(Reason::SharedName),
            (None, Some(point)) => self.at(point),
            (None, None) => Err(Reason::UnknownZone),
        }
    }

    pub fn at(&self, point: Coord) -> Result<ZoneId, Reason> {
        // Meters write zeros when they have no fix.
        if point == Coord::zero() {
            return Err(Reason::NoPlace);
        }
        let (locator, crs) = self.outlines.as_ref().ok_or(Reason::Outside)?;
        let in_degrees = crs.is_placed() && (!crs.is_projected() || Crs::could_be_degrees(point));
        let point = if in_degrees {
            Some(point)
        } else {
            crs.standardise(point)
        };
        (point.and_then(|point| locator.zones_at(point).next())).ok_or(Reason::Outside)
    }
}

/// `POINT (-87.62 41.89)`.
fn written_point(text: &str) -> Option<Coord> {
    let inside = text
        .strip_prefix("POINT")?
        .trim()
        .strip_prefix('(')?
        .strip_suffix(')')?;
    let (east, north) = inside.trim().split_once(' ')?;
    Some(Coord::from((
        east.parse::<f64>().ok()?,
        north.trim().parse().ok()?,
    )))
}

/// Remembers answers, since a trip file asks for the same few zones millions of times.
pub struct Memo<'a> {
    pub zones: &'a Gazetteer,
    texts: HashMap<String, Result<ZoneId, Reason>>,
    numbers: HashMap<u64, Result<ZoneId, Reason>>,
}

impl<'a> Memo<'a> {
    const MOST: usize = 100_000;

    pub fn new(zones: &'a Gazetteer) -> Self {
        Self {
            zones,
            texts: HashMap::new(),
            numbers: HashMap::new(),
        }
    }

    pub fn named(&mut self, cell: Cell) -> Result<ZoneId, Reason> {
        let known = match cell {
            Cell::Text(text) => self.texts.get(text),
            Cell::Number(number) => self.numbers.get(&number.to_bits()),
            Cell::Time(_) => None,
        };
        if let Some(&answer) = known {
            return answer;
        }
        let answer = self.zones.named(cell);
        match cell {
            _ if self.texts.len() + self.numbers.len() >= Self::MOST => None,
            Cell::Text(text) => self.texts.insert(text.to_owned(), answer),
            Cell::Number(number) => self.numbers.insert(number.to_bits(), answer),
            Cell::Time(_) => None,
        };
        answer
    }
}

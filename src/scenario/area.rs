//! A set of zones, and whether it is in one piece.

use std::fmt;

use fixedbitset::FixedBitSet;

use super::{City, ZoneId};

/// A set of one city's zones. [`super::Design::check`] says whether it may be a service area.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Area(FixedBitSet);

/// The set's own text holds its address, by which a saved run could never be known again.
impl fmt::Debug for Area {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_set().entries(self.0.ones()).finish()
    }
}

impl Area {
    pub fn empty(city: &City) -> Self {
        Self(FixedBitSet::with_capacity(city.zones().len()))
    }

    pub fn all(city: &City) -> Self {
        Self::of(city, city.zone_ids())
    }

    pub fn of(city: &City, zones: impl IntoIterator<Item = ZoneId>) -> Self {
        let mut area = Self::empty(city);
        area.0.extend(zones.into_iter().map(ZoneId::index));
        area
    }

    pub fn contains(&self, zone: ZoneId) -> bool {
        self.0.contains(zone.index())
    }

    pub fn insert(&mut self, zone: ZoneId) {
        self.0.insert(zone.index());
    }

    pub fn remove(&mut self, zone: ZoneId) {
        self.0.remove(zone.index());
    }

    /// The area with `zone` added if it was outside, or removed if it was inside.
    pub fn toggled(&self, zone: ZoneId) -> Self {
        let mut area = self.clone();
        area.0.toggle(zone.index());
        area
    }

    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn is_whole_city(&self) -> bool {
        self.0.is_full()
    }

    /// The zones, in the city's order.
    pub fn iter(&self) -> impl Iterator<Item = ZoneId> {
        self.0.ones().map(ZoneId::new)
    }

    /// The zones outside the area with a link from it and a link to it.
    pub fn neighbours(&self, city: &City) -> Vec<ZoneId> {
        let touches = |zones: &[ZoneId]| zones.iter().any(|&zone| self.contains(zone));
        city.zone_ids()
            .filter(|&zone| !self.contains(zone))
            .filter(|&zone| touches(city.predecessors(zone)) && touches(city.successors(zone)))
            .collect()
    }

    /// Whether the area has zones and each reaches every other by links inside it [31]-[40].
    pub fn is_one_piece(&self, city: &City) -> bool {
        (self.iter().next()).is_some_and(|first| self.piece_around(first, city) == *self)
    }

    /// The largest groups of zones that reach each other inside the area, biggest first.
    pub fn pieces(&self, city: &City) -> Vec<Area> {
        let mut rest = self.clone();
        let mut pieces = Vec::new();
        while let Some(first) = rest.0.minimum() {
            let piece = rest.piece_around(ZoneId::new(first), city);
            rest.0.difference_with(&piece.0);
            pieces.push(piece);
        }
        pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
        pieces
    }

    fn piece_around(&self, zone: ZoneId, city: &City) -> Area {
        self.reached(zone, |from| city.successors(from))
            .reached(zone, |to| city.predecessors(to))
    }

    fn reached<'a>(&self, start: ZoneId, next: impl Fn(ZoneId) -> &'a [ZoneId]) -> Area {
        let mut seen = FixedBitSet::with_capacity(self.0.len());
        seen.insert(start.index());
        let mut open = vec![start];
        while let Some(zone) = open.pop() {
            for &other in next(zone) {
                if self.contains(other) && !seen.put(other.index()) {
                    open.push(other);
                }
            }
        }
        Area(seen)
    }
}

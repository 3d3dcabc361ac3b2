//! What is worked out once about a city's picture: where each zone lies, and which ones touch.

use std::collections::BTreeSet;

use crate::scenario::{Raster, ZoneId};

/// Zones that touch get different tones of their colour, as far as this many allow.
pub const TONES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    /// One step east and south.
    pub fn step(self) -> (f64, f64) {
        match self {
            Self::Left => (-1.0, 0.0),
            Self::Right => (1.0, 0.0),
            Self::Up => (0.0, -1.0),
            Self::Down => (0.0, 1.0),
        }
    }
}

pub struct Atlas {
    raster: Raster,
    /// The middle of a cell well inside each zone; `None` for a zone that is not drawn.
    anchors: Vec<Option<(f64, f64)>>,
    tones: Vec<usize>,
}

impl Atlas {
    pub fn new(raster: Raster, zones: usize) -> Self {
        let mut atlas = Self {
            raster,
            anchors: Vec::new(),
            tones: Vec::new(),
        };
        atlas.anchors = atlas.find_anchors(zones);
        atlas.tones = atlas.choose_tones(zones);
        atlas
    }

    /// Width and height in cells.
    pub fn size(&self) -> (f64, f64) {
        let columns = self.raster.columns.max(1);
        let rows = (self.raster.cells.len() / columns).max(1);
        (columns as f64, rows as f64)
    }

    pub fn zone_at(&self, x: f64, y: f64) -> Option<ZoneId> {
        if x < 0.0 || y < 0.0 || x as usize >= self.raster.columns {
            return None;
        }
        let index = y as usize * self.raster.columns + x as usize;
        self.raster.cells.get(index).copied().flatten()
    }

    pub fn anchor(&self, zone: ZoneId) -> Option<(f64, f64)> {
        self.anchors[zone.index()]
    }

    pub fn tone(&self, zone: ZoneId) -> usize {
        self.tones[zone.index()]
    }

    /// The zone that an arrow key leads to: the nearest that way, favouring those straight ahead.
    pub fn beside(&self, zone: ZoneId, direction: Direction) -> Option<ZoneId> {
        let (x, y) = self.anchor(zone)?;
        let (east, south) = direction.step();
        let cost = |(to_x, to_y): (f64, f64)| {
            let ahead = (to_x - x) * east + (to_y - y) * south;
            let aside = ((to_x - x) * south - (to_y - y) * east).abs();
            let off_course = if aside > ahead { 2.5 } else { 1.0 };
            (ahead > 0.0 && aside < 4.0 * ahead).then_some((ahead + 1.2 * aside) * off_course)
        };
        (self.anchors.iter().enumerate())
            .filter_map(|(index, anchor)| Some((ZoneId::new(index), cost((*anchor)?)?)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(zone, _)| zone)
    }

    /// Each drawn cell's zone and middle.
    fn cells(&self) -> impl Iterator<Item = (ZoneId, f64, f64)> {
        let columns = self.raster.columns.max(1);
        (self.raster.cells.iter().enumerate()).filter_map(move |(index, zone)| {
            let (x, y) = (index % columns, index / columns);
            Some(((*zone)?, x as f64 + 0.5, y as f64 + 0.5))
        })
    }

    /// The cell nearest to a zone's centre of mass, one off its edge if there is any.
    fn find_anchors(&self, zones: usize) -> Vec<Option<(f64, f64)>> {
        let mut sums = vec![(0.0, 0.0, 0.0); zones];
        for (zone, x, y) in self.cells() {
            let sum = &mut sums[zone.index()];
            *sum = (sum.0 + x, sum.1 + y, sum.2 + 1.0);
        }
        let mut anchors = vec![None; zones];
        let mut best = vec![(true, f64::INFINITY); zones];
        for (zone, x, y) in self.cells() {
            let (sum_x, sum_y, count) = sums[zone.index()];
            let on_edge = [(-1.0, 0.0), (1.0, 0.0), (0.0, -1.0), (0.0, 1.0)]
                .iter()
                .any(|(east, south)| self.zone_at(x + east, y + south) != Some(zone));
            let distance = (x - sum_x / count).powi(2) + (y - sum_y / count).powi(2);
            if (on_edge, distance) < best[zone.index()] {
                best[zone.index()] = (on_edge, distance);
                anchors[zone.index()] = Some((x, y));
            }
        }
        anchors
    }

    fn choose_tones(&self, zones: usize) -> Vec<usize> {
        let mut touching = vec![BTreeSet::new(); zones];
        for (zone, x, y) in self.cells() {
            let beyond = [self.zone_at(x + 1.0, y), self.zone_at(x, y + 1.0)];
            for other in beyond.into_iter().flatten().filter(|&other| other != zone) {
                touching[zone.index()].insert(other.index());
                touching[other.index()].insert(zone.index());
            }
        }
        let mut order: Vec<usize> = (0..zones).collect();
        order.sort_by_key(|&zone| std::cmp::Reverse(touching[zone].len()));
        let mut tones = vec![None; zones];
        for zone in order {
            let clashes = |tone: &usize| {
                let same = |other: &&usize| tones[**other] == Some(*tone);
                touching[zone].iter().filter(same).count()
            };
            tones[zone] = (0..TONES).min_by_key(clashes);
        }
        tones.into_iter().map(Option::unwrap_or_default).collect()
    }
}

//! What is worked out once about a city's picture: where each zone lies.

use std::collections::VecDeque;

use crate::report::{MapBasis, layout};
use crate::scenario::{City, Raster, ZoneId};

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

pub struct Geometry {
    raster: Raster,
    /// What a map must say of itself, where its shapes are made up.
    pub caveat: Option<&'static str>,
    /// The middle of a cell well inside each zone; `None` for a zone that is not drawn.
    anchors: Vec<Option<(f64, f64)>>,
    /// Where the cursor shows for a junction, which is not drawn: at the nearest zone by road.
    stand_ins: Vec<Option<(f64, f64)>>,
}

impl Geometry {
    pub fn new(city: &City) -> Self {
        let mut geometry = Self {
            raster: layout(city),
            caveat: MapBasis::of(city).caveat(),
            anchors: Vec::new(),
            stand_ins: Vec::new(),
        };
        geometry.anchors = geometry.find_anchors(city.zones().len());
        geometry.stand_ins = geometry.find_stand_ins(city);
        geometry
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
        self.stand_ins[zone.index()]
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

    fn find_stand_ins(&self, city: &City) -> Vec<Option<(f64, f64)>> {
        let mut places = self.anchors.clone();
        let mut open: VecDeque<_> = city
            .zone_ids()
            .filter(|it| places[it.index()].is_some())
            .collect();
        while let Some(zone) = open.pop_front() {
            for &other in city.successors(zone).iter().chain(city.predecessors(zone)) {
                if places[other.index()].is_none() {
                    places[other.index()] = places[zone.index()];
                    open.push_back(other);
                }
            }
        }
        places
    }
}

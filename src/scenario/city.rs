//! The tables of a scenario: zones, links, demand and the map.

use std::collections::HashMap;

use super::ZoneId;

#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    pub id: String,
    /// Empty when the scenario gives none.
    pub name: String,
    pub area_km2: f64,
    /// East and north, in any one unit.
    pub position: Option<(f64, f64)>,
    /// False where routes may only start or end.
    pub through: bool,
}

/// A one-way road whose time is `time_h (1 + alpha (flow / capacity)^power)` [12].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub from: ZoneId,
    pub to: ZoneId,
    pub length_km: f64,
    pub time_h: f64,
    pub capacity: f64,
    pub alpha: f64,
    pub power: f64,
}

impl Link {
    pub const DEFAULT_ALPHA: f64 = 0.5;
    pub const DEFAULT_POWER: f64 = 2.0;
}

/// Trips an hour between two zones, by all modes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trips {
    pub origin: ZoneId,
    pub destination: ZoneId,
    pub per_hour: f64,
}

/// Zones drawn in square cells, row by row from the north; `None` is water.
#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    pub columns: usize,
    pub cells: Vec<Option<ZoneId>>,
}

/// The shape of a test grid, whose zones run row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub rows: usize,
    pub columns: usize,
}

/// Zones, links and demand, with the look-ups derived from them.
#[derive(Clone, Debug)]
pub struct City {
    zones: Vec<Zone>,
    links: Vec<Link>,
    demand: Vec<Trips>,
    pub raster: Option<Raster>,
    pub grid: Option<Grid>,
    by_id: HashMap<String, ZoneId>,
    successors: Vec<Vec<ZoneId>>,
    predecessors: Vec<Vec<ZoneId>>,
    trips_from: Vec<f64>,
    trips_to: Vec<f64>,
}

impl City {
    /// Repeated pairs of `demand` add up and pairs without trips are dropped.
    ///
    /// The caller has checked that every trip has a route; a trip inside a zone needs a link
    /// from that zone to itself.
    pub fn new(zones: Vec<Zone>, links: Vec<Link>, mut demand: Vec<Trips>) -> Self {
        demand.retain(|trips| trips.per_hour > 0.0);
        demand.sort_by_key(|trips| (trips.origin, trips.destination));
        demand.dedup_by(|repeat, first| {
            let same = (repeat.origin, repeat.destination) == (first.origin, first.destination);
            if same {
                first.per_hour += repeat.per_hour;
            }
            same
        });
        let mut trips_from = vec![0.0; zones.len()];
        let mut trips_to = vec![0.0; zones.len()];
        for trips in &demand {
            trips_from[trips.origin.index()] += trips.per_hour;
            trips_to[trips.destination.index()] += trips.per_hour;
        }
        Self {
            by_id: (zones.iter().enumerate())
                .map(|(index, zone)| (zone.id.clone(), ZoneId::new(index)))
                .collect(),
            successors: adjacency(zones.len(), links.iter().map(|link| (link.from, link.to))),
            predecessors: adjacency(zones.len(), links.iter().map(|link| (link.to, link.from))),
            zones,
            links,
            demand,
            raster: None,
            grid: None,
            trips_from,
            trips_to,
        }
    }

    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }

    pub fn zone(&self, zone: ZoneId) -> &Zone {
        &self.zones[zone.index()]
    }

    pub fn zone_ids(&self) -> impl Iterator<Item = ZoneId> + use<> {
        (0..self.zones.len()).map(ZoneId::new)
    }

    /// The zone whose id is exactly `id`.
    pub fn find(&self, id: &str) -> Option<ZoneId> {
        self.by_id.get(id).copied()
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Each pair once, by origin and then destination, before the scenario's `demand_scale`.
    pub fn demand(&self) -> &[Trips] {
        &self.demand
    }

    /// Trips an hour that start in the zone, before `demand_scale`.
    pub fn trips_from(&self, zone: ZoneId) -> f64 {
        self.trips_from[zone.index()]
    }

    /// Trips an hour that end in the zone, before `demand_scale`.
    pub fn trips_to(&self, zone: ZoneId) -> f64 {
        self.trips_to[zone.index()]
    }

    /// A junction is a zone where no trip starts or ends.
    pub fn is_junction(&self, zone: ZoneId) -> bool {
        self.trips_from(zone) == 0.0 && self.trips_to(zone) == 0.0
    }

    /// The other zones that a link from `zone` leads to, in order.
    pub fn successors(&self, zone: ZoneId) -> &[ZoneId] {
        &self.successors[zone.index()]
    }

    /// The other zones that have a link to `zone`, in order.
    pub fn predecessors(&self, zone: ZoneId) -> &[ZoneId] {
        &self.predecessors[zone.index()]
    }
}

fn adjacency(zones: usize, pairs: impl Iterator<Item = (ZoneId, ZoneId)>) -> Vec<Vec<ZoneId>> {
    let mut lists = vec![Vec::new(); zones];
    for (from, to) in pairs.filter(|(from, to)| from != to) {
        lists[from.index()].push(to);
    }
    for list in &mut lists {
        list.sort_unstable();
        list.dedup();
    }
    lists
}

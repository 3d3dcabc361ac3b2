//! Where one fleet's area may lie, and how it grows and shrinks while it stays in one piece.
//!
//! One junction more or less changes nothing, so searches move *districts*: a zone with trips,
//! its *seat*, together with the junctions nearest to it. Without junctions a district is a zone.

use std::collections::VecDeque;
use std::sync::Arc;

use super::{Constraints, Task};
use crate::scenario::{Area, City, Design, FleetId, Scenario, ZoneId};

#[derive(Clone)]
pub(super) struct Terrain {
    pub fleet: FleetId,
    city: Arc<City>,
    trips_from: Vec<f64>,
    allowed: Area,
    required: Vec<ZoneId>,
    seats: Vec<ZoneId>,
    /// By seat: the zones of its district.
    districts: Vec<Vec<ZoneId>>,
    /// By seat: the seats of the districts that a link joins it to, either way.
    adjacent: Vec<Vec<ZoneId>>,
}

impl Terrain {
    /// The constraints must allow at least one zone.
    pub fn new(scenario: &Scenario, fleet: FleetId, constraints: &Constraints) -> Self {
        let city = &scenario.city;
        let listed = |pairs: &[(FleetId, ZoneId)]| -> Vec<ZoneId> {
            let ours = pairs.iter().filter(|pair| pair.0 == fleet);
            ours.map(|pair| pair.1).collect()
        };
        let mut allowed = Area::all(city);
        for zone in listed(&constraints.forbidden) {
            allowed.remove(zone);
        }
        let mut seats: Vec<_> = allowed
            .iter()
            .filter(|&zone| !city.is_junction(zone))
            .collect();
        if seats.is_empty() {
            seats.extend(allowed.iter());
        }
        let seat_of = nearest_seats(city, &allowed, &seats);
        let mut districts = vec![Vec::new(); seat_of.len()];
        let mut adjacent = districts.clone();
        for zone in allowed.iter() {
            let Some(seat) = seat_of[zone.index()] else {
                continue;
            };
            districts[seat.index()].push(zone);
            let others = linked(city, zone).filter_map(|other| seat_of[other.index()]);
            adjacent[seat.index()].extend(others.filter(|&other| other != seat));
        }
        for list in &mut adjacent {
            list.sort_unstable();
            list.dedup();
        }
        Self {
            fleet,
            city: city.clone(),
            trips_from: city
                .zone_ids()
                .map(|zone| scenario.demand().trips_from(zone))
                .collect(),
            allowed,
            required: listed(&constraints.required),
            seats,
            districts,
            adjacent,
        }
    }

    /// One for each fleet that the task places.
    pub fn of_task(scenario: &Scenario, task: &Task) -> Vec<Self> {
        let terrain = |&fleet| Self::new(scenario, fleet, &task.constraints);
        task.fleets.iter().map(terrain).collect()
    }

    /// `fixed` with the allowed area nearest to the given one for each fleet; where none is
    /// given, the fleet gets all that it may have.
    pub fn completed(terrains: &[Self], fixed: &Design, given: &Design) -> Design {
        terrains.iter().fold(fixed.clone(), |design, terrain| {
            let zones = given.area(terrain.fleet).into_iter().flat_map(Area::iter);
            let area = Area::of(
                &terrain.city,
                zones.filter(|&zone| terrain.allowed.contains(zone)),
            );
            let seats = if area.is_empty() {
                terrain.seats()
            } else {
                &[]
            };
            design.with_area(terrain.fleet, terrain.grown(&area, seats))
        })
    }

    pub fn trips_from(&self, zone: ZoneId) -> f64 {
        self.trips_from[zone.index()]
    }

    pub fn city(&self) -> &City {
        &self.city
    }

    pub fn allowed(&self) -> &Area {
        &self.allowed
    }

    pub fn required(&self) -> &[ZoneId] {
        &self.required
    }

    pub fn seats(&self) -> &[ZoneId] {
        &self.seats
    }

    pub fn seats_in(&self, area: &Area) -> Vec<ZoneId> {
        area.iter().filter(|&zone| self.is_seat(zone)).collect()
    }

    pub fn adjacent(&self, seat: ZoneId) -> &[ZoneId] {
        &self.adjacent[seat.index()]
    }

    /// The seats outside the area whose districts touch it.
    pub fn border(&self, area: &Area) -> Vec<ZoneId> {
        let touches = |seat: ZoneId| {
            self.adjacent(seat)
                .iter()
                .any(|&other| area.contains(other))
        };
        let outside = self
            .seats
            .iter()
            .copied()
            .filter(|&seat| !area.contains(seat));
        outside.filter(|&seat| touches(seat)).collect()
    }

    /// The paper's neighbours. Where junctions or one-way links would hide every zone worth
    /// adding, the border stands in for them.
    pub fn neighbours(&self, area: &Area) -> Vec<ZoneId> {
        let mut neighbours = area.neighbours(&self.city);
        neighbours.retain(|&zone| self.allowed.contains(zone));
        if neighbours.is_empty() || self.seats.len() < self.allowed.len() {
            return self.border(area);
        }
        neighbours
    }

    /// The smallest area that holds these seats' districts and the required zones.
    pub fn area_of(&self, seats: &[ZoneId]) -> Area {
        self.grown(&Area::empty(&self.city), seats)
    }

    /// The area with these seats' districts, and whatever it takes to reach them.
    pub fn grown(&self, area: &Area, seats: &[ZoneId]) -> Area {
        let mut area = area.clone();
        for &zone in self.zones_of(seats).chain(&self.required) {
            area.insert(zone);
        }
        self.joined(area, None)
    }

    /// The area without these seats' districts, and without whatever that cuts off. `None` if
    /// nothing is left, or if a required zone is lost.
    pub fn shrunk(&self, area: &Area, seats: &[ZoneId]) -> Option<Area> {
        let mut rest = area.clone();
        self.zones_of(seats).for_each(|&zone| rest.remove(zone));
        self.main_piece(&rest)
            .filter(|rest| self.keeps_required(area, rest))
    }

    /// The area without `zone`, its pieces joined by another way.
    pub fn bypassing(&self, area: &Area, zone: ZoneId) -> Option<Area> {
        let rest = area.contains(zone).then(|| area.toggled(zone))?;
        let joined = self.joined(rest, Some(zone));
        (!joined.is_empty() && self.keeps_required(area, &joined)).then_some(joined)
    }

    fn keeps_required(&self, before: &Area, after: &Area) -> bool {
        self.required
            .iter()
            .all(|&zone| after.contains(zone) || !before.contains(zone))
    }

    /// A junction among `seats` stands for itself.
    fn zones_of<'a>(&'a self, seats: &'a [ZoneId]) -> impl Iterator<Item = &'a ZoneId> {
        seats
            .iter()
            .flat_map(|seat| &self.districts[seat.index()])
            .chain(seats)
    }

    /// Joins the pieces to the main one by the fewest links, out and back. A piece that cannot
    /// be joined, or has only junctions, is left out.
    fn joined(&self, mut area: Area, avoided: Option<ZoneId>) -> Area {
        if area.is_one_piece(&self.city) {
            return area;
        }
        let Some(main) = self.main_piece(&area) else {
            return area;
        };
        let outward = self.routes(&main, avoided, City::successors);
        let homeward = self.routes(&main, avoided, City::predecessors);
        let wanted = |zone: &ZoneId| self.is_seat(*zone) || self.required.contains(zone);
        for piece in area.pieces(&self.city) {
            let nearest = (piece.iter().filter(|zone| !main.contains(*zone)))
                .filter_map(|zone| {
                    Some((outward[zone.index()]?.0 + homeward[zone.index()]?.0, zone))
                })
                .min();
            let Some((_, entry)) = nearest.filter(|_| piece.iter().any(|zone| wanted(&zone)))
            else {
                continue;
            };
            for routes in [&outward, &homeward] {
                let mut zone = entry;
                while let Some((1.., before)) = routes[zone.index()] {
                    area.insert(zone);
                    zone = before;
                }
            }
        }
        let mut pieces = area.pieces(&self.city).into_iter();
        let joined = pieces.find(|piece| main.iter().all(|zone| piece.contains(zone)));
        joined.unwrap_or(main)
    }

    pub fn is_seat(&self, zone: ZoneId) -> bool {
        !self.districts[zone.index()].is_empty()
    }

    /// The piece with the most required zones, and then the most seats.
    fn main_piece(&self, area: &Area) -> Option<Area> {
        area.pieces(&self.city)
            .into_iter()
            .rev()
            .max_by_key(|piece| {
                let required = self.required.iter().filter(|&&zone| piece.contains(zone));
                (
                    required.count(),
                    piece.iter().filter(|&zone| self.is_seat(zone)).count(),
                )
            })
    }

    /// For each allowed zone, the fewest links from `from` and the zone before it on the way.
    fn routes(
        &self,
        from: &Area,
        avoided: Option<ZoneId>,
        next: impl Fn(&City, ZoneId) -> &[ZoneId],
    ) -> Vec<Option<(usize, ZoneId)>> {
        let mut routes = vec![None; self.districts.len()];
        let mut open: VecDeque<_> = from.iter().map(|zone| (0, zone)).collect();
        for &(_, zone) in &open {
            routes[zone.index()] = Some((0, zone));
        }
        while let Some((links, zone)) = open.pop_front() {
            for &other in next(&self.city, zone) {
                let is_open = self.allowed.contains(other) && Some(other) != avoided;
                if is_open && routes[other.index()].is_none() {
                    routes[other.index()] = Some((links + 1, zone));
                    if self.city.zone(other).through {
                        open.push_back((links + 1, other));
                    }
                }
            }
        }
        routes
    }
}

/// The zones that a link joins to `zone`, either way; some come twice.
pub(super) fn linked(city: &City, zone: ZoneId) -> impl Iterator<Item = ZoneId> {
    (city.successors(zone).iter().chain(city.predecessors(zone))).copied()
}

fn nearest_seats(city: &City, allowed: &Area, seats: &[ZoneId]) -> Vec<Option<ZoneId>> {
    let mut seat_of = vec![None; city.zones().len()];
    for &seat in seats {
        seat_of[seat.index()] = Some(seat);
    }
    let mut open = VecDeque::from(seats.to_vec());
    while let Some(zone) = open.pop_front() {
        for other in linked(city, zone) {
            if allowed.contains(other) && seat_of[other.index()].is_none() {
                seat_of[other.index()] = seat_of[zone.index()];
                open.push_back(other);
            }
        }
    }
    seat_of
}

//! The areas that one fleet may have, and how one grows and shrinks while it stays in one piece.

mod joining;

use std::sync::Arc;

use self::joining::Tolls;
use super::units::Units;
use super::{Task, Unit};
use crate::scenario::{Area, City, Design, FleetId, Scenario, ZoneId};

/// The design nearest to `given` that a checked task allows.
pub fn allowed_design(scenario: &Scenario, task: &Task, given: &Design) -> Design {
    let spaces = AreaSpace::of_task(scenario, task);
    AreaSpace::completed(&spaces, &task.fixed_areas(), given)
}

#[derive(Clone)]
pub(super) struct AreaSpace {
    pub fleet: FleetId,
    city: Arc<City>,
    allowed: Area,
    required: Vec<ZoneId>,
    units: Units,
    /// By unit: the trips an hour that start in it.
    trips: Vec<f64>,
}

impl AreaSpace {
    /// The constraints must allow at least one zone.
    pub fn new(scenario: &Scenario, fleet: FleetId, task: &Task) -> Self {
        let city = &scenario.city;
        let allowed = task.constraints.allowed(city, fleet);
        let required = (task.constraints.required.iter()).filter(|rule| rule.0 == fleet);
        let units = Units::new(city, &allowed, task.by);
        let trips_from = |&zone: &ZoneId| scenario.demand().trips_from(zone);
        let trips = (units.zones.iter()).map(|zones| zones.iter().map(trips_from).sum());
        Self {
            fleet,
            city: city.clone(),
            allowed,
            required: required.map(|rule| rule.1).collect(),
            trips: trips.collect(),
            units,
        }
    }

    /// One for each fleet that the task places.
    pub fn of_task(scenario: &Scenario, task: &Task) -> Vec<Self> {
        let space = |&fleet| Self::new(scenario, fleet, task);
        task.fleets.iter().map(space).collect()
    }

    /// `fixed` with the allowed area nearest to the given one for each fleet; where none is
    /// given, the fleet gets all that it may have.
    pub fn completed(spaces: &[Self], fixed: &Design, given: &Design) -> Design {
        spaces.iter().fold(fixed.clone(), |design, space| {
            let zones = given.area(space.fleet).into_iter().flat_map(Area::iter);
            let allowed = zones.filter(|&zone| space.allowed.contains(zone));
            let area = space.in_units(Area::of(&space.city, allowed));
            let units = if area.is_empty() { space.units() } else { &[] };
            design.with_area(space.fleet, space.grown(&area, units))
        })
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

    pub fn is_by_group(&self) -> bool {
        self.units.kind == Unit::Group
    }

    pub fn units(&self) -> &[ZoneId] {
        &self.units.ids
    }

    pub fn units_in(&self, area: &Area) -> Vec<ZoneId> {
        area.iter().filter(|&zone| self.is_unit(zone)).collect()
    }

    pub fn is_unit(&self, zone: ZoneId) -> bool {
        self.unit_of(zone) == Some(zone)
    }

    pub fn unit_of(&self, zone: ZoneId) -> Option<ZoneId> {
        self.units.of_zone[zone.index()]
    }

    pub fn adjacent(&self, unit: ZoneId) -> &[ZoneId] {
        &self.units.adjacent[unit.index()]
    }

    pub fn trips_from(&self, unit: ZoneId) -> f64 {
        self.trips[unit.index()]
    }

    /// The paper's neighbours. Where groups, junctions or one-way links would hide every zone
    /// worth adding, the units that touch the area stand in for them.
    pub fn neighbours(&self, area: &Area) -> Vec<ZoneId> {
        let mut neighbours = area.neighbours(&self.city);
        neighbours.retain(|&zone| self.allowed.contains(zone));
        if neighbours.is_empty() || self.units().len() < self.allowed.len() {
            let touches = |unit| {
                self.adjacent(unit)
                    .iter()
                    .any(|&other| area.contains(other))
            };
            neighbours = self.units().to_vec();
            neighbours.retain(|&unit| !area.contains(unit) && touches(unit));
        }
        neighbours
    }

    /// The smallest area that holds these units and the required zones.
    pub fn area_of(&self, units: &[ZoneId]) -> Area {
        self.grown(&Area::empty(&self.city), units)
    }

    /// The area with these units, and whatever it takes to reach them.
    pub fn grown(&self, area: &Area, units: &[ZoneId]) -> Area {
        let mut area = area.clone();
        self.zones_of(units).for_each(|zone| area.insert(zone));
        for &zone in &self.required {
            self.insert(&mut area, zone);
        }
        self.joined(area, &|_| Some(1))
    }

    /// The area without these units, and without whatever that cuts off. `None` if nothing is
    /// left, or if a required zone is lost.
    pub fn shrunk(&self, area: &Area, units: &[ZoneId]) -> Option<Area> {
        let mut rest = area.clone();
        self.zones_of(units).for_each(|zone| rest.remove(zone));
        self.main_piece(&rest)
            .filter(|rest| self.keeps_required(area, rest))
    }

    /// The area without `zone`, its pieces joined by another way.
    pub fn bypassing(&self, area: &Area, zone: ZoneId, tolls: Tolls) -> Option<Area> {
        let mut rest = area.contains(zone).then(|| area.clone())?;
        let avoided = Area::of(&self.city, self.inseparable(zone));
        avoided.iter().for_each(|zone| rest.remove(zone));
        let joined = self.joined(rest, &|zone| {
            tolls(zone).filter(|_| !avoided.contains(zone))
        });
        (!joined.is_empty() && self.keeps_required(area, &joined)).then_some(joined)
    }

    /// The zone with those that no area may part from it.
    pub fn inseparable(&self, zone: ZoneId) -> impl Iterator<Item = ZoneId> {
        let unit = self.unit_of(zone).filter(|_| self.is_by_group());
        let others = unit.map_or(&[][..], |unit| &self.units.zones[unit.index()]);
        others.iter().copied().chain([zone])
    }

    fn insert(&self, area: &mut Area, zone: ZoneId) {
        self.inseparable(zone).for_each(|zone| area.insert(zone));
    }

    /// By group, the units that lie mostly in the area, or else those that it reaches into.
    fn in_units(&self, area: Area) -> Area {
        if !self.is_by_group() {
            return area;
        }
        let holding_over = |share: f64| {
            let mut units = self.units().to_vec();
            units.retain(|unit| {
                let zones = &self.units.zones[unit.index()];
                let held = zones.iter().filter(|&&zone| area.contains(zone));
                held.count() as f64 > share * zones.len() as f64
            });
            Some(Area::of(&self.city, self.zones_of(&units))).filter(|area| !area.is_empty())
        };
        (holding_over(0.5).or_else(|| holding_over(0.0))).unwrap_or(Area::empty(&self.city))
    }

    fn keeps_required(&self, before: &Area, after: &Area) -> bool {
        self.required
            .iter()
            .all(|&zone| after.contains(zone) || !before.contains(zone))
    }

    /// A junction among `units` stands for itself.
    fn zones_of<'a>(&'a self, units: &'a [ZoneId]) -> impl Iterator<Item = ZoneId> {
        let zones = units
            .iter()
            .flat_map(|unit| &self.units.zones[unit.index()]);
        zones.chain(units).copied()
    }
}

//! How much memory solving takes. Nearly all of it is rows that belong to one origin each.

use crate::equilibrium::exchange::MOST_MIXED;
use crate::equilibrium::solver::MOST_KEPT;
use crate::scenario::{Design, Fleet, Rule, Scenario, ZoneId};

/// Bytes for each node that a bush reaches. These figures allow for what the allocator wastes.
const BUSH_NODE: f64 = 20.0;
/// Bytes for each zone with trips: in a bush's skim, a stand's, and an origin's.
const BUSH_ZONE: f64 = 18.0;
const STAND_ZONE: f64 = 26.0;
const ORIGIN_ZONE: f64 = 10.0;
/// Cycles take as much again as their bushes, up to this for each link.
const LINK: f64 = 30e3;
/// Bytes for each figure of the trips that are mixed.
const MIXED: f64 = 72.0;
/// An estimate has no bushes, and takes this part of what a solve does.
pub const ESTIMATE: f64 = 0.6;
/// The program itself and its threads.
const PROGRAM: f64 = 100e6;

/// The sizes of one period.
struct Shape {
    origins: Vec<ZoneId>,
    zones: f64,
    nodes: f64,
}

impl Shape {
    fn of(scenario: &Scenario, period: usize) -> Self {
        let (city, demand) = (&scenario.city, scenario.periods[period].demand());
        Self {
            origins: city
                .zone_ids()
                .filter(|&zone| demand.trips_from(zone) > 0.0)
                .collect(),
            zones: city.zone_ids().filter(|&zone| demand.touches(zone)).count() as f64,
            nodes: city.zones().len() as f64,
        }
    }

    fn bush(&self, nodes: f64) -> f64 {
        BUSH_NODE * nodes + BUSH_ZONE * self.zones
    }
}

/// What one solve of a period holds while it runs.
pub fn for_solve(scenario: &Scenario, period: usize, design: Option<&Design>) -> f64 {
    let shape = Shape::of(scenario, period);
    let origins = shape.origins.len() as f64;
    let (mut bushes, mut bush_bytes, mut stands) =
        (origins, origins * shape.bush(shape.nodes), 0.0);
    let mut everywhere: Vec<&Fleet> = Vec::new();
    for (id, fleet) in scenario.fleet_ids().zip(&scenario.fleets) {
        let area = design.and_then(|design| design.area(id));
        if fleet.rule.is_restricted() && design.is_some() && area.is_none() {
            continue;
        }
        let area = area.filter(|area| !area.is_whole_city());
        let confines = area.filter(|_| fleet.rule == Rule::Confined);
        let own_stands = (shape.origins.iter())
            .filter(|&&zone| area.is_none_or(|area| area.contains(zone)))
            .count() as f64;
        let may_share = !scenario.market().closes_zones && confines.is_none();
        let own_bushes = own_stands
            * (2 - if may_share {
                shared_classes(fleet, &everywhere)
            } else {
                0
            }) as f64;
        stands += own_stands;
        bushes += own_bushes;
        bush_bytes +=
            own_bushes * shape.bush(confines.map_or(shape.nodes, |area| area.len() as f64));
        everywhere.extend(area.is_none().then_some(fleet));
    }
    let cycles = bush_bytes.min(LINK * scenario.city.links().len() as f64);
    let mixed = Some(bushes * shape.zones).filter(|&figures| figures <= MOST_MIXED as f64);
    bush_bytes
        + cycles
        + shape.zones * (STAND_ZONE * stands + ORIGIN_ZONE * origins)
        + MIXED * mixed.unwrap_or(0.0)
}

/// How many of a fleet's two classes, occupied and vacant, pay as one of another fleet does.
fn shared_classes(fleet: &Fleet, others: &[&Fleet]) -> usize {
    let rates = |fleet: &Fleet| {
        [
            (fleet.charged_fare().per_hour, fleet.charged_fare().per_km),
            (fleet.cost.per_hour, fleet.cost.per_km),
        ]
    };
    let is_shared = |&class: &usize| {
        others
            .iter()
            .any(|other| rates(other)[class] == rates(fleet)[class])
    };
    (0..2).filter(is_shared).count()
}

/// The scenario, what a solver keeps of each period, and the largest period's solve. Without a
/// design, the estimators of a search too.
pub(super) fn in_all(scenario: &Scenario, design: Option<&Design>) -> f64 {
    let periods = 0..scenario.periods.len();
    let kept = periods.clone().map(|period| {
        let shape = Shape::of(scenario, period);
        let origins = shape.origins.len() as f64;
        size_of_val(scenario.periods[period].demand().pairs()) as f64
            + origins * ORIGIN_ZONE * shape.zones
            + BUSH_NODE * (origins * shape.nodes).min(MOST_KEPT as f64)
    });
    let solves = periods.map(|period| for_solve(scenario, period, design));
    let estimators = if design.is_none() {
        ESTIMATE * solves.clone().sum::<f64>()
    } else {
        0.0
    };
    PROGRAM + kept.sum::<f64>() + estimators + solves.fold(0.0, f64::max)
}

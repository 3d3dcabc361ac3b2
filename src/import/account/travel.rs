//! What an hour's trips come to on the loaded roads.

use crate::road::{self, AssignmentProblem, RoadLink};
use crate::scenario::{City, Demand, Link, Trips};

const ROUGH_GAP: f64 = 0.05;

/// Trips within a zone use no road between zones, and add no hours or kilometres.
#[derive(Clone, Copy, Debug, Default)]
pub struct Travel {
    pub trips: f64,
    pub trips_within: f64,
    pub km: f64,
    pub hours: f64,
    /// What the same routes would take on empty roads.
    pub free_hours: f64,
}

impl Travel {
    pub fn on_roads_of(city: &City, demand: &Demand) -> Self {
        let roads: Vec<_> = (city.links().iter().copied())
            .filter(|link| link.from != link.to)
            .collect();
        let (within, between): (Vec<Trips>, Vec<_>) =
            (demand.pairs().iter()).partition(|trips| trips.origin == trips.destination);
        let [trips_within, trips_between] =
            [&within, &between].map(|pairs| pairs.iter().map(|trips| trips.per_hour).sum::<f64>());
        let mut travel = Self {
            trips: trips_within + trips_between,
            trips_within,
            ..Self::default()
        };
        let through = city.zones().iter().map(|zone| zone.through).collect();
        let problem = road_problem(through, &roads, &between);
        // Trips with no route are reported when the scenario is read back.
        if let Ok(loaded) = road::assign(&problem, ROUGH_GAP) {
            for ((link, flow), time) in roads.iter().zip(loaded.flow).zip(loaded.time) {
                travel.km += flow * link.length_km;
                travel.hours += flow * time;
                travel.free_hours += flow * link.time_h;
            }
        }
        travel
    }
}

pub fn road_problem(through: Vec<bool>, links: &[Link], trips: &[Trips]) -> AssignmentProblem {
    let link = |link: &Link| RoadLink {
        from: link.from.index(),
        to: link.to.index(),
        free_time: link.time_h,
        capacity: link.capacity,
        alpha: link.alpha,
        power: link.power,
        fixed_cost: 0.0,
    };
    let pair = |trips: &Trips| {
        (
            trips.origin.index(),
            trips.destination.index(),
            trips.per_hour,
        )
    };
    AssignmentProblem {
        through,
        links: links.iter().map(link).collect(),
        demand: trips.iter().map(pair).collect(),
    }
}

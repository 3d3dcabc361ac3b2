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
        let roads: Vec<_> = city
            .links()
            .iter()
            .filter(|link| link.from != link.to)
            .collect();
        let pair = |trips: &Trips| {
            (
                trips.origin.index(),
                trips.destination.index(),
                trips.per_hour,
            )
        };
        let (within, between): (Vec<_>, Vec<_>) = (demand.pairs().iter().map(pair))
            .partition(|(origin, destination, _)| origin == destination);
        let [trips_within, trips_between] =
            [&within, &between].map(|pairs| pairs.iter().map(|pair| pair.2).sum::<f64>());
        let mut travel = Self {
            trips: trips_within + trips_between,
            trips_within,
            ..Self::default()
        };
        let problem = AssignmentProblem {
            through: city.zones().iter().map(|zone| zone.through).collect(),
            links: roads.iter().map(|link| road_link(link)).collect(),
            demand: between,
        };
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

fn road_link(link: &Link) -> RoadLink {
    RoadLink {
        from: link.from.index(),
        to: link.to.index(),
        free_time: link.time_h,
        capacity: link.capacity,
        alpha: link.alpha,
        power: link.power,
        fixed_cost: 0.0,
    }
}

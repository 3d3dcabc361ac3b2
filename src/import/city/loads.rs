//! A rough loading of an imported city's roads, from which capacities and fleets are sized.

use crate::import::account::road_problem;
use crate::road::assign;
use crate::scenario::{Link, Trips};

/// How many times as long as without traffic a link takes under this load.
pub fn slowing(link: &Link, load: f64) -> f64 {
    1.0 + link.alpha * (load / link.capacity).powf(link.power)
}

/// The hours that an hour's `rides` take in the traffic of `demand`.
pub fn ride_hours(links: &[Link], zones: usize, demand: &[Trips], rides: &[Trips]) -> f64 {
    let both = loads(links, zones, demand)
        .into_iter()
        .zip(loads(links, zones, rides));
    let hours =
        |(link, (load, rides)): (&Link, (f64, f64))| rides * link.time_h * slowing(link, load);
    links.iter().zip(both).map(hours).sum()
}

/// Vehicles an hour on each link when all trips take their quickest route.
pub fn loads(links: &[Link], zones: usize, demand: &[Trips]) -> Vec<f64> {
    let mut problem = road_problem(vec![true; zones], links, demand);
    for link in &mut problem.links {
        (link.alpha, link.power) = (0.0, 1.0);
    }
    // Every zone is joined to the rest, so every trip has a route.
    let mut loads =
        assign(&problem, 1e-6).map_or_else(|_| vec![0.0; links.len()], |roads| roads.flow);
    for trips in demand
        .iter()
        .filter(|trips| trips.origin == trips.destination)
    {
        if let Ok(link) =
            links.binary_search_by_key(&(trips.origin, trips.origin), |link| (link.from, link.to))
        {
            loads[link] += trips.per_hour;
        }
    }
    loads
}

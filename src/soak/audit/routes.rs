//! The cheapest route costs between all zones, by the plainest method (Floyd and Warshall).

use crate::scenario::{Area, City};

/// A figure for each ordered pair of zones.
pub type Square = Vec<Vec<f64>>;

/// What one class of vehicles pays at the reported link times.
pub struct Routes {
    /// Infinite where the class may not drive.
    pub link_cost: Vec<f64>,
    /// From a zone to itself, the cost of its own link.
    pub cheapest: Square,
}

impl Routes {
    pub fn new(city: &City, time_h: &[f64], [per_hour, per_km]: [f64; 2], area: &Area) -> Self {
        let zones = city.zones().len();
        let mut cheapest = vec![vec![f64::INFINITY; zones]; zones];
        let mut link_cost = vec![f64::INFINITY; time_h.len()];
        for ((link, time), cost) in city.links().iter().zip(time_h).zip(&mut link_cost) {
            if area.contains(link.from) && area.contains(link.to) {
                *cost = per_hour * time + per_km * link.length_km;
                let known = &mut cheapest[link.from.index()][link.to.index()];
                *known = known.min(*cost);
            }
        }
        let inside: Vec<f64> = (0..zones).map(|zone| cheapest[zone][zone]).collect();
        for via in area.iter().filter(|&zone| city.zone(zone).through) {
            let onward = cheapest[via.index()].clone();
            for row in &mut cheapest {
                let first = row[via.index()];
                for (cost, second) in row.iter_mut().zip(&onward) {
                    *cost = cost.min(first + second);
                }
            }
        }
        for (zone, cost) in inside.into_iter().enumerate() {
            cheapest[zone][zone] = cost;
        }
        Self {
            link_cost,
            cheapest,
        }
    }

    /// For vacant taxis, which stay in a zone for nothing.
    pub fn staying_free(mut self) -> Self {
        for (zone, row) in self.cheapest.iter_mut().enumerate() {
            row[zone] = 0.0;
        }
        self
    }
}

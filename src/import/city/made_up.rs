//! The demand of a city that is imported without trips.

use geo::Coord;

use crate::scenario::{Trips, ZoneId};

const MADE_UP_FOR_A_ZONE: f64 = 100.0;
const MADE_UP_DESTINATIONS: usize = 40;

/// Every zone sends the same number of trips to the zones nearest to it, fewer the farther down
/// the list. Statistical zones are drawn to hold similar numbers of people, so this is a fair sketch.
pub fn trips(centres: &[Coord]) -> Vec<Trips> {
    let weight = |rank: usize| 1.0 / (rank as f64 + 3.0);
    let count = MADE_UP_DESTINATIONS.min(centres.len());
    let all: f64 = (0..count).map(weight).sum();
    let mut trips = Vec::new();
    for (origin, &here) in centres.iter().enumerate() {
        let away = |&there: &Coord| (there.x - here.x).hypot(there.y - here.y);
        let mut nearest: Vec<_> = centres.iter().map(away).enumerate().collect();
        nearest.sort_by(|a, b| a.1.total_cmp(&b.1));
        trips.extend(
            nearest[..count]
                .iter()
                .enumerate()
                .map(|(rank, &(destination, _))| Trips {
                    origin: ZoneId::new(origin),
                    destination: ZoneId::new(destination),
                    per_hour: MADE_UP_FOR_A_ZONE * weight(rank) / all,
                }),
        );
    }
    trips
}

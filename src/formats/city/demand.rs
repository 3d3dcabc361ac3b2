//! The demand of an imported city: checked for its size, scaled, or made up where there are no trips.

use geo::Coord;

use super::trips::Demand;
use crate::formats::message::grouped;
use crate::formats::significant;
use crate::scenario::{Trips, Zone, ZoneId};

/// No city's taxis carry fewer trips an hour than this, in all or for each zone.
const FEWEST_TRIPS: f64 = 10.0;
const FEWEST_FOR_A_ZONE: f64 = 0.1;
/// Beyond both of these, the counts are more likely a day's or a month's than an hour's.
const MOST_TRIPS: f64 = 100_000.0;
const MOST_FOR_A_KM2: f64 = 1_000.0;
/// Losing more than this share of a file's trips suggests that it does not fit the zones.
const MOST_LOST: f64 = 0.25;

const MADE_UP_FOR_A_ZONE: f64 = 100.0;
const MADE_UP_DESTINATIONS: usize = 40;

/// What looks wrong about the trips. `is_scaled` says that the user gave their real total.
pub fn warnings(demand: &Demand, zones: &[Zone], is_scaled: bool) -> Vec<String> {
    let lossy = demand
        .reports
        .iter()
        .filter(|report| report.account.share_lost() > MOST_LOST);
    let mut warnings: Vec<_> = lossy
        .map(|report| {
            let lost = 100.0 * report.account.share_lost();
            format!("{lost:.0}% of the trips in {} could not be used; do the file and the zones belong together?", report.file)
        })
        .collect();
    if !is_scaled {
        warnings.extend(odd_total(demand, zones));
    }
    warnings
}

fn odd_total(demand: &Demand, zones: &[Zone]) -> Option<String> {
    let total = demand.per_hour();
    let km2: f64 = zones.iter().map(|zone| zone.area_km2).sum();
    if total < FEWEST_TRIPS.max(FEWEST_FOR_A_ZONE * zones.len() as f64) {
        Some(format!(
            "the files come to only {} trips an hour, so they must be a sample; give the real total with --trips-per-hour",
            significant(total, 2)
        ))
    } else if demand.period_is_assumed && total > MOST_TRIPS.max(MOST_FOR_A_KM2 * km2) {
        Some(format!(
            "{} trips an hour is more than such a city makes; if the counts are a day's or a month's, \
             give --period-hours 24 or 744, or the real total with --trips-per-hour",
            grouped(total.round() as usize)
        ))
    } else {
        demand.is_brief.then(|| {
            "the records span two hours at most; if they are a sample or the first lines of a file, \
             give the real total with --trips-per-hour".into()
        })
    }
}

pub fn scale(trips: &mut [Trips], per_hour: f64) {
    let factor = per_hour / trips.iter().map(|trips| trips.per_hour).sum::<f64>();
    trips.iter_mut().for_each(|trips| trips.per_hour *= factor);
}

/// Every zone sends the same number of trips to the zones nearest to it, fewer the farther down
/// the list. Statistical zones are drawn to hold similar numbers of people, so this is a fair sketch.
pub fn made_up(centres: &[Coord]) -> Vec<Trips> {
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

//! The demand of a city that is imported without trips: estimated from a census, or made up.

use geo::Coord;

use super::gravity;
use super::report::EstimateReport;
use super::request::Request;
use super::roads::road_km;
use super::street::TAXI_SHARE;
use super::zones::Zoning;
use crate::formats::message::{counted, grouped, quoted};
use crate::formats::{InputError, significant};
use crate::import::account::Account;
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;
use crate::scenario::{Trips, ZoneId};

const MADE_UP_FOR_A_ZONE: f64 = 100.0;
const MADE_UP_DESTINATIONS: usize = 40;

/// A mean length is met if it is within this share.
const LENGTH_SLACK: f64 = 0.02;

pub fn without_trips(
    request: &Request,
    zoning: &Zoning,
    account: &mut Account,
) -> Result<(Vec<Trips>, Option<EstimateReport>), InputError> {
    let (names, wrong) = (&request.boundaries.counts, |it: String| {
        InputError::at(request.boundaries.path.display(), it)
    });
    let Some(residents) = zoning.counts.first() else {
        let mend = match &zoning.population_field {
            Some(field) => format!(
                "estimate it with --population {}, and --jobs FIELD if there is one",
                quoted(field).trim_matches('`')
            ),
            None => "import its trips, or estimate them with --population".into(),
        };
        account.warn("no --trips were given, so the demand is made up, and results will say nothing about this city", mend);
        return Ok((made_up(&zoning.centres), None));
    };
    if let Some((name, _)) = names
        .iter()
        .zip(&zoning.counts)
        .find(|(_, it)| it.iter().all(|&it| it == 0.0))
    {
        return Err(wrong(format!("no zone has any {}", quoted(name))));
    } else if zoning.zones.len() > MAX_ZONES_WITH_TRIPS {
        let (zones, most) = (
            counted(zoning.zones.len(), "zone"),
            grouped(MAX_ZONES_WITH_TRIPS),
        );
        return Err(wrong(format!(
            "{zones} would have trips, and the limit is {most}; merge them by a coarser --id-field"
        )));
    }
    let area_km2 = zoning.zones.iter().map(|it| it.area_km2).sum();
    let wanted_km = request.mean_trip_km.unwrap_or(gravity::usual_km(area_km2));
    let mut estimate = gravity::estimate(
        &zoning.counts,
        |from, to| road_km(zoning, from, to),
        wanted_km,
    );
    let mean_km = significant(estimate.mean_km, 3);
    if request.mean_trip_km.is_some() && (mean_km / wanted_km - 1.0).abs() > LENGTH_SLACK {
        account.warn(
            format!(
                "these zones allow no mean trip of {wanted_km} km, and the nearest is {mean_km} km"
            ),
            "check --mean-trip-km",
        );
    }
    let residents = residents.iter().sum::<f64>();
    let total = match (request.trips_per_hour, request.observed.total_only) {
        (Some(total), _) => total,
        (None, Some(by_taxi)) => {
            account.note("taxis are taken to carry a fifth of all hired trips; --trips-per-hour gives the real total");
            by_taxi / TAXI_SHARE
        }
        (None, None) => {
            account.warn(
                format!("the total is assumed: Chicago's {} hired trips an hour for each 1,000 residents", 1000.0 * gravity::USUAL_TRIPS_A_RESIDENT),
                "give this town's with --trips-per-hour, or its taxis' with --taxi-trips-per-hour",
            );
            gravity::USUAL_TRIPS_A_RESIDENT * residents
        }
    };
    estimate
        .shares
        .iter_mut()
        .for_each(|trips| trips.per_hour *= total);
    Ok((
        estimate.shares,
        Some(EstimateReport {
            fields: names.clone(),
            residents,
            mean_trip_km: mean_km,
        }),
    ))
}

/// Every zone sends the same number of trips to the zones nearest to it, fewer the farther down
/// the list. Statistical zones are drawn to hold similar numbers of people, so this is a fair sketch.
fn made_up(centres: &[Coord]) -> Vec<Trips> {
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

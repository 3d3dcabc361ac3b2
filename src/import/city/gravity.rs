//! Demand estimated from where people live and work, for a town with no records of trips.
//!
//! A zone's share of all trips, both leaving and arriving, is its share of the residents, or with
//! jobs the mean of its shares of both, since a trip to work has a trip home. Between zones,
//!
//! ```text
//! T[i][j] = f[i] f[j] exp(-decay km[i][j])
//! ```
//!
//! The factors `f` are scaled in turn until each zone has its share (Furness's method). The mean
//! length falls as `decay` grows, so bisection finds the one that gives the length asked for.

use crate::scenario::{Trips, ZoneId};

/// The mean hired trip in Chicago, in the same measure, is 0.36 times the root of its area.
pub fn usual_km(area_km2: f64) -> f64 {
    0.35 * area_km2.sqrt()
}

/// Hired trips an hour for each resident: about Chicago's, over a whole weekday.
pub const USUAL_TRIPS_A_RESIDENT: f64 = 0.003;

const BISECTIONS: usize = 16;
const MOST_SCALINGS: usize = 200;
const SCALING_TOLERANCE: f64 = 1e-5;
/// The decay over the mean distance between zones, at which all trips stay at home.
const STEEPEST: f64 = 60.0;
/// Pairs with a smaller share of their origin's trips are left out, to keep the table short.
const LEAST_SHARE: f64 = 1e-5;

pub struct Estimate {
    /// They add up to one.
    pub shares: Vec<Trips>,
    /// The nearest to the length asked for that the zones allow.
    pub mean_km: f64,
}

/// `counts` holds the residents of each zone, and perhaps its jobs. Each must have some above zero.
pub fn estimate(counts: &[Vec<f64>], km: impl Fn(ZoneId, ZoneId) -> f64, mean_km: f64) -> Estimate {
    let totals = Vec::from_iter(counts.iter().map(|it| it.iter().sum::<f64>()));
    let share = |zone: usize| {
        counts
            .iter()
            .zip(&totals)
            .map(|(own, total)| own[zone] / total)
            .sum::<f64>()
            / counts.len() as f64
    };
    let (zones, shares): (Vec<_>, Vec<_>) = (0..counts[0].len())
        .map(|zone| (ZoneId::new(zone), share(zone)))
        .filter(|it| it.1 > 0.0)
        .unzip();
    let lengths = Vec::from_iter(
        zones
            .iter()
            .flat_map(|&from| zones.iter().map(move |&to| (from, to)))
            .map(|(from, to)| km(from, to)),
    );
    let length_of = |trips: &[f64]| {
        trips
            .iter()
            .zip(&lengths)
            .map(|(trips, km)| trips * km)
            .sum::<f64>()
    };

    let mut trips = spread(&shares, &lengths, 0.0);
    let (mut low, mut high) = (0.0, STEEPEST / length_of(&trips));
    for _ in 0..BISECTIONS {
        let decay = (low + high) / 2.0;
        trips = spread(&shares, &lengths, decay);
        *(if length_of(&trips) > mean_km {
            &mut low
        } else {
            &mut high
        }) = decay;
    }
    let pairs = trips
        .iter()
        .enumerate()
        .map(|(at, &share)| (at / zones.len(), at % zones.len(), share));
    let kept = pairs.filter(|&(from, _, share)| share >= LEAST_SHARE * shares[from]);
    Estimate {
        mean_km: length_of(&trips),
        shares: kept
            .map(|(from, to, per_hour)| Trips {
                origin: zones[from],
                destination: zones[to],
                per_hour,
            })
            .collect(),
    }
}

/// The share of all trips that each pair has, row by row.
fn spread(shares: &[f64], lengths: &[f64], decay: f64) -> Vec<f64> {
    // The floor keeps a far zone's row from vanishing.
    let mut cells = Vec::from_iter(lengths.iter().map(|km| (-decay * km).exp().max(1e-100)));
    let mut factors = shares.to_vec();
    for _ in 0..MOST_SCALINGS {
        let mut worst = 0.0_f64;
        for (zone, row) in cells.chunks(shares.len()).enumerate() {
            let leaving = factors[zone]
                * row
                    .iter()
                    .zip(&factors)
                    .map(|(cell, factor)| cell * factor)
                    .sum::<f64>();
            // A factor scales a row and a column, so each takes the root of the correction.
            factors[zone] *= (shares[zone] / leaving).sqrt();
            worst = worst.max((leaving / shares[zone] - 1.0).abs());
        }
        if worst < SCALING_TOLERANCE {
            break;
        }
    }
    for (row, from) in cells.chunks_mut(shares.len()).zip(&factors) {
        row.iter_mut()
            .zip(&factors)
            .for_each(|(cell, to)| *cell *= from * to);
    }
    cells
}
